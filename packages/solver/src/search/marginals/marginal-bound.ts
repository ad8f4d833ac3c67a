import type { Box } from '../../formula/enclosure.js';
import { BOUND_ERROR, INPUT_ERROR } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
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
/** The first numbers of a tuning; then come the rules' prices, and a likelihood and a profit for each agent. */
const [RATE, WEIGHT, CONSTANT, MEAN_RATE, HEADER] = [0, 1, 2, 3, 4];

export class MarginalBound {
  /** All that a subtree hands on to its own subtrees, for which its averaged inequality holds too. */
  readonly tuning: Float64Array;
  /** By agent: how far the relaxation hires them. */
  readonly likelihoods: Float64Array;
  private readonly profits: Float64Array;
  private readonly rulePrices: Float64Array;
  private readonly point: Float64Array;
  /** By agent: their price, and the marginal at which it is reached. */
  private readonly prices: Float64Array;
  private readonly assumed: Float64Array;
  private readonly latest: Float64Array;

  constructor(
    private readonly search: Search,
    private readonly surrogate: Surrogate,
  ) {
    const [{ length }, rules] = [search.costs, search.rules.list.length];
    this.tuning = new Float64Array(HEADER + rules + 2 * length);
    this.rulePrices = this.tuning.subarray(HEADER, HEADER + rules);
    this.likelihoods = this.tuning.subarray(HEADER + rules, HEADER + rules + length);
    this.profits = this.tuning.subarray(HEADER + rules + length);
    [this.prices, this.assumed, this.latest] = Array.from({ length: 3 }, () => new Float64Array(length));
    this.point = new Float64Array(surrogate.slopes.length);
    this.tuning[CONSTANT] = Infinity;
  }

