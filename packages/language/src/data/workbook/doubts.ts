import { clipped, count } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import { type ColumnDoubt, cellAt, rowAtLine, type Table } from '../table.js';
import { doubtFormulas } from './calculation.js';
import type { Grid } from './cells.js';
import { doubtUnits } from './mixed-units.js';
import { type Range, rangeText } from './ranges.js';

/** What the sheet shows otherwise than it is read, in the rows of this table. */
export function doubtLayout(grid: Grid, table: Table): ColumnDoubt[] {
  const { headerLine, header } = table;
  const everyColumn = { left: 0, right: header.length };
  const hidden = grid.hiddenRows.filter((line) => line > headerLine);
  const hiddenRows: DataFault = {
    code: 'hidden-cells',
    line: hidden[0],
    cause: `the row is hidden or filtered out${hidden.length > 1 ? ` (${count(hidden.length, 'row')} are)` : ''}, but is read like any other. Show it, or delete it.`,
  };
  return [
    ...(hidden.length > 0 ? [{ ...everyColumn, doubt: hiddenRows }] : []),
    ...grid.hiddenColumns.flatMap(({ left, right }) =>
      header.slice(left, right + 1).map((title, k): ColumnDoubt => {
        const cause = `the column "${clipped(title)}" is hidden, but is read as part of the matrix. Show it, or delete it.`;
        const doubt: DataFault = { code: 'hidden-cells', line: headerLine, cause };
        return { left: left + k, right: left + k, isForMatrix: true, doubt };
      }),
    ),
    ...mergesInUse(grid.merges, table),
    ...doubtFormulas(grid.formulas, grid.calculation, headerLine),
    ...doubtUnits(table, grid.units),
  ];
}

/** The first merge in each span of columns whose value seems to fill cells that are read as empty. */
function mergesInUse(merges: Range[], table: Table): ColumnDoubt[] {
  const found = new Map<string, ColumnDoubt>();
  for (const merge of merges) {
    const row = rowAtLine(table, merge.top);
    const value = table.lines[row] === merge.top ? cellAt(table, row, merge.left) : '';
    const left = table.lines[row + 1] <= merge.bottom ? merge.left : merge.left + 1;
    const key = `${left} ${merge.right}`;
    if (value === '' || left > merge.right || found.has(key)) continue;
    const cause = `the cells ${rangeText(merge)} are merged, so "${clipped(value)}" counts in the first alone and the rest are empty. Unmerge them, and fill each in.`;
    found.set(key, { left, right: merge.right, doubt: { code: 'merged-cells', line: merge.top, cause } });
  }
  return [...found.values()];
}
