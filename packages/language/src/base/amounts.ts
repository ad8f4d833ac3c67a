import { isWorkable } from '@contract-lab/solver/model';
import { type Real, real, showReal } from '@contract-lab/solver/numbers';
import type { Code } from './problems.js';

/** What is wrong with a cost, weight or value, or with a share that may not pass 1. */
export function amountFault(value: Real, isShare: boolean): { code: Code; complaint: string } | undefined {
  if (isShare && (real.sign(value) < 0 || real.compare(value, 1) > 0)) {
    const percentage =
      typeof value === 'number' && value > 0 && value <= 100
        ? ` For a percentage, write ${real.toNumber(value)}%.`
        : '';
    return { code: 'out-of-range', complaint: `is ${showReal(value)}, but must lie between 0 and 1.${percentage}` };
  }
  if (real.sign(value) < 0)
    return { code: 'negative', complaint: `is ${showReal(value)}, but cannot be negative. Use 0 or more.` };
  if (isWorkable(value)) return undefined;
  return {
    code: 'limit-magnitude',
    complaint: 'passes the limit on size: it must be 0 or lie between 1e-100 and 1e100.',
  };
}
