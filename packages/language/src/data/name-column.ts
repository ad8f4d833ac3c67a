import { LIMITS } from '../base/limits.js';
import { normalName } from '../base/text.js';
import { count } from '../base/words.js';
import { DataError, type Faults } from './data-error.js';
import { cellAt, spreadsheetError, type Table } from './table.js';

/** Row r holds `distinct[codes[r]]`. The names are in order of first appearance. */
export interface NameColumn {
  distinct: string[];
  codes: Int32Array;
}

/** An empty cell takes the name in the column `fallback`, if one is given. */
export function readNames(table: Table, column: number, noun: string, faults: Faults, fallback = column): NameColumn {
  const [limit, code] =
    noun === 'agent' ? [LIMITS.agents, 'limit-agents' as const] : [LIMITS.names, 'limit-entries' as const];
  const { lines } = table;
  const known = new Map<string, number>();
  const codes = new Int32Array(lines.length);
  for (let row = 0; row < lines.length; row++) {
    const [name, line] = [normalName(cellAt(table, row, column) || cellAt(table, row, fallback)), lines[row]];
    if (
      name === '' &&
      !faults.add({ code: 'data-format', line, cause: `the ${noun} is empty. Fill it in, or remove the row.` })
    )
      break;
    const error = table.kinds && name[0] === '#' ? spreadsheetError(name) : undefined;
    if (error && !faults.add({ code: 'data-format', line, cause: `the ${noun} ${error}` })) break;
    const earlier = known.get(name);
    codes[row] = earlier ?? known.size;
    if (earlier !== undefined) continue;
    if (known.size === limit)
      throw new DataError({ code, line, cause: `this passes the limit of ${count(limit, noun)} in an instance.` });
    known.set(name, known.size);
  }
  return { distinct: [...known.keys()], codes };
}
