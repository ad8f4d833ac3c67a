import { fullText, type Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { type Code, fail, type Problem } from '../../base/problems.js';
import { clipped } from '../../base/words.js';
import { type Moment, parseMoment } from '../../data/moments.js';
import type { Table } from '../../data/table.js';
import type { textsOf } from '../../data/text-column.js';
import { writeText } from '../../syntax/names.js';
import type { NumberValue } from '../residuals.js';

/** A column of a data file, for the warnings that look at all its cells. */
export interface FileColumn {
  readonly table: Table;
  readonly path: string;
  readonly title: string;
  texts(): ReturnType<typeof textsOf>;
  /** The first cell that holds a text. */
  cellWith(text: string): Cell;
  /** A problem in that cell's row. `cause` follows the column's title. */
  problem(code: Code, text: string, cause: string): Problem;
}

/** An attribute of an agent, or a cell of a row. Its use decides whether it is a number, text or a name. */
export interface Cell {
  /** The data file that holds it, as the source names it. */
  readonly path?: string;
  readonly column?: FileColumn;
  number(): NumberValue;
  /** Its number, if it holds one and not a code such as 007. */
  maybeNumber(): NumberValue | undefined;
  /** A workbook stores it as text, so it equals only the same text. */
  readonly isStoredText?: boolean;
  /** Absent outside a data file. */
  isPresent?(): boolean;
  text(mayBeEmpty?: boolean): string;
  /** Its date or time, or why it has no certain one. */
  moment(): Moment | string | undefined;
  /** `cause` starts in lower case. */
  fail(code: Code, cause: string): never;
}

export function valueCell(value: Real | string, at: AstNode): Cell {
  const refuse = (code: Code, cause: string) =>
    fail(
      code,
      at,
      cause.replace(/^./, (first) => first.toUpperCase()),
    );
  return {
    number: () =>
      typeof value === 'string'
        ? refuse('type-mismatch', `expected a number, but this is the text ${clipped(writeText(value))}.`)
        : value,
    maybeNumber: () => (typeof value === 'string' ? undefined : value),
    text: () => (typeof value === 'string' ? value : fullText(value)),
    moment: () => (typeof value === 'string' ? parseMoment(value) : undefined),
    fail: refuse,
  };
}

export const isCell = (value: unknown): value is Cell =>
  typeof value === 'object' && value !== null && 'maybeNumber' in value;
