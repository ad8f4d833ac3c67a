import type { Operator } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import type { Use } from '../../generated/ast.js';
import type { Context } from '../context.js';
import { type NumberValue, Residual } from '../residuals.js';
import { type BuiltIn, ofType } from './call.js';

type Calculation = (context: Context, values: NumberValue[], call: Use) => NumberValue;

const applier =
  ({ residuals }: Context, call: Use) =>
  (operator: Operator, ...operands: NumberValue[]) =>
    residuals.apply(operator, operands, call) as NumberValue;

/** A function of a fixed number of numbers. */
const calculation = (values: number, calculate: Calculation): BuiltIn => ({
  values,
  compile(call) {
    const operands = call.values(ofType('number'));
    return {
      type: 'number',
      code: (variables) =>
        calculate(
          call.context,
          operands.map((operand) => operand(variables)),
          call.node,
        ),
    };
  },
});

/** One of the solver's operators, on a single number. */
export const unary = (operator: Operator): BuiltIn =>
  calculation(1, (context, values, call) => applier(context, call)(operator, ...values));

export const mod = calculation(2, (context, [a, b], call) => {
  const apply = applier(context, call);
  return apply(
    'add',
    a,
    apply('negate', apply('multiply', b, apply('floor', apply('multiply', a, apply('reciprocal', b))))),
  );
});

/** Halves go away from zero, as in a spreadsheet. */
export const round = calculation(1, (context, [x], call) => {
  const apply = applier(context, call);
  const up = apply('floor', apply('add', x, real.divide(1, 2)));
  if (context.residuals.interval(x)[0] >= 0) return up;
  const down = apply('ceil', apply('add', x, real.divide(-1, 2)));
  return x instanceof Residual ? context.residuals.build('if', [apply('<', x, 0), down, up], call) : down;
});

export const binomial = calculation(2, (context, [n, k], call) => {
  const apply = applier(context, call);
  const chosen = apply('whole', k);
  if (typeof chosen !== 'number')
    fail('type-mismatch', call.arguments[1], 'The number chosen must be whole, and cannot depend on the team.');
  const count = typeof n === 'number' && n >= 0 ? Math.min(chosen, n - chosen) : chosen;
  context.spend(Math.max(0, count), call);
  let result: NumberValue = count < 0 ? 0 : 1;
  for (let taken = 0; taken < count; taken++)
    result = apply('multiply', result, apply('add', n, -taken), real.divide(1, taken + 1));
  return result;
});
