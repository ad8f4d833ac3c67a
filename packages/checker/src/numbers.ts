// Two kinds of number, both made of whole numbers. Teams are priced in exact fractions. Bounds add up thousands of terms,
// so they use fixed point, and every rounding says which way it goes.

/** The bottom is positive. Fractions are not kept in lowest terms. */
export type Fraction = readonly [top: bigint, bottom: bigint];

export const ZERO: Fraction = [0n, 1n];
export const ONE: Fraction = [1n, 1n];

export const plus = ([a, b]: Fraction, [c, d]: Fraction): Fraction => (b === d ? [a + c, b] : [a * d + c * b, b * d]);
export const minus = (x: Fraction, [c, d]: Fraction): Fraction => plus(x, [-c, d]);
export const times = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * c, b * d];
/** The divisor must be positive. */
export const over = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * d, b * c];
export const isBelow = ([a, b]: Fraction, [c, d]: Fraction): boolean => a * d < c * b;
export const isZero = ([top]: Fraction): boolean => top === 0n;
export const largest = (terms: Fraction[]): Fraction => terms.reduce((a, b) => (isBelow(a, b) ? b : a), ZERO);

/** By halves, so that long denominators meet only near the end. */
export function total(terms: Fraction[]): Fraction {
  if (terms.length <= 2) return terms.reduce(plus, ZERO);
  const half = terms.length >> 1;
  return plus(total(terms.slice(0, half)), total(terms.slice(half)));
}

export const divideDown = (a: bigint, b: bigint): bigint => (a >= 0n ? a / b : -((b - a - 1n) / b));
export const divideUp = (a: bigint, b: bigint): bigint => -divideDown(-a, b);

/** A fixed-point number counts units of 2⁻⁶⁴. */
const BITS = 64n;
export const UNIT = 1n << BITS;

export const down = ([top, bottom]: Fraction): bigint => divideDown(top << BITS, bottom);
export const up = ([top, bottom]: Fraction): bigint => divideUp(top << BITS, bottom);
export const timesDown = (a: bigint, b: bigint): bigint => (a * b) >> BITS;
export const timesUp = (a: bigint, b: bigint): bigint => -((-a * b) >> BITS);
export const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const sum = (terms: bigint[]): bigint => terms.reduce((a, b) => a + b, 0n);
