import type { RankedName } from '@contract-lab/solver/model';
import { real, showReal } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import { isNumberLiteral } from '../../generated/ast.js';
import type { Tree } from '../../syntax/precedence.js';
import { type NumberValue, Residual, type Residuals } from '../residuals.js';
import { conform, type Typed, type Variables } from '../values/types.js';
import type { BuiltIn } from './call.js';

/** Refuses an argument at its place. What depends on the team may be left for the solver to check. */
type Check = (value: NumberValue, at: Tree, residuals: Residuals) => NumberValue;

/** A function of a number k, and then of values in any order. */
const ranked = (operator: RankedName, usage: string, checkCount: Check, checkValue: Check): BuiltIn => ({
  values: 1,
  hasTerms: true,
  usage,
  compile({ context: { residuals }, node, values, terms }) {
    const checked = (check: Check) => (typed: Typed, tree: Tree) => {
      const code = conform(typed, tree, 'number');
      return (variables: Variables) => check(code(variables), tree, residuals);
    };
    const [[count], steps] = [values(checked(checkCount)), terms(checked(checkValue))];
    const code = (variables: Variables) => {
      const operands = [count(variables)];
      steps(variables, (guard, term) => {
        if (guard === false) return;
        operands.push(guard === true ? term(variables) : residuals.build('if', [guard, term(variables)], node));
      });
      return residuals.apply(operator, operands, node) as NumberValue;
    };
    return { type: 'number', code };
  },
});

export const top = ranked(
  'top',
  'how many values to add up, and then the values, as in top(3, x.skill for x in S)',
  (k, at, residuals) => {
    if (residuals.interval(k)[0] >= 0) return residuals.apply('whole', [k], at) as NumberValue;
    return fail(
      'negative',
      at,
      k instanceof Residual
        ? 'This says how many values to add up, and may be negative for some team. Write max(0, …) around it.'
        : `This says how many values to add up, so it cannot be ${showReal(k)}.`,
    );
  },
  (value) => value,
);

/** At least 2.5 events are at least 3, so k need not be whole. */
export const chanceAtLeast = ranked(
  'chance_at_least',
  'how many events must happen, and then their chances, as in chance_at_least(2, x.p for x in S)',
  (k, at) =>
    isNumberLiteral(at) && !(k instanceof Residual) && real.sign(k) > 0 && real.compare(k, 1) < 0
      ? fail('out-of-range', at, `This counts events. For a part of the team, write ${at.text} * size(S).`)
      : k,
  (chance, at) =>
    chance instanceof Residual || (real.sureSign(chance) >= 0 && real.sureSign(real.subtract(chance, 1)) <= 0)
      ? chance
      : fail('invalid-number', at, `A chance must be from 0 to 1, but this is ${showReal(chance)}.`),
);
