import { LIMITS, TOO_DEEP } from '../base/limits.js';
import { fail, type Span, spanOf } from '../base/problems.js';
import { type Chain, type Expression, isChain, isPrefixed, type Prefixed } from '../generated/ast.js';

/** Operators of one precedence between operands, or one prefix operator before a single operand. */
export interface Operation extends Span {
  operators: string[];
  operands: Tree[];
}

export type Tree = Operation | Exclude<Expression, Chain | Prefixed>;

const LEVELS = [
  ['or'],
  ['and'],
  ['not'],
  ['==', '!=', '<', '<=', '>', '>=', 'in', 'not in'],
  ['|'],
  ['&'],
  ['+', '-'],
  ['*', '/'],
  ['negate'],
  ['^'],
];
const LEVEL = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const levelOf = (operator: string) => LEVEL.get(operator) as number;

/** Groups a flat list of operands by precedence. `^` groups to the right and binds tighter than a minus before it. */
export function structure(expression: Expression): Tree {
  if (!isChain(expression) && !isPrefixed(expression)) return expression;
  const operands = isChain(expression) ? [...expression.operands] : [expression];
  const operators = isChain(expression) ? expression.operators.map((word) => (word === 'not' ? 'not in' : word)) : [];
  let position = 0;

  const operand = (depth: number): Tree => {
    const node = operands[position];
    if (depth > LIMITS.nesting) fail('limit-nesting', node, TOO_DEEP);
    if (!isPrefixed(node)) return node as Tree;
    const operator = node.operator === '-' ? 'negate' : 'not';
    operands[position] = node.operand;
    const inner = from(levelOf(operator), depth + 1);
    return { operators: [operator], operands: [inner], offset: spanOf(node).offset, end: spanOf(inner).end };
  };

  const from = (lowest: number, depth: number): Tree => {
    let left = operand(depth);
    while (position < operators.length && levelOf(operators[position]) >= lowest) {
      const level = levelOf(operators[position]);
      const operation: Operation = { operators: [], operands: [left], ...spanOf(left) };
      while (position < operators.length && levelOf(operators[position]) === level) {
        const operator = operators[position++];
        operation.operators.push(operator);
        operation.operands.push(operator === '^' ? from(level, depth + 1) : from(level + 1, depth));
      }
      operation.end = spanOf(operation.operands[operation.operands.length - 1]).end;
      left = operation;
    }
    return left;
  };
  return from(0, 0);
}
