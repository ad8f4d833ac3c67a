import type { Operator } from '../model/term.js';
import { mapCurves } from '../numbers/curves.js';
import { abs, ceil, checked, checkedDivide, floor, power } from '../numbers/functions.js';
import { add, compare, compareAsMeant, max, min, multiply, negate, type Real, toNumber } from '../numbers/real.js';
import { NotWhole, showReal } from '../numbers/text.js';
import { RANKED } from './ranked/index.js';

export type Scalar = Real | boolean;

const unary = (operation: (x: Real) => Real) => (operands: Real[]) => checked(operation(operands[0]));

const folding = (operation: (a: Real, b: Real) => Real) => (operands: Real[]) => {
  let result = operands[0];
  for (let k = 1; k < operands.length; k++) result = checked(operation(result, operands[k]));
  return result;
};

const comparing = (holds: (order: number) => boolean) => (operands: Real[]) =>
  holds(compareAsMeant(operands[0], operands[1]));

function whole(x: Real): Real {
  if (typeof x === 'number') return x;
  const fault = compare(floor(x), x) === 0 && typeof floor(x) !== 'number' ? 'too large' : 'not whole';
  throw new NotWhole('invalid-number', `This must be a whole number, but ${showReal(x)} is ${fault}.`);
}

/** The operators on numbers, shared by formulas and by the expressions of the language. */
export const OPERATORS = {
  add: folding(add),
  multiply: folding(multiply),
  min: folding(min),
  max: folding(max),
  power: folding(power),
  negate: unary(negate),
  reciprocal: unary((x) => checkedDivide(1, x)),
  abs: unary(abs),
  floor: unary(floor),
  ceil: unary(ceil),
  ...mapCurves(({ exact }) => unary(exact)),
  top: ([count, ...values]) => checked(RANKED.top.exact(toNumber(ceil(count)), values)),
  chance_at_least: ([count, ...values]) => RANKED.chance_at_least.exact(toNumber(ceil(count)), values),
  whole: unary(whole),
  '==': comparing((order) => order === 0),
  '!=': comparing((order) => order !== 0),
  '<': comparing((order) => order < 0),
  '<=': comparing((order) => order <= 0),
  '>': comparing((order) => order > 0),
  '>=': comparing((order) => order >= 0),
} satisfies Record<Operator, (operands: Real[]) => Scalar>;
