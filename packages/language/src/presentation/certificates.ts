import type { CertificateVerdict, Certified } from '@contract-lab/solver';
import { parseReal, real } from '@contract-lab/solver/numbers';
import { decimal, headroom, isShort } from '../base/numbers.js';
import { count } from '../base/words.js';
import { teamText } from './results.js';

/** A certificate's fractions can be longer than any that a model may hold. */
function floatOf(fraction: string): number {
  const [top, bottom = 1n] = fraction.split('/').map(BigInt);
  return real.quotient(top, bottom);
}

const fractionText = (fraction: string) =>
  isShort(fraction) && parseReal(fraction) !== undefined ? fraction : `≈ ${decimal(floatOf(fraction))}`;

export function verdictText(verdict: CertificateVerdict): string {
  if (!verdict.valid) return `✗ Rejected: ${verdict.reason}.`;
  const { team, value, bound, optimal, steps } = verdict;
  const claim = optimal
    ? 'no team does better'
    : `${headroom({ value: floatOf(value), upperBound: floatOf(bound) })}, so it is not shown to be optimal`;
  return `✓ Verified in ${count(steps, 'step')}: the team of ${teamText(team)} has the value ${fractionText(value)}, and ${claim}.`;
}

export const certifiedText = ({ optimal, value, bound }: Omit<Certified, 'certificate'>): string =>
  optimal
    ? 'It proves the optimum'
    : `Time or room ran out, so it proves only that ${headroom({ value, upperBound: bound })}`;
