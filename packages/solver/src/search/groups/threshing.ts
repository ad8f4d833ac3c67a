import { BOUND_ERROR } from '../../numbers/rounding.js';
import type { Meter } from '../core/meter.js';

/** One call lists the sets that differ from the greedy one by about as much as this many of the closest items do. */
const CLOSE_ITEMS = 6;
const MAX_VISITS = 200_000;
const MAX_FOUND = 3000;
const GROWTH = 1.4;

/**
 * The sets of some items whose total weight lies in a range, from the cheapest up. At the rate μ of the fractional
 * knapsack, a set's price is `leastPrice`, plus μ for each unit above the range's start, plus |price − μ·weight| for each
 * item on which it differs from the greedy set. So a set below some price differs in few items.
 */
export class Threshing {
  /** Infinite if no set reaches the range. */
  readonly leastPrice: number;
  private readonly rate: number;
  /** Those with a finite price. */
  private readonly items: number[];
  private isOrdered = false;

  constructor(
    private readonly weights: number[],
    readonly prices: number[],
    private readonly low: number,
    private readonly high: number,
  ) {
    const items = [...prices.keys()].filter((item) => prices[item] < Infinity);
    items.sort((a, b) => prices[a] / weights[a] - prices[b] / weights[b] || 0);
    let [missing, rate] = [low * (1 - BOUND_ERROR), 0];
    for (const item of items) {
      if (missing <= 0) break;
      missing -= weights[item];
      rate = prices[item] / weights[item];
    }
    this.rate = rate;
    const saved = items.reduce((total, item) => total + Math.max(0, -this.reduced(item)), 0);
    this.leastPrice =
      missing > 0 ? Infinity : Math.max(0, rate * low - saved - BOUND_ERROR * (rate * low + saved)) || 0;
    this.items = items;
  }

  /** The least price of a set in the range, at other prices. */
  leastOf(prices: number[]): number {
    return new Threshing(this.weights, prices, this.low, this.high).leastPrice;
  }

  /** At least what any set in the range holds of some amounts that are not negative: a fractional knapsack. */
  mostOf(amounts: number[]): number {
    const { weights } = this;
    const items = [...amounts.keys()].filter((item) => amounts[item] > 0);
    let [total, room] = [0, this.high];
    for (const item of items.sort((a, b) => amounts[b] / weights[b] - amounts[a] / weights[a] || 0)) {
      total += amounts[item] * Math.max(0, Math.min(1, (room + BOUND_ERROR * this.high) / weights[item]));
      room -= weights[item];
    }
    return total * (1 + BOUND_ERROR);
  }

  /** Whether the range's width adds less to the price than differing on the closest items does. */
  get isThin(): boolean {
    return this.rate > 0 && this.rate * (this.high - this.low) <= this.stride;
  }

  /** The sets from the price `floor` up to a new floor, which is infinite once none is left. Undefined if too many tie. */
  cheapest(floor: number, meter: Meter): { teams: { items: number[]; total: number }[]; floor: number } | undefined {
    const { leastPrice, prices, order } = this;
    const dearest = order.reduce((total, item) => total + prices[item], 0);
    const start = Math.max(floor, leastPrice);
    for (
      let rise = Math.max((GROWTH - 1) * (start - leastPrice), this.stride, 1e-4 * dearest), tries = 0;
      tries < 4;
      tries++
    ) {
      const ceiling = start + rise > dearest || rise === 0 ? Infinity : start + rise;
      const teams = this.between(floor, ceiling, meter);
      if (teams) return { teams, floor: ceiling };
      rise /= 3;
    }
    return undefined;
  }

  /** The items, by how little it costs to differ on them. */
  private get order(): number[] {
    if (!this.isOrdered) this.items.sort((a, b) => Math.abs(this.reduced(a)) - Math.abs(this.reduced(b)));
    this.isOrdered = true;
    return this.items;
  }

  private get stride(): number {
    const item = this.order[Math.min(CLOSE_ITEMS, this.order.length - 1)];
    return item === undefined ? 0 : Math.abs(this.reduced(item));
  }

  private reduced(item: number): number {
    return this.prices[item] - this.rate * this.weights[item];
  }

  private between(floor: number, ceiling: number, meter: Meter) {
    const { order, weights, prices, low, high } = this;
    const isIn = new Uint8Array(prices.length);
    const losses = order.map((item) => Math.abs(this.reduced(item)));
    let [greedy, whole] = [0, 0];
    for (const item of order) {
      isIn[item] = Number(this.reduced(item) < 0);
      greedy += isIn[item] * weights[item];
      whole += weights[item];
    }
    const teams: { items: number[]; total: number }[] = [];
    let visits = 0;
    const visit = (from: number, allowance: number, estimate: number): boolean => {
      // The running total is rough, so a set near the range is added afresh.
      if (estimate >= low - 1e-9 * whole && estimate <= high + 1e-9 * whole) {
        const items = order.filter((item) => isIn[item]);
        const [total, price] = [weights, prices].map((amounts) => items.reduce((sum, item) => sum + amounts[item], 0));
        if (total >= low && total <= high && price >= floor && price < ceiling) teams.push({ items, total });
        meter.spend(order.length);
      }
      if (++visits > MAX_VISITS || teams.length > MAX_FOUND) return false;
      for (let k = from; k < order.length && !(losses[k] > allowance); k++) {
        const item = order[k];
        isIn[item] ^= 1;
        const isComplete = visit(
          k + 1,
          allowance - losses[k],
          estimate + (isIn[item] ? weights[item] : -weights[item]),
        );
        isIn[item] ^= 1;
        if (!isComplete) return false;
      }
      return true;
    };
    const isComplete = visit(0, ceiling * (1 + 1e-9) - this.leastPrice + 1e-9 * this.rate * high, greedy);
    meter.spend(2 * visits);
    return isComplete ? teams : undefined;
  }
}
