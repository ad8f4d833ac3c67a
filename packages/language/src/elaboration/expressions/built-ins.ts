import type { Operator } from '@contract-lab/solver/model';
import { fullText, type Real, real } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import type { Use } from '../../generated/ast.js';
import type { Context } from '../context.js';
import { type NumberValue, Residual } from './residuals.js';

type Calculation = (context: Context, values: NumberValue[], call: Use) => NumberValue;

const applier =
  ({ residuals }: Context, call: Use) =>
  (operator: Operator, ...operands: NumberValue[]) =>
    residuals.apply(operator, operands, call) as NumberValue;

const unary = (operator: Operator): [number, Calculation] => [
  1,
  (context, values, call) => applier(context, call)(operator, ...values),
];

const mod: Calculation = (context, [a, b], call) => {
  const apply = applier(context, call);
  return apply(
    'add',
    a,
    apply('negate', apply('multiply', b, apply('floor', apply('multiply', a, apply('reciprocal', b))))),
  );
};

/** Halves go away from zero, as in a spreadsheet. */
const round: Calculation = (context, [x], call) => {
  const apply = applier(context, call);
  const up = apply('floor', apply('add', x, real.divide(1, 2)));
  if (context.residuals.interval(x)[0] >= 0) return up;
  const down = apply('ceil', apply('add', x, real.divide(-1, 2)));
  return x instanceof Residual ? context.residuals.build('if', [apply('<', x, 0), down, up], call) : down;
};

const binomial: Calculation = (context, [n, k], call) => {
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
};

/** The functions of a fixed number of numbers, with that number. */
export const CALCULATIONS = new Map<string, [number, Calculation]>([
  ...(['sqrt', 'abs', 'floor', 'ceil', 'log', 'exp'] as const).map((name): [string, [number, Calculation]] => [
    name,
    unary(name),
  ]),
  ['round', [1, round]],
  ['mod', [2, mod]],
  ['binomial', [2, binomial]],
]);

/**
 * A multiple of 1e-6 in [0, 1) from the exact text of its arguments. Saved files rest on these values, so the hash, which
 * is FNV-1a with a 32-bit finalizer after each argument, must never change.
 */
export function randomOf(keys: (Real | string)[]): Real {
  let hash = 0x811c9dc5;
  for (const key of keys) {
    const text = typeof key === 'string' ? `'${key}` : fullText(key);
    for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return real.divide(Math.floor(((hash >>> 0) * 1e6) / 2 ** 32), 1e6);
}
