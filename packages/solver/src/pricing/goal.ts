import type { Instance } from '../model/instance.js';
import { bendsShares, loosestPay, Pay } from '../model/pay-rules.js';
import { toNumber } from '../numbers/real.js';
import { BOUND_ERROR, EXPRESSION_ERROR, INPUT_ERROR, sumError, TOTAL_ERROR } from '../numbers/rounding.js';
import { unpack } from '../numbers/text.js';

/** A hair above 1, so that rounding in Σα never makes an estimate too low. */
const WHOLE = 1 + EXPRESSION_ERROR;

/**
 * Every objective as a score of two sums: the team's gain, which is its reward or its welfare, and its total share.
 * The score never falls with the gain or rises with the share, which is all that the searches rely on.
 * It sees no fixed pay and no bands, and of rules that differ by agent the loosest.
 * Floats here err on the hopeful side, and a NaN rules nothing out. Exact pricing has the last word on any team.
 */
export class Goal {
  /** The principal keeps only what is not shared out. */
  readonly isUtility: boolean;
  readonly isWelfare: boolean;
  readonly equalPay: boolean;
  /** The budget, with room for rounding. */
  readonly room: number;
  /** 1 + the margin. The searches see each cost multiplied by it, so a margin costs them nothing. */
  readonly scale: number;
  /** What the gain loses for each unit of such a cost. */
  readonly costWeight: number;
  /** Whether `paid` changes anything. */
  readonly bends: boolean;
  private readonly payStep: number;
  private readonly leastPay: number;
  private readonly mostPay: number;

  constructor(instance: Instance) {
    const { objective = 'utility', budget, equalPay = false } = instance;
    const rules = loosestPay(instance);
    const pay = new Pay(rules);
    this.scale = toNumber(pay.scale);
    this.costWeight = objective === 'welfare' ? 1 / this.scale : 0;
    this.bends = bendsShares({ pay: rules });
    [this.payStep, this.leastPay] = [toNumber(pay.step ?? 0), toNumber(pay.least)];
    this.mostPay = pay.most === undefined ? Infinity : toNumber(pay.most) * (1 + TOTAL_ERROR);
    this.isUtility = objective === 'utility';
    this.isWelfare = objective === 'welfare';
    this.equalPay = equalPay && !instance.bands;
    const room =
      (budget === undefined ? 1 : toNumber(unpack(budget))) * (1 + TOTAL_ERROR + sumError(instance.agents.length));
    this.room = this.isUtility ? Math.min(room, WHOLE) : room;
  }

  gain(reward: number, cost: number): number {
    return this.isWelfare ? reward * WHOLE - cost * this.costWeight : reward;
  }

  /** The same where a search has its own `charges`, which sum to this. */
  charged(reward: number, charge: number): number {
    return charge === 0 ? reward : reward * WHOLE - charge;
  }

  /** What the pay rules make of one member's need. It never falls as the need rises, and is infinite above the most. */
  paid(need: number): number {
    if (!this.bends) return need;
    const raised = Math.max(need, this.leastPay);
    const paid =
      this.payStep > 0
        ? Math.max(raised, Math.ceil((raised / this.payStep) * (1 - TOTAL_ERROR)) * this.payStep)
        : raised;
    return paid > this.mostPay ? Infinity : paid;
  }

  /** Of the shares that may be paid, the one at or just below this, which may be below the least. */
  paidBelow(share: number): number {
    const most = Math.min(share, this.mostPay);
    return this.payStep > 0 ? Math.floor((most / this.payStep) * (1 + TOTAL_ERROR)) * this.payStep : most;
  }

  /** A member's share, at least, if their marginal is at most this. */
  shareOf(cost: number, marginal: number): number {
    return this.paid(shareOf(cost, marginal));
  }

  score(gain: number, share: number): number {
    if (share > this.room) return -Infinity;
    const score = this.isUtility ? gain * (WHOLE - share) : gain;
    return Number.isNaN(score) ? Infinity : score;
  }

  /** The total share of a team, from the sum and the largest of the shares that its members need. */
  totalShare(sum: number, largest: number, size: number): number {
    return this.equalPay ? largest * size : sum;
  }

  /** The best amount of share to spend, or to take back if negative, when each unit of it buys `rate` of gain. */
  step(gain: number, share: number, rate: number): number {
    const affordable = this.room - share;
    return this.isUtility ? Math.min(affordable, (WHOLE - share - gain / rate) / 2) : affordable;
  }

  /** The score after a `step`, which rounding must not push past the budget. */
  scoreAfter(gain: number, share: number, rate: number, step: number): number {
    return this.score(gain + rate * step, Math.min(share + step, this.room));
  }

  /** The gain for each unit of share at which a team is indifferent to growing, the budget aside. */
  breakEvenRate(gain: number, share: number): number {
    return this.isUtility && share < WHOLE ? gain / (WHOLE - share) : 0;
  }

  /** A team scores above `score` only if its gain − rate·share is above this. */
  threshold(score: number, rate: number): number {
    // What the principal keeps can be too little to show in the share, so it is never found by subtracting that.
    const kept = this.isUtility ? Math.min(WHOLE, Math.max(WHOLE - this.room, Math.sqrt(score) / Math.sqrt(rate))) : 1;
    const gain = !this.isUtility ? score : score > 0 ? score / kept : 0;
    const spent = rate * (this.isUtility && score > 0 ? WHOLE - kept : this.room);
    const threshold = gain - spent - INPUT_ERROR * (Math.abs(gain) + spent);
    return Number.isFinite(threshold) ? threshold : -Infinity;
  }

  /** The most that a team can spend and still score above `score`, if its reward is at most `most`. */
  roomAbove(score: number, most: number): number {
    return this.isUtility && score > 0 ? Math.min(this.room, 1 + BOUND_ERROR - score / most) : this.room;
  }

  /** The total share at which that threshold is reached. */
  bestShare(score: number, rate: number): number {
    return this.isUtility ? Math.max(0, Math.min(this.room, WHOLE - Math.sqrt(score / rate))) : this.room;
  }

  /** The most that a team can score if its gain − rate·share is at most `linear`. */
  ceiling(linear: number, rate: number): number {
    if (rate === 0) return this.score(linear, 0);
    const step = Math.max(0, this.step(linear, 0, rate));
    return this.scoreAfter(linear + INPUT_ERROR * rate * step, 0, rate, step);
  }

  /** The same for a team whose gain is also at most `most`. */
  cappedCeiling(linear: number, rate: number, most: number): number {
    const bound = tighter(this.score(most, 0), this.ceiling(linear, rate));
    if (!this.isUtility || !(most < (rate + linear) / 2)) return bound;
    // The score still rises where the gain reaches its cap, so the best team is there.
    const share = Math.max(0, most - linear - INPUT_ERROR * (most + Math.abs(linear))) / rate;
    return tighter(bound, this.score(most, Math.min(share, this.room)));
  }
}

/** αᵢ = cᵢ / mᵢ. A free agent needs none, and no share moves a paid agent who adds nothing. An unknown marginal gives 0. */
export const shareOf = (cost: number, marginal: number): number =>
  cost === 0 ? 0 : marginal > 0 ? cost / marginal : marginal <= 0 ? Infinity : 0;

/** The lower of two bounds. One that the arithmetic has turned into NaN says nothing. */
export const tighter = (known: number, found: number): number => Math.min(found, known);
