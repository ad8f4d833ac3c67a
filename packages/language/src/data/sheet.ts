import type { Column } from '@contract-lab/solver/numbers';
import { clipped, count } from '../base/words.js';
import { delimiterName, headingsOf, tableBelow } from './csv.js';
import { DataError, type DataFault, Faults } from './data-error.js';
import { findDoubts } from './doubts/find.js';
import { findHeading } from './layout.js';
import { type NameColumn, readNames } from './name-column.js';
import { NumberColumn } from './number-column.js';
import { cellAt, type Table, widthAt } from './table.js';

/** The columns that each kind of data file has: names, then one of numbers. */
const SCHEMAS = {
  costs: ['agent', 'cost'],
  values: ['agent', 'value'],
  clauses: ['clause', 'agent', 'value'],
  reach: ['agent', 'element', 'probability'],
  weights: ['element', 'weight'],
};
export type Schema = keyof typeof SCHEMAS;

/** How a data file is to be read. */
export interface SheetRequest {
  schema: Schema;
  /** For `reach`: another file declares the elements and their weights. */
  hasWeights?: boolean;
}

/** A data file as columns. No row is ever an object, let alone a syntax tree. */
export interface Sheet {
  /** For each row, its line in the file. */
  lines: Int32Array;
  header: string[];
  /** The positions of the columns that were read. */
  used: number[];
  names: NameColumn[];
  /** Absent only for probabilities, which are optional. */
  numbers?: Column;
  /** Where the file may not mean what it was read as. */
  doubts: DataFault[];
}

/** Reads one file in several ways, and does the work that they have in common once. */
export class SheetReader {
  private readonly text: string;
  private readonly tables = new Map<string, { table: Table; names: Map<number, NameColumn> }>();

  constructor(source: string) {
    this.text = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  }

  /** Throws a `DataError`. */
  read({ schema, hasWeights = false }: SheetRequest): Sheet {
    const nouns = SCHEMAS[schema];
    const specs = nouns.map((noun) => ({
      headers: noun === 'agent' ? ['agent', 'name'] : [noun],
      isOptional: noun === 'probability',
    }));
    const { heading, positions } = findHeading(headingsOf(this.text), specs);
    const key = `${heading.headerLine} ${heading.delimiter}`;
    const shared = this.tables.get(key) ?? { table: tableBelow(this.text, heading), names: new Map() };
    this.tables.set(key, shared);
    const { table } = shared;
    const { lines, header } = table;
    if (lines.length === 0)
      throw new DataError({ code: 'data-format', line: table.headerLine, cause: 'there is no row below the header.' });

    const used = positions
      .filter((position) => position >= 0)
      .map((position) => position + header.length - heading.header.length);
    const faults = new Faults();
    findLongRows(table, faults);
    const names = nouns
      .slice(0, -1)
      .map((noun, k): NameColumn => shared.names.get(used[k]) ?? readNames(table, used[k], noun, faults));
    const numberAt: number | undefined = used[names.length];
    const cells = new NumberColumn(nouns[names.length], schema === 'reach');
    for (let row = 0; numberAt !== undefined && row < lines.length; row++) {
      const fault = cells.push(cellAt(table, row, numberAt), lines[row]);
      if (fault && !faults.add(fault)) break;
    }
    faults.throwAny();
    for (const [k, column] of names.entries()) shared.names.set(used[k], column);

    const { column, notice } = cells.finish(table.delimiter);
    const sheet = { lines, header, used, names, numbers: numberAt === undefined ? undefined : column };
    return { ...sheet, doubts: [notice ?? [], findDoubts(table, sheet, nouns, hasWeights)].flat() };
  }
}

function findLongRows(table: Table, faults: Faults): void {
  const { header, lines, delimiter } = table;
  let isHeaderShort: boolean | undefined;
  for (let row = 0; row < lines.length; row++) {
    if (widthAt(table, row) <= header.length) continue;
    let extra = header.length;
    while (cellAt(table, row, extra) === '') extra++;
    isHeaderShort ??= lines.every((_, other) => widthAt(table, other) === header.length + 1);
    const quoting = `a name or number that holds ${delimiterName(delimiter)} in double quotes.`;
    const advice = isHeaderShort
      ? `The header is one column short in every row. Name the missing column, which for R's row names is the first, or put ${quoting}`
      : `Put ${quoting}`;
    const cause = `"${clipped(cellAt(table, row, extra))}" stands beyond the header's ${count(header.length, 'column')}. ${advice}`;
    if (!faults.add({ code: 'data-format', line: lines[row], cause })) return;
  }
}
