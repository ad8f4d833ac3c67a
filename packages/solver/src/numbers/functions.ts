import {
  type Approximate,
  approximate,
  bitLength,
  compareAsMeant,
  denominator,
  divide,
  errorOf,
  isExact,
  negate,
  numerator,
  type Real,
  ratio,
  sign,
  subtract,
  sureSign,
  toNumber,
} from './real.js';
import { multiplyingError } from './rounding.js';
import { MAX_DIGITS, NumberError, showReal, tooManyDigits } from './text.js';

const TOO_LONG = 10n ** BigInt(MAX_DIGITS);

/** Passes a result on only if it is finite and within the digit limit. */
export function checked(x: Real): Real {
  if (typeof x === 'number') return x;
  if (isExact(x)) {
    if (x.n >= TOO_LONG || x.d >= TOO_LONG) throw tooManyDigits();
  } else if (!Number.isFinite(x.approximate)) {
    throw new NumberError('non-finite', 'The result is too large to be a finite number.');
  }
  return x;
}

export function checkedDivide(a: Real, b: Real): Real {
  if (sign(b) === 0) throw new NumberError('division-by-zero', 'Division by zero: the divisor is 0 here.');
  return divide(a, b);
}

export function power(base: Real, exponent: Real): Real {
  if (sign(base) === 0 && sign(exponent) < 0) {
    throw new NumberError('division-by-zero', 'Division by zero: 0 is raised to a negative power.');
  }
  if (exponent === 0 || base === 1) return 1;
  if (base === 0) return 0;
  if (isExact(base) && isExact(exponent)) {
    if (denominator(exponent) === 1n) return wholePower(numerator(base), denominator(base), numerator(exponent));
    const root = denominator(exponent) === 2n ? sqrt(base) : undefined;
    if (root !== undefined && isExact(root)) return power(root, ratio(numerator(exponent)));
  }
  const [y, dy] = [toNumber(exponent), errorOf(exponent)];
  const x = Number.isInteger(y) ? base : notBelowZero(base);
  if (Number.isNaN(toNumber(x) ** y)) throw new NumberError('non-finite', 'A negative number needs a whole power.');
  const { approximate: result, error } = image(
    x,
    (at) => (Number.isInteger(y) ? at : Math.max(0, at)) ** y,
    Math.max(Number.EPSILON, multiplyingError(y) / 2),
  );
  return approximate(
    result,
    error + (result === 0 ? 0 : Math.abs(result) * Math.expm1(dy * Math.abs(Math.log(Math.abs(toNumber(x)))))),
  );
}

/** A function of a rounded number is off by no more than it changes across that number's error. */
export function image(x: Real, apply: (at: number) => number, rounding = Number.EPSILON): Approximate {
  const [at, error] = [toNumber(x), errorOf(x)];
  const result = apply(at);
  const spread = Math.max(Math.abs(apply(at - error) - result), Math.abs(apply(at + error) - result));
  // A library function may be off by its relative `rounding`, here and at both ends.
  return approximate(
    result,
    Math.min(Number.isNaN(spread) ? Infinity : spread, Number.MAX_VALUE) + 3 * rounding * Math.abs(result),
  );
}

/** A negative number that rounding alone may have made so counts as 0. */
export const notBelowZero = (x: Real): Real => (sign(x) < 0 && sureSign(x) === 0 ? approximate(0, errorOf(x)) : x);

function wholePower(top: bigint, bottom: bigint, exponent: bigint): Real {
  if (exponent < 0n) return wholePower(bottom, top, -exponent);
  if (top === -bottom) return exponent % 2n === 0n ? 1 : -1;
  // Refuse from the size of the answer, before computing it.
  const bits = Math.max(1, bitLength(top) - 4, bitLength(bottom) - 4);
  if (bits * Number(exponent) * Math.log10(2) > MAX_DIGITS) throw tooManyDigits();
  const [n, d] = [top ** exponent, bottom ** exponent];
  if (n >= TOO_LONG || -n >= TOO_LONG || d >= TOO_LONG || -d >= TOO_LONG) throw tooManyDigits();
  return ratio(n, d);
}

export function sqrt(x: Real): Real {
  if (sureSign(x) < 0)
    throw new NumberError('non-finite', `sqrt needs a number that is not negative, but got ${showReal(x)}.`);
  if (isExact(x)) {
    const top = wholeRoot(numerator(x));
    const bottom = top === undefined ? undefined : wholeRoot(denominator(x));
    if (top !== undefined && bottom !== undefined) return ratio(top, bottom);
  }
  return image(x, (at) => Math.sqrt(Math.max(0, at)));
}

function wholeRoot(square: bigint): bigint | undefined {
  let root = square < 2n ** 52n ? BigInt(Math.round(Math.sqrt(Number(square)))) : newtonRoot(square);
  if (root * root > square) root--;
  return root * root === square ? root : undefined;
}

function newtonRoot(square: bigint): bigint {
  let root = 1n << BigInt(bitLength(square) / 2);
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return root;
}

export function floor(x: Real): Real {
  if (typeof x === 'number') return x;
  if (isExact(x)) return ratio((numerator(x) - (x.s < 0n ? x.d - 1n : 0n)) / x.d);
  const above = Math.ceil(x.approximate);
  const whole = (Number.isSafeInteger(above) && compareAsMeant(x, above) === 0 ? above : Math.floor(x.approximate)) + 0;
  return Number.isSafeInteger(whole) ? whole : approximate(whole, x.error);
}

export const ceil = (x: Real): Real => negate(floor(negate(x)));

export const abs = (x: Real): Real => (sign(x) < 0 ? negate(x) : x);

export function log(x: Real): Real {
  if (sign(x) <= 0) throw new NumberError('non-finite', `log needs a positive number, but got ${showReal(x)}.`);
  if (x === 1) return 0;
  // Near 1, an exact number's distance from 1 has more digits than its float.
  return isExact(x) && Math.abs(toNumber(x) - 1) < 0.5 ? image(subtract(x, 1), Math.log1p) : image(x, Math.log);
}

export const exp = (x: Real): Real => (x === 0 ? 1 : image(x, Math.exp));
