import Fraction from 'fraction.js';

/** A floating-point result. Whatever is computed from one is approximate too. */
export interface Approximate {
  readonly approximate: number;
  /** The true value is no farther from it than this. */
  readonly error: number;
}

/** A number that stays exact for as long as it can. A bare `number` is always a safe integer, which is the fast case. */
export type Real = number | Fraction | Approximate;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** A rounded result. `inherited` is what the errors of its operands may have done to it. */
export const approximate = (value: number, inherited = 0): Approximate => ({
  approximate: value,
  error: inherited + Number.EPSILON * Math.abs(value),
});

/** How far `toNumber` may be from the true value. */
export const errorOf = (x: Real): number =>
  typeof x === 'number' ? 0 : x instanceof Fraction ? 2 * Number.EPSILON * Math.abs(toNumber(x)) : x.error;

/** The sign, or 0 where rounding could explain it. */
export const sureSign = (x: Real): number => (isExact(x) || Math.abs(x.approximate) > x.error ? sign(x) : 0);

export const isExact = (x: Real): x is number | Fraction => typeof x === 'number' || x instanceof Fraction;

export const ratio = (numerator: bigint, denominator = 1n): Real => narrow(new Fraction(numerator, denominator));

export const numerator = (x: number | Fraction): bigint => (typeof x === 'number' ? BigInt(x) : x.s * x.n);

export const denominator = (x: number | Fraction): bigint => (typeof x === 'number' ? 1n : x.d);

export function toNumber(x: Real): number {
  if (typeof x === 'number') return x;
  return x instanceof Fraction ? quotient(x.s * x.n, x.d) : x.approximate;
}

export function add(a: Real, b: Real): Real {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  if (a === 0) return b;
  if (b === 0) return a;
  return isExact(a) && isExact(b) ? addExactly(widen(a), widen(b)) : roundedSum(a, b, 1);
}

export function subtract(a: Real, b: Real): Real {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a - b)) return a - b;
  return isExact(a) && isExact(b) ? addExactly(widen(a), widen(b), -1n) : roundedSum(a, b, -1);
}

/** What is left when two floats cancel down to their last bits is noise, and must not pass for a value or a sign. */
function roundedSum(a: Real, b: Real, direction: 1 | -1): Approximate {
  const [total, inherited] = [toNumber(a) + direction * toNumber(b), errorOf(a) + errorOf(b)];
  const isNoise = Math.abs(total) < 4 * Number.EPSILON * Math.abs(toNumber(a));
  return isNoise ? approximate(0, inherited + Math.abs(total)) : approximate(total, inherited);
}

function roundedProduct(a: Real, b: Real): Approximate {
  const [x, y, dx, dy] = [toNumber(a), toNumber(b), errorOf(a), errorOf(b)];
  return approximate(x * y, Math.abs(x) * dy + Math.abs(y) * dx + dx * dy);
}

function roundedQuotient(a: Real, b: Real): Approximate {
  const [result, least] = [toNumber(a) / toNumber(b), Math.abs(toNumber(b)) - errorOf(b)];
  return approximate(result, least > 0 ? (errorOf(a) + Math.abs(result) * errorOf(b)) / least : Number.MAX_VALUE);
}

export function multiply(a: Real, b: Real): Real {
  if (a === 0 || b === 0) return 0;
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b)) return a * b;
  if (a === 1) return b;
  if (b === 1) return a;
  return isExact(a) && isExact(b)
    ? multiplyExactly(numerator(a), denominator(a), numerator(b), denominator(b))
    : roundedProduct(a, b);
}

/** The divisor must not be zero. */
export function divide(a: Real, b: Real): Real {
  if (a === 0 || b === 1) return a;
  if (typeof a === 'number' && typeof b === 'number') {
    let [common, rest] = [Math.abs(b), Math.abs(a % b)];
    while (rest !== 0) [common, rest] = [rest, common % rest];
    return common === Math.abs(b) ? a / b : reduced(BigInt(a / common), BigInt(b / common));
  }
  return isExact(a) && isExact(b)
    ? multiplyExactly(numerator(a), denominator(a), denominator(b), numerator(b))
    : roundedQuotient(a, b);
}

