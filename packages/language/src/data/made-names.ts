import { CellKind, cellAt, rowOf, type Table, TableBuilder } from './table.js';

/** The table with one more column: names joined from these columns, or with none, row[1], row[2] and so on. */
export function withMadeNames(table: Table, columns: number[]): Table {
  const builder = new TableBuilder();
  const { length } = table.header;
  for (const [row, line] of table.lines.entries()) {
    const { cells, kinds } = rowOf(table, row);
    const parts = columns.map((column) => cellAt(table, row, column).trim()).filter(Boolean);
    // A spreadsheet's error stays one, and is not made part of a name.
    const name = columns.length === 0 ? `row[${row + 1}]` : (parts.find((part) => part[0] === '#') ?? parts.join(' '));
    builder.addRow(
      Array.from({ length: length + 1 }, (_, k) => (k === length ? name : (cells[k] ?? ''))),
      line,
      kinds &&
        Array.from({ length: length + 1 }, (_, k) => (k < Math.min(length, cells.length) ? kinds[k] : CellKind.text)),
    );
  }
  return {
    ...builder.build({ header: [...table.header, 'agent'], headerLine: table.headerLine, delimiter: table.delimiter }),
    doubts: table.doubts,
  };
}