  /** `ceilings` holds each agent's most marginal, and the surrogate's enclosure is set to `box`. It also rules agents out. */
  bound(subtree: Subtree, box: Box, ceilings: Float64Array, most: number): number {
    const { search, tuning, surrogate } = this;
    const { goal } = search;
    const agents = [...subtree.members, ...subtree.undecided.subarray(0, subtree.count)];
    const isFirst = tuning[CONSTANT] === Infinity;
    if (isFirst) this.start(agents, most);
    for (const member of subtree.members) this.likelihoods[member] = 1;

    let bound = most;
    for (
      let round = 0;
      round < (isFirst ? ROOT_ROUNDS : ROUNDS) && !(isFirst && round > 0 && search.clock.expired());
      round++
    ) {
      surrogate.prepare(tuning[WEIGHT], box);
      this.priceAgents(agents, ceilings);
      search.meter.spend(surrogate.steps.prepare + STEPS_PER_ROUND * surrogate.steps.plane);
      for (let step = 0; step < STEPS_PER_ROUND; step++) {
        const count = round * STEPS_PER_ROUND + step;
        this.step(agents, subtree.members.length, isFirst ? 3 / (count + 12) : GAIN);
      }
      const linear = this.linear(subtree);
      const slack = linear - goal.threshold(search.cutoff, tuning[MEAN_RATE]);
      if (slack < 0) return -Infinity;
      bound = tighter(bound, goal.cappedCeiling(linear, tuning[MEAN_RATE], most));
      this.adapt(agents, bound, isFirst ? 0.6 / Math.sqrt(1 + round / 3) : 0.15);
    }
    const slack = this.linear(subtree) - goal.threshold(search.cutoff, tuning[MEAN_RATE]);
    for (let k = subtree.count - 1; k >= 0; k--)
      if (this.profits[subtree.undecided[k]] < -slack) subtree.decide(subtree.undecided[k]);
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

  private priceAgents(agents: number[], ceilings: Float64Array): void {
    const { costs, goal } = this.search;
    const [rate, weight] = [this.tuning[RATE], this.tuning[WEIGHT]];
    for (const agent of agents) {
      const cost = costs[agent];
      const marginal = cost && Math.min(ceilings[agent], Math.sqrt(rate / weight) * Math.sqrt(cost));
      // Any lower price is valid too, and a huge one would swamp the average.
      const price = cost && Math.min(rate * (cost / marginal) + weight * marginal, 4 * rate * Math.max(1, goal.room));
      this.assumed[agent] = marginal;
      this.prices[agent] = (price + goal.costWeight * cost) * (1 - BOUND_ERROR);
    }
  }

  /** The first `members` of the agents are in every team. */
  private step(agents: number[], members: number, gain: number): void {
    const { surrogate, point, likelihoods, profits, latest, tuning, rulePrices } = this;
    const { enclosure, slopes } = surrogate;
    const { rules } = this.search;
    const { list } = rules;
    point.fill(0);
    for (const agent of agents) {
      const { sums, weights } = enclosure.routeOf(agent);
      for (let k = 0; k < sums.length; k++) point[sums[k]] += likelihoods[agent] * weights[k];
    }
    for (let k = 0; k < point.length; k++)
      point[k] = Math.max(enclosure.ranges.low[k], Math.min(enclosure.ranges.high[k], point[k]));
    surrogate.planeAt(point);

    let constant = surrogate.height;
    for (const [row, price] of rulePrices.entries()) {
      const refund = price * (price > 0 ? list[row].most : list[row].least);
      constant += refund + BOUND_ERROR * Math.abs(refund);
    }
    let [check, entries] = [constant, 0];
    for (const agent of agents) {
      const { sums, weights } = enclosure.routeOf(agent);
      let profit = -this.prices[agent];
      let size = 0;
      for (let k = 0; k < sums.length; k++) {
        profit += slopes[sums[k]] * weights[k];
        size += Math.abs(slopes[sums[k]] * weights[k]);
      }
      for (let row = 0; row < list.length; row++) {
        const charge = rulePrices[row] * rules.weightOf(agent, row);
        profit -= charge;
        size += Math.abs(charge);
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
    for (let k = 0; k < agents.length; k++) {
      const agent = agents[k];
      profits[agent] = mixed(profits[agent], latest[agent]);
      if (k >= members)
        likelihoods[agent] += gain * (Number(latest[agent] + 2 * profits[agent] > 0) - likelihoods[agent]);
    }
  }

  private linear({ members, undecided, count }: Subtree): number {
    const { profits } = this;
    let [total, size] = [this.tuning[CONSTANT], Math.abs(this.tuning[CONSTANT])];
    for (let k = -members.length; k < count; k++) {
      const profit = k < 0 ? profits[members[~k]] : Math.max(0, profits[undecided[k]]);
      total += profit;
      size += Math.abs(profit);
    }
    return total + BOUND_ERROR * size;
  }

  /** Moves the rates and the rules' prices towards those at which the bound is lowest. Any values would be valid. */
  private adapt(agents: number[], bound: number, gain: number): void {
    const { tuning, likelihoods, assumed, rulePrices } = this;
    const { goal, costs, rules } = this.search;
    let [share, marginals, size] = [0, 0, 1];
    const held = new Float64Array(rulePrices.length);
    for (const agent of agents) {
      share += costs[agent] && likelihoods[agent] * Math.min(1, costs[agent] / assumed[agent]);
      marginals += likelihoods[agent] * assumed[agent];
      size += likelihoods[agent];
      for (let row = 0; row < held.length; row++) held[row] += likelihoods[agent] * rules.weightOf(agent, row);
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
    for (const [row, { least, most, unit }] of rules.list.entries()) {
      const price = rulePrices[row];
      const excess =
        held[row] -
        (price > 0 || (price === 0 && held[row] > most) ? most : price < 0 || held[row] < least ? least : held[row]);
      const moved =
        price +
        (gain * Math.max(0, bound) * Math.max(-1, Math.min(1, excess / (unit + Math.abs(held[row]))))) / (size * unit);
      rulePrices[row] = moved * price < 0 ? 0 : moved;
    }
  }
}
