import type { Operator } from '@contract-lab/solver/model';
import { fail } from '../../base/problems.js';
import type { Operation } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import type { NumberValue } from '../residuals.js';
import { SetAlgebra } from '../values/sets.js';
import type { Binders, Typed, Variables } from '../values/types.js';
import { ANY, conform } from '../values/types.js';
import { compileComparison } from './comparisons.js';
import { expect, infer } from './compile.js';

const INVERSES: Record<string, Operator | undefined> = { '-': 'negate', '/': 'reciprocal' };
const ARITHMETIC: Record<string, Operator> = {
  '+': 'add',
  '-': 'add',
  '*': 'multiply',
  '/': 'multiply',
  '^': 'power',
  negate: 'negate',
};

export function compileOperation(context: Context, tree: Operation, binders: Binders): Typed {
  const { residuals } = context;
  const { operators, operands } = tree;
  const [operator] = operators;
  if (operator === 'and' || operator === 'or' || operator === 'not') {
    const parts = operands.map((operand) => expect(context, operand, binders, 'condition'));
    if (operator === 'not') return { type: 'condition', code: (variables) => residuals.not(parts[0](variables), tree) };
    return {
      type: 'condition',
      code: (variables) =>
        residuals.connect(
          operator,
          parts.map((part) => () => part(variables)),
          tree,
        ),
    };
  }
  if (!(operator in ARITHMETIC) && operator !== '&' && operator !== '|')
    return compileComparison(context, tree, binders);

  const first = infer(context, operands[0], binders);
  if (first.type === 'any' && operator === '-') {
    for (const operand of operands.slice(1)) infer(context, operand, binders);
    return ANY;
  }
  if (operator === '&' || operator === '|' || (first.type === 'set' && operator === '-')) {
    if (operators.includes('+')) fail('type-mismatch', tree, "Sets cannot be added. Join them with '|'.");
    const sets = [
      conform(first, operands[0], 'set'),
      ...operands.slice(1).map((operand) => expect(context, operand, binders, 'set')),
    ];
    const algebra = new SetAlgebra(context, tree);
    return {
      type: 'set',
      code: (variables) => sets.map((set) => set(variables)).reduce((a, b) => algebra.combine(operator, a, b)),
    };
  }
  const numbers = operands.map((operand, k) => {
    const code = k === 0 ? conform(first, operand, 'number') : expect(context, operand, binders, 'number');
    const inverse = INVERSES[operators[k - 1]];
    return inverse
      ? (variables: Variables) => residuals.apply(inverse, [code(variables)], operand) as NumberValue
      : code;
  });
  const combining = ARITHMETIC[operator];
  return {
    type: 'number',
    code: (variables) =>
      residuals.apply(
        combining,
        numbers.map((code) => code(variables)),
        tree,
      ) as NumberValue,
  };
}
