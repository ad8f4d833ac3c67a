import type { Fraction } from './numbers.js';

// Reads the parts of a JSON value. Nothing in the file is trusted.

/** Why a certificate is not accepted. */
export class Rejection extends Error {}

export function reject(reason: string): never {
  throw new Rejection(reason);
}

const MAX_NUMBER_LENGTH = 200_000;

export function object(value: unknown, what: string): Record<string, unknown> {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject ? (value as Record<string, unknown>) : reject(`${what} must be an object`);
}

/** A field that the checker does not know might change the claim, so it is not passed over. */
export function fields(value: unknown, names: string[], what: string): Record<string, unknown> {
  const stray = Object.keys(object(value, what)).find((name) => !names.includes(name));
  return stray === undefined ? object(value, what) : reject(`${what} has the unknown field ${quoted(stray)}`);
}

export const quoted = (name: string): string => JSON.stringify(name.slice(0, 60));

export function list<T>(value: unknown, what: string, each: (item: unknown, place: number) => T, length?: number): T[] {
  if (!Array.isArray(value)) return reject(`${what} must be a list`);
  if (length !== undefined && value.length !== length) reject(`${what} must have ${length} entries`);
  return value.map(each);
}

export const text = (value: unknown, what: string): string =>
  typeof value === 'string' ? value : reject(`${what} must be text`);

export function whole(value: unknown, what: string, least: number, most: number): number {
  const isWithin = Number.isSafeInteger(value) && least <= (value as number) && (value as number) <= most;
  return isWithin ? (value as number) : reject(`${what} must be a whole number from ${least} to ${most}`);
}

export function fraction(value: unknown, what: string): Fraction {
  const written = text(value, what);
  if (written.length > MAX_NUMBER_LENGTH) reject(`${what} has too many digits`);
  const [, top, bottom = '1'] =
    /^(-?\d+)(?:\/([1-9]\d*))?$/.exec(written) ?? reject(`${what} must be a fraction, such as "3/4"`);
  return [BigInt(top), BigInt(bottom)];
}

export function amount(value: unknown, what: string): Fraction {
  const read = fraction(value, what);
  return read[0] >= 0n ? read : reject(`${what} cannot be negative`);
}

/** Pairs of a position below `count` and a number, with no position twice. */
export function sparse(value: unknown, what: string, count: number, number = amount): Map<number, Fraction> {
  const pairs = list(value, what, (pair): [number, Fraction] => {
    const [position, given] = list(pair, `an entry of ${what}`, (item) => item, 2);
    return [whole(position, `a position in ${what}`, 0, count - 1), number(given, `a number in ${what}`)];
  });
  const entries = new Map(pairs);
  return entries.size === pairs.length ? entries : reject(`${what} has a position twice`);
}
