import type { Classes, ClassName } from '@contract-lab/solver';
import { CLASS_LABELS } from '@contract-lab/solver/model';
import { CLASS_ORDER } from '../base/class-order.js';

const CHAIN: ClassName[] = ['submodular', 'xos', 'subadditive'];

export const MARKS = { holds: '✓', fails: '✗', undecided: '?' };

/** `additive ⊂ submodular ⊂ XOS ⊂ subadditive`, or `XOS ⊂ subadditive · not submodular`. */
export function classSummary(classes: Partial<Classes>): string {
  const holds = (name: ClassName) => classes[name]?.verdict === 'holds';
  const fails = (name: ClassName) => classes[name]?.verdict === 'fails';
  const label = (name: ClassName) => CLASS_LABELS[name];
  const narrow: ClassName[] = holds('additive') ? ['additive'] : CLASS_ORDER.slice(1, 3).filter(holds);
  const chain = [narrow.map(label).join(', '), ...CHAIN.filter(holds).map(label)].filter(Boolean).join(' ⊂ ');
  const denied = [CHAIN.findLast(fails), ...CLASS_ORDER.slice(-2).filter(fails)].filter((name) => name !== undefined);
  const isOutsideModel = fails('monotone') || fails('normalized');
  const open = CHAIN.findLast((name) => classes[name]?.verdict === 'undecided');
  return [
    chain,
    holds('supermodular') && !holds('additive') && 'supermodular',
    ...denied.filter((name) => name !== 'xos' || !isOutsideModel).map((name) => `not ${label(name)}`),
    open && `${label(open)} undecided`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** `✓ XOS · ✗ submodular · …`, for where there is room for only one line. */
export const verdictList = (classes: Partial<Classes>): string =>
  CLASS_ORDER.map((name) => `${MARKS[classes[name]?.verdict ?? 'undecided']} ${CLASS_LABELS[name]}`).join(' · ');
