import { compare, divide, isExact, type Real, toNumber } from './real.js';
import { fullText, unpack } from './text.js';

/**
 * A list of numbers as plain data: floats for the search, and just enough beside them to recover the exact values.
 * Millions of them cost no heap and cross to a worker in one copy.
 */
export interface Column {
  readonly floats: Float64Array;
  /** The value is round(float × denominator) / denominator, or `LONG`. For an approximate one, this is minus its error. */
  readonly denominators: Float64Array;
  readonly long: ReadonlyMap<number, string>;
}

export const LONG = Infinity;
const RECOVERABLE = 2n ** 50n;

export function realAt(column: Column, index: number): Real {
  const bottom = column.denominators[index];
  const float = column.floats[index];
  if (bottom === 1) return float;
  if (bottom <= 0) return { approximate: float, error: -bottom };
  return bottom === LONG ? unpack(column.long.get(index) as string) : divide(Math.round(float * bottom), bottom);
}

export function compareAt(column: Column, i: number, j: number): number {
  if (column.floats[i] !== column.floats[j]) return column.floats[i] - column.floats[j];
  const same = column.denominators[i] === column.denominators[j] && column.denominators[i] !== LONG;
  return same ? 0 : compare(realAt(column, i), realAt(column, j));
}

export const isExactColumn = (column: Column): boolean => column.denominators.every((bottom) => bottom > 0);

/** How far an approximate value may be from the true one. It is 0 for an exact value. */
export const errorAt = (column: Column, index: number): number => Math.max(0, -column.denominators[index]);

export function columnOf(values: Iterable<Real>): Column {
  const builder = new ColumnBuilder();
  for (const value of values) builder.push(value);
  return builder.build();
}

export class ColumnBuilder {
  private floats: Float64Array;
  private denominators: Float64Array;
  private readonly long = new Map<number, string>();
  length: number;

  /** Starts with `length` zeros. */
  constructor(length = 0) {
    this.floats = new Float64Array(Math.max(8, length));
    this.denominators = new Float64Array(this.floats.length).fill(1);
    this.length = length;
  }

  push(value: Real): void {
    if (this.length === this.floats.length) {
      this.floats = doubled(this.floats);
      this.denominators = doubled(this.denominators);
    }
    this.set(this.length++, value);
  }

  /** A decimal of at most 15 digits, which needs no fraction on its way. */
  pushDecimal(float: number, decimals: number): void {
    this.push(0);
    this.floats[this.length - 1] = float;
    let bottom = 10 ** decimals;
    let top = Math.round(float * bottom);
    for (; bottom % 2 === 0 && top % 2 === 0; top /= 2) bottom /= 2;
    for (; bottom % 5 === 0 && top % 5 === 0; top /= 5) bottom /= 5;
    this.denominators[this.length - 1] = bottom;
  }

  set(index: number, value: Real): void {
    this.floats[index] = toNumber(value);
    if (typeof value === 'number') this.denominators[index] = 1;
    else if (!isExact(value)) this.denominators[index] = -value.error;
    else if (value.n < RECOVERABLE && value.d < RECOVERABLE) this.denominators[index] = Number(value.d);
    else {
      this.denominators[index] = LONG;
      this.long.set(index, fullText(value));
    }
  }

  /** Takes a number from another column as it is stored. The index may be the next one. */
  copy(index: number, source: Column, from: number): void {
    if (index === this.length) this.push(0);
    this.floats[index] = source.floats[from];
    this.denominators[index] = source.denominators[from];
    if (source.denominators[from] === LONG) this.long.set(index, source.long.get(from) as string);
  }

  build(): Column {
    const { floats, denominators, long, length } = this;
    return { floats: floats.slice(0, length), denominators: denominators.slice(0, length), long };
  }
}

export function doubled<T extends Float64Array | Int32Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(array.length * 2);
  larger.set(array);
  return larger;
}
