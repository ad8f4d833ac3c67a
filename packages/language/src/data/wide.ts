import { normalName, truthOf } from '../base/text.js';
import { clipped } from '../base/words.js';
import { DataError } from './data-error.js';
import { label } from './layout.js';
import { SCHEMAS, type SheetRequest } from './schemas.js';
import { cellAt, type Table, TableBuilder, widthAt } from './table.js';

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
  const nameAt = Number(
    label(header[1] ?? '') === 'action' && lines.some((_, row) => /^\p{L}/u.test(cellAt(matrix, row, 1))),
  );
  const columns = [...header.keys()].filter((column) => column > nameAt && !isCosts(header[column]));
  const titles = new Set<string>();
  for (const title of columns.map((column) => normalName(header[column])).filter(Boolean)) {
    if (titles.has(title)) fail(headerLine, `two columns name the ${noun} "${clipped(title)}". Rename one.`);
    titles.add(title);
  }

  const builder = new TableBuilder();
  const seen = new Map<string, number>();
  for (let row = 0; row < lines.length; row++) {
    const agent = normalName(cellAt(matrix, row, nameAt) || cellAt(matrix, row, 0));
    if (seen.has(agent) && agent !== '')
      fail(lines[row], `"${clipped(agent)}" is already in row ${seen.get(agent)}. Keep one of the two.`);
    seen.set(agent, lines[row]);
    for (let k = 0; k < columns.length && columns[k] < widthAt(matrix, row); k++) {
      const [title, cell] = [header[columns[k]], cellAt(matrix, row, columns[k])];
      if (cell !== '')
        builder.addRow(schema === 'clauses' ? [title, agent, cell] : [agent, title, chanceIn(cell)], lines[row]);
    }
  }
  const { delimiter, isWorkbook } = matrix;
  return {
    table: builder.build({ header: nouns, headerLine, delimiter, isWorkbook }),
    used: [...new Set([0, nameAt]), ...columns],
  };
}

function chanceIn(cell: string): string {
  const truth = truthOf(cell);
  return truth === undefined ? cell : String(Number(truth));
}
