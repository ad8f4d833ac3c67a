import { tighter } from '../../pricing/goal.js';
import { Relaxation } from '../core/relaxation.js';
import type { Search } from '../core/search.js';
import { SubmodularBounder } from '../core/submodular-bounder.js';
import type { Subtree } from '../core/subtree.js';
import { DOUBT, type Ranking, type TopStack } from './top-stack.js';

/*
 * For any level θ ≥ 0, the sum of the k largest values is at most kθ + Σ (v − θ)⁺. A level for each ranking so makes the
 * reward additive. Diminishing returns alone put the level at the members' k-th value, which is far too low while they are few.
 * Here each level goes, in turn, to where it leaves the least bound at the present rate of reward for share.
 */

const SWEEPS = 2;

export class TopBounder extends SubmodularBounder {
  private readonly relaxation: Relaxation;
  private readonly levels: Float64Array;
  /** By undecided agent: their least share, and what they add above the levels less the price of that share. */
  private readonly shares: Float64Array;
  private readonly profits: Float64Array;
  private readonly best: Float64Array;
  private readonly rounding: number;
  private favourite = -1;

  constructor(
    search: Search,
    private readonly stack: TopStack,
  ) {
    super(
      search,
      stack,
      stack.own.every((value) => value >= 0),
    );
    const { length } = search.costs;
    this.relaxation = new Relaxation(search.goal, length);
    this.levels = new Float64Array(stack.rankings.length);
    [this.shares, this.profits] = [new Float64Array(length), new Float64Array(length)];
    this.best = new Float64Array(stack.rankings.reduce((most, { k }) => Math.max(most, k), 0));
    this.rounding = DOUBT + 2 * Number.EPSILON * (length + stack.rankings.length);
  }

  protected override relax(subtree: Subtree): number {
    const { search, totals, relaxation, shares, profits } = this;
    const { goal, costs, cutoff } = search;
    const plain = super.relax(subtree);
    this.favourite = -1;
    if (plain <= cutoff || subtree.count === 0) return plain;
    const { undecided, count } = subtree;
    search.meter.spend(20 + count * (4 + 6 * this.stack.steps));

    const rate = Math.max(relaxation.rate, goal.breakEvenRate(cutoff / (1 - totals.share), totals.share)) || 0;
    for (let k = 0; k < count; k++) {
      const agent = undecided[k];
      shares[agent] = Math.max(goal.shareOf(costs[agent], this.marginals[agent]), goal.equalPay ? totals.level : 0);
    }
    this.measure(subtree, goal.costWeight, rate);
    for (let sweep = 0; sweep < SWEEPS; sweep++)
      this.stack.rankings.forEach((ranking, index) => {
        this.relevel(subtree, ranking, index);
      });

    const gain = goal.gain(this.measure(subtree, 0, 0), totals.cost);
    for (let k = 0; k < count; k++) {
      relaxation.gains[k] = goal.gain(profits[undecided[k]], costs[undecided[k]]);
      relaxation.shares[k] = shares[undecided[k]];
    }
    const bound = tighter(plain, relaxation.solve(gain, totals.share, count));
    if (bound <= cutoff) return bound;
    const slack = relaxation.slack(gain, totals.share, count, cutoff);
    let most = -Infinity;
    for (let k = count - 1; k >= 0; k--) {
      const profit = relaxation.profit(k);
      if (profit < -slack) subtree.decide(undecided[k]);
      else if (profit >= most) [most, this.favourite] = [profit, undecided[k]];
    }
    return bound;
  }

  override choose(subtree: Subtree): number {
    return subtree.isUndecided(this.favourite) ? this.favourite : super.choose(subtree);
  }

  /** Sets the profits at the present levels, and returns the members' part of the bound. None is too low. */
  private measure(subtree: Subtree, costWeight: number, rate: number): number {
    const { stack, profits, levels, rounding } = this;
    const { undecided, count } = subtree;
    for (let k = 0; k < count; k++) profits[undecided[k]] = 0;
    let base = 0;
    for (const [index, { k, agents, values, held }] of stack.rankings.entries()) {
      const level = Math.max(levels[index], held[k - 1]);
      levels[index] = level;
      for (let place = 0; place < k; place++) base += Math.max(level, held[place]);
      for (let at = 0; at < values.length && values[at] > level; at++) profits[agents[at]] += values[at] - level;
    }
    // The values themselves are rounded, which shows in the k that count and so in `base` and the profits.
    for (let k = 0; k < count; k++) {
      const agent = undecided[k];
      const price = costWeight * this.search.costs[agent] + rate * this.shares[agent];
      profits[agent] += rounding * profits[agent] + stack.own[agent] - price;
    }
    return stack.outsideValue + base + rounding * base;
  }

  /** The best level is the k-th highest of the values, each less what the agent's other gains leave of their price. */
  private relevel(subtree: Subtree, { k, agents, values, held }: Ranking, index: number): void {
    const { best, profits } = this;
    const before = this.levels[index];
    for (let place = 0; place < k; place++) best[place] = held[place];
    for (let at = 0; at < values.length && values[at] > best[k - 1]; at++) {
      if (!subtree.isUndecided(agents[at])) continue;
      const net = values[at] + Math.min(0, profits[agents[at]] - Math.max(0, values[at] - before));
      if (!(net > best[k - 1])) continue;
      let place = k - 1;
      for (; place > 0 && best[place - 1] < net; place--) best[place] = best[place - 1];
      best[place] = net;
    }
    const level = best[k - 1];
    for (let at = 0; at < values.length && values[at] > Math.min(level, before); at++)
      profits[agents[at]] += Math.max(0, values[at] - level) - Math.max(0, values[at] - before);
    this.levels[index] = level;
  }
}
