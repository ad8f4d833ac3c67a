import { type Column, type Real, realAt } from '@contract-lab/solver/numbers';
import { DataError, type DataFault } from './data-error.js';
import { doubtTotalRows, labelColumn } from './doubts/totals.js';
import { NumberColumn } from './number-column.js';
import { cellAt, kindAt, type Table } from './table.js';

/** A table outlasts many edits, so each of its columns is read once. */
const read = new WeakMap<Table, Map<number, AttributeColumn>>();

/** The numbers of a column that a formula reads. A cell that holds none is a fault only once it is asked for. */
export class AttributeColumn {
  readonly doubts: DataFault[] = [];
  private values: Column | undefined;
  /** By row, the place of its number in `values`, or −1. */
  private readonly places: Int32Array;
  /** What keeps the whole column from being read, such as two currencies. */
  private fault: DataFault | undefined;

  /** The rows of agents have been searched for totals already. */
  static of(table: Table, column: number, looksForTotals: boolean): AttributeColumn {
    const columns = read.get(table) ?? new Map<number, AttributeColumn>();
    read.set(table, columns);
    const key = looksForTotals ? column : ~column;
    if (!columns.has(key)) columns.set(key, new AttributeColumn(table, column, looksForTotals));
    return columns.get(key) as AttributeColumn;
  }

  private constructor(
    private readonly table: Table,
    private readonly column: number,
    looksForTotals: boolean,
  ) {
    const cells = this.reader();
    let count = 0;
    this.places = new Int32Array(table.lines.length);
    try {
      for (let row = 0; row < table.lines.length; row++)
        this.places[row] = cells.push(cellAt(table, row, column), table.lines[row], kindAt(table, row, column))
          ? -1
          : count++;
      const { column: values, notice } = cells.finish(table.delimiter);
      this.values = values;
      if (notice) this.doubts.push(notice);
      const labelAt = looksForTotals && count > 0 ? labelColumn(table, column) : -1;
      if (labelAt < 0) return;
      // A spreadsheet's sum passes over a cell without a number.
      const summands = Float64Array.from(this.places, (place) => (place < 0 ? 0 : values.floats[place]));
      this.doubts.push(...doubtTotalRows(table, [labelAt, column], summands));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.fault = error.faults[0];
    }
  }

  numberAt(row: number): Real | undefined {
    return this.values && !this.fault && this.places[row] >= 0 ? realAt(this.values, this.places[row]) : undefined;
  }

  /** Why a row has no number. */
  faultAt(row: number): DataFault {
    return this.fault ?? (this.reader().push(cellAt(this.table, row, this.column), this.table.lines[row]) as DataFault);
  }

  private reader(): NumberColumn {
    return new NumberColumn(this.table.header[this.column], false, false);
  }
}
