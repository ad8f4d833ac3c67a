import { type Real, real } from '@contract-lab/solver/numbers';
import { fail } from '../base/problems.js';
import { type Expression, isNumberLiteral, type TermOfPay } from '../generated/ast.js';
import { compileNumber } from './compiler/compile.js';
import type { Context } from './context.js';
import { checkAmount } from './values/amounts.js';
import type { Binders, Variables } from './values/types.js';

// The items that say how someone is paid, in an instance or in `terms`.

export type Kind = 'salary' | 'outside' | 'margin' | 'step' | 'least' | 'most' | 'equal' | 'fair';

export const KIND_NOUNS: Record<Kind, string> = {
  salary: 'salary',
  outside: 'outside option',
  margin: 'margin',
  step: 'step of pay',
  least: 'least share',
  most: 'most share',
  equal: "'pay equal'",
  fair: "'pay fair'",
};

export function kindOf(item: TermOfPay): Kind {
  if (item.$type === 'PayDeclaration') return item.rule === 'steps' ? 'step' : item.rule;
  return item.$type === 'MarginDeclaration' ? 'margin' : item.$type === 'SalaryDeclaration' ? 'salary' : 'outside';
}

export function compileAmount(
  context: Context,
  kind: Kind,
  node: Expression,
  binders: Binders,
): (variables: Variables) => Real {
  const code = compileNumber(context, node, binders);
  const what = () => `The ${KIND_NOUNS[kind]}`;
  return (variables) => {
    const amount = code(variables);
    const isFee = kind === 'salary' && real.sign(amount) < 0;
    checkAmount(isFee ? real.subtract(0, amount) : amount, node, what, ['step', 'least', 'most'].includes(kind));
    if (kind === 'margin' && isNumberLiteral(node) && !node.text.endsWith('%') && real.compare(amount, 1) >= 0)
      fail(
        'out-of-range',
        node,
        `A margin of ${node.text} would at least double every cost. Write it as a percentage, such as ${node.text}%.`,
      );
    return amount;
  };
}
