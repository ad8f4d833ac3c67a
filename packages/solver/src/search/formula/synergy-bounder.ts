import type { Monomial } from '../../formula/monomials.js';
import { BOUND_ERROR, EXPRESSION_ERROR } from '../../numbers/rounding.js';
import type { Bounder } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import { RuledBound } from '../core/ruled-bound.js';
import type { Search } from '../core/search.js';
import type { Subtree } from '../core/subtree.js';

/*
 * For a sum of monomials with positive weights, such as the links inside a team. A member's marginal is the weight of the
 * monomials that they complete. At any estimate m₀ of it, −λc/m ≤ t·m − 2t·m₀ with t = λc/m₀², so a monomial of weight w is
 * worth w(1 + Σt) over its agents, and each agent pays 2t·m₀. Split each monomial's worth among its undecided agents in any
 * way: a team earns no more than the sum of the agents' positive profits. The splits are tuned by levelling the profits,
 * which tends to the minimum cut, and the estimates by how likely each agent's partners are to be hired.
 *
 * Under a guarantee the members must be able to join one by one. A monomial then counts for the last of its agents alone, so
 * Σt becomes the largest t.
 */

const [ROOT_SWEEPS, MIN_SWEEPS, MAX_SWEEPS] = [300, 4, 12];
/** Profits are smoothed over this part of what an average member brings. */
const SMOOTHING = 0.05;
const ESTIMATE_GAIN = 0.3;
const SHARPNESS = 6;
const [OUT, OPEN, IN] = [0, 1, 2];

export class SynergyBounder implements Bounder {
  private readonly constant: number;
  private readonly weights: Float64Array;
  /** Monomial k has the entries from `starts[k]` up to `starts[k + 1]`, each with an agent and their part of its worth. */
  private readonly starts: Int32Array;
  private readonly agents: Int32Array;
  private readonly splits: Float64Array;
  /** The monomials that a team of the subtree can still complete. */
  private readonly live: Int32Array;
  private liveCount = 0;
  /** Under a guarantee, those that the members complete. */
  private readonly complete: number[] | undefined;
  // By agent.
  private readonly states: Uint8Array;
  private readonly ceilings: Float64Array;
  private readonly floors: Float64Array;
  private readonly estimates: Float64Array;
  private readonly expected: Float64Array;
  private readonly slopes: Float64Array;
  private readonly profits: Float64Array;
  private readonly likelihoods: Float64Array;
  private readonly totals: MemberTotals;
  private readonly ruled: RuledBound | undefined;
  private rate = 0;
  private reward = 0;

  constructor(
    private readonly search: Search,
    monomials: Monomial[],
  ) {
    const terms = monomials.filter(({ agents }) => agents.length > 0);
    this.constant = monomials.find(({ agents }) => agents.length === 0)?.weight ?? 0;
    this.weights = Float64Array.from(terms, ({ weight }) => weight * (1 + EXPRESSION_ERROR));
    this.starts = new Int32Array(terms.length + 1);
    for (const [k, { agents }] of terms.entries()) this.starts[k + 1] = this.starts[k] + agents.length;
    this.agents = Int32Array.from(terms.flatMap(({ agents }) => agents));
    this.splits = new Float64Array(this.agents.length).fill(1);
    this.live = new Int32Array(terms.length);
    this.complete = search.features.includes('guarantee') ? [] : undefined;
    const { length } = search.costs;
    this.states = new Uint8Array(length);
    [this.ceilings, this.floors, this.estimates, this.expected, this.slopes, this.profits, this.likelihoods] =
      Array.from({ length: 7 }, () => new Float64Array(length));
    this.estimates.fill(Infinity);
    this.totals = new MemberTotals(search);
    this.ruled = search.rules.list.length > 0 ? new RuledBound(search, length) : undefined;
  }

  push(): void {}

  pop(): void {}

  bound(subtree: Subtree): number {
    const { search, totals, ceilings, floors } = this;
    const { goal, costs } = search;
    const { members, undecided } = subtree;
    let most: number;
    // Ruling an agent out lowers the others' ceilings in turn.
    for (let before = Infinity; ; before = subtree.count) {
      most = this.survey(subtree);
      totals.measure(members, most, ceilings);
      if (!(totals.score > search.cutoff)) return -Infinity;
      if (before === subtree.count) break;
      const count = subtree.count;
      for (let k = count - 1; k >= 0; k--) {
        const needed = goal.shareOf(costs[undecided[k]], ceilings[undecided[k]]);
        const share = goal.equalPay ? Math.max(needed, totals.level) * (members.length + 1) : totals.share + needed;
        if (
          (ceilings[undecided[k]] === 0 && !search.rules.isNeeded[undecided[k]]) ||
          !(goal.score(totals.gain, share) > search.cutoff)
        )
          subtree.decide(undecided[k]);
      }
      if (count === subtree.count) break;
    }
    if (
      search.estimate(
        members,
        this.reward,
        members.map((member) => floors[member]),
      ) > search.cutoff
    )
      search.offer(members);
    const plain = totals.score;
    totals.measure(members, this.reward, ceilings);
    const ruled = this.ruled?.bound(subtree, totals, ceilings) ?? Infinity;
    totals.measure(members, most, ceilings);
    return subtree.count === 0 || ruled <= search.cutoff ? -Infinity : Math.min(plain, ruled, this.relax(subtree));
  }

