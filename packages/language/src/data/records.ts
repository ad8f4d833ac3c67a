import { CsvError, parse } from 'csv-parse/sync';
import { clipped, listed } from '../base/words.js';
import { DataError } from './data-error.js';

/** A column to find by its header. The first of `headers` that is present is taken. */
export interface ColumnSpec {
  headers: string[];
  isOptional?: boolean;
}

export interface Layout {
  delimiter: string;
  headerLine: number;
  width: number;
  /** For each column asked for, its position, or −1. */
  positions: number[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 100;
const MAX_RECORD = 2 ** 20;
const LENIENT = { relax_column_count: true, relax_quotes: true, trim: true, max_record_size: MAX_RECORD };

/** Finds the header, below any `sep=` line and titles, and with it the delimiter. The text has `\n` line ends. */
export function findLayout(text: string, columns: ColumnSpec[]): Layout {
  const lines = text.slice(0, MAX_RECORD).split('\n', MAX_LINES_ABOVE);
  const declared = /^"?sep=(.)"?[,;\t ]*$/i.exec(lines[0])?.[1];
  let closest = { line: 0, score: -1, cells: [] as string[], missing: columns };
  for (const [index, line] of lines.entries()) {
    if (line.trim() === '' || (declared && index === 0)) continue;
    for (const delimiter of declared && declared !== '"' ? [declared] : DELIMITERS) {
      const cells = cellsOf(line, delimiter);
      const labels = cells.map(label);
      const positions = columns.map(({ headers }) =>
        labels.indexOf(headers.find((header) => labels.includes(header)) as string),
      );
      const missing = columns.filter(({ isOptional }, k) => positions[k] < 0 && !isOptional);
      if (missing.length === 0) {
        const repeated = positions.find((position) => position >= 0 && labels.lastIndexOf(labels[position]) > position);
        if (repeated === undefined)
          return { delimiter, headerLine: index + 1, width: labels.findLastIndex(Boolean) + 1, positions };
        throw new DataError({
          code: 'data-format',
          line: index + 1,
          cause: `two columns are named ${labels[repeated]}. Rename one.`,
        });
      }
      const score =
        columns.length -
        missing.length +
        (index + 1 === (closest.line || index + 1) ? cells.length / (cells.length + 1) : 0);
      if (score > closest.score) closest = { line: index + 1, score, cells, missing };
    }
  }
  const needed = columns.flatMap(({ headers, isOptional }) => (isOptional ? [] : headers[0])).join(', ');
  if (closest.line === 0)
    throw new DataError({
      code: 'data-format',
      cause: `the file is empty. It needs a header with the columns ${needed}.`,
    });
  const lacking = closest.missing.map(({ headers }) => headers[0]).join(' or ');
  const cause = `no column is named ${lacking}. The header needs ${needed}, but has: ${listed(closest.cells, 8)}.`;
  throw new DataError({ code: 'data-format', line: closest.line, cause });
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, { ...LENIENT, delimiter })[0] ?? [];
  } catch {
    return [line];
  }
}

/** `Cost (€)` is the column cost. Any other unit could change the meaning, so it stays part of the name. */
const label = (cell: string) =>
  cell
    .slice(0, 200)
    .replace(/\ufeff|[([]?\p{Sc}[)\]]?\s*$/gu, '')
    .trim()
    .toLowerCase();

/** Visits each row below the header that is not empty, with the line on which it starts. */
export function forEachRecord(
  text: string,
  { delimiter, headerLine }: Layout,
  visit: (cells: string[], line: number) => void,
): void {
  let start = 0;
  for (let line = 0; line < headerLine; line++) start = text.indexOf('\n', start) + 1 || text.length;
  let lastLine = headerLine;
  try {
    parse(text.slice(start), {
      ...LENIENT,
      delimiter,
      record_delimiter: '\n',
      skip_empty_lines: true,
      on_record(cells, { lines }) {
        lastLine = headerLine + lines;
        const breaks = cells.reduce(
          (count, cell) => (cell.includes('\n') ? count + cell.split('\n').length - 1 : count),
          0,
        );
        if (cells.some((cell) => cell.trim() !== '')) visit(cells, lastLine - breaks);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const causes: Record<string, string> = {
      CSV_QUOTE_NOT_CLOSED: 'a double quote is never closed.',
      CSV_MAX_RECORD_SIZE: 'the row passes the limit of 1 MiB. Is a double quote never closed?',
      CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE:
        'there is text after a closing quote. Write a quote inside a cell as "".',
    };
    throw new DataError({
      code: 'data-format',
      line: lastLine + 1,
      cause: causes[error.code] ?? `the row cannot be read (${clipped(error.message)}).`,
    });
  }
}
