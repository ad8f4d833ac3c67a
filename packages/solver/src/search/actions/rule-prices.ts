import type { Team } from '../../model/instance.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import type { Search } from '../core/search.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const STEPS = 30;

/**
 * Lagrange multipliers for the hiring rules. Each unit of a hire's weight is charged the rule's price, and the rule's quota is paid
 * back at that price. A team that meets the rule loses nothing by this, so a bound on the charged gains holds for it.
 */
export class RulePrices {
  /** By rule. A positive price enforces its `most`, and a negative one its `least`. */
  private readonly prices: Float64Array;

  constructor(private readonly search: Search) {
    this.prices = new Float64Array(search.rules.list.length);
  }

  chargeFor(team: Team): number {
    if (this.prices.length === 0) return 0;
    return this.search.rules.tally(team).reduce((total, held, row) => total + this.prices[row] * held, 0);
  }

  /** With room for the rounding of the charges. */
  get refund(): number {
    return this.search.rules.list.reduce((total, { least, most, lowest, highest }, row) => {
      const price = this.prices[row];
      return total + price * (price > 0 ? most : least) + EXPRESSION_ERROR * Math.abs(price) * (highest - lowest);
    }, 0);
  }

  /** Lowers `bound` one price at a time, by golden sections of the prices up to `dearest` for an average hire. */
  tune(bound: () => number, dearest: number): void {
    const { prices, search } = this;
    let tightest = prices.length > 0 ? bound() : -Infinity;
    for (let turn = 0; turn < prices.length * Math.min(3, prices.length) && !search.clock.expired(); turn++) {
      const row = turn % prices.length;
      const { least, most, lowest, highest, unit } = search.rules.list[row];
      let best = prices[row];
      const boundAt = (price: number) => {
        prices[row] = price;
        const value = bound();
        if (value < tightest) [tightest, best] = [value, price];
        return value;
      };
      let [low, high] = [least > lowest ? -dearest / unit : 0, most < highest ? dearest / unit : 0];
      for (let step = 0; step < STEPS && low < high; step++) {
        const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
        if (boundAt(left) <= boundAt(right)) high = right;
        else low = left;
      }
      prices[row] = best;
    }
  }
}
