import { type Column, ColumnBuilder, doubled } from './column.js';
import { type Real, sign } from './real.js';

/** A sparse matrix. Row r holds the entries from `starts[r]` up to `starts[r + 1]`, and no entry is zero. */
export interface Rows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Column;
}

/** The same matrix read by column: `rows[k]` is an entry's row, and `entries[k]` its position in the original. */
export interface Transposed {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly entries: Int32Array;
  readonly floats: Float64Array;
}

export const rowCount = (rows: Rows): number => rows.starts.length - 1;

export function transpose(matrix: Rows, columnCount: number): Transposed {
  const { starts, order: entries } = groupBy(matrix.columns, columnCount);
  const rowOf = new Int32Array(entries.length);
  for (let row = 0; row < rowCount(matrix); row++) rowOf.fill(row, matrix.starts[row], matrix.starts[row + 1]);
  const floats = new Float64Array(entries.length);
  for (let k = 0; k < entries.length; k++) floats[k] = matrix.values.floats[entries[k]];
  return { starts, entries, rows: entries.map((entry) => rowOf[entry]), floats };
}

/** From columns that hold each row once at most. It writes each entry once, where a builder moves it several times. */
export function rowsOfColumns(given: readonly (readonly [row: number, value: Real])[][], height: number): Rows {
  const starts = new Int32Array(height + 1);
  for (const entries of given) for (const entry of entries) if (sign(entry[1]) !== 0) starts[entry[0] + 1]++;
  for (let row = 0; row < height; row++) starts[row + 1] += starts[row];
  const [next, columns, values] = [starts.slice(), new Int32Array(starts[height]), new ColumnBuilder(starts[height])];
  given.forEach((entries, column) => {
    for (const entry of entries) {
      if (sign(entry[1]) === 0) continue;
      const at = next[entry[0]]++;
      columns[at] = column;
      values.set(at, entry[1]);
    }
  });
  return { starts, columns, values: values.build() };
}

/** Collects entries in any order. */
export class RowsBuilder {
  private rows: Int32Array = new Int32Array(8);
  private columns: Int32Array = new Int32Array(8);
  private readonly values = new ColumnBuilder();

  get length(): number {
    return this.values.length;
  }

  add(row: number, column: number, value: Real): void {
    const entry = this.length;
    if (entry === this.rows.length) {
      this.rows = doubled(this.rows);
      this.columns = doubled(this.columns);
    }
    this.rows[entry] = row;
    this.columns[entry] = column;
    this.values.push(sign(value) === 0 ? 0 : value);
  }

  addFrom(row: number, column: number, source: Column, from: number): void {
    this.add(row, column, 0);
    this.values.copy(this.length - 1, source, from);
  }

  /** `onDuplicate` hears of each repeated cell, with the positions at which it was added; the first one counts. */
  build(
    height: number,
    width: number,
    onDuplicate?: (entry: number, first: number, row: number, column: number) => void,
  ): Rows {
    const grouped = groupBy(this.rows.subarray(0, this.length), height);
    const source = this.values.build();
    const starts = new Int32Array(height + 1);
    const latest = new Int32Array(width).fill(-1);
    let count = 0;
    for (let row = 0; row < height; row++) {
      for (let k = grouped.starts[row]; k < grouped.starts[row + 1]; k++) {
        const entry = grouped.order[k];
        const column = this.columns[entry];
        if (latest[column] >= 0 && this.rows[latest[column]] === row) {
          onDuplicate?.(entry, latest[column], row, column);
          continue;
        }
        latest[column] = entry;
        if (source.floats[entry] !== 0) grouped.order[count++] = entry;
      }
      starts[row + 1] = count;
    }
    const kept = grouped.order.subarray(0, count);
    const values = new ColumnBuilder(count);
    const columns = new Int32Array(count);
    for (let k = 0; k < count; k++) {
      values.copy(k, source, kept[k]);
      columns[k] = this.columns[kept[k]];
    }
    return { starts, columns, values: values.build() };
  }
}

/** A stable counting sort of positions by key. */
export function groupBy(keys: Int32Array, keyCount: number): { starts: Int32Array; order: Int32Array } {
  const starts = new Int32Array(keyCount + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const order = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) order[next[keys[k]]++] = k;
  return { starts, order };
}