  /** An agent who is in doubt and has much at stake changes the bound most. */
  choose({ undecided, count }: Subtree): number {
    let [chosen, most] = [undecided[0], -1];
    for (let k = 0; k < count; k++) {
      const agent = undecided[k];
      const likelihood = this.likelihoods[agent];
      const merit =
        (0.02 + likelihood * (1 - likelihood)) *
        (this.ceilings[agent] - this.floors[agent] + 0.1 * this.ceilings[agent]) ** 2;
      if (merit > most) [chosen, most] = [agent, merit];
    }
    return chosen;
  }

  /** Finds the live monomials and each agent's least and most marginal. Returns the most reward. */
  private survey({ members, undecided, count }: Subtree): number {
    const { states, starts, agents, weights, ceilings, floors } = this;
    this.search.meter.spend(2 * weights.length + 50);
    states.fill(OUT);
    ceilings.fill(0);
    floors.fill(0);
    for (const member of members) states[member] = IN;
    for (let k = 0; k < count; k++) states[undecided[k]] = OPEN;
    let most = this.constant + EXPRESSION_ERROR * Math.abs(this.constant);
    this.reward = most;
    this.liveCount = 0;
    this.complete?.splice(0);
    for (let term = 0; term < weights.length; term++) {
      let [open, isLive] = [0, true];
      for (let entry = starts[term]; isLive && entry < starts[term + 1]; entry++) {
        isLive = states[agents[entry]] !== OUT;
        open += states[agents[entry]] & OPEN;
      }
      if (!isLive) continue;
      most += weights[term];
      if (open === 0) this.reward += weights[term];
      else this.live[this.liveCount++] = term;
      if (open === 0) this.complete?.push(term);
      for (let entry = starts[term]; entry < starts[term + 1]; entry++) {
        ceilings[agents[entry]] += weights[term];
        if (open === (states[agents[entry]] & OPEN)) floors[agents[entry]] += weights[term];
      }
    }
    return most;
  }

  private relax(subtree: Subtree): number {
    const { search, profits, likelihoods } = this;
    const { goal } = search;
    const { undecided } = subtree;
    const isRoot = this.rate === 0;
    const scale = Math.max(search.value, 1e-3 * this.totals.reward, 1e-100);
    if (isRoot) this.rate = scale / (goal.isUtility ? 0.3 : Math.max(goal.room, 1e-9));
    const smoothing = (SMOOTHING * scale) / (search.best.team.length + 1);
    let bound = Infinity;
    for (let sweep = 0, previous = Infinity; sweep < (isRoot ? ROOT_SWEEPS : MAX_SWEEPS); sweep++) {
      const { rate } = this;
      search.meter.spend(10 * this.liveCount + 5 * subtree.count);
      const linear = this.priceAgents(subtree) + this.splitWorth(subtree);
      if (!Number.isFinite(linear)) {
        // An overflow would stay in the tuning for good.
        this.splits.fill(1);
        this.estimates.fill(Infinity);
        break;
      }
      const slack = linear - goal.threshold(search.cutoff, rate);
      if (slack < 0) return -Infinity;
      bound = Math.min(bound, goal.ceiling(linear, rate));
      this.adapt(subtree, smoothing);
      const isStalled = !isRoot && sweep >= MIN_SWEEPS - 1 && (previous - slack) * 10 < slack;
      previous = slack;
      if (!isStalled && sweep < (isRoot ? ROOT_SWEEPS : MAX_SWEEPS) - 1 && !(isRoot && search.clock.expired()))
        continue;
      for (let k = subtree.count - 1; k >= 0; k--) {
        if (!(profits[undecided[k]] < -slack)) continue;
        likelihoods[undecided[k]] = 0;
        subtree.decide(undecided[k]);
      }
      break;
    }
    return bound;
  }

  /** Sets the slopes, and starts each profit with what the agent pays. Returns what the members bring among themselves. */
  private priceAgents({ members, undecided, count }: Subtree): number {
    const { estimates, slopes, profits, ceilings, floors, rate } = this;
    const { goal, costs } = this.search;
    let total = this.reward;
    for (let k = -members.length; k < count; k++) {
      const agent = k < 0 ? members[~k] : undecided[k];
      const estimate = Math.max(
        Math.min(estimates[agent], ceilings[agent]),
        this.complete ? 0 : floors[agent],
        0.15 * ceilings[agent],
        1e-200,
      );
      estimates[agent] = estimate;
      slopes[agent] = costs[agent] && (rate * costs[agent]) / estimate / estimate;
      profits[agent] = -2 * slopes[agent] * estimate * (1 - BOUND_ERROR) - goal.costWeight * costs[agent];
      if (k < 0) total += profits[agent] + (this.complete ? 0 : slopes[agent] * floors[agent]);
    }
    for (const term of this.complete ?? []) total += this.weights[term] * this.slopeOf(term);
    return total;
  }

