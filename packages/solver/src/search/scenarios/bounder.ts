import { MAX_MAGNITUDE, type Scenarios, type Team } from '../../model/instance.js';
import { chancesOf } from '../../model/scenarios.js';
import { toNumber } from '../../numbers/real.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { shareOf, tighter } from '../../pricing/goal.js';
import { AdditiveBound } from '../core/additive-bound.js';
import type { Bounder } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import type { Search } from '../core/search.js';
import type { TeamStack } from '../core/submodular-bounder.js';
import type { Subtree } from '../core/subtree.js';
import { View } from '../core/view.js';

/** Steps towards the worst mixture, at the root and at any other node. */
const [ROOT_ROUNDS, ROUNDS] = [60, 4];
/** Stands in for a marginal of 0, by which no need can be multiplied. */
const LEAST_CEILING = 1e-150;

/**
 * For rewards whose marginals only fall. Each scenario puts a floor under every need, and a mixture of them caps the reward:
 * by their chances, or for the worst case by any weights at all. What is left is the additive bound.
 */
export class ScenarioBounder implements Bounder {
  /** Its cost for an agent is their need times their ceiling, and so changes from node to node. */
  private readonly view: View;
  private readonly additive: AdditiveBound;
  private readonly totals: MemberTotals;
  /** By scenario, then by agent. */
  private readonly marginals: Float64Array[];
  private readonly needs: Float64Array;
  private readonly ceilings: Float64Array;
  private weights: Float64Array;
  private isTuned = false;
  private favourite = -1;

  constructor(
    private readonly search: Search,
    private readonly scenarios: Scenarios,
    private readonly stacks: TeamStack[],
    readonly speaksOf?: (team: Team) => boolean,
  ) {
    const { costs } = search.instance;
    const { length } = costs.floats;
    this.view = new View(search, { reduction: undefined, costs: { ...costs, floats: costs.floats.slice() } });
    this.view.charges = new Float64Array(length);
    this.additive = new AdditiveBound(this.view, length, false);
    this.totals = new MemberTotals(this.view);
    this.marginals = stacks.map(() => new Float64Array(length));
    [this.needs, this.ceilings] = [new Float64Array(length), new Float64Array(length)];
    this.weights = Float64Array.from(chancesOf(scenarios), (chance) =>
      scenarios.isWorst ? 1 / stacks.length : toNumber(chance),
    );
  }

  push(agent: number): void {
    for (const stack of this.stacks) stack.push(agent);
  }

  pop(agent: number): void {
    for (const stack of this.stacks) stack.pop(agent);
  }

  tuning(): Float64Array | undefined {
    return this.scenarios.isWorst ? this.weights : undefined;
  }

  retune(_: Subtree, tuning: Float64Array): void {
    this.weights = tuning;
  }

  choose(subtree: Subtree): number {
    return subtree.isUndecided(this.favourite) ? this.favourite : subtree.undecided[0];
  }

  bound(subtree: Subtree): number {
    const { search, scenarios, totals } = this;
    this.measure(subtree);
    this.mix(subtree, this.weights);
    const gain = scenarios.isWorst ? Math.min(...this.gainsOf(subtree.members, [])) : totals.gain;
    const score = search.goal.score(gain, totals.share);
    const bound = this.relax(subtree);
    if (!(score > search.cutoff)) return bound;
    // While the subtree stays open the same members come up again, so their exact price can wait.
    const members = [...subtree.members];
    if (subtree.count > 0 && bound > search.cutoff) search.suggest(score, () => members);
    else search.offer(members);
    return bound;
  }

  private relax(subtree: Subtree): number {
    const { search, scenarios, totals } = this;
    const rounds = !scenarios.isWorst ? 1 : this.isTuned ? ROUNDS : ROOT_ROUNDS;
    this.isTuned = true;
    let [least, weights] = [Infinity, this.weights];
    for (let round = 1; ; round++) {
      const bound = this.additive.bound(subtree, totals, this.ceilings);
      if (bound < least) [least, this.weights, this.favourite] = [bound, weights, this.additive.favourite];
      if (round === rounds || least <= search.cutoff) return least;
      weights = this.stepFrom(weights, subtree, bound, round);
      this.mix(subtree, weights);
    }
  }

