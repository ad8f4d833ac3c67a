import type { Column } from '@contract-lab/solver/numbers';
import { clipped } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import type { NameColumn } from '../name-column.js';
import { cellAt, type Table } from '../table.js';
import { doubtIgnoredColumns } from './ignored-columns.js';
import { doubtMissingAgents, doubtNames } from './names.js';
import { doubtTotalClause } from './total-clause.js';
import { doubtTotalRows } from './totals.js';

/** Looks for the ways in which a file that reads without error may not mean what it was read as. */
export function findDoubts(
  table: Table,
  { used, names, numbers }: { used: number[]; names: NameColumn[]; numbers?: Column },
  nouns: string[],
  hasWeights: boolean,
): DataFault[] {
  const doubts = [...swallowedRows(table), ...strayRows(table, used[0])];
  for (const [k, column] of names.entries()) {
    if (nouns[k] === 'agent' && nouns.includes('cost')) doubts.push(...doubtMissingAgents(table, column));
    if (nouns[k] === 'agent' || (nouns[k] === 'element' && hasWeights)) continue;
    doubts.push(...doubtNames(table, column, nouns[k], names[1 - k]));
  }
  if (nouns.at(-1) === 'probability') doubts.push(...doubtIgnoredColumns(table, used, names[1], hasWeights));
  else if (numbers && names.length === 1) doubts.push(...doubtTotalRows(table, used, numbers.floats));
  else if (numbers) doubts.push(...doubtTotalClause(table, names, numbers.floats));
  return doubts;
}

/** A stray quote that a later one closes turns the rows between them into one cell. */
function swallowedRows(table: Table): DataFault[] {
  const { text, header, delimiter, lines } = table;
  for (
    let row = 0;
    delimiter !== ' ' && row < lines.length && (row > 0 || (!table.isPlain && text.includes('\n')));
    row++
  ) {
    for (let column = 0; column < header.length; column++) {
      const [, ...below] = cellAt(table, row, column).split('\n');
      const swallowed = below.find((line) => line.split(delimiter).length === header.length && /\d/.test(line));
      if (swallowed === undefined) continue;
      const cause = `a quoted cell runs on over "${clipped(swallowed)}", which is not read as a row. Look for a stray double quote.`;
      return [{ code: 'swallowed-row', line: lines[row], cause }];
    }
  }
  return [];
}

const MAX_STRAY = 3;

/** A few rows that stand well below an unbroken table are more often notes or settings than part of it. */
function strayRows(table: Table, nameAt = 0): DataFault[] {
  const { lines, header } = table;
  const row = lines.findIndex((line, k) => k > 0 && line > lines[k - 1] + 1);
  if (row < Math.max(3, lines.length - MAX_STRAY) || 2 * row <= lines.length || lines[row] < lines[row - 1] + 3)
    return [];
  if (header.some((_, column) => cellAt(table, row - 1, column).includes('\n'))) return [];
  const cause = `"${clipped(cellAt(table, row, nameAt))}" stands apart from the table, but is read as a part of it. Remove it, or the empty rows above it.`;
  return [{ code: 'stray-row', line: lines[row], cause }];
}
