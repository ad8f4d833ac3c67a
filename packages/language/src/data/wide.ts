import { normalName, truthOf } from '../base/text.js';
import { clipped } from '../base/words.js';
import { DataError } from './data-error.js';
import { isTotalLabel } from './doubts/total-labels.js';
import { label } from './layout.js';
import { SCHEMAS, type SheetRequest } from './schemas.js';
import { CellKind, cellAt, firstColumnOf, kindAt, type Table, TableBuilder, widthAt } from './table.js';
import { isTick } from './two-row-headers.js';

/** A matrix as a table with a row for each filled cell, so that it gets the checks of any other. Also says which columns it read. */
export function lengthen(matrix: Table, { schema, wide }: SheetRequest): { table: Table; used: number[] } {
  const { header, headerLine, lines } = matrix;
  const nouns: string[] = SCHEMAS[schema];
  const noun = schema === 'clauses' ? 'clause' : 'element';
  const fail = (line: number, cause: string): never => {
    throw new DataError({ code: 'duplicate', line, cause });
  };
  const isCosts = (title: string) => wide?.costHeader !== undefined && label(title) === label(wide.costHeader);
  // With a row for each action, the actions stand beside their agents.
  const first = firstColumnOf(matrix);
  const hasActions =
    label(header[first + 1] ?? '') === 'action' &&
    lines.some((_, row) => /^\p{L}/u.test(cellAt(matrix, row, first + 1)));
  const nameAt = first + Number(hasActions);
  // A pivot table ends in a row and a column of totals, under one label.
  const last = header.findLastIndex(Boolean);
  const hasMargins =
    header[last] === cellAt(matrix, lines.length - 1, first) && (isTotalLabel(header[last]) || header[last] === 'All');
  const columns = [...header.keys()].filter(
    (column) => column > nameAt && !isCosts(header[column]) && !(hasMargins && column === last),
  );
  const titles = new Set<string>();
  for (const title of columns.map((column) => normalName(header[column])).filter(Boolean)) {
    if (titles.has(title)) fail(headerLine, `two columns name the ${noun} "${clipped(title)}". Rename one.`);
    titles.add(title);
  }

  const builder = new TableBuilder();
  const seen = new Map<string, number>();
  for (let row = 0; row < lines.length - Number(hasMargins); row++) {
    const agent = normalName(cellAt(matrix, row, nameAt) || cellAt(matrix, row, first));
    if (seen.has(agent) && agent !== '')
      fail(lines[row], `"${clipped(agent)}" is already in row ${seen.get(agent)}. Keep one of the two.`);
    seen.set(agent, lines[row]);
    for (let k = 0; k < columns.length && columns[k] < widthAt(matrix, row); k++) {
      const [title, cell] = [header[columns[k]], cellAt(matrix, row, columns[k])];
      if (cell === '') continue;
      const kind = kindAt(matrix, row, columns[k]);
      const kinds = kind === undefined ? undefined : [CellKind.text, CellKind.text, kind];
      builder.addRow(schema === 'clauses' ? [title, agent, cell] : [agent, title, chanceIn(cell)], lines[row], kinds);
    }
  }
  const { delimiter } = matrix;
  return {
    table: builder.build({ header: nouns, headerLine, delimiter }),
    used: [...new Set([first, nameAt]), ...columns],
  };
}

function chanceIn(cell: string): string {
  const truth = isTick(cell) || truthOf(cell);
  return truth === undefined ? cell : String(Number(truth));
}
