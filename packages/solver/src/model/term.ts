import type { CurveName } from '../numbers/curves.js';
import type { Packed } from '../numbers/text.js';

/** Their operands are a number k, and then any number of values. */
export type RankedName = 'top' | 'chance_at_least';

export type Operator =
  | ('add' | 'multiply' | 'min' | 'max' | 'power')
  | ('negate' | 'reciprocal' | 'abs' | 'floor' | 'ceil' | 'whole')
  | CurveName
  | RankedName
  | ('==' | '!=' | '<' | '<=' | '>' | '>=');

/**
 * A formula with its loops unrolled and its constants folded. It sees the team S only through readings.
 * `if` takes conditions and results in turn, then the result otherwise. `site` is for the caller to place errors by.
 */
export type Term =
  | { readonly constant: Packed | boolean }
  | { readonly reading: number; readonly site: number }
  | {
      readonly operator: Operator | 'if' | 'and' | 'or' | 'not';
      readonly operands: readonly Term[];
      readonly site: number;
    };

/** The size of a set built from S: base + |S ∩ plus| − |S ∩ minus|. With `isEmptyTest`, whether that is zero. */
export interface Reading {
  readonly base: number;
  readonly plus: readonly number[];
  readonly minus: readonly number[];
  readonly isEmptyTest: boolean;
}
