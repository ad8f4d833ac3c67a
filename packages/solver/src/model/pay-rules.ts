import { ceil } from '../numbers/functions.js';
import { add, compare, compareAsMeant, divide, max, min, multiply, type Real, sign } from '../numbers/real.js';
import { pack, unpack } from '../numbers/text.js';
import type { Instance, PayRules } from './instance.js';

export type PayAmounts = { [Rule in keyof PayRules]: Real };

export const NO_GUARANTEE_OF_ACTIONS =
  'A guarantee is for agents who either work or not. With actions, a larger share can tempt an agent away from the plan.';

const MAX_MARGIN = 1000;

/** Says so if a rule makes no sense, or the rules leave no share that could be paid. */
export function faultOfPayRules(rules: PayAmounts): { rule: keyof PayRules; message: string } | undefined {
  const { margin, step, least = 0, most } = rules;
  if (margin !== undefined && compare(margin, MAX_MARGIN) > 0)
    return { rule: 'margin', message: `A margin may be at most ${MAX_MARGIN} times the cost.` };
  if (step !== undefined && sign(step) === 0) return { rule: 'step', message: 'The step of pay must be above 0.' };
  if (most === undefined || compareAsMeant(onStep(least, step), most) <= 0) return undefined;
  const cause =
    compare(least, most) > 0
      ? 'The least share is above the most'
      : 'No step lies between the least share and the most';
  return { rule: 'most', message: `${cause}, so nobody could be paid.` };
}

export function packPayRules(rules: PayAmounts): PayRules | undefined {
  const given = Object.entries(rules).filter(([, amount]) => amount !== undefined);
  return given.length > 0 ? Object.fromEntries(given.map(([rule, amount]) => [rule, pack(amount)])) : undefined;
}

export const unpackPayRules = (pay: PayRules = {}): PayAmounts =>
  Object.fromEntries(
    Object.entries(pay).flatMap(([rule, amount]) => (amount === undefined ? [] : [[rule, unpack(amount)]])),
  );

export const onStep = (share: Real, step?: Real): Real =>
  step === undefined ? share : multiply(ceil(divide(share, step)), step);

/** One set of pay rules in exact arithmetic. */
export class Pay {
  /** 1 + the margin. */
  readonly scale: Real;
  readonly step?: Real;
  readonly least: Real;
  readonly most?: Real;

  constructor(pay?: PayRules) {
    const { margin = 0, step, least = 0, most } = unpackPayRules(pay);
    [this.scale, this.step, this.least, this.most] = [add(1, margin), step, least, most];
  }

  /** The least share that the rules allow, at or above this. The margin is in it already. */
  paid(share: Real): Real {
    return onStep(this.least === 0 ? share : max(share, this.least), this.step);
  }

  passesMost(share: Real): boolean {
    return this.most !== undefined && compareAsMeant(share, this.most) > 0;
  }
}

const NO_RULES: PayRules = {};
const known = new WeakMap<PayRules, WeakMap<PayRules, Pay>>();

/** The rules that hold for one payee. */
export function payOf({ pay = NO_RULES, ownPay }: Pick<Instance, 'pay' | 'ownPay'>, payee: number): Pay {
  const own = ownPay?.rules[ownPay.of[payee]] ?? NO_RULES;
  const byOwn = known.get(pay) ?? known.set(pay, new WeakMap()).get(pay);
  return byOwn?.get(own) ?? (byOwn?.set(own, new Pay({ ...pay, ...own })).get(own) as Pay);
}

/** One set of rules that asks no more of anybody than their own do. */
export function loosestPay({ pay, ownPay }: Pick<Instance, 'pay' | 'ownPay'>): PayRules | undefined {
  if (!ownPay) return pay;
  const all = [...ownPay.rules, ...(ownPay.of.includes(-1) ? [{}] : [])].map((own) =>
    unpackPayRules({ ...pay, ...own }),
  );
  const common = (rule: keyof PayRules, choose: (a: Real, b: Real) => Real | undefined) =>
    all.map((each) => each[rule]).reduce((a, b) => (a === undefined || b === undefined ? undefined : choose(a, b)));
  return packPayRules({
    margin: common('margin', min),
    step: common('step', (a, b) => (compare(a, b) === 0 ? a : undefined)),
    least: common('least', min),
    most: common('most', max),
  });
}

/** Whether some share is other than a fixed multiple of the need. */
export const bendsShares = ({ pay, ownPay }: Pick<Instance, 'pay' | 'ownPay'>): boolean =>
  [pay, ...(ownPay?.rules ?? [])].some((rules) => (rules?.step ?? rules?.least ?? rules?.most) !== undefined);
