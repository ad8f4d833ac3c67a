import type { Instance } from '@contract-lab/solver';
import { faultOfPayRules, NO_GUARANTEE_OF_ACTIONS, packPayRules } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { spanOf } from '../base/problems.js';
import { type Expression, isNumberLiteral, type PayDeclaration } from '../generated/ast.js';
import { compileNumber } from './compiler/compile.js';
import type { Context } from './context.js';
import { removeFix } from './fixes.js';
import { single } from './questions.js';
import { checkAmount } from './values/amounts.js';

const NOUNS = { margin: 'The margin', step: 'The step of pay', least: 'The least share', most: 'The most share' };

/** What turns each member's need into the share that they are paid. */
export function elaboratePay(context: Context): Pick<Instance, 'equalPay' | 'pay' | 'guarantee'> {
  const ruleOf = (rule: PayDeclaration['rule'], noun: string) =>
    single(context, 'PayDeclaration', noun, (item) => item.rule === rule);
  const nodes: Record<keyof typeof NOUNS, Expression | undefined> = {
    margin: single(context, 'MarginDeclaration', 'margin')?.value,
    step: ruleOf('steps', 'step of pay')?.value,
    least: ruleOf('least', "'pay at least'")?.value,
    most: ruleOf('most', "'pay at most'")?.value,
  };
  const amountOf = (rule: keyof typeof NOUNS) => {
    const node = nodes[rule];
    return (
      node &&
      context.attempt(() =>
        checkAmount(compileNumber(context, node, [])([]), node, () => NOUNS[rule], rule !== 'margin'),
      )
    );
  };
  const amounts = {
    margin: amountOf('margin'),
    step: amountOf('step'),
    least: amountOf('least'),
    most: amountOf('most'),
  };
  if (isNumberLiteral(nodes.margin) && !nodes.margin.text.endsWith('%') && real.compare(amounts.margin ?? 0, 1) >= 0)
    context.report({
      code: 'out-of-range',
      span: spanOf(nodes.margin),
      message: `A margin of ${nodes.margin.text} would at least double every cost. Write it as a percentage, such as ${nodes.margin.text}%.`,
    });
  const fault = faultOfPayRules(amounts);
  if (fault)
    context.report({ code: 'out-of-range', span: spanOf(nodes[fault.rule] as Expression), message: fault.message });

  const guarantee = single(context, 'GuaranteeDeclaration', 'guarantee');
  if (guarantee && context.hasActions)
    context.report({
      code: 'unsupported-combination',
      span: spanOf(guarantee),
      message: NO_GUARANTEE_OF_ACTIONS,
      fixes: () => [removeFix(guarantee, 'Remove the guarantee')],
    });
  const pay = packPayRules(amounts);
  return {
    equalPay: ruleOf('equal', "'pay equal'") !== undefined,
    ...(pay && { pay }),
    ...(guarantee && { guarantee: true }),
  };
}
