import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { fail } from '../../base/problems.js';
import { clipped } from '../../base/words.js';
import {
  type Expression,
  isListLiteral,
  isTextLiteral,
  type ListLiteral,
  type ParamDeclaration,
  type SetLiteral,
} from '../../generated/ast.js';
import { nameSpan, writeName, writeText } from '../../syntax/names.js';
import { structure } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import { doubtCommas } from '../doubts/commas.js';
import { type NumberValue, Residual } from '../residuals.js';
import type { Cell } from '../scope/cell.js';
import { type Definition, isFamily, isKeyed, isListCall } from '../scope/definitions.js';
import { DataRows } from '../tables/data-rows.js';
import { Import } from '../tables/imports.js';
import type { DefinedValue } from '../values/defined-values.js';
import { depthOf, type EntryType, entryType } from '../values/list-types.js';
import { List } from '../values/lists.js';
import { type Binders, conform, ENTRY_OF, isList, LIST_OF, type Typed, type Variables } from '../values/types.js';
import { compile, infer } from './compile.js';
import { Loops } from './loops.js';
import { compileIndices } from './references.js';

/** The value of a param, a team or a table, which is compiled at its first use. */
export function definedValue(context: Context, node: Definition, use: AstNode): DefinedValue {
  return context.values.get(node) ?? context.values.need(node, use, () => evaluate(context, node));
}

function evaluate(context: Context, node: Definition): DefinedValue {
  if (node.$type === 'TeamDeclaration') return compile(context, node.value, [], 'set')([]);
  if (node.$type === 'DataDeclaration') return new DataRows(context, new Import(context, node.source));
  const setting = context.definitions.replaced.has(node) ? context.setting : undefined;
  const [binders, variables] = [setting?.binders ?? [], [...(setting?.variables ?? [])]];
  if (node.$type === 'ParamDeclaration' && isFamily(node)) return evaluateList(context, node, binders, variables);
  const code = compile(context, node.value, binders, 'number');
  return (setting ? undefined : context.options.params?.get(node.name)) ?? (code(variables) as Real);
}

function evaluateList(context: Context, node: ParamDeclaration, outer: Binders, variables: Variables): List {
  const name = writeName(node.name);
  if (node.indices.length === 0 && node.loops.length > 0)
    fail(
      'type-mismatch',
      nameSpan(node),
      `A param with a loop needs an index, as in ${name}[${writeName(node.loops[0].name)}]. For a total, write sum(…).`,
    );
  const loops = new Loops(context, node.loops, outer);
  const indices = node.indices.length > 0 ? compileIndices(context, node.indices, loops.binders) : () => '';
  const compileFill = isKeyed(node) ? compilePairs : compileEntries;
  const fill = compileFill(context, node.value, loops.binders, entryType(context.definitions, node));
  const list = new List(node);
  loops.forEach(variables, () => fill(list, indices(variables), variables));
  const given = context.definitions.replaced.has(node) ? undefined : context.options.lists?.get(node.name);
  if (given && given.length !== list.entries.size)
    fail('out-of-range', nameSpan(node), `A list that is varied must keep its length, but ${name} does not.`);
  if (given) for (const [k, key] of [...list.entries.keys()].entries()) list.entries.set(key, given[k]);
  return list;
}

/** A list that is written where it is used, as in `for d in ['Sales', 'Ops']`. */
export function compileList(context: Context, node: ListLiteral, binders: Binders): Typed {
  if (depthOf(node) > 1)
    fail(
      'type-mismatch',
      node,
      'A list of lists needs a name of its own, as in param m = [[1, 2], [3, 4]]. Then read m[2, 1].',
    );
  const type = entryType(context.definitions, node, binders);
  const fill = compileEntries(context, node, binders, type);
  const code = (variables: Variables) => {
    const list = new List(node);
    fill(list, '', variables);
    return list;
  };
  return { type: LIST_OF[type], code };
}

type Fill = (list: List, key: string, variables: Variables) => void;

function compilePairs(context: Context, node: Expression, binders: Binders, type: EntryType): Fill {
  const pairs = (node as SetLiteral).pairs.map((pair) => {
    if (depthOf(pair.value) > 0) fail('type-mismatch', pair.value, 'A table holds one number or text for each key.');
    return { pair, key: pair.key, fill: compileEntries(context, pair.value, binders, type) };
  });
  return (list, _, variables) => {
    for (const { pair, key, fill } of pairs) {
      if (list.entries.has(key))
        fail('duplicate', pair, `The key ${clipped(writeText(key))} is given twice. Remove one.`);
      fill(list, key, variables);
    }
  };
}

/** Each level of a list adds an index, counted from 1. */
function compileEntries(context: Context, node: Expression, binders: Binders, type: EntryType): Fill {
  if (!isListLiteral(node)) {
    const tree = structure(node);
    const typed = infer(context, tree, binders);
    if (isList(typed) && ENTRY_OF[typed.type] === type && isListCall(node))
      return (list, key, variables) => {
        for (const [position, entry] of typed.code(variables).entries)
          list.add(`${key}${key && ','}${position}`, () => entry);
      };
    if (typed.type === (type === 'text' ? 'number' : 'text'))
      fail(
        'type-mismatch',
        node,
        `A list holds numbers or text, as its first entry says. This one holds ${type === 'text' ? 'text' : 'numbers'}.`,
      );
    const code =
      typed.type === 'cell' && type === 'number'
        ? (variables: Variables) => numberIn(typed.code(variables), node)
        : conform(typed, tree, type);
    const entry = (variables: Variables) => {
      const value = code(variables);
      return value instanceof Residual ? dependsOnTeam(node) : value;
    };
    if (isTextLiteral(node)) context.listedTexts.set(node.text, context.listedTexts.get(node.text) ?? node);
    return (list, key, variables) => list.add(key, () => entry(variables));
  }
  doubtCommas(context, node, node.arguments);
  const items = node.arguments.map((item) => {
    const loops = new Loops(context, item.loops, binders);
    return { item, loops, fill: compileEntries(context, item.value, loops.binders, type) };
  });
  return (list, key, variables) => {
    let position = 0;
    context.spend(items.length, node);
    for (const { item, loops, fill } of items)
      loops.forEach(variables, (guard) =>
        guard === true ? fill(list, `${key}${key && ','}${++position}`, variables) : dependsOnTeam(item),
      );
  };
}

function numberIn(cell: Cell, at: AstNode): NumberValue {
  // A cell that is empty, or a number gone wrong, has its own message.
  if (cell.maybeNumber() !== undefined || !/^\p{L}/u.test(cell.text())) return cell.number();
  return fail(
    'type-mismatch',
    at,
    `A list takes only numbers from attributes, but this is the text ${clipped(writeText(cell.text()))}. Write the texts out, as in ['Sales', 'Ops'], or loop over the agents or rows themselves.`,
  );
}

const dependsOnTeam = (at: AstNode) =>
  fail(
    'type-mismatch',
    at,
    'A list cannot depend on the team. Put the loop in the call, as in any(x.level == 2 for x in S).',
  );