export const negate = (x: Real): Real => subtract(0, x);

/** Negative, zero or positive as `a` is below, equal to or above `b`. */
export function compare(a: Real, b: Real): number {
  if (typeof a === 'number' && typeof b === 'number') return Math.sign(a - b);
  return isExact(a) && isExact(b) ? widen(a).compare(widen(b)) : Math.sign(toNumber(a) - toNumber(b));
}

/** Rounded numbers count as equal within this part of their size, if their errors allow it. */
export const TIE = 1e-14;

/** As `compare`, but a difference in the last digits that rounding may have made is none: log(1000)/log(10) is 3. */
export function compareAsMeant(a: Real, b: Real): number {
  if (isExact(a) && isExact(b)) return compare(a, b);
  const difference = toNumber(a) - toNumber(b);
  const noise = Math.min(errorOf(a) + errorOf(b), TIE * Math.abs(toNumber(a)), 0.25);
  return Math.abs(difference) <= noise ? 0 : Math.sign(difference);
}

export function sign(x: Real): number {
  return x instanceof Fraction ? Number(x.s) : Math.sign(toNumber(x));
}

export const max = (a: Real, b: Real): Real => (compare(a, b) >= 0 ? chosen(a, b) : chosen(b, a));

export const min = (a: Real, b: Real): Real => (compare(a, b) <= 0 ? chosen(a, b) : chosen(b, a));

/** Where rounding may have picked the wrong one of two numbers, the result bears the error of both. */
function chosen(winner: Real, loser: Real): Real {
  if (isExact(winner) || isExact(loser)) return winner;
  const reach = loser.error - Math.abs(winner.approximate - loser.approximate);
  return reach > winner.error ? { approximate: winner.approximate, error: reach } : winner;
}

/** The floating-point value of a quotient whose parts may each be far too large for one. */
export function quotient(top: bigint, bottom: bigint): number {
  const [n, d] = [Number(top), Number(bottom)];
  if (Number.isFinite(n) && Number.isFinite(d)) return n / d;
  const shift = bitLength(bottom) - bitLength(top) + 64;
  const scaled = shift >= 0 ? (top << BigInt(shift)) / bottom : top / (bottom << BigInt(-shift));
  return Number(scaled) * 2 ** -64 * 2 ** (64 - shift);
}

/** Rounded up to a multiple of four. */
export const bitLength = (x: bigint): number => (x < 0n ? -x : x).toString(16).length * 4;

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first, second];
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0n ? -a : a;
}

// fraction.js reduces each result as a whole, which is quadratic in its digits. Cancelling beforehand makes a long
// number meet a short one in linear time, and that is what long sums and products consist of.

function addExactly(a: Fraction, b: Fraction, direction = 1n): Real {
  const common = gcd(a.d, b.d);
  const top = a.s * a.n * (b.d / common) + direction * b.s * b.n * (a.d / common);
  const more = common === 1n ? 1n : gcd(top, common);
  return top === 0n ? 0 : narrow(reduced(top / more, (a.d / common) * (b.d / more)));
}

function multiplyExactly(a: bigint, b: bigint, c: bigint, d: bigint): Real {
  const [first, second] = [gcd(a, d), gcd(c, b)];
  return narrow(reduced((a / first) * (c / second), (b / second) * (d / first)));
}

function reduced(top: bigint, bottom: bigint): Fraction {
  const fraction: Fraction = Object.create(Fraction.prototype);
  fraction.s = top < 0n === bottom < 0n ? 1n : -1n;
  fraction.n = top < 0n ? -top : top;
  fraction.d = bottom < 0n ? -bottom : bottom;
  return fraction;
}

const widen = (x: number | Fraction): Fraction => (typeof x === 'number' ? reduced(BigInt(x), 1n) : x);

const narrow = (x: Fraction): Real => (x.d === 1n && x.n <= MAX_SAFE ? Number(x.s * x.n) : x);
