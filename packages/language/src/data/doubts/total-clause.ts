import { clipped } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import type { NameColumn } from '../name-column.js';
import type { Table } from '../table.js';
import { mentionsTotal } from './total-labels.js';

/** A pivot table's total column, melted with the others, is a clause that gives each agent the sum of the rest. */
export function doubtTotalClause(table: Table, [clauses, agents]: NameColumn[], values: Float64Array): DataFault[] {
  const sums = new Float64Array(clauses.distinct.length);
  for (const [row, clause] of clauses.codes.entries()) sums[clause] += values[row];
  const largest = sums.lastIndexOf(sums.reduce((a, b) => Math.max(a, b)));
  const name = clauses.distinct[largest];
  if (sums[largest] === 0 || sums.length < (mentionsTotal(name) ? 2 : 3)) return [];
  const excess = new Float64Array(agents.distinct.length);
  for (const [row, clause] of clauses.codes.entries())
    excess[agents.codes[row]] += clause === largest ? values[row] : -values[row];
  if (excess.reduce((all, each) => all + Math.abs(each), 0) > 1e-3 * sums[largest]) return [];
  const cause = `"${clipped(name)}" looks like the sum of the other clauses, so it decides every reward. If it is a total, remove its rows.`;
  return [{ code: 'total-row', line: table.lines[clauses.codes.indexOf(largest)], cause }];
}
