import type { RankedName } from '@contract-lab/solver/model';
import { type Real, real, showReal } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import type { Tree } from '../../syntax/precedence.js';
import { type NumberValue, Residual } from '../residuals.js';
import { conform, type Typed, type Variables } from '../values/types.js';
import type { BuiltIn } from './call.js';

/** Says what is wrong with a number that is known now. The solver checks those that depend on the team. */
type Check = (value: Real) => string | undefined;

/** A function of a number k, and then of values in any order. */
const ranked = (operator: RankedName, checkCount: Check, checkValue: Check): BuiltIn => ({
  values: 1,
  hasTerms: true,
  compile({ context: { residuals }, node, values, terms }) {
    const checked = (check: Check) => (typed: Typed, tree: Tree) => {
      const code = conform(typed, tree, 'number');
      return (variables: Variables) => {
        const value = code(variables);
        const fault = value instanceof Residual ? undefined : check(value);
        return fault === undefined ? value : fail('invalid-number', tree, fault);
      };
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

const fine: Check = () => undefined;

export const top = ranked(
  'top',
  (k) =>
    typeof k === 'number' && k >= 0
      ? undefined
      : `top starts with how many values to add up, a whole number of 0 or more, but this is ${showReal(k)}.`,
  fine,
);

/** At least 2.5 events are at least 3, so k need not be whole. */
export const chanceAtLeast = ranked('chance_at_least', fine, (chance) =>
  real.sureSign(chance) < 0 || real.sureSign(real.subtract(chance, 1)) > 0
    ? `A chance must be from 0 to 1, but this is ${showReal(chance)}.`
    : undefined,
);
