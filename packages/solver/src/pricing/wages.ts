import type { Instance } from '../model/instance.js';
import { payeesOf } from '../model/owners.js';
import { bandOf, hasTerms, retainedTotals } from '../model/terms.js';
import { toNumber } from '../numbers/real.js';
import { BOUND_ERROR, INPUT_ERROR, TOTAL_ERROR } from '../numbers/rounding.js';
import { unpack } from '../numbers/text.js';
import { Goal } from './goal.js';

/** A team in floating point. Its figures err on the hopeful side. */
export interface Assessment {
  share: number;
  /** What the members add to the payroll, and take from welfare. */
  pay: number;
  effort: number;
  value: number;
  /** Every share may be paid, within the budget and the payroll. */
  isAllowed: boolean;
}

/**
 * The terms of pay in floating point, by payee. Taking a payee into the team adds max(fee + α·f, floor + their cost with its
 * margin) to the payroll, over what they would be paid outside it.
 */
export class Wages {
  readonly fees: Float64Array;
  readonly floors: Float64Array;
  /** What hiring them takes from welfare, beside their cost. */
  readonly outsides: Float64Array;
  readonly bands: Int32Array;
  readonly bandCount: number;
  /** What the objective loses on the retained, whoever works. */
  readonly overhead: number;
  /** What the members may add to the payroll, with room for rounding. */
  readonly payroll: number;
  /** Each payee's rules of pay. */
  private readonly goals: Goal[];
  private readonly goal: Goal;
  private readonly isFair: boolean;
  private readonly levels: Float64Array;

  static of(instance: Instance): Wages | undefined {
    return hasTerms(instance) ? new Wages(instance) : undefined;
  }

  constructor(instance: Instance) {
    const { fixedPay, ownPay, pay, payroll, objective = 'utility' } = instance;
    const { length } = payeesOf(instance);
    [this.fees, this.floors, this.outsides] = [0, 0, 0].map(() => new Float64Array(length));
    for (let payee = 0; fixedPay && payee < length; payee++) {
      const [salary, outside] = [fixedPay.salaries.floats[payee], fixedPay.outsides.floats[payee]];
      const retainer = fixedPay.retained?.[payee] ? Math.max(salary, outside) : 0;
      const net = (amount: number) =>
        amount === retainer ? 0 : amount - retainer - INPUT_ERROR * (Math.abs(amount) + retainer);
      [this.fees[payee], this.floors[payee]] = [net(salary), net(outside)];
      this.outsides[payee] = fixedPay.retained?.[payee] ? 0 : outside;
    }
    this.bands = new Int32Array(length).map((_, payee) => bandOf(instance, payee));
    this.bandCount = 1 + this.bands.reduce((a, b) => Math.max(a, b), -1);
    this.levels = new Float64Array(this.bandCount);
    const retained = retainedTotals(fixedPay);
    this.overhead = toNumber({ utility: retained.pay, welfare: retained.outsides, reward: 0 }[objective]);
    this.payroll =
      payroll === undefined ? Infinity : toNumber(unpack(payroll)) * (1 + TOTAL_ERROR) - toNumber(retained.pay);
    const goals = [{}, ...(ownPay?.rules ?? [])].map(
      (own) => new Goal({ ...instance, ownPay: undefined, pay: { ...pay, ...own } }),
    );
    this.goals = Array.from({ length }, (_, payee) => goals[1 + (ownPay?.of[payee] ?? -1)]);
    [this.goal, this.isFair] = [goals[0], instance.fairPay === true];
  }

  /** A cost or a need with the payee's margin on top. */
  scaled(payee: number, amount: number): number {
    return this.goals[payee].scale * amount;
  }

  /** What the payee's own rules make of a need that has its margin. Infinite if they forbid it. */
  paid(payee: number, wanted: number): number {
    return this.goals[payee].paid(wanted);
  }

  /** What a member adds to the payroll. */
  payOf(payee: number, share: number, cost: number, reward: number): number {
    return Math.max(this.fees[payee] + share * reward, this.floors[payee] + this.scaled(payee, cost));
  }

  /** Under fair pay, the share that a member's need lifts all others to. */
  fairFloor(payee: number, wanted: number, cost: number, reward: number): number {
    return this.isFair && reward > 0 ? Math.max(0, wanted * (1 - BOUND_ERROR) - this.scaled(payee, cost) / reward) : 0;
  }

  /** The lists follow `payees`, and `wanted` has the margins. The reward lies from `least` to `most`. */
  assess(
    payees: ArrayLike<number>,
    wanted: ArrayLike<number>,
    costs: ArrayLike<number>,
    most: number,
    least = most,
  ): Assessment {
    const { bands, goal } = this;
    const levels = this.levels.fill(0);
    let floor = 0;
    for (let k = 0; k < payees.length; k++)
      floor = Math.max(floor, this.fairFloor(payees[k], wanted[k], costs[k], least));
    for (let k = 0; levels.length > 0 && k < payees.length; k++) {
      const band = bands[payees[k]];
      if (band >= 0) levels[band] = Math.max(levels[band], this.paid(payees[k], Math.max(floor, wanted[k])));
    }
    let [share, pay, leastPay, effort, size] = [0, 0, 0, 0, 0];
    for (let k = 0; k < payees.length; k++) {
      const payee = payees[k];
      const alpha = this.paid(payee, bands[payee] < 0 ? Math.max(floor, wanted[k]) : levels[bands[payee]]);
      share += alpha;
      pay += this.payOf(payee, alpha, costs[k], most);
      leastPay += this.payOf(payee, alpha, costs[k], least);
      effort += costs[k] + this.outsides[payee];
      size += Math.abs(this.fees[payee]) + Math.abs(this.floors[payee]);
    }
    const spent = goal.isUtility ? pay : goal.isWelfare ? effort : 0;
    const value = most - spent - this.overhead + BOUND_ERROR * (most + spent + this.overhead + size);
    const isAllowed = !(share > goal.room || leastPay - BOUND_ERROR * size > this.payroll);
    return { share, pay, effort, value: Number.isNaN(value) ? Infinity : value, isAllowed };
  }

  /** −∞ for a team that is not allowed. */
  score(...team: Parameters<Wages['assess']>): number {
    const { value, isAllowed } = this.assess(...team);
    return isAllowed ? value : -Infinity;
  }
}
