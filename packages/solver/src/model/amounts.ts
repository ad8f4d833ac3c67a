import { compare, type Real, sign, toNumber } from '../numbers/real.js';
import { parseReal } from '../numbers/text.js';
import { MAX_MAGNITUDE } from './instance.js';
import { isIterable, isPair } from './shapes.js';

/** An exact number: `0.1` means one tenth, and text may be `'1/3'`, `'30%'` or `'1e-3'`. */
export type Amount = number | bigint | string;

/** Values by name. A `Map` or a list of pairs keeps its order for any name; an object puts names like `'7'` first. */
export type ByName<T> = Readonly<Record<string, T>> | Iterable<readonly [string, T]>;

export function entries<T>(byName: ByName<T>, what: string): (readonly [string, T])[] {
  const misshapen = () =>
    new RangeError(`${what} must go by name: an object, a Map, or a list of [name, value] pairs.`);
  if (typeof byName !== 'object' || byName === null) throw misshapen();
  const pairs = isIterable(byName) ? [...(byName as Iterable<readonly [string, T]>)] : Object.entries(byName);
  if (!pairs.every((pair) => isPair(pair) && typeof pair[0] === 'string')) throw misshapen();
  const seen = new Set<string>();
  for (const [name] of pairs) {
    if (seen.has(name)) throw new RangeError(`"${name}" is listed twice.`);
    seen.add(name);
  }
  return pairs;
}

export function readAmount(amount: Amount, what: string, { mayBeNegative = false } = {}): Real {
  const value = parseReal(String(amount).trim());
  if (value === undefined || (sign(value) < 0 && !mayBeNegative))
    throw new RangeError(`${what} must be a number${mayBeNegative ? '' : ' that is not negative'}, but is ${amount}.`);
  if (!isWorkable(value)) throw new RangeError(`${what} must be 0 or lie between 1e-100 and 1e100.`);
  return value;
}

export function readShare(amount: Amount, what: string): Real {
  const value = readAmount(amount, what);
  if (compare(value, 1) > 0) throw new RangeError(`${what} must lie between 0 and 1, but is ${amount}.`);
  return value;
}

export function isWorkable(value: Real): boolean {
  const size = Math.abs(toNumber(value));
  return sign(value) === 0 || (size <= MAX_MAGNITUDE && size * MAX_MAGNITUDE >= 0.999);
}
