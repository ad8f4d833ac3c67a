import { exp, image, log, sqrt } from './functions.js';
import { normalChance, normalDensity } from './normal.js';
import { divide, type Real } from './real.js';
import { CURVE_ERROR, NORMAL_ERROR, powerError } from './rounding.js';

/*
 * The smooth functions of one number. An entry of `CURVES` is all that a new one needs: the language takes its name from
 * here, and evaluation, the class rules, intervals and envelopes each have one rule for any curve.
 */

/** Which way something runs or bends. Absent where that is not known. */
export type Sign = 1 | -1 | undefined;

export interface Curve {
  at(x: number): number;
  slope(x: number): number;
  /** Over a range: 1 if it never falls, and −1 if it never rises. */
  direction(low: number, high: number): Sign;
  /** Over a range: 1 if it is convex, and −1 if concave. */
  curvature(low: number, high: number): Sign;
  takesNegatives: boolean;
  takesZero: boolean;
  /** Where it stops falling and starts to rise. */
  lowestAt?: number;
  /** The one place where its curvature changes, if it is smooth there. */
  inflection?: number;
  /** Its derivatives alternate in sign on positive numbers, as those of sqrt and log do. */
  alternates?: boolean;
  /** So they do as a function of −x. */
  alternatesBackwards?: boolean;
  /** The relative error of `at` and `slope`. */
  rounding: number;
  /** The absolute error of a slope that cancels. */
  slopeBlur?: number;
}

/** A curve that a formula can call. */
export interface NamedCurve extends Curve {
  exact(x: Real): Real;
  /** For hover and completion. */
  summary: string;
}

const sShaped = (low: number, high: number): Sign => (low >= 0 ? -1 : high <= 0 ? 1 : undefined);
const [always, never] = [(): Sign => 1, (): Sign => -1];

/** Gives every curve the same fields in the same order, which keeps the code that reads them quick. */
const curve = <Given extends Partial<Curve> & Pick<Curve, 'at' | 'slope' | 'curvature'>>(given: Given) => ({
  direction: always as Curve['direction'],
  takesNegatives: true,
  takesZero: true,
  lowestAt: undefined,
  inflection: undefined,
  alternates: false,
  alternatesBackwards: false,
  rounding: CURVE_ERROR,
  slopeBlur: 0,
  ...given,
});

export function powerCurve(p: number): Curve {
  const isEven = p % 2 === 0;
  const onNegatives = (sign: 1 | -1, high: number) => (high < 0 || (high === 0 && p > 0) ? sign : undefined);
  return curve({
    at: (x: number) => x ** p,
    slope: (x: number) => p * x ** (p - 1),
    direction(low: number, high: number): Sign {
      if (low >= 0) return p > 0 ? 1 : -1;
      return p > 0 && !isEven ? 1 : onNegatives(isEven === p < 0 ? 1 : -1, high);
    },
    curvature(low: number, high: number): Sign {
      if (low >= 0) return p < 0 || p > 1 ? 1 : -1;
      return isEven && p > 0 ? 1 : onNegatives(isEven ? 1 : -1, high);
    },
    takesNegatives: Number.isInteger(p),
    takesZero: p > 0,
    lowestAt: isEven && p > 0 ? 0 : undefined,
    inflection: p % 2 === 1 && p > 1 ? 0 : undefined,
    alternates: p <= 1,
    rounding: powerError(p),
  });
}

/** x·log x, which an entropy is made of. */
export const LOG_PRODUCT: Curve = curve({
  at: (x: number) => (x === 0 ? 0 : x * Math.log(x)),
  slope: (x: number) => 1 + Math.log(x),
  direction: (): Sign => undefined,
  curvature: always,
  takesNegatives: false,
  lowestAt: 1 / Math.E,
  slopeBlur: CURVE_ERROR,
});

const logistic = (z: number) => 1 / (1 + Math.exp(-z));

/** x / (x + y), at z = log(x / y). */
export const LOGISTIC: Curve = curve({
  at: logistic,
  slope: (z: number) => logistic(z) * logistic(-z),
  curvature: sShaped,
  inflection: 0,
});

export const CURVES = {
  sqrt: { ...powerCurve(0.5), exact: sqrt, summary: 'The square root. It is exact for perfect squares.' },
  log: curve({
    at: Math.log,
    slope: (x: number) => 1 / x,
    curvature: never,
    takesNegatives: false,
    takesZero: false,
    alternates: true,
    exact: log,
    summary: 'The natural logarithm, in floating point.',
  }),
  exp: curve({
    at: Math.exp,
    slope: Math.exp,
    curvature: always,
    alternatesBackwards: true,
    exact: exp,
    summary: 'The exponential, in floating point.',
  }),
  normcdf: curve({
    at: normalChance,
    slope: normalDensity,
    curvature: sShaped,
    inflection: 0,
    rounding: NORMAL_ERROR,
    exact: (z: Real) => (z === 0 ? divide(1, 2) : image(z, normalChance, NORMAL_ERROR)),
    summary: '`normcdf(z)` is the chance that a standard normal variable is at most z, in floating point.',
  }),
} satisfies Record<string, NamedCurve>;

export type CurveName = keyof typeof CURVES;

export const CURVE_NAMES = Object.keys(CURVES) as CurveName[];

/** A table with an entry for each curve. */
export const mapCurves = <T>(entryOf: (curve: NamedCurve, name: CurveName) => T): Record<CurveName, T> =>
  Object.fromEntries(CURVE_NAMES.map((name) => [name, entryOf(CURVES[name], name)])) as Record<CurveName, T>;

export const isCurveName = (name: string): name is CurveName => Object.hasOwn(CURVES, name);
