import { ceil } from '../numbers/functions.js';
import { add, compare, compareAsMeant, divide, max, multiply, type Real, sign } from '../numbers/real.js';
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

const onStep = (share: Real, step?: Real) => (step === undefined ? share : multiply(ceil(divide(share, step)), step));

/** An instance's pay rules in exact arithmetic. */
export class Pay {
  /** 1 + the margin. */
  readonly scale: Real;
  readonly step?: Real;
  readonly least: Real;
  readonly most?: Real;
  private readonly isEqual: boolean;

  constructor({ pay = {}, equalPay = false }: Pick<Instance, 'pay' | 'equalPay'>) {
    const [margin = 0, step, least = 0, most] = [pay.margin, pay.step, pay.least, pay.most].map((amount) =>
      amount === undefined ? undefined : unpack(amount),
    );
    [this.scale, this.step, this.least, this.most, this.isEqual] = [add(1, margin), step, least, most, equalPay];
  }

  /** The least shares that the rules allow, at or above these. The margin is in them already. */
  raise(wanted: readonly Real[]): Real[] {
    const paid = (share: Real) => onStep(this.least === 0 ? share : max(share, this.least), this.step);
    return this.isEqual ? wanted.slice().fill(paid(wanted.reduce(max, 0))) : wanted.map(paid);
  }

  passesMost(share: Real): boolean {
    return this.most !== undefined && compareAsMeant(share, this.most) > 0;
  }
}

/** Whether a share is other than a fixed multiple of the need. */
export const bendsShares = ({ pay }: Instance): boolean => (pay?.step ?? pay?.least ?? pay?.most) !== undefined;
