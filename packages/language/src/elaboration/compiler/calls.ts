import { fail } from '../../base/problems.js';
import { count } from '../../base/words.js';
import { isFunctionDeclaration, type Use } from '../../generated/ast.js';
import { structure } from '../../syntax/precedence.js';
import type { BuiltIn, Call } from '../built-ins/call.js';
import { FUNCTIONS } from '../built-ins/index.js';
import { unknownFunction } from '../built-ins/unknown-function.js';
import type { Context } from '../context.js';
import { doubtCommas } from '../doubts/commas.js';
import type { Binders, Typed } from '../values/types.js';
import { infer, inferIn } from './compile.js';
import { Loops } from './loops.js';

/** A function of one's own hides a built-in one. */
export function compileCall(context: Context, node: Use, binders: Binders): Typed {
  const own = context.definitions.byName.get(node.name);
  const callee = isFunctionDeclaration(own)
    ? own
    : (FUNCTIONS.get(node.name) ?? unknownFunction(context.definitions, node));
  doubtCommas(context, node, node.arguments);
  if (isFunctionDeclaration(callee)) return context.functions.compileCall(callee, node, binders, inferIn(context));
  checkArguments(node, callee);
  return callee.compile(callOf(context, node, callee, binders));
}

function checkArguments(node: Use, { values, hasTerms, usage }: BuiltIn): void {
  const given = node.arguments.length;
  const [loop] = node.arguments.slice(0, hasTerms ? values : given).flatMap(({ loops }) => loops);
  if (!loop && (hasTerms ? given > values : given === values || values === Infinity)) return;
  const single = { 1: 'a single value', 2: 'two values', [Infinity]: 'no loop' }[values] ?? count(values, 'value');
  fail(
    'type-mismatch',
    (hasTerms ? undefined : node.arguments[values]) ?? loop ?? node,
    `${node.name} takes ${usage ?? single}.`,
  );
}

function callOf(context: Context, node: Use, { values }: BuiltIn, binders: Binders): Call {
  return {
    context,
    node,
    values: (read) =>
      node.arguments.slice(0, values).map(({ value }) => {
        const tree = structure(value);
        return read(infer(context, tree, binders), tree);
      }),
    terms(read) {
      const terms = node.arguments.slice(values).map((argument) => {
        const loops = new Loops(context, argument.loops, binders);
        const tree = structure(argument.value);
        return { loops, code: read(infer(context, tree, loops.binders), tree) };
      });
      return (variables, visit) => {
        for (const { loops, code } of terms) loops.forEach(variables, (guard) => visit(guard, code));
      };
    },
  };
}
