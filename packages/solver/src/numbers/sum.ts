import {
  approximate,
  denominator,
  errorOf,
  gcd,
  isExact,
  negate,
  numerator,
  quotient,
  type Real,
  ratio,
  subtract,
  toNumber,
} from './real.js';

/** Past this a fraction is of no use to a reader, and every operation on it is slow. */
export const UNWIELDY = 10n ** 2500n;

/** Exact, unless a term is approximate or the common denominator grows unwieldy. */
export function sum(terms: readonly Real[]): Real {
  let whole = 0;
  let top = 0n;
  let bottom = 1n;
  for (const term of terms) {
    if (typeof term === 'number' && Number.isSafeInteger(whole + term)) {
      whole += term;
      continue;
    }
    if (!isExact(term) || bottom > UNWIELDY) return roundedSum(terms);
    // Reducing once at the end keeps each step linear in the digits.
    const d = denominator(term);
    const factor = d / gcd(bottom, d);
    bottom *= factor;
    top = top * factor + numerator(term) * (bottom / d);
  }
  return top === 0n ? whole : ratio(top + BigInt(whole) * bottom, bottom);
}

/** `total` less the terms, which sum to `spent`. With exact inputs its sign is right, however long the fraction. */
export function remainder(total: Real, spent: Real, terms: readonly Real[]): Real {
  const left = subtract(total, spent);
  if (isExact(left) || Math.abs(toNumber(left)) > 1e-5 * toNumber(total)) return left;
  const parts = [total, ...terms.map(negate)];
  if (!parts.every(isExact))
    return Math.abs(toNumber(left)) <= 1e-13 * toNumber(total)
      ? approximate(0, errorOf(left) + Math.abs(toNumber(left)))
      : left;
  const add = (from: number, to: number): [bigint, bigint] => {
    if (to - from === 1) return [numerator(parts[from]), denominator(parts[from])];
    const middle = (from + to) >> 1;
    const [[a, b], [c, d]] = [add(from, middle), add(middle, to)];
    return b === d ? [a + c, b] : [a * d + c * b, b * d];
  };
  const [top, bottom] = add(0, parts.length);
  return top === 0n ? 0 : approximate(quotient(top, bottom) || (top < 0n ? -1 : 1) * Number.MIN_VALUE);
}

/** The largest number that all the weights are whole multiples of, unless the sizes of those multiples sum to `most` or more. */
export function commonUnit(weights: readonly Real[], most: number): Real | undefined {
  let [top, bottom] = [0n, 1n];
  for (const weight of weights) {
    if (!isExact(weight) || bottom > 10n ** 120n) return undefined;
    if (top !== 1n) top = gcd(numerator(weight), top);
    if (typeof weight !== 'number') bottom *= weight.d / gcd(bottom, weight.d);
  }
  const unit = ratio(top, bottom);
  return weights.reduce((total: number, weight) => total + Math.abs(toNumber(weight)), 0) / toNumber(unit) < most
    ? unit
    : undefined;
}

/** Keeps long products cheap by rounding them once they are far too long to show. */
export function manageable(x: Real, longest = LONG): Real {
  return typeof x !== 'number' && isExact(x) && x.d > longest ? approximate(toNumber(x), errorOf(x)) : x;
}
const LONG = 10n ** 400n;

function roundedSum(terms: readonly Real[]): Real {
  let total = 0;
  let lost = 0;
  let inherited = 0;
  for (const term of terms) {
    const value = toNumber(term);
    const next = total + value;
    lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
    total = next;
    inherited += errorOf(term);
  }
  return approximate(total + lost, inherited);
}