  private measure({ members, undecided, count }: Subtree): void {
    const { search, needs, stacks } = this;
    const { length } = members;
    search.meter.spend((length + count) * stacks.length * (stacks[0].steps + 1));
    for (let k = 0; k < length + count; k++) {
      const agent = k < length ? members[k] : undecided[k - length];
      let need = 0;
      for (let at = 0; at < stacks.length; at++) {
        const marginal = tighter(MAX_MAGNITUDE, k < length ? stacks[at].marginal(agent) : stacks[at].gain(agent));
        this.marginals[at][agent] = marginal;
        need = Math.max(need, shareOf(this.scenarios.list[at].costs.floats[agent], marginal));
      }
      needs[agent] = need * search.goal.scale * (1 - BOUND_ERROR);
    }
  }

  private mix({ members, undecided, count }: Subtree, weights: Float64Array): void {
    const { view, ceilings, marginals, stacks } = this;
    const { list } = this.scenarios;
    const { length } = members;
    view.meter.spend(((length + count) * stacks.length) / 4);
    for (let k = 0; k < length + count; k++) {
      const agent = k < length ? members[k] : undecided[k - length];
      let [ceiling, charge] = [0, 0];
      for (let at = 0; at < weights.length; at++) {
        ceiling += weights[at] * Math.max(0, marginals[at][agent]);
        if (view.goal.isWelfare) charge += weights[at] * list[at].costs.floats[agent];
      }
      ceilings[agent] = ceiling * (1 + BOUND_ERROR) + LEAST_CEILING;
      view.costs[agent] = this.needs[agent] * ceilings[agent];
      (view.charges as Float64Array)[agent] = charge * (1 - BOUND_ERROR);
    }
    const reward = stacks.reduce((total, { value }, at) => total + weights[at] * tighter(MAX_MAGNITUDE, value), 0);
    this.totals.measure(members, reward * (1 + BOUND_ERROR), ceilings);
  }

  /** By scenario, the most that the members gain with these others. */
  private gainsOf(members: Team, others: Team): number[] {
    const { goal } = this.search;
    return this.stacks.map(({ value }, at) => {
      const { floats } = this.scenarios.list[at].costs;
      const cost = goal.isWelfare ? [...members, ...others].reduce((total, agent) => total + floats[agent], 0) : 0;
      const reward = others.reduce((total, agent) => total + this.marginals[at][agent], value);
      return goal.gain(tighter(MAX_MAGNITUDE, reward), goal.scale * cost);
    });
  }

  /** Moves weight to the scenarios in which the bound's own team does worst, by Polyak's step. */
  private stepFrom(weights: Float64Array, subtree: Subtree, bound: number, round: number): Float64Array {
    const { view, ceilings, needs, additive } = this;
    const likely = Array.from(subtree.undecided.subarray(0, subtree.count)).filter(
      (agent) => ceilings[agent] - view.chargeOf(agent) > additive.rate * view.goal.paid(needs[agent]),
    );
    const gains = this.gainsOf(subtree.members, likely);
    const mean = gains.reduce((total, gain, at) => total + weights[at] * gain, 0);
    const slopes = gains.map((gain) => (gain - mean) / Math.abs(mean));
    const spread = slopes.reduce((total, slope, at) => total + (weights[at] + 0.01) * slope * slope, 0);
    const wanted = Math.min(1.5 * (1 - Math.max(0, view.cutoff) / bound), Math.sqrt(spread / round));
    const moved = weights.map((weight, at) => (weight + 1e-4) * Math.exp((-slopes[at] * wanted) / spread));
    const total = moved.reduce((a, b) => a + b);
    return total > 0 && total < Infinity ? moved.map((weight) => weight / total) : weights;
  }
}
