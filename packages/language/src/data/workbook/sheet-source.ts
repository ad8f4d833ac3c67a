import { numberedHeader, type Source } from '../source.js';
import { cellAt, rowAtLine, rowOf, type Table, TableBuilder, widthAt } from '../table.js';
import type { Grid } from './cells.js';
import { doubtLayout } from './doubts.js';

/** Rows with data that may stand above the header. */
const MAX_ROWS_ABOVE = 100;

export function sheetSource(grid: Grid): Source {
  const all = grid.table;
  const width = all.lines.reduce((most, _, row) => Math.max(most, widthAt(all, row)), 0);
  const finished = (table: Table): Table => ({ ...table, doubts: doubtLayout(grid, table) });
  return {
    *headings() {
      for (const [row, headerLine] of all.lines.subarray(0, MAX_ROWS_ABOVE).entries()) {
        const header = rowOf(all, row).cells.map((cell) => cell.replace(/\s+/g, ' '));
        yield { header, delimiter: ',', headerLine, lineCount: 1 };
      }
    },
    tableBelow({ headerLine, header }) {
      const first = rowAtLine(all, headerLine + 1);
      return finished({
        ...all,
        // A note beside the table is in a column of its own, which is no sign of a misplaced comma as it is in text.
        header: Array.from({ length: width }, (_, k) => header[k] ?? ''),
        headerLine,
        lines: all.lines.subarray(first),
        firstCells: all.firstCells.subarray(first),
      });
    },
    headless(least) {
      const builder = new TableBuilder();
      for (const [row, line] of all.lines.entries()) {
        const { cells, kinds } = rowOf(all, row);
        if (!cellAt(all, row, 0).startsWith('# ')) builder.addRow(cells, line, kinds);
      }
      const header = numberedHeader(Math.max(least, width));
      return { table: finished(builder.build({ header, headerLine: 0, delimiter: ',' })), doubts: [] };
    },
  };
}
