import { real } from '@contract-lab/solver/numbers';
import { AstUtils } from 'langium';
import { Fault } from '../../base/problems.js';
import { looseName } from '../../base/text.js';
import { isTextLiteral, isUse } from '../../generated/ast.js';
import type { Tree } from '../../syntax/precedence.js';
import { type NumberValue, Residual } from '../residuals.js';
import type { Scope } from '../scope/scope.js';
import type { Binders, Infer, Typed, Values, Variables } from './types.js';

/** All that a loop could run over: the rows of one table, or every agent. */
export interface Domain {
  id: object;
  size: number;
  valueAt(position: number): Values['row' | 'agent'];
}

/** The positions, in order, at which a filter may hold. Undefined if it may hold anywhere. */
export type Lookup = (domain: Domain, variables: Variables) => number[] | undefined;

/**
 * For a filter such as `r.source == x`, where r is the last of the binders: a way to its few candidates, so that a join is
 * not quadratic. The filter is still evaluated on each, so a lookup may only err by giving too many.
 */
export function lookupFor(scope: Scope, tree: Tree, binders: Binders, infer: Infer): Lookup | undefined {
  if (!('operators' in tree)) return undefined;
  const [operator] = tree.operators;
  if (operator === '==') return equalityLookup(scope, tree.operands, binders, infer);
  if (operator !== 'and' && operator !== 'or') return undefined;
  const lookups = tree.operands.flatMap((operand) => lookupFor(scope, operand, binders, infer) ?? []);
  if (lookups.length < (operator === 'or' ? tree.operands.length : 1)) return undefined;
  return (domain, variables) => {
    const found = lookups.map((lookup) => lookup(domain, variables));
    const lists = found.filter((list) => list !== undefined);
    if (operator === 'and') return lists.sort((a, b) => a.length - b.length)[0];
    return lists.length === found.length ? union(lists) : undefined;
  };
}

const union = (lists: number[][]) => [...new Set(lists.flat())].sort((a, b) => a - b);

function equalityLookup(scope: Scope, sides: Tree[], binders: Binders, infer: Infer): Lookup | undefined {
  const slot = binders.length - 1;
  const { name } = binders[slot];
  const at = sides.findIndex((side) => isUse(side) && side.name === name && !side.called && side.indices.length === 0);
  // Text in the source may be a date, which equals cells that are written otherwise.
  if (at < 0 || isTextLiteral(sides[1 - at]) || mentions(sides[1 - at], name)) return undefined;
  // The filter itself has noted where its names occur.
  const { length } = scope.occurrences;
  const [key, probe] = [sides[at], sides[1 - at]].map((side) => infer(side, binders));
  scope.occurrences.length = length;

  let index: { id: object; size: number; buckets: Map<Key, number[]> } | undefined;
  return (domain, variables) => {
    const wanted = keysOf(scope, probe, variables);
    if (!wanted) return undefined;
    if (index?.id !== domain.id || index.size !== domain.size) {
      const [buckets, own] = [new Map<Key, number[]>(), variables.slice()];
      for (let position = 0; position < domain.size; position++) {
        own[slot] = domain.valueAt(position);
        for (const each of keysOf(scope, key, own) ?? [UNKNOWN])
          buckets.get(each)?.push(position) ?? buckets.set(each, [position]);
      }
      index = { id: domain.id, size: domain.size, buckets };
    }
    const { buckets } = index;
    const lists = [
      ...wanted.filter((each) => each !== NO_NUMBER),
      UNKNOWN,
      ...(probe.type === 'number' ? [NO_NUMBER] : []),
    ].map((each) => buckets.get(each) ?? []);
    // Text that meets nothing is likely a slip, and its warning needs to see what there is.
    if (probe.type === 'text' && lists.every((list) => list.length === 0)) return undefined;
    // One step is enough to raise the error of an empty cell, and to show a key that is in no file to its warning.
    const isWritten = probe.type === 'cell' && !probe.code(variables).column;
    const needsStep = wanted.includes('') || (isWritten && lists.every((list) => list.length === 0));
    return union(needsStep ? [[0], ...lists] : lists);
  };
}

const mentions = (tree: Tree, name: string): boolean =>
  'operators' in tree
    ? tree.operands.some((operand) => mentions(operand, name))
    : AstUtils.streamAst(tree).some((node) => 'name' in node && node.name === name);

type Key = string | number | symbol;
const [UNKNOWN, NO_NUMBER] = [Symbol(), Symbol()];

/** Equal values share a key, and so do texts that a warning would call alike. Undefined where that is not sure. */
function keysOf(scope: Scope, typed: Typed, variables: Variables): Key[] | undefined {
  const numberKey = (value: NumberValue) =>
    value instanceof Residual || !real.isExact(value) ? undefined : real.toNumber(value);
  try {
    if (typed.type === 'agent') return [looseName(scope.agents.names[typed.code(variables)])];
    if (typed.type === 'text') return [looseName(typed.code(variables))];
    if (typed.type === 'number') {
      const key = numberKey(typed.code(variables));
      return key === undefined ? undefined : [key];
    }
    if (typed.type !== 'cell') return undefined;
    const cell = typed.code(variables);
    const text = cell.text(true);
    if (text === '') return [text];
    const number = cell.maybeNumber();
    const key = number === undefined ? NO_NUMBER : numberKey(number);
    return key === undefined ? undefined : [looseName(text), key];
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
