import { type Column, errorAt, isExactColumn, LONG, realAt } from '../numbers/column.js';
import {
  add,
  approximate,
  compare,
  denominator,
  gcd,
  isExact,
  numerator,
  quotient,
  type Real,
  ratio,
} from '../numbers/real.js';
import type { Grid } from '../rewards/grid.js';

/** An oracle's floats come with no bound on their error, so a difference this small relative to them is always a tie. */
const NOISE = 1e-12;
/** With errors this large relative to the largest value, a tie says nothing. */
const BLUR = 1e-7;
const MAX_SCALED_BITS = 2e9;
const FIXED_POINT = 2 ** 60;

/** Whole numbers that are the values times `scale`, each off by at most `noise`. */
export interface Scaled {
  values: bigint[];
  noise: bigint;
  /** From a fraction of the scaled unit back to a value. */
  unscale(top: bigint, bottom?: bigint): Real;
}

/** f over a grid. Comparisons run on floats, and turn to exact arithmetic only where those are too close to call. */
export class Values {
  readonly isExact: boolean;
  /** In proportion to f. */
  readonly floats: Float64Array;
  /** The relative error of a sum of a few floats. It is 0 when scaling has made them all whole numbers. */
  readonly error: number;
  private cached: { scaled?: Scaled } | undefined;

  constructor(
    readonly grid: Grid,
    private readonly column: Column,
  ) {
    this.isExact = isExactColumn(column);
    const scale = this.isExact ? smallCommonDenominator(column) : undefined;
    this.floats = scale ? column.floats.map((value) => Math.round(value * scale)) : column.floats;
    this.error = scale ? 0 : this.isExact ? 1e-15 : NOISE;
  }

  /** Whether f(a) + f(b) > f(c) + f(d), where the index −1 stands for nothing. */
  exceeds(a: number, b: number, c: number, d: number): boolean {
    const { floats } = this;
    const left = floats[a] + (b < 0 ? 0 : floats[b]);
    const right = (c < 0 ? 0 : floats[c]) + (d < 0 ? 0 : floats[d]);
    if (!this.isExact) return left > right && left - right > this.error * (left + right) + this.errorOf([a, b, c, d]);
    if (this.error === 0 || Math.abs(left - right) > this.error * (left + right)) return left > right;
    const values = this.scaled()?.values;
    if (values) return values[a] + (b < 0 ? 0n : values[b]) > (c < 0 ? 0n : values[c]) + (d < 0 ? 0n : values[d]);
    const at = (index: number) => (index < 0 ? 0 : realAt(this.column, index));
    return compare(add(at(a), at(b)), add(at(c), at(d))) > 0;
  }

  /** Whether rounding has taken so many digits that finding no counterexample proves nothing. */
  get isBlurred(): boolean {
    return !this.isExact && largestError(this.column) > BLUR * largestOf(this.floats);
  }

  private errorOf(indices: number[]): number {
    return indices.reduce((error, index) => error + (index < 0 ? 0 : errorAt(this.column, index)), 0);
  }

  /** Undefined when the common denominator is too long to hold. */
  scaled(): Scaled | undefined {
    this.cached ??= { scaled: this.isExact ? scaleExactly(this.column) : scaleRoughly(this.column) };
    return this.cached.scaled;
  }
}

function smallCommonDenominator({ floats, denominators }: Column): number | undefined {
  let [scale, largest] = [1, 1];
  for (let index = 0; index < floats.length; index++) {
    const bottom = denominators[index];
    if (bottom === LONG) return undefined;
    if (scale % bottom !== 0) scale *= bottom / Number(gcd(BigInt(scale), BigInt(bottom)));
    largest = Math.max(largest, floats[index]);
    if (scale * largest > 2 ** 49) return undefined;
  }
  return scale;
}

function scaleExactly(column: Column): Scaled | undefined {
  const { length } = column.floats;
  if (length > 2 ** 21) return undefined;
  const reals = Array.from(column.floats, (_, index) => realAt(column, index)).filter(isExact);
  const tooLong = 1n << BigInt(Math.min(2 ** 18, Math.floor(MAX_SCALED_BITS / length)));
  let scale = 1n;
  for (const value of reals) {
    scale *= denominator(value) / gcd(scale, denominator(value));
    if (scale > tooLong) return undefined;
  }
  return {
    values: reals.map((value) => numerator(value) * (scale / denominator(value))),
    noise: 0n,
    unscale: (top, bottom = 1n) => ratio(top, bottom * scale),
  };
}

const largestOf = (floats: Float64Array) => floats.reduce((a, b) => Math.max(a, b));
const largestError = (column: Column) => largestOf(column.floats.map((_, index) => errorAt(column, index)));

function scaleRoughly(column: Column): Scaled | undefined {
  const { floats } = column;
  if (floats.length > 2 ** 21) return undefined;
  const unit = (largestOf(floats) || 1) / FIXED_POINT;
  return {
    values: Array.from(floats, (value) => BigInt(Math.round(value / unit))),
    noise: BigInt(Math.round(FIXED_POINT * 1e-15 + Math.min(largestError(column) / unit, FIXED_POINT))),
    unscale: (top, bottom = 1n) => approximate(quotient(top, bottom) * unit),
  };
}
