import type { Code } from '../../base/problems.js';
import type { Moment } from '../../data/moments.js';
import type { NumberValue } from '../residuals.js';

/** An attribute of an agent, or a cell of a row. Its use decides whether it is a number, text or a name. */
export interface Cell {
  /** The data file that holds it, as the source names it. */
  readonly path?: string;
  number(): NumberValue;
  /** Its number, if it holds one and not a code such as 007. */
  maybeNumber(): NumberValue | undefined;
  /** A workbook stores it as text, so it equals only the same text. */
  readonly isStoredText?: boolean;
  text(mayBeEmpty?: boolean): string;
  /** Its date or time, or why it has no certain one. */
  moment(): Moment | string | undefined;
  /** `cause` starts in lower case. */
  fail(code: Code, cause: string): never;
}
