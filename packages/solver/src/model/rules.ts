import { columnOf, realAt } from '../numbers/column.js';
import { approximate, multiply, type Real, toNumber } from '../numbers/real.js';
import { type Packed, pack, parseReal, showReal, unpack } from '../numbers/text.js';
import type { Instance, PayRules } from './instance.js';
import { packFixedPay } from './terms.js';

/** Something that an instance asks of a contract, beyond making its members work. */
export interface Rule {
  /** Its kind, as in "without the budget". */
  name: string;
  /** As a model states it. */
  text: string;
  /** The instance without it. */
  lift(instance: Instance): Instance;
}

export const HIRING_RULES = 'hiring rules';

/** `7.5%`, or `1/3` where no percentage is exact. */
function stated(amount: Packed): string {
  const percentage = `${Number(toNumber(multiply(100, unpack(amount))).toPrecision(10))}%`;
  return typeof amount !== 'string' || pack(parseReal(percentage) ?? 0) === amount
    ? percentage
    : showReal(unpack(amount));
}

interface Kind {
  name: string;
  /** Nothing where the instance has no such rule. */
  text(instance: Instance): string | false | undefined;
  lifted(instance: Instance): Partial<Instance>;
}

const payRule = (rule: keyof PayRules, name: string, words: string): Kind => ({
  name,
  text: ({ pay }) => pay?.[rule] && `${words} ${stated(pay[rule])}`,
  lifted({ pay }) {
    const rest = Object.entries(pay ?? {}).filter(([other]) => other !== rule);
    return { pay: rest.length > 0 ? Object.fromEntries(rest) : undefined };
  },
});

const inMoney = (amount: Real) => String(Number(toNumber(amount).toPrecision(12)));

/** Lifting it leaves a negative salary, which only helps. */
const fixedAmount = (field: 'salaries' | 'outsides', name: string, word: string): Kind => ({
  name,
  text({ fixedPay }) {
    const { floats = [] as number[] } = fixedPay?.[field] ?? {};
    if (!floats.some((amount) => amount > 0)) return undefined;
    return floats.every((amount) => amount === floats[0]) ? `${word} ${inMoney(approximate(floats[0]))}` : word;
  },
  lifted({ fixedPay }) {
    if (!fixedPay) return {};
    const rest = columnOf(
      Array.from(fixedPay[field].floats, (amount, payee) => (amount < 0 ? realAt(fixedPay[field], payee) : 0)),
    );
    const lifted = { ...fixedPay, [field]: rest };
    return { fixedPay: packFixedPay(lifted.salaries, lifted.outsides, lifted.retained) };
  },
});

/** A row here puts a rule into the report's opening, the causes of an infeasible or empty answer, and what constraints cost. */
const KINDS: Kind[] = [
  {
    name: 'budget',
    text: ({ budget }) => budget !== undefined && budget !== '1' && `budget ${stated(budget)}`,
    lifted: () => ({ budget: undefined }),
  },
  { name: 'equal pay', text: ({ equalPay }) => equalPay && 'pay equal', lifted: () => ({ equalPay: false }) },
  payRule('margin', 'margin', 'margin'),
  payRule('step', 'steps of pay', 'pay in steps of'),
  payRule('least', 'least share', 'pay at least'),
  payRule('most', 'most share', 'pay at most'),
  { name: 'fair pay', text: ({ fairPay }) => fairPay && 'pay fair', lifted: () => ({ fairPay: undefined }) },
  { name: 'bands', text: ({ bands }) => bands && 'pay equal, in terms', lifted: () => ({ bands: undefined }) },
  {
    name: "agents' own rules of pay",
    text: ({ ownPay }) => ownPay && 'margin or pay, in terms',
    lifted: () => ({ ownPay: undefined }),
  },
  fixedAmount('salaries', 'salaries', 'salary'),
  fixedAmount('outsides', 'outside options', 'outside'),
  {
    name: 'retaining',
    text: ({ fixedPay }) => fixedPay?.retained && 'retain',
    lifted: ({ fixedPay }) => ({ fixedPay: fixedPay && packFixedPay(fixedPay.salaries, fixedPay.outsides) }),
  },
  {
    name: 'payroll',
    text: ({ payroll }) => payroll !== undefined && `payroll at most ${inMoney(unpack(payroll))}`,
    lifted: () => ({ payroll: undefined }),
  },
  { name: 'guarantee', text: ({ guarantee }) => guarantee && 'guarantee', lifted: () => ({ guarantee: false }) },
];

/** The hiring rules come last. */
export function rulesOf(instance: Instance): Rule[] {
  const terms = KINDS.flatMap(({ name, text, lifted }): Rule[] => {
    const own = text(instance);
    return own ? [{ name, text: own, lift: (from) => ({ ...from, ...lifted(from) }) }] : [];
  });
  const hiring = [...(instance.hiring ?? []), ...(instance.conditions ?? [])].map(
    (rule): Rule => ({
      name: HIRING_RULES,
      text: rule.text,
      lift: (from) => ({
        ...from,
        hiring: from.hiring?.filter((other) => other !== rule),
        conditions: from.conditions?.filter((other) => other !== rule),
      }),
    }),
  );
  return [...terms, ...hiring];
}

export const without = (instance: Instance, rules: readonly Rule[]): Instance =>
  rules.reduce((rest, rule) => rule.lift(rest), instance);

/** One line of a model can make several rules. */
export const textsOf = (rules: readonly Rule[]): string[] => [...new Set(rules.map(({ text }) => text))];

export const quotedRules = (texts: readonly string[]): string =>
  texts.map((text) => `"${text}"`).join(' together with ');
