import type { AstNode } from 'langium';
import { fail, type Span, spanOf } from '../../base/problems.js';
import { truthOf } from '../../base/text.js';
import { clipped } from '../../base/words.js';
import { isParamDeclaration, isTextLiteral, isUse } from '../../generated/ast.js';
import { quote, shownName, writeText } from '../../syntax/names.js';
import type { Tree } from '../../syntax/precedence.js';
import type { NumberValue, Truth } from '../residuals.js';
import type { Cell } from '../scope/cell.js';
import type { Scope } from '../scope/scope.js';
import type { DataRows } from '../tables/data-rows.js';
import type { List } from './lists.js';
import type { AgentSet } from './sets.js';

export interface Values {
  number: NumberValue;
  condition: Truth;
  set: AgentSet;
  agent: number;
  text: string;
  cell: Cell;
  row: { rows: DataRows; row: number };
  rows: DataRows;
  numbers: List;
  texts: List;
  /** Each entry is a number or text, as its use decides. */
  cells: List;
  /** A parameter of a function that is never called. It fits anywhere, and its code never runs. */
  any: never;
}
export type Type = keyof Values;

/** The values of the variables, by their position among the binders. */
export type Variables = Values[Type][];
export type Code<T extends Type> = (variables: Variables) => Values[T];
export type Typed = { [T in Type]: { type: T; code: Code<T> } }[Type];

/** A loop, a formula or a function's parameter. */
export interface Binder {
  node: AstNode;
  name: string;
  type: Type;
}

/** Those around an expression, outermost first. */
export type Binders = readonly Binder[];

/** The compiler, as it is handed to the parts below it. */
export type Infer = (tree: Tree, binders: Binders) => Typed;

export const ANY: Typed = { type: 'any', code: () => undefined as never };

export const LIST_OF = { number: 'numbers', text: 'texts', cell: 'cells' } as const;
export const ENTRY_OF = { numbers: 'number', texts: 'text', cells: 'cell' } as const;
export type TypedList = Extract<Typed, { type: keyof typeof ENTRY_OF }>;
export const isList = (typed: Typed): typed is TypedList => typed.type in ENTRY_OF;

export const DESCRIPTIONS: Record<Type, string> = {
  number: 'a number',
  condition: 'a condition',
  set: 'a set of agents',
  agent: 'an agent',
  text: 'text',
  cell: 'an attribute',
  row: 'a row',
  rows: 'a table',
  numbers: 'a list of numbers',
  texts: 'a list of text',
  cells: 'a list',
  any: 'any value',
};
const ADVICE: Record<string, string | undefined> = {
  'set number': ' To count its members, write size(…).',
  'condition number': ' To turn it into one, write if … then 1 else 0.',
  'number condition': ' Compare it with something, as in n > 0.',
  row: ' Name one of its columns, as in r.name.',
  rows: ' Loop over its rows, as in sum(r.weight for r in links).',
};

export function conform<T extends Type>(typed: Typed, at: AstNode | Span, type: T): Code<T> {
  if (typed.type === type || typed.type === 'any') return typed.code as Code<T>;
  if (typed.type === 'cell' && type === 'number') return ((variables) => typed.code(variables).number()) as Code<T>;
  if (typed.type === 'cell' && type === 'text') return ((variables) => typed.code(variables).text()) as Code<T>;
  if (typed.type === 'cell' && type === 'condition') return ((variables) => truthIn(typed.code(variables))) as Code<T>;
  if (typed.type === 'agent' && isUse(at) && (type === 'number' || type === 'set')) {
    const name = shownName(at.name);
    fail(
      'type-mismatch',
      at,
      `${name} is an agent, not a number or a set. Put it in braces for a set, ask whether it is in one, or read an attribute such as ${name}.cost.`,
    );
  }
  if (isList(typed)) {
    const name = isUse(at) && !at.called && shownName(at.name);
    fail(
      'type-mismatch',
      at,
      name
        ? `${name} is a list. Read one entry, as in ${name}[1], or loop over it, as in for v in ${name}.`
        : 'A list needs a name of its own, as in param w = [3, 5, 9]. Then read w[2].',
    );
  }
  if (isTextLiteral(at) && isParamDeclaration(at.$container))
    fail(
      'type-mismatch',
      at,
      `A param holds a number or a list. Write [${writeText(at.text)}] for a list of one text.`,
    );
  if (isTextLiteral(at)) {
    const text = quote(at.text);
    fail(
      'type-mismatch',
      at,
      `Expected ${DESCRIPTIONS[type]}, but this is text. A name takes double quotes, and a number none.`,
      {
        fixes: () => [{ title: `Write ${text}`, edits: [{ ...spanOf(at), text }] }],
      },
    );
  }
  const advice = ADVICE[`${typed.type} ${type}`] ?? ADVICE[typed.type] ?? '';
  return fail('type-mismatch', at, `Expected ${DESCRIPTIONS[type]}, but this is ${DESCRIPTIONS[typed.type]}.${advice}`);
}

/** For a place that takes either. An agent gives their name, and a cell its number if it holds one. */
export function numberOrText(
  { agents }: Scope,
  typed: Typed,
  at: AstNode | Span,
): (variables: Variables) => NumberValue | string {
  if (typed.type === 'agent') return (variables) => agents.names[typed.code(variables)];
  if (typed.type !== 'cell') return typed.type === 'text' ? typed.code : conform(typed, at, 'number');
  return (variables) => {
    const cell = typed.code(variables);
    return cell.maybeNumber() ?? cell.text();
  };
}

function truthIn(cell: Cell): boolean {
  const text = cell.text();
  return (
    truthOf(text) ??
    cell.fail(
      'type-mismatch',
      `expected TRUE or FALSE, but found "${clipped(text)}". Compare it with something, as in x.level > 2.`,
    )
  );
}
