import { fail } from '../../base/problems.js';
import { type NumberValue, Residual, type Residuals, type Truth } from '../residuals.js';
import type { Variables } from '../values/types.js';
import { type BuiltIn, type Call, ofType } from './call.js';

type Folding = 'add' | 'multiply' | 'min' | 'max';

/** Combines terms as they come. What is known now is computed, and the rest is left to the solver. */
export class Fold {
  private known: NumberValue | undefined;
  private readonly open: Residual[] = [];
  private readonly residuals: Residuals;
  private readonly node: Call['node'];

  constructor(
    { context, node }: Call,
    private readonly operator: Folding,
  ) {
    [this.residuals, this.node] = [context.residuals, node];
  }

  /** The term counts only for the teams for which `guard` holds. */
  take(guard: Truth, term: NumberValue): void {
    const { known, open, operator, residuals, node } = this;
    if (guard === false) return;
    if (guard instanceof Residual) open.push(residuals.build('if', [guard, term], node));
    else if (term instanceof Residual) open.push(term);
    else if (known instanceof Residual) open.push(residuals.build('add', [term], node));
    else this.known = known === undefined ? term : (residuals.apply(operator, [known, term], node) as NumberValue);
  }

  /** The min or max of nothing is 0, so that f(∅) = 0 for a formula such as max(v for i in 1..n if a[i] in S). */
  result(): NumberValue {
    const { known, open, operator, residuals, node } = this;
    if (open.length > 0) return residuals.build(operator, known === undefined ? open : [known, ...open], node);
    if (known === undefined && (operator === 'min' || operator === 'max') && !residuals.isInFormula)
      fail('non-finite', node, `There is nothing to take the ${operator} of: the loop keeps no step.`);
    return known ?? (operator === 'multiply' ? 1 : 0);
  }
}

/** A number that is computed from terms. */
export const aggregate = (compile: (call: Call) => (variables: Variables) => NumberValue): BuiltIn => ({
  values: 0,
  hasTerms: true,
  compile: (call) => ({ type: 'number', code: compile(call) }),
});

export const folding = (operator: Folding) =>
  aggregate((call) => {
    const steps = call.terms(ofType('number'));
    return (variables) => {
      const fold = new Fold(call, operator);
      steps(variables, (guard, term) => fold.take(guard, term(variables)));
      return fold.result();
    };
  });

/** `any` of nothing is false, and `all` of nothing is true. */
export const quantifier = (connective: 'or' | 'and'): BuiltIn => ({
  values: 0,
  hasTerms: true,
  compile({ context: { residuals }, node, terms }) {
    const [steps, isAny] = [terms(ofType('condition')), connective === 'or'];
    const code = (variables: Variables) => {
      const truths: Truth[] = [];
      steps(variables, (guard, holds) => {
        if (truths.at(-1) === isAny) return;
        const kept = () => (isAny ? guard : residuals.not(guard, node));
        truths.push(residuals.connect(isAny ? 'and' : 'or', [kept, () => holds(variables)], node));
      });
      return residuals.connect(
        connective,
        truths.map((truth) => () => truth),
        node,
      );
    };
    return { type: 'condition', code };
  },
});
