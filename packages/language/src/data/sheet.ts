import { type Column, doubled } from '@contract-lab/solver/numbers';
import { LIMITS } from '../base/limits.js';
import { normalName } from '../base/text.js';
import { clipped, count } from '../base/words.js';
import { DataError, type DataFault } from './data-error.js';
import { NumberColumn } from './number-column.js';
import { findLayout, forEachRecord } from './records.js';

/** The columns that each kind of data file has: names, then one of numbers. */
const SCHEMAS = {
  costs: ['agent', 'cost'],
  values: ['agent', 'value'],
  clauses: ['clause', 'agent', 'value'],
  reach: ['agent', 'element', 'probability'],
  weights: ['element', 'weight'],
};
export type Schema = keyof typeof SCHEMAS;

/** A data file as columns. No row is ever an object, let alone a syntax tree. */
export interface Sheet {
  /** For each row, its line in the file. */
  lines: Int32Array;
  names: NameColumn[];
  /** Absent only for probabilities, which are optional. */
  numbers?: Column;
  notice?: DataFault;
}

/** Row r holds `distinct[codes[r]]`. The names are in order of first appearance. */
export interface NameColumn {
  distinct: string[];
  codes: Int32Array;
}

const MAX_FAULTS = 10;

class IntList {
  private items: Int32Array = new Int32Array(8);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = doubled(this.items);
    this.items[this.length++] = item;
  }

  build(): Int32Array {
    return this.items.slice(0, this.length);
  }
}

/** Throws a `DataError`. */
export function readSheet(source: string, schema: Schema): Sheet {
  const text = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  const nouns = SCHEMAS[schema];
  const layout = findLayout(
    text,
    nouns.map((noun) => ({
      headers: noun === 'agent' ? ['agent', 'name'] : [noun],
      isOptional: noun === 'probability',
    })),
  );
  const numberAt = layout.positions[nouns.length - 1];
  const numbers = new NumberColumn(nouns[nouns.length - 1], schema === 'reach');
  const names = nouns.slice(0, -1).map((noun, k) => ({
    noun,
    position: layout.positions[k],
    known: new Map<string, number>(),
    codes: new IntList(),
  }));
  const lines = new IntList();
  const faults: DataFault[] = [];

  const readRow = (cells: string[], line: number): DataFault | undefined => {
    const extra = cells.findIndex((cell, k) => k >= layout.width && cell !== '');
    if (extra >= 0) {
      const advice = `Put a name or number that holds '${layout.delimiter}' in double quotes.`;
      return {
        code: 'data-format',
        line,
        cause: `"${clipped(cells[extra])}" stands beyond the header's ${count(layout.width, 'column')}. ${advice}`,
      };
    }
    for (const { noun, position, known, codes } of names) {
      const name = normalName(cells[position]?.trim() ?? '');
      if (name === '')
        return { code: 'data-format', line, cause: `the ${noun} is empty. Fill it in, or remove the row.` };
      if (!known.has(name)) {
        const [limit, code] =
          noun === 'agent' ? [LIMITS.agents, 'limit-agents' as const] : [LIMITS.names, 'limit-entries' as const];
        if (known.size === limit)
          throw new DataError({ code, line, cause: `this passes the limit of ${count(limit, noun)} in an instance.` });
        known.set(name, known.size);
      }
      codes.push(known.get(name) as number);
    }
    return numberAt < 0 ? undefined : numbers.push(cells[numberAt]?.trim() ?? '', line);
  };
  forEachRecord(text, layout, (cells, line) => {
    if (lines.length === LIMITS.entries)
      throw new DataError({
        code: 'limit-entries',
        line,
        cause: 'this passes the limit of 20,000,000 entries in an instance.',
      });
    lines.push(line);
    const fault = readRow(cells, line);
    if (fault && faults.push(fault) === MAX_FAULTS) throw new DataError(...faults);
  });
  if (faults.length > 0) throw new DataError(...faults);
  if (lines.length === 0)
    throw new DataError({ code: 'data-format', line: layout.headerLine, cause: 'there is no row below the header.' });

  const { column, notice } = numbers.finish(layout.delimiter);
  const sheet = {
    lines: lines.build(),
    names: names.map(({ known, codes }) => ({ distinct: [...known.keys()], codes: codes.build() })),
    numbers: numberAt < 0 ? undefined : column,
    notice,
  };
  refuseTotal(sheet);
  return sheet;
}

/** A spreadsheet's last row is often its total, which would otherwise pass for a very large agent. */
function refuseTotal({ names: [{ distinct, codes }], numbers, lines }: Sheet): void {
  const last = lines.length - 1;
  const name = distinct[codes[last]];
  if (!numbers || last < 1 || !/^(grand )?(total|totals|sum):?$/i.test(name)) return;
  const above = numbers.floats.subarray(0, last).reduce((a, b) => a + b);
  if (Math.abs(above - numbers.floats[last]) > 1e-2 * above) return;
  throw new DataError({
    code: 'data-format',
    line: lines[last],
    cause: `"${name}" looks like the sum of the rows above. Remove the row, or rename it.`,
  });
}
