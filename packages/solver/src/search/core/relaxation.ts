import { sumError } from '../../numbers/rounding.js';
import type { Goal } from '../../pricing/goal.js';

/**
 * The additive problem with fractions allowed. Each item has a gain and a share; the best choice takes items by
 * falling gain per share for as long as the score rises. Selection replaces sorting, so a bound takes linear time.
 */
export class Relaxation {
  readonly gains: Float64Array;
  readonly shares: Float64Array;
  /** After `solve`: the gain per share at which the optimum stops taking items. */
  rate = 0;
  private readonly ratios: Float64Array;
  private readonly order: Int32Array;

  constructor(
    private readonly goal: Goal,
    capacity: number,
  ) {
    this.gains = new Float64Array(capacity);
    this.shares = new Float64Array(capacity);
    this.ratios = new Float64Array(capacity);
    this.order = new Int32Array(capacity);
  }

  /** The best score from a base gain and share plus any fractions of the first `count` items. */
  solve(baseGain: number, baseShare: number, count: number): number {
    const { goal, gains, shares, ratios, order } = this;
    let gain = baseGain;
    let share = baseShare;
    let low = 0;
    let high = 0;
    let rejected = 0;
    // The rate only rises as items are taken.
    const leastRate = goal.breakEvenRate(gain, share);
    for (let item = 0; item < count; item++) {
      if (gains[item] <= 0) continue;
      if (shares[item] === 0) gain += gains[item];
      else if (gains[item] >= leastRate * shares[item]) {
        ratios[item] = gains[item] / shares[item];
        order[high++] = item;
      }
    }
    while (low < high) {
      const pivot = ratios[order[(low + high) >> 1]];
      let better = low;
      let worse = high;
      let betterGain = gain;
      let betterShare = share;
      let tiedGain = 0;
      let tiedShare = 0;
      for (let k = low; k < worse; ) {
        const item = order[k];
        if (ratios[item] > pivot) {
          betterGain += gains[item];
          betterShare += shares[item];
          order[k++] = order[better];
          order[better++] = item;
        } else if (ratios[item] < pivot) {
          order[k] = order[--worse];
          order[worse] = item;
        } else {
          tiedGain += gains[item];
          tiedShare += shares[item];
          k++;
        }
      }
      const step = goal.step(betterGain, betterShare, pivot);
      if (step <= 0) {
        high = better;
        rejected = pivot;
      } else if (step < tiedShare) {
        this.rate = pivot;
        return goal.scoreAfter(betterGain, betterShare, pivot, step);
      } else {
        gain = betterGain + tiedGain;
        share = Math.min(betterShare + tiedShare, goal.room);
        low = worse;
      }
    }
    this.rate = Math.max(rejected, goal.breakEvenRate(gain, share));
    return goal.score(gain, share);
  }

  /** What taking an item adds to gain − rate·share. */
  profit(item: number): number {
    return this.gains[item] - this.rate * this.shares[item];
  }

  /** How much profit a team can forgo and still beat `cutoff`. An item that loses more than this is in no such team. */
  slack(baseGain: number, baseShare: number, count: number, cutoff: number): number {
    let [earned, terms] = [0, 0];
    for (let item = 0; item < count; item++) {
      const profit = this.profit(item);
      if (profit <= 0) continue;
      earned += profit;
      terms++;
    }
    const spent = this.rate * baseShare;
    const error = sumError(terms) * (Math.abs(baseGain) + spent + earned);
    return baseGain - spent + earned + error - this.goal.threshold(cutoff, this.rate);
  }
}
