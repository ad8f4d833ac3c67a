import picocolors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import stringWidth from 'string-width';
import { isolated, printable } from '../base/words.js';
import { BYTE_ORDER_MARK } from '../export/csv.js';
import type { TextTable } from '../presentation/tables.js';

const isLive = (stream: NodeJS.WriteStream) => Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
const colorsFor = (stream: NodeJS.WriteStream) => picocolors.createColors(isLive(stream) && !process.env.NO_COLOR);

/** Results go to standard output, all else to standard error. Only a terminal gets colour and live progress. */
export class Terminal {
  readonly colors = colorsFor(process.stdout);
  readonly errorColors = colorsFor(process.stderr);
  private hasPrinted = false;
  private showsProgress = false;

  /** Blocks are set apart by an empty line. */
  print(block: string): void {
    process.stdout.write(`${this.hasPrinted ? '\n' : ''}${block}\n`);
    this.hasPrinted = true;
  }

  error(text: string): void {
    process.stderr.write(`${text}\n`);
  }

  /** Shows a line in place of the last one; the empty line clears it. */
  progress(line: string): void {
    if (!isLive(process.stderr) || (!line && !this.showsProgress)) return;
    process.stderr.write(`\r\x1b[K${printable(line).slice(0, (process.stderr.columns || 80) - 1)}`);
    this.showsProgress = line !== '';
  }

  /** Plain ASCII reads the same everywhere, and a script that reads the pipe is better off without the mark. */
  csv(text: string): void {
    process.stdout.write(/\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text);
  }

  /** A very long answer is written without indentation. */
  json(value: { results: object[]; diagnostics: object[] }): void {
    const compact = JSON.stringify(value);
    const text = (compact.length > 2 ** 24 ? compact : JSON.stringify(value, null, 2)).replace(
      /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
      printable,
    );
    process.stdout.write(`${text}\n`);
  }
}

/** Measuring graphemes is slow to start, and Latin text with the signs of our own tables needs none of it. */
const widthOf = (text: string) => (/^[ -~α≈−Σ]*$/.test(text) ? text.length : stringWidth(text));

/** A longer name gets a line of its own, so that it does not push every row off the screen. */
const MAX_FIRST_COLUMN = 48;

/** Lines up columns. `alignments` has an `l` or an `r` for each. */
export function tabulate(rows: string[][], alignments: string): string[] {
  const cells = rows.map((row) => row.map((cell) => isolated(printable(cell))));
  const isLong = (row: string[]) => row.length > 1 && widthOf(row[0]) > MAX_FIRST_COLUMN;
  const above = cells.map((row) => (isLong(row) ? `  ${row.splice(0, 1, '')[0]}\n` : ''));
  const widths = [...alignments].map((_, k) => cells.reduce((width, row) => Math.max(width, widthOf(row[k] ?? '')), 0));
  const padded = (cell: string, k: number) => {
    const space = ' '.repeat(widths[k] - widthOf(cell));
    return alignments[k] === 'r' ? space + cell : cell + space;
  };
  return cells.map((row, k) => `${above[k]}  ${row.map(padded).join('  ')}`.trimEnd());
}

/** With an empty line above it. */
export function renderTable(
  { title, lead, header, rows, alignments, notes }: TextTable,
  { bold, dim }: Colors,
): string[] {
  const lines = tabulate(header.length > 0 ? [header, ...rows] : rows, alignments);
  const aside = (text: string) => wrapped(text).map(dim);
  return [
    '',
    `  ${bold(printable(title))}`,
    ...(lead ? aside(lead) : []),
    ...lines.map((line, k) => (k === 0 && header.length > 0 ? dim(line) : line)),
    ...notes.flatMap(aside),
  ];
}

/** A sentence as indented lines that fit a narrow terminal. */
export const wrapped = (text: string): string[] =>
  (printable(text).match(/\S.{0,76}(?=\s|$)|\S+/g) ?? []).map((line) => `  ${line}`);
