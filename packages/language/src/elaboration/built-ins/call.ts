import type { Use } from '../../generated/ast.js';
import type { Tree } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import type { Truth } from '../residuals.js';
import { conform, type Type, type Typed, type Variables } from '../values/types.js';

export interface BuiltIn {
  /** How many single values it takes, or `Infinity` for any number of them. */
  values: number;
  /** After those come one or more terms, which may have loops. */
  hasTerms?: boolean;
  /** What it takes, in words, where the count of its arguments would not say enough. */
  usage?: string;
  compile(call: Call): Typed;
}

type Evaluate<T> = (variables: Variables) => T;

/** Checks the type of an argument, and gives the code for its value. */
export type Reader<T> = (typed: Typed, tree: Tree) => Evaluate<T>;

/** Visits each step of each term. In a formula, `guard` says for which teams the step is taken. */
export type Steps<T> = (variables: Variables, visit: (guard: Truth, term: Evaluate<T>) => void) => void;

/** A call whose arguments fit in number. Each is compiled when it is asked for. */
export interface Call {
  context: Context;
  node: Use;
  values<T>(read: Reader<T>): Evaluate<T>[];
  terms<T>(read: Reader<T>): Steps<T>;
}

export const ofType =
  <T extends Type>(type: T) =>
  (typed: Typed, tree: Tree) =>
    conform(typed, tree, type);
