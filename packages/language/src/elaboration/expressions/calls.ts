import { real } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import type { Use } from '../../generated/ast.js';
import { isFunctionDeclaration } from '../../generated/ast.js';
import { nameSpan } from '../../syntax/names.js';
import type { Context } from '../context.js';
import { isFamily } from '../families.js';
import { replaceFix } from '../fixes.js';
import { Loops } from '../loops.js';
import { shownName } from '../namespace.js';
import { CALCULATIONS, randomOf } from './built-ins.js';
import { doubtCommas } from './commas.js';
import { compile, infer } from './compile.js';
import { structure } from './precedence.js';
import { type NumberValue, Residual, type Truth } from './residuals.js';
import { SetAlgebra } from './sets.js';
import type { Binders, Code, Typed, Variables } from './types.js';
import { conform } from './types.js';

const AGGREGATES = { sum: 'add', product: 'multiply', min: 'min', max: 'max' } as const;
export const FUNCTIONS: readonly string[] = [
  'size',
  ...CALCULATIONS.keys(),
  ...Object.keys(AGGREGATES),
  'any',
  'all',
  'random',
];

export function compileCall(context: Context, node: Use, binders: Binders): Typed {
  const { name } = node;
  const { byName } = context.definitions;
  const own = byName.get(name);
  if (!isFunctionDeclaration(own) && !FUNCTIONS.includes(name)) {
    const meant = nearest(name, [
      ...[...byName.values()].filter(isFunctionDeclaration).map((each) => each.name),
      ...FUNCTIONS,
    ]);
    const advice =
      own && isFamily(own)
        ? `To read the list, write ${shownName(name)}[…].`
        : meant
          ? `Did you mean ${meant}?`
          : `The functions are ${FUNCTIONS.join(', ')}.`;
    fail('unknown-name', nameSpan(node), `There is no function ${shownName(name)}. ${advice}`, {
      fixes: () => (meant ? [replaceFix(node, meant)] : []),
    });
  }
  doubtCommas(context, node, node.arguments);
  if (isFunctionDeclaration(own)) return context.functions.compileCall(own, node, binders);
  if (name in AGGREGATES) return { type: 'number', code: compileAggregate(context, node, binders) };
  if (name === 'any' || name === 'all') return { type: 'condition', code: compileQuantifier(context, node, binders) };

  const [arity, calculate] = CALCULATIONS.get(name) ?? [name === 'size' ? 1 : node.arguments.length];
  const loop = node.arguments.flatMap(({ loops }) => loops)[0];
  if (loop || node.arguments.length !== arity)
    fail(
      'type-mismatch',
      node.arguments[arity] ?? loop ?? node,
      `${name} takes ${name === 'random' ? 'no loop' : arity === 1 ? 'a single value' : 'two values'}.`,
    );
  if (name === 'size') return { type: 'number', code: compileSize(context, node, binders) };
  if (!calculate) return { type: 'number', code: compileRandom(context, node, binders) };
  const operands = node.arguments.map(({ value }) => compile(context, value, binders, 'number'));
  return {
    type: 'number',
    code: (variables) =>
      calculate(
        context,
        operands.map((operand) => operand(variables)),
        node,
      ),
  };
}

function compileSize(context: Context, node: Use, binders: Binders): Code<'number'> {
  const tree = structure(node.arguments[0].value);
  const typed = infer(context, tree, binders);
  if (typed.type === 'rows') return (variables) => typed.code(variables).table.lines.length;
  const [set, algebra] = [conform(typed, tree, 'set'), new SetAlgebra(context, node)];
  return (variables) => algebra.size(set(variables));
}

function compileRandom(context: Context, node: Use, binders: Binders): Code<'number'> {
  const keys = node.arguments.map(({ value }) => {
    const tree = structure(value);
    const typed = infer(context, tree, binders);
    if (typed.type === 'agent') return (variables: Variables) => context.agents.names[typed.code(variables)];
    const code = typed.type === 'text' || typed.type === 'cell' ? undefined : conform(typed, tree, 'number');
    return (variables: Variables) => {
      const cell = typed.type === 'cell' ? typed.code(variables) : undefined;
      const key = cell ? (cell.maybeNumber() ?? cell.text()) : (code ?? (typed.code as Code<'text'>))(variables);
      if (typeof key === 'object') context.fractionalSeeds++;
      if (typeof key === 'string' || (!(key instanceof Residual) && real.isExact(key))) return key;
      return fail('type-mismatch', value, 'random takes names, text and exact numbers that do not depend on the team.');
    };
  });
  return (variables) => randomOf(keys.map((key) => key(variables)));
}

/** `any` of nothing is false, and `all` of nothing is true. */
function compileQuantifier(context: Context, node: Use, binders: Binders): Code<'condition'> {
  const { residuals } = context;
  const isAny = node.name === 'any';
  const parts = node.arguments.map((argument) => {
    const loops = new Loops(context, argument.loops, binders);
    return { loops, holds: compile(context, argument.value, loops.binders, 'condition') };
  });
  return (variables) => {
    const steps: Truth[] = [];
    for (const { loops, holds } of parts) {
      loops.forEach(variables, (guard) => {
        if (steps.at(-1) === isAny) return;
        const kept = () => (isAny ? guard : residuals.not(guard, node));
        steps.push(residuals.connect(isAny ? 'and' : 'or', [kept, () => holds(variables)], node));
      });
    }
    return residuals.connect(
      isAny ? 'or' : 'and',
      steps.map((step) => () => step),
      node,
    );
  };
}

/** The min or max of nothing is 0, so that f(∅) = 0 for a formula such as max(v for i in 1..n if a[i] in S). */
function compileAggregate(context: Context, node: Use, binders: Binders): Code<'number'> {
  const { residuals } = context;
  const operator = AGGREGATES[node.name as keyof typeof AGGREGATES];
  const parts = node.arguments.map((argument) => {
    const loops = new Loops(context, argument.loops, binders);
    return { loops, value: compile(context, argument.value, loops.binders, 'number') };
  });
  return (variables) => {
    let known: NumberValue | undefined;
    const open: Residual[] = [];
    for (const { loops, value } of parts) {
      loops.forEach(variables, (guard) => {
        const term = value(variables);
        if (guard instanceof Residual) open.push(residuals.build('if', [guard, term], node));
        else if (term instanceof Residual) open.push(term);
        else if (known instanceof Residual) open.push(residuals.build('add', [term], node));
        else known = known === undefined ? term : (residuals.apply(operator, [known, term], node) as NumberValue);
      });
    }
    if (open.length > 0) return residuals.build(operator, known === undefined ? open : [known, ...open], node);
    if (known === undefined && (operator === 'min' || operator === 'max') && !residuals.isInFormula) {
      fail('non-finite', node, `There is nothing to take the ${operator} of: the loop keeps no step.`);
    }
    return known ?? (operator === 'multiply' ? 1 : 0);
  };
}
