import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { fail } from '../../base/problems.js';
import { type Expression, isListLiteral, type ParamDeclaration } from '../../generated/ast.js';
import { nameSpan, writeName } from '../../syntax/names.js';
import type { Context } from '../context.js';
import { doubtCommas } from '../doubts/commas.js';
import { type Definition, isFamily } from '../scope/definitions.js';
import { DataRows } from '../tables/data-rows.js';
import { Import } from '../tables/imports.js';
import type { DefinedValue } from '../values/defined-values.js';
import { List } from '../values/lists.js';
import type { Binders, Variables } from '../values/types.js';
import { compile, compileNumber } from './compile.js';
import { Loops } from './loops.js';
import { compileIndices } from './references.js';

/** The value of a param, a team or a table, which is compiled at its first use. */
export function definedValue(context: Context, node: Definition, use: AstNode): DefinedValue {
  return context.values.get(node) ?? context.values.need(node, use, () => evaluate(context, node));
}

function evaluate(context: Context, node: Definition): DefinedValue {
  if (node.$type === 'TeamDeclaration') return compile(context, node.value, [], 'set')([]);
  if (node.$type === 'DataDeclaration') return new DataRows(context, new Import(context, node.source));
  if (node.$type === 'ParamDeclaration' && isFamily(node)) return evaluateList(context, node);
  const code = compile(context, node.value, [], 'number');
  return context.options.params?.get(node.name) ?? (code([]) as Real);
}

function evaluateList(context: Context, node: ParamDeclaration): List {
  const name = writeName(node.name);
  if (node.indices.length === 0 && node.loops.length > 0)
    fail(
      'type-mismatch',
      nameSpan(node),
      `A param with a loop needs an index, as in ${name}[${writeName(node.loops[0].name)}]. For a total, write sum(…).`,
    );
  const loops = new Loops(context, node.loops, []);
  const indices = node.indices.length > 0 ? compileIndices(context, node.indices, loops.binders) : () => '';
  const fill = compileEntries(context, node.value, loops.binders);
  const [list, variables]: [List, Variables] = [new List(node), []];
  loops.forEach(variables, () => fill(list, indices(variables), variables));
  return list;
}

type Fill = (list: List, key: string, variables: Variables) => void;

/** Each level of a list adds an index, counted from 1. */
function compileEntries(context: Context, node: Expression, binders: Binders): Fill {
  if (!isListLiteral(node)) {
    const code = compileNumber(context, node, binders);
    return (list, key, variables) => list.add(key, () => code(variables));
  }
  doubtCommas(context, node, node.arguments);
  const items = node.arguments.map((item) => {
    const loops = new Loops(context, item.loops, binders);
    return { loops, fill: compileEntries(context, item.value, loops.binders) };
  });
  return (list, key, variables) => {
    let position = 0;
    context.spend(items.length, node);
    for (const { loops, fill } of items)
      loops.forEach(variables, () => fill(list, `${key}${key && ','}${++position}`, variables));
  };
}