  /** What a unit of a monomial's weight saves in shares. */
  private slopeOf(term: number): number {
    const { starts, agents, slopes, complete } = this;
    let slope = 0;
    for (let entry = starts[term]; entry < starts[term + 1]; entry++)
      slope = complete ? Math.max(slope, slopes[agents[entry]]) : slope + slopes[agents[entry]];
    return slope;
  }

  /** Splits each live monomial's worth as before, then levels the profits a little. Returns the sum of the positive ones. */
  private splitWorth({ undecided, count }: Subtree): number {
    const { starts, agents, weights, splits, states, profits, live, liveCount } = this;
    for (let k = 0; k < liveCount; k++) {
      const term = live[k];
      let whole = 0;
      for (let entry = starts[term]; entry < starts[term + 1]; entry++)
        if (states[agents[entry]] === OPEN) whole += splits[entry] + 1e-100;
      const rescale = (weights[term] * (1 + this.slopeOf(term))) / whole;
      for (let entry = starts[term]; entry < starts[term + 1]; entry++) {
        if (states[agents[entry]] !== OPEN) continue;
        splits[entry] = (splits[entry] + 1e-100) * rescale;
        profits[agents[entry]] += splits[entry];
      }
    }
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < liveCount; k++) {
        let [giver, taker] = [-1, -1];
        for (let entry = starts[live[k]]; entry < starts[live[k] + 1]; entry++) {
          if (states[agents[entry]] !== OPEN) continue;
          if (splits[entry] > 0 && (giver < 0 || profits[agents[entry]] > profits[agents[giver]])) giver = entry;
          if (taker < 0 || profits[agents[entry]] < profits[agents[taker]]) taker = entry;
        }
        if (giver === taker || giver < 0) continue;
        const moved = Math.min(splits[giver], 0.7 * (profits[agents[giver]] - profits[agents[taker]]));
        splits[giver] -= moved;
        splits[taker] += moved;
        profits[agents[giver]] -= moved;
        profits[agents[taker]] += moved;
      }
    }
    let total = 0;
    for (let k = 0; k < count; k++) total += Math.max(0, profits[undecided[k]]);
    return total * (1 + BOUND_ERROR);
  }

  /** Moves the estimates and the rate towards those at which the bound is lowest. Any values would be valid. */
  private adapt({ members, undecided, count }: Subtree, smoothing: number): void {
    const { starts, agents, weights, likelihoods, expected, estimates, profits, floors, live, liveCount } = this;
    const { goal, costs, cutoff } = this.search;
    for (let k = -members.length; k < count; k++) {
      const agent = k < 0 ? members[~k] : undecided[k];
      likelihoods[agent] = k < 0 ? 1 : 1e-6 + 1 / (1 + Math.exp(-profits[agent] / smoothing));
      expected[agent] = k < 0 && !this.complete ? floors[agent] : 0;
    }
    const { complete, slopes } = this;
    for (let k = -(complete?.length ?? 0); k < liveCount; k++) {
      const term = k < 0 ? (complete as number[])[~k] : live[k];
      // Under a guarantee it goes to those who gain most by it, but not so sharply that the estimates swing.
      const steepest = complete ? this.slopeOf(term) + 1e-300 : 0;
      const claimAt = (entry: number) => (slopes[agents[entry]] / steepest) ** SHARPNESS + 1e-300;
      let [least, claims] = [1, 0];
      for (let entry = starts[term]; entry < starts[term + 1]; entry++) {
        least = Math.min(least, likelihoods[agents[entry]]);
        if (complete) claims += claimAt(entry);
      }
      for (let entry = starts[term]; entry < starts[term + 1]; entry++)
        expected[agents[entry]] += weights[term] * least * (complete ? claimAt(entry) / claims : 1);
    }
    let share = 0;
    for (let k = -members.length; k < count; k++) {
      const agent = k < 0 ? members[~k] : undecided[k];
      share += costs[agent] && (likelihoods[agent] * costs[agent]) / estimates[agent];
      estimates[agent] += ESTIMATE_GAIN * (expected[agent] / likelihoods[agent] - estimates[agent]);
    }
    const wanted = goal.bestShare(Math.max(cutoff, 0), this.rate);
    const excess = (share - wanted) / (Math.max(wanted, 0.05 * goal.room) + 1e-300);
    this.rate = Math.max(1e-100, this.rate * Math.exp(Math.max(-0.03, Math.min(0.03, 0.03 * excess))));
  }
}
