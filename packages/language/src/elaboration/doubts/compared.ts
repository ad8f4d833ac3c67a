import { real } from '@contract-lab/solver/numbers';
import type { Code, Problem, Span } from '../../base/problems.js';
import { clipped, count } from '../../base/words.js';
import { isMissingValue, missingKind } from '../../data/doubts/missing.js';
import { writeText } from '../../syntax/names.js';
import type { Reporter } from '../reporter.js';
import { Residual } from '../residuals.js';
import type { Cell, FileColumn } from '../scope/cell.js';

const MAX_REMEMBERED = 10_000;

/** Whether the model itself names a text of these values, and so knows of it. */
export type IsNamed = (text: string, values: Compared) => boolean;

/** What stood on one side of a comparison. A join skips most rows, so the cells of a file stand for their whole column. */
export class Compared {
  readonly columns: FileColumn[] = [];
  readonly seen = new Set<string>();
  /** The values that come from no file. */
  private readonly written = new Set<string>();

  meet(text: string, cell?: Cell): void {
    if (this.seen.size < MAX_REMEMBERED) this.seen.add(text);
    if (cell?.column) this.meetColumn(cell.column);
    else if (this.written.size < MAX_REMEMBERED) this.written.add(text);
  }

  meetColumn(column: FileColumn): void {
    if (!this.columns.includes(column)) this.columns.push(column);
  }

  meetAll(texts: readonly string[]): void {
    for (const text of texts) this.written.add(text);
  }

  mayHaveMet(text: string): boolean {
    return this.seen.has(text) || this.seen.size === MAX_REMEMBERED;
  }

  has(text: string): boolean {
    return this.written.has(text) || this.columnOf(text) !== undefined;
  }

  texts(): string[] {
    const lists = [[...this.written], ...this.columns.map((column) => [...column.texts().firstRows.keys()])];
    return this.columns.length === 1 && this.written.size === 0 ? lists[1] : [...new Set(lists.flat())];
  }

  /** All the texts, where there were too many to remember. */
  textsMet(): string[] {
    return this.seen.size < MAX_REMEMBERED ? [...this.seen] : this.texts();
  }

  missingMet(): string[] {
    if (this.seen.size < MAX_REMEMBERED && ![...this.seen].some(isMissingValue)) return [];
    return this.missing().filter((text) => this.mayHaveMet(text));
  }

  missing(): string[] {
    return this.columns.flatMap((column) => column.texts().missing);
  }

  /** The same for two texts that are one number. */
  numberOf(text: string): number | undefined {
    const column = this.columnOf(text);
    if (!column) return /^-?[\d.]+$/.test(text) ? Number(text) : undefined;
    const number = column.cellWith(text).maybeNumber();
    return number === undefined || number instanceof Residual ? undefined : real.toNumber(number);
  }

  sharesColumnWith({ columns }: Compared): boolean {
    return this.columns.some((column) => columns.includes(column));
  }

  /** `3 rows`, for those that hold one of the texts. */
  rowsWith(texts: string[]): string {
    let rows = 0;
    for (const { firstRows, counts } of this.columns.map((column) => column.texts()))
      for (const text of texts) rows += counts[firstRows.get(text) ?? -1] ?? 0;
    return rows > 0 ? count(rows, 'row') : count(texts.length, 'value');
  }

  /** A doubt at the first row that holds the text. `complaint` follows the text. */
  problem(code: Code, span: Span, text: string, complaint: string): Problem {
    const cause = `${clipped(writeText(text))} ${complaint}`;
    return { ...(this.columnOf(text)?.problem(code, text, cause) ?? { code, message: cause }), span };
  }

  /** `missing` are those of its missing values that took part. */
  doubtMissing(reporter: Reporter, span: Span, missing: string[]): void {
    if (missing.length === 0) return;
    const [text] = missing;
    const advice = `Fill it in, or first compare it with ${writeText(text)}, to leave it out or to show that it is meant.`;
    const complaint = `looks like ${missingKind(text)}, but counts like any other text (${this.rowsWith(missing)}). ${advice}`;
    reporter.doubt(this.problem('missing-value', span, text, complaint));
  }

  private columnOf(text: string): FileColumn | undefined {
    return this.columns.find((column) => column.texts().firstRows.has(text));
  }
}
