import { fail } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import type { Use } from '../../generated/ast.js';
import { nameSpan } from '../../syntax/names.js';
import type { Binders, Context } from '../context.js';
import { replaceFix } from '../fixes.js';
import { Loops } from '../loops.js';
import { shownName } from '../namespace.js';
import { doubtCommas } from './commas.js';
import { type Code, compile, type Typed } from './compile.js';
import { type NumberValue, Residual } from './residuals.js';
import { SetAlgebra } from './sets.js';

const UNARY = ['sqrt', 'abs', 'floor', 'ceil', 'log', 'exp'] as const;
const AGGREGATES = { sum: 'add', product: 'multiply', min: 'min', max: 'max' } as const;
export const FUNCTIONS: readonly string[] = ['size', ...UNARY, ...Object.keys(AGGREGATES)];

export function compileCall(context: Context, node: Use, binders: Binders): Typed {
  const { name } = node;
  if (!FUNCTIONS.includes(name)) {
    const meant = nearest(name, FUNCTIONS);
    const advice = meant ? `Did you mean ${meant}?` : `The functions are ${FUNCTIONS.join(', ')}.`;
    fail('unknown-name', nameSpan(node), `There is no function ${shownName(name)}. ${advice}`, {
      fixes: () => (meant ? [replaceFix(node, meant)] : []),
    });
  }
  doubtCommas(context, node, node.arguments);
  if (name in AGGREGATES) return { type: 'number', code: compileAggregate(context, node, binders) };

  const [{ value, loops }, extra] = node.arguments;
  if (extra || loops.length > 0) fail('type-mismatch', extra ?? loops[0], `${name} takes a single value.`);
  if (name === 'size') {
    const [set, algebra] = [compile(context, value, binders, 'set'), new SetAlgebra(context, node)];
    return { type: 'number', code: (variables) => algebra.size(set(variables)) };
  }
  const operand = compile(context, value, binders, 'number');
  const operator = name as (typeof UNARY)[number];
  return {
    type: 'number',
    code: (variables) => context.residuals.apply(operator, [operand(variables)], node) as NumberValue,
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
    if (known === undefined && (operator === 'min' || operator === 'max') && !isInFormula(binders)) {
      fail('non-finite', node, `There is nothing to take the ${operator} of: the loop keeps no step.`);
    }
    return known ?? (operator === 'multiply' ? 1 : 0);
  };
}

const isInFormula = (binders: Binders) => binders.length > 0 && binders[0].$type !== 'Loop';
