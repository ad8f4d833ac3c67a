import type { Operator } from '@contract-lab/solver/model';
import { fail } from '../../base/problems.js';
import type { Binders, Context } from '../context.js';
import { compileReference } from '../references.js';
import { conform, expect, infer, type Typed, type Variables } from './compile.js';
import type { Operation } from './precedence.js';
import type { NumberValue, Truth } from './residuals.js';
import { SetAlgebra } from './sets.js';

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

function compileComparison(context: Context, tree: Operation, binders: Binders): Typed {
  const { residuals } = context;
  const [[operator], [left, right]] = [tree.operators, tree.operands];
  const algebra = new SetAlgebra(context, tree);
  const condition = (code: (variables: Variables) => Truth): Typed => ({ type: 'condition', code });
  if (tree.operators.length > 1)
    fail('type-mismatch', tree, "Comparisons cannot be chained. Join them with 'and', as in 1 < i and i < n.");

  if (operator === 'in') {
    if (!('$type' in left) || left.$type !== 'Use' || left.called) {
      fail('type-mismatch', left, "Expected an agent before 'in', as in ana in S.");
    }
    const agent = compileReference(context, context.agents, left, binders);
    const set = expect(context, right, binders, 'set');
    return condition((variables) => algebra.contains(set(variables), agent(variables)));
  }

  const first = infer(context, left, binders);
  if (first.type !== 'number' && (operator === '==' || operator === '!=')) {
    const answer = (equal: Truth) => (operator === '==' ? equal : residuals.not(equal, tree));
    if (first.type === 'set') {
      const second = expect(context, right, binders, 'set');
      return condition((variables) => answer(algebra.equal(first.code(variables), second(variables))));
    }
    const second = expect(context, right, binders, 'condition');
    return condition((variables) => {
      const [a, b] = [first.code(variables), second(variables)];
      return answer(
        typeof a === 'boolean' && typeof b === 'boolean'
          ? a === b
          : residuals.build('if', [a, b, residuals.not(b, tree)], tree),
      );
    });
  }
  const [a, b] = [conform(first, left, 'number'), expect(context, right, binders, 'number')];
  return condition((variables) => residuals.apply(operator as Operator, [a(variables), b(variables)], tree) as Truth);
}
