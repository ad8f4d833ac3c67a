import { CsvError, parse } from 'csv-parse/sync';
import { clipped } from '../base/words.js';
import { DataError } from './data-error.js';
import { plainEdges } from './edge-list.js';
import { type Heading, label } from './layout.js';
import { splitPlainText } from './plain-text.js';
import { numberedHeader, type Source } from './source.js';
import { cellAt, type Table, TableBuilder, widthAt } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 100;
const MAX_RECORD = 2 ** 20;

const optionsFor = (delimiter: string) => ({
  delimiter,
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  trim: delimiter !== ' ',
  max_record_size: MAX_RECORD,
});

export const delimiterName = (delimiter: string): string =>
  ({ '\t': 'a tab', ' ': 'a space' })[delimiter] ?? `'${delimiter}'`;

export function delimitedText(source: string): Source {
  const text = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  return {
    headings: () => headingsOf(text),
    tableBelow: (heading) => tableBelow(text, heading),
    headless: (width) => headless(text, width),
  };
}

/** As in public edge lists, `#` or `%` starts a comment, and runs of spaces separate the cells if nothing else does. */
function headless(text: string, least: number): ReturnType<Source['headless']> {
  const { text: bare, width } = plainEdges(text, least);
  const first = /\S.*/.exec(bare);
  const cellsBy = (delimiter: string) => firstRecord([first?.[0] ?? ''], delimiter).header.length;
  const marked = ['\t', ';', '|', ','].find((each) => cellsBy(each) >= Math.max(2, least));
  const delimiter = marked ?? ' ';
  const body = marked
    ? bare
    : bare.replace(/"[^"\n]*"|^[ \t]+|[ \t]+/gm, (run, at) =>
        run[0] === '"' ? run : at === 0 || bare[at - 1] === '\n' ? '' : ' ',
      );
  const table = tableBelow(body, { header: [], delimiter, headerLine: 0, lineCount: 1 });
  const header = numberedHeader(Math.max(width, table.lines.length > 0 ? widthAt(table, 0) : 0));
  const lines = /^[#%]/m.test(text) ? text.split('\n') : [];
  const hidden = lines.findIndex(
    (line, k) => k >= table.lines[0] && /^[#%][^\s#%]/.test(line) && line.split(delimiter).length === header.length,
  );
  const cause = `"${clipped(lines[hidden] ?? '')}" is read as a comment. If it is a row, put its first cell in double quotes.`;
  return {
    table: { ...table, header },
    doubts: hidden < 0 ? [] : [{ code: 'swallowed-row', line: hidden + 1, cause }],
  };
}

/** Each record at the top, below any `sep=` line, as each delimiter would split it. */
function* headingsOf(text: string): Generator<Heading> {
  const lines = text.slice(0, MAX_RECORD).split('\n', MAX_LINES_ABOVE);
  const declared = /^"?sep=(.)"?[,;\t ]*$/i.exec(lines[0])?.[1];
  for (const [index, line] of lines.entries()) {
    if (line.trim() === '' || (declared && index === 0)) continue;
    // R writes quoted headers with spaces between them.
    const guesses = line.includes('" "') ? [...DELIMITERS, ' '] : DELIMITERS;
    for (const delimiter of declared && declared !== '"' ? [declared] : guesses)
      yield {
        ...firstRecord(line.includes('"') ? lines.slice(index) : [line], delimiter),
        delimiter,
        headerLine: index + 1,
      };
  }
}

function firstRecord(lines: string[], delimiter: string): Pick<Heading, 'header' | 'lineCount'> {
  try {
    const [cells = []] = parse(lines.join('\n'), { ...optionsFor(delimiter), to: 1 });
    const header = cells.map((cell) => cell.replace(/\s+/g, ' ').trim());
    return { header: header.slice(0, header.findLastIndex(Boolean) + 1), lineCount: 1 + lineBreaksIn(cells) };
  } catch {
    return { header: [lines[0]], lineCount: 1 };
  }
}

const lineBreaksIn = (cells: string[]) =>
  cells.reduce((count, cell) => (cell.includes('\n') ? count + cell.split('\n').length - 1 : count), 0);

function tableBelow(text: string, { lineCount, ...heading }: Heading): Table {
  const above = heading.headerLine + lineCount - 1;
  const body = text.slice(lineStart(text, above));
  const table = splitPlainText(body, above, heading, MAX_RECORD) ?? parseQuoted(body, above, heading);
  return heading.headerLine > 0 && hasRowNames(table, body) ? { ...table, header: ['', ...table.header] } : table;
}

export function parseQuoted(body: string, above: number, heading: Omit<Heading, 'lineCount'>): Table {
  const builder = new TableBuilder();
  let done = 0;
  try {
    parse(body, {
      ...optionsFor(heading.delimiter),
      on_record(cells, { lines }) {
        builder.addRow(cells, above + done + 1);
        done = lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = CAUSES[error.code] ?? `the row cannot be read (${clipped(error.message)}).`;
    throw new DataError({ code: 'data-format', line: above + done + 1, cause });
  }
  return builder.build(heading);
}

const CAUSES: Record<string, string> = {
  CSV_QUOTE_NOT_CLOSED: 'a double quote is never closed.',
  CSV_MAX_RECORD_SIZE: 'the row passes the limit of 1 MiB. Is a double quote never closed?',
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: 'there is text after a closing quote. Write a quote inside a cell as "".',
};

function lineStart(text: string, linesAbove: number): number {
  let start = 0;
  for (let line = 0; line < linesAbove; line++) start = text.indexOf('\n', start) + 1 || text.length;
  return start;
}

/**
 * R numbers or names the rows in a first column that its header leaves out. An unnamed last column looks the same, so there
 * must be a second sign: the number is quoted and a quoted cell follows, or a name follows it; or the name is quoted, and
 * the header has no column of names.
 */
function hasRowNames(table: Table, body: string): boolean {
  const holdsNames = (title: string) => /^(agent|name|clause|element)$/.test(label(title));
  const [isQuoted, startsWithNames] = [/^"\d+"."/.test(body), holdsNames(table.header[0])];
  const areNamed = /^"\D/.test(body) && !table.header.some(holdsNames);
  const isNumbered = (row: number) =>
    /^\d+$/.test(cellAt(table, row, 0)) && (isQuoted || (startsWithNames && /^\p{L}/u.test(cellAt(table, row, 1))));
  const fits = (row: number) => widthAt(table, row) === table.header.length + 1 && (areNamed || isNumbered(row));
  return table.lines.length > 0 && table.lines.every((_, row) => fits(row));
}
