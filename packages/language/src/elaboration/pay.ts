import type { Instance } from '@contract-lab/solver';
import {
  faultOfPayRules,
  NO_FAIR_ACTIONS,
  NO_GUARANTEE_OF_ACTIONS,
  type Owners,
  packFixedPay,
  packOwnPay,
  packPayRules,
} from '@contract-lab/solver/model';
import { ColumnBuilder, pack, real } from '@contract-lab/solver/numbers';
import { spanOf } from '../base/problems.js';
import { type Item, isRetainDeclaration, type TermOfPay } from '../generated/ast.js';
import { shownName } from '../syntax/names.js';
import { compileNumber } from './compiler/compile.js';
import { Loops } from './compiler/loops.js';
import type { Context } from './context.js';
import { removeFix } from './fixes.js';
import { compileAmount, kindOf } from './pay-items.js';
import { compilePayees } from './payees.js';
import { single } from './questions.js';
import { elaborateTerms, type OwnTerms } from './terms.js';
import { checkAmount } from './values/amounts.js';
import type { Variables } from './values/types.js';

type Pay = Pick<Instance, 'equalPay' | 'fairPay' | 'pay' | 'ownPay' | 'bands' | 'fixedPay' | 'payroll' | 'guarantee'>;

const rulesIn = ({ margin, step, least, most }: OwnTerms) => ({
  margin: margin?.amount,
  step: step?.amount,
  least: least?.amount,
  most: most?.amount,
});

/** What turns each member's need into what they are paid. */
export function elaboratePay(context: Context, owners?: Owners): Pay {
  const names = owners?.names ?? context.agents.names;
  const general = generalTerms(context);
  const terms = elaborateTerms(context, owners);
  const checkRules = (given: OwnTerms, whose = '') => {
    const fault = faultOfPayRules(rulesIn({ ...general, ...given }));
    const item = fault && (given[fault.rule] ?? given.least ?? given.step)?.item;
    if (item)
      context.report({ code: 'out-of-range', span: spanOf(item.value ?? item), message: whose + fault.message });
  };
  checkRules(general);
  for (const [payee, own] of terms)
    if (own.margin ?? own.step ?? own.least ?? own.most) checkRules(own, `For ${shownName(names[payee])}: `);

  const guarantee = single(context, 'GuaranteeDeclaration', 'guarantee');
  const refuse = (item: Item, message: string, noun: string) =>
    context.report({
      code: 'unsupported-combination',
      span: spanOf(item),
      message,
      fixes: () => [removeFix(item, `Remove ${noun}`)],
    });
  if (guarantee && context.hasActions) refuse(guarantee, NO_GUARANTEE_OF_ACTIONS, 'the guarantee');
  if (general.fair && context.hasActions) refuse(general.fair.item, NO_FAIR_ACTIONS, "'pay fair'");

  const payroll = single(context, 'PayrollDeclaration', 'limit on the payroll')?.value;
  const isBanded = [...terms.values()].some(({ equal }) => equal);
  const optional = {
    pay: packPayRules(rulesIn(general)),
    ownPay: packOwnPay(terms.size > 0 ? names.length : 0, (payee) => packPayRules(rulesIn(terms.get(payee) ?? {}))),
    bands: isBanded && Int32Array.from(names, (_, payee) => real.toNumber(terms.get(payee)?.equal?.amount ?? -1)),
    fixedPay: fixedPayOf(context, general, terms, owners),
    payroll:
      payroll &&
      context.attempt(() => pack(checkAmount(compileNumber(context, payroll, [])([]), payroll, () => 'The payroll'))),
    fairPay: general.fair !== undefined,
    guarantee: guarantee !== undefined,
  };
  return {
    equalPay: general.equal !== undefined,
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined && value !== false)),
  };
}

function generalTerms(context: Context): OwnTerms {
  const ruleOf = (noun: string, ...rules: string[]) =>
    single(context, 'PayDeclaration', noun, (item) => rules.includes(item.rule));
  const items: (TermOfPay | undefined)[] = [
    single(context, 'SalaryDeclaration', 'salary'),
    single(context, 'OutsideDeclaration', 'outside option'),
    single(context, 'MarginDeclaration', 'margin'),
    ruleOf('step of pay', 'steps'),
    ruleOf("'pay at least'", 'least'),
    ruleOf("'pay at most'", 'most'),
    ruleOf("'pay equal' or 'pay fair'", 'equal', 'fair'),
  ];
  const terms: OwnTerms = {};
  for (const item of items.filter((each) => each !== undefined))
    context.attempt(() => {
      terms[kindOf(item)] = { item, amount: item.value ? compileAmount(context, kindOf(item), item.value, [])([]) : 0 };
    });
  return terms;
}

function fixedPayOf(context: Context, general: OwnTerms, terms: Map<number, OwnTerms>, owners?: Owners) {
  const retains = context.items.filter(isRetainDeclaration);
  if (retains.length === 0 && ![general, ...terms.values()].some(({ salary, outside }) => salary ?? outside))
    return undefined;
  const { length } = owners?.names ?? context.agents.names;
  const [salaries, outsides] = (['salary', 'outside'] as const).map((kind) => {
    const column = new ColumnBuilder(length);
    for (let payee = 0; payee < length; payee++)
      column.set(payee, (terms.get(payee)?.[kind] ?? general[kind])?.amount ?? 0);
    return column.build();
  });
  const retained = new Uint8Array(length);
  for (const node of retains)
    context.attempt(() => {
      const [loops, variables]: [Loops, Variables] = [new Loops(context, node.loops, []), []];
      const payees = compilePayees(context, node.payees, loops.binders, owners);
      loops.forEach(variables, () => {
        for (const payee of payees(variables)) retained[payee] = 1;
      });
    });
  return packFixedPay(salaries, outsides, retained);
}
