import { functions, type Real, real } from '@contract-lab/solver/numbers';

/** The fraction with the smallest denominator in an interval, by continued fractions. */
export function simplestBetween(low: Real, high: Real): Real {
  const whole = functions.ceil(low);
  if (real.compare(whole, high) <= 0) return whole;
  const base = functions.floor(low);
  const inverse = (end: Real) => real.divide(1, real.subtract(end, base));
  return real.add(base, real.divide(1, simplestBetween(inverse(high), inverse(low))));
}
