import { clipped } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import type { Schema } from '../schemas.js';
import { cellAt, type Table } from '../table.js';

/** An edge list has no header to say what its further cells are. They may be weights, or more neighbours. */
export function doubtDroppedCells(table: Table, used: number[], schema: Schema): DataFault[] {
  if (table.headerLine > 0 || (schema !== 'reach' && schema !== 'rows')) return [];
  const first = Math.max(...used) + 1;
  const advice =
    schema === 'rows'
      ? 'Name its column in columns { … }, or remove it.'
      : 'If it is a probability, name its column in columns { … }.';
  const { lines, header } = table;
  for (let column = first; column < header.length; column++) {
    const row = lines.findIndex((_, k) => cellAt(table, k, column) !== '');
    // Lists of unweighted edges often give each a weight of 1.
    if (row < 0 || lines.every((_, k) => cellAt(table, k, column) === '1')) continue;
    const cause = `"${clipped(cellAt(table, row, column))}" in column ${column + 1} is not read. ${advice} If it is another neighbour, give it a row of its own.`;
    return [{ code: 'ignored-column', line: lines[row], cause }];
  }
  return [];
}
