import { type Approximate, denominator, divide, isExact, numerator, type Real, ratio, sign, toNumber } from './real.js';

export const MAX_DIGITS = 10_000;
const MAX_SHOWN_DIGITS = 200;
const TOO_LONG_TO_SHOW = 10n ** BigInt(MAX_SHOWN_DIGITS);
const LITERAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?\s*(%?)$/;

/** A calculation that has no usable result. */
export class NumberError extends Error {
  constructor(
    readonly code: 'division-by-zero' | 'non-finite' | 'limit-digits' | 'invalid-number',
    message: string,
  ) {
    super(message);
  }
}

/** A number had to be whole. */
export class NotWhole extends NumberError {}

export const tooManyDigits = () =>
  new NumberError('limit-digits', 'This number passes the limit of 10,000 digits in an exact number.');

/** Reads `12`, `0.25`, `.5`, `1e-3`, `30%` or `1/3` exactly. Returns undefined for anything else. */
export function parseReal(text: string): Real | undefined {
  const slash = text.indexOf('/');
  if (slash < 0) return parseDecimal(text);
  const top = parseDecimal(text.slice(0, slash).trim());
  const bottom = parseDecimal(text.slice(slash + 1).trim());
  if (top === undefined || bottom === undefined) return undefined;
  if (sign(bottom) === 0) throw new NumberError('division-by-zero', `${text} divides by zero.`);
  return divide(top, bottom);
}

function parseDecimal(text: string): Real | undefined {
  const match = LITERAL.exec(text);
  if (!match) return undefined;
  const [, minus, whole, decimals = '', power = '0', percent] = match;
  const digits = whole + decimals;
  if (!digits) return undefined;
  const exponent = Number(power) - decimals.length - (percent ? 2 : 0);
  if (digits.length <= 15 && exponent <= 0 && exponent >= -15) {
    return divide(Number(minus + digits) || 0, 10 ** -exponent);
  }
  const significant = digits.replace(/^0+/, '');
  if (!significant) return 0;
  if (significant.length + Math.max(exponent, 0) > MAX_DIGITS || -exponent >= MAX_DIGITS) throw tooManyDigits();
  const scale = 10n ** BigInt(Math.abs(exponent));
  const mantissa = BigInt(minus + significant);
  return exponent >= 0 ? ratio(mantissa * scale) : ratio(mantissa, scale);
}

/** `196/15` or `16`; null when the number is approximate or its fraction passes 200 digits. */
export function exactText(x: Real): string | null {
  if (typeof x === 'number') return String(x);
  if (!isExact(x) || x.n >= TOO_LONG_TO_SHOW || x.d >= TOO_LONG_TO_SHOW) return null;
  const text = fractionText(numerator(x), denominator(x));
  return text.replace(/\D/g, '').length > MAX_SHOWN_DIGITS ? null : text;
}

/** For sentences: the fraction where it is readable, otherwise a decimal marked as rounded. */
export function showReal(x: Real): string {
  const text = exactText(x);
  return text !== null && text.length <= 60 ? text : `≈${Number(toNumber(x).toPrecision(12))}`;
}

/** A `Real` as plain data, for crossing to a worker: an exact one becomes a string. */
export type Packed = string | Approximate;

export const pack = (x: Real): Packed => (isExact(x) ? fractionText(numerator(x), denominator(x)) : x);

export function unpack(packed: Packed): Real {
  if (typeof packed !== 'string') return packed;
  const [top, bottom = '1'] = packed.split('/');
  return ratio(BigInt(top), BigInt(bottom));
}

/** The fraction however long, or the digits of a floating-point number. */
export const fullText = (x: Real): string =>
  isExact(x) ? fractionText(numerator(x), denominator(x)) : String(x.approximate);

const fractionText = (top: bigint, bottom: bigint) => (bottom === 1n ? `${top}` : `${top}/${bottom}`);
