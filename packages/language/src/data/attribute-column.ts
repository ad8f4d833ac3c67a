import { type Column, type Real, realAt } from '@contract-lab/solver/numbers';
import { DataError, type DataFault } from './data-error.js';
import { doubtTotalRows, labelColumn } from './doubts/totals.js';
import { doubtPercentages } from './doubts/units.js';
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
    this.places = new Int32Array(table.lines.length);
    // Where words before numbers make no one currency, they are codes, and the other cells can still be read.
    for (const readsCodeLike of [true, false]) {
      const cells = this.reader(readsCodeLike);
      try {
        this.read(cells, looksForTotals);
        return;
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        this.fault ??= error.faults[0];
      }
    }
  }

  private read(cells: NumberColumn, looksForTotals: boolean): void {
    const { table, column, places } = this;
    let count = 0;
    for (let row = 0; row < table.lines.length; row++)
      places[row] = cells.push(cellAt(table, row, column), table.lines[row], kindAt(table, row, column)) ? -1 : count++;
    const { column: values, notice } = cells.finish(table.delimiter);
    const doubts = notice ? [notice] : [];
    if (cells.hasPercentages)
      doubts.push(...doubtPercentages(table, column, (row) => values.floats[places[row]] ?? NaN));
    const labelAt = looksForTotals && count > 0 ? labelColumn(table, column) : -1;
    if (labelAt >= 0) {
      // A spreadsheet's sum passes over a cell without a number.
      const summands = Float64Array.from(places, (place) => (place < 0 ? 0 : values.floats[place]));
      doubts.push(...doubtTotalRows(table, [labelAt, column], summands));
    }
    this.doubts.push(...doubts);
    this.values = values;
  }

  numberAt(row: number): Real | undefined {
    return this.values && this.places[row] >= 0 ? realAt(this.values, this.places[row]) : undefined;
  }

  /** Why a row has no number. */
  faultAt(row: number): DataFault {
    return this.fault ?? (this.reader().push(cellAt(this.table, row, this.column), this.table.lines[row]) as DataFault);
  }

  private reader(readsCodeLike = true): NumberColumn {
    return new NumberColumn(this.table.header[this.column], false, false, readsCodeLike);
  }
}
