import type { Box } from '../../formula/enclosure.js';
import { BOUND_ERROR, INPUT_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
import { RuledChoice } from '../core/ruled-choice.js';
import type { Search } from '../core/search.js';
import type { Subtree } from '../core/subtree.js';
import type { Surrogate } from './surrogate.js';

/*
 * A bound that sees what incentives cost a large team. A member's share c/m is large when their marginal m is small, and
 * the marginals sum to M, which the formula bounds. For any rates λ and τ,
 *
 *   f − λ·Σ c/m  ≤  (f + τ·M) − Σ price,   where price = min over m of λ·c/m + τ·m.
 *
 * With no limit on m that is 2√(λτc), and the best τ gives Σα ≥ (Σ √c)² / M: the paper's Lemma 3.3, where M ≤ f. A plane above
 * f + τ·M leaves a profit for each agent. Frank-Wolfe steps move the point at which the plane is taken, and the planes are
 * averaged, as any average of valid bounds is valid.
 */

const [ROOT_ROUNDS, ROUNDS, STEPS_PER_ROUND] = [60, 2, 5];
/** Below the root, a step goes this part of the way. */
const GAIN = 0.07;
/** The first numbers of a tuning; then come a likelihood and a profit for each agent. */
const [RATE, WEIGHT, CONSTANT, MEAN_RATE, HEADER] = [0, 1, 2, 3, 4];

export class MarginalBound {
  /** All that a subtree hands on to its own subtrees, for which its averaged inequality holds too. */
  readonly tuning: Float64Array;
  /** By agent: how far the relaxation hires them. */
  readonly likelihoods: Float64Array;
  private readonly profits: Float64Array;
  private readonly choice: RuledChoice;
  private readonly point: Float64Array;
  /** By agent: their price, and the share at which it is reached. */
  private readonly prices: Float64Array;
  private readonly assumed: Float64Array;
  private readonly latest: Float64Array;

  constructor(
    private readonly search: Search,
    private readonly surrogate: Surrogate,
  ) {
    const { length } = search.costs;
    this.tuning = new Float64Array(HEADER + 2 * length);
    this.likelihoods = this.tuning.subarray(HEADER, HEADER + length);
    this.profits = this.tuning.subarray(HEADER + length);
    this.choice = new RuledChoice(search);
    [this.prices, this.assumed, this.latest] = Array.from({ length: 3 }, () => new Float64Array(length));
    this.point = new Float64Array(surrogate.slopes.length);
    this.tuning[CONSTANT] = Infinity;
  }

  /** `ceilings` holds each agent's most marginal, nobody is paid below `level`, and the surrogate's enclosure is set to `box`. It also rules agents out. */
  bound(subtree: Subtree, box: Box, ceilings: Float64Array, most: number, level: number): number {
    const { search, tuning, surrogate } = this;
    const { goal } = search;
    const agents = [...subtree.members, ...subtree.undecided.subarray(0, subtree.count)];
    const isFirst = tuning[CONSTANT] === Infinity;
    if (isFirst) this.start(agents, most);
    for (const member of subtree.members) this.likelihoods[member] = 1;

    let bound = most;
    this.choice.load(subtree);
    for (
      let round = 0;
      round < (isFirst ? ROOT_ROUNDS : ROUNDS) && !(isFirst && round > 0 && search.clock.expired());
      round++
    ) {
      surrogate.prepare(tuning[WEIGHT], box);
      this.priceAgents(agents, ceilings, level);
      search.meter.spend(surrogate.steps.prepare + STEPS_PER_ROUND * surrogate.steps.plane);
      for (let step = 0; step < STEPS_PER_ROUND; step++) {
        const count = round * STEPS_PER_ROUND + step;
        this.step(agents, subtree, isFirst ? 3 / (count + 12) : GAIN);
      }
      const linear = this.linear(subtree);
      const slack = linear - goal.threshold(search.cutoff, tuning[MEAN_RATE]);
      if (slack < 0) return -Infinity;
      bound = tighter(bound, goal.cappedCeiling(linear, tuning[MEAN_RATE], most));
      this.adapt(agents, bound, isFirst ? 0.6 / Math.sqrt(1 + round / 3) : 0.15);
    }
    const slack = this.linear(subtree) - goal.threshold(search.cutoff, tuning[MEAN_RATE]);
    for (let k = subtree.count - 1; k >= 0; k--)
      if (this.choice.reduced[k] < -slack) subtree.decide(subtree.undecided[k]);
    return bound;
  }

  private start(agents: number[], most: number): void {
    const { goal, value, best } = this.search;
    const scale = value > 0 ? value : most / 2;
    this.tuning[RATE] = Math.max(1e-100, goal.isUtility ? 2 * scale : (0.3 * scale) / Math.max(goal.room, 1e-9));
    this.tuning[WEIGHT] = this.surrogate.mostMarginals < Infinity ? 0.2 : 0;
    for (const agent of agents) this.likelihoods[agent] = (0.5 * (best.team.length + 1)) / (agents.length + 1);
    for (const member of best.team) this.likelihoods[member] = Math.min(1, this.likelihoods[member] + 0.5);
  }

  /** A share α stands for the marginal c/α, since no member is paid less than they need. */
  private priceAgents(agents: number[], ceilings: Float64Array, level: number): void {
    const { costs, goal, levels } = this.search;
    const [rate, weight] = [this.tuning[RATE], this.tuning[WEIGHT]];
    for (const agent of agents) {
      const cost = costs[agent];
      const priceAt = (share: number) => rate * share + (cost && (weight * cost) / share);
      const least = Math.max(goal.shareOf(cost, ceilings[agent]), level);
      // The price is convex in the share, so of those that may be paid, the best is next to its lowest point.
      let share = Math.max(least, Math.min(levels.most, Math.sqrt(weight / rate) * Math.sqrt(cost)));
      if (goal.bends && share > least) {
        const [below, above] = [Math.max(least, goal.paidBelow(share)), goal.paid(share)];
        share = priceAt(above) < priceAt(below) ? above : below;
      }
      // Any lower price is valid too, and a huge one would swamp the average.
      const price = Math.min(priceAt(share), 4 * rate * Math.max(1, goal.room));
      this.assumed[agent] = share;
      this.prices[agent] = (price + this.search.chargeOf(agent)) * (1 - (goal.bends ? 4 * TOTAL_ERROR : BOUND_ERROR));
    }
  }

  private step(agents: number[], { undecided, count }: Subtree, gain: number): void {
    const { surrogate, point, likelihoods, profits, latest, tuning, choice } = this;
    const { enclosure, slopes } = surrogate;
    point.fill(0);
    for (const agent of agents) {
      const { sums, weights } = enclosure.routeOf(agent);
      for (let k = 0; k < sums.length; k++) point[sums[k]] += likelihoods[agent] * weights[k];
    }
    for (let k = 0; k < point.length; k++)
      point[k] = Math.max(enclosure.ranges.low[k], Math.min(enclosure.ranges.high[k], point[k]));
    surrogate.planeAt(point);

    const constant = surrogate.height;
    let [check, entries] = [constant, 0];
    for (const agent of agents) {
      const { sums, weights } = enclosure.routeOf(agent);
      let profit = -this.prices[agent];
      let size = 0;
      for (let k = 0; k < sums.length; k++) {
        profit += slopes[sums[k]] * weights[k];
        size += Math.abs(slopes[sums[k]] * weights[k]);
      }
      latest[agent] = profit + BOUND_ERROR * size;
      check += latest[agent];
      entries += 3 + sums.length / 2;
    }
    this.search.meter.spend(entries);
    if (!Number.isFinite(check)) return;
    const part = tuning[CONSTANT] === Infinity ? 1 : gain;
    const mixed = (old: number, fresh: number) =>
      part === 1 ? fresh : old + part * (fresh - old) + INPUT_ERROR * (Math.abs(old) + Math.abs(fresh));
    tuning[CONSTANT] = mixed(tuning[CONSTANT], constant + BOUND_ERROR * Math.abs(constant));
    tuning[MEAN_RATE] = mixed(tuning[MEAN_RATE], tuning[RATE]);
    for (const agent of agents) profits[agent] = mixed(profits[agent], latest[agent]);
    for (let k = 0; k < count; k++) choice.profits[k] = latest[undecided[k]] + 2 * profits[undecided[k]];
    choice.solve();
    for (let k = 0; k < count; k++) likelihoods[undecided[k]] += gain * (choice.values[k] - likelihoods[undecided[k]]);
  }

  private linear({ members, undecided, count }: Subtree): number {
    const { profits, choice } = this;
    let [total, size] = [this.tuning[CONSTANT], Math.abs(this.tuning[CONSTANT])];
    for (const member of members) {
      total += profits[member];
      size += Math.abs(profits[member]);
    }
    for (let k = 0; k < count; k++) choice.profits[k] = profits[undecided[k]];
    return total + choice.solve() + BOUND_ERROR * size;
  }

  /** Moves the rates towards those at which the bound is lowest. Any values would be valid. */
  private adapt(agents: number[], bound: number, gain: number): void {
    const { tuning, likelihoods, assumed } = this;
    const { goal, costs } = this.search;
    let [share, marginals] = [0, 0];
    for (const agent of agents) {
      share += likelihoods[agent] * Math.min(1, assumed[agent]);
      marginals += costs[agent] && (likelihoods[agent] * costs[agent]) / assumed[agent];
    }
    const towards = (ratio: number) => Math.exp(gain * Math.max(-1, Math.min(1, Math.log(ratio) || 0)));
    const wanted = goal.bestShare(Math.max(0, bound), tuning[RATE]);
    tuning[RATE] = Math.max(
      1e-100,
      Math.min(1e120, tuning[RATE] * towards((share + 0.02 * goal.room) / (wanted + 0.02 * goal.room))),
    );
    if (tuning[WEIGHT] > 0)
      tuning[WEIGHT] = Math.max(
        1e-4,
        Math.min(100, tuning[WEIGHT] * towards(marginals / Math.max(this.surrogate.marginals, 1e-300))),
      );
  }
}
