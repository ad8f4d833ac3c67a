import { normalName } from '../base/text.js';
import { oncePerColumn } from './column-cache.js';
import { missingAmong } from './doubts/missing.js';
import { cellAt } from './table.js';

/** The different texts of a column, each with its first row. */
export const textsOf = oncePerColumn((table, column) => {
  const firstRows = new Map<string, number>();
  const counts = new Int32Array(table.lines.length);
  for (let row = 0; row < counts.length; row++) {
    const text = normalName(cellAt(table, row, column));
    const first = firstRows.get(text);
    if (first === undefined) firstRows.set(text, row);
    counts[first ?? row]++;
  }
  return {
    firstRows,
    /** By its first row, how many rows hold a text. */
    counts,
    missing: missingAmong([...firstRows.keys()], table.header[column]),
  };
});
