import type { Team } from '../../model/instance.js';
import { tighter } from '../../pricing/goal.js';
import { AdditiveBound } from '../core/additive-bound.js';
import type { Bounder } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import type { Search } from '../core/search.js';
import type { Subtree } from '../core/subtree.js';
import { Caps } from './caps.js';
import { Cover } from './cover.js';
import { headCount } from './head-count.js';
import { type Line, Prefixes, peakOf } from './prefixes.js';
import { TrialStack } from './trial-stack.js';
import { TINY, type Trials } from './trials.js';

/*
 * For the chance F of at least k events. An agent's share is their demand over π, the chance that the others are one event
 * short. As F rises π falls, and lines above the prefixes say how fast. So each range of F has a least total share:
 *
 * - The members need Σ wᵢ/πᵢ ≥ (Σ wᵢ)² / Σ wᵢπᵢ.
 * - An added agent with chance p has F = F′ + pπ, where F′ is without them. So π ≤ α − βF′ gives π ≤ (α − βF) / (1 − βp).
 * - To pass the F of the likeliest t takes more than t agents. Once the mean count is at least k − 1 + 2p for every p, moving
 *   two chances apart never lowers F, so it also takes as high a mean as the prefix has.
 */

/** A range of F is halved at most this often, and only while its width may be what keeps it open. */
const [HALVINGS, WIDTHS] = [10, 4];

/** The teams whose F lies between those of the likeliest t undecided agents and the likeliest t + 1. */
interface Stretch {
  t: number;
  size: number;
  /** What the likeliest t add to the mean. */
  lift: number;
  members: Line;
  joiner: Line;
}

export class ChanceBounder implements Bounder {
  private readonly team: TrialStack;
  private readonly prefixes: Prefixes;
  /** The undecided agents who have an event, likeliest first; and by that place, their lifts and whether they stay. */
  private readonly likeliest: Int32Array;
  private readonly lifts: Float64Array;
  private readonly stays: Uint8Array;
  private count = 0;
  /** What the added agents need in shares, up to a factor, and what they cost. */
  private readonly demands: Cover;
  private readonly costs: Cover;
  private readonly caps: Caps;
  private readonly ruled?: { bound: AdditiveBound; totals: MemberTotals; ceilings: Float64Array };
  private hasGrown = false;
  private size = 0;

  constructor(
    private readonly search: Search,
    private readonly trials: Trials,
  ) {
    const { length } = search.costs;
    this.team = new TrialStack(search, trials);
    this.prefixes = new Prefixes(trials);
    [this.likeliest, this.lifts, this.stays] = [
      new Int32Array(length),
      new Float64Array(length),
      new Uint8Array(length),
    ];
    [this.demands, this.costs] = [new Cover(this.lifts), new Cover(this.lifts)];
    this.caps = new Caps(search.rules, this.lifts);
    if (search.rules.hasQuotas)
      this.ruled = {
        bound: new AdditiveBound(search, length, false),
        totals: new MemberTotals(search),
        ceilings: new Float64Array(length),
      };
  }

  push(agent: number): void {
    this.team.push(agent);
    this.size++;
    this.hasGrown = true;
  }

  pop(): void {
    this.team.pop();
    this.size--;
  }

  /** The members alone were offered when the last of them joined. */
  speaksOf(team: Team): boolean {
    return team.length > this.size;
  }

  bound(subtree: Subtree): number {
    const { search, team, trials, prefixes, likeliest } = this;
    const { members } = subtree;
    this.count = 0;
    for (const agent of trials.agents) {
      if (!subtree.isUndecided(agent)) continue;
      this.lifts[this.count] = trials.lifts[agent];
      likeliest[this.count++] = agent;
    }
    const { counts, weighted, spare } = team.top;
    const undecided = likeliest.subarray(0, this.count);
    const { fewest, most } = headCount(search.rules, subtree, undecided);
    if (most < fewest) return -Infinity;
    if (most > 0) this.caps.prepare(members, undecided);
    search.meter.spend(8 * this.count * search.rules.list.length);
    search.meter.spend(40 + 0.1 * trials.agents.length + most * trials.k * (trials.idle === 0 ? 0.15 : 0.4));
    prefixes.trace(counts, weighted, spare, likeliest, most);

    const alone = this.scoreAlone(members.length);
    if (this.hasGrown && alone > search.cutoff && team.estimate(members) > search.cutoff) search.offer(members);
    this.hasGrown = false;

    // Agents without an event may still join to meet a rule.
    let bound = subtree.count > this.count ? alone : -Infinity;
    this.stays.fill(0, 0, this.count);
    for (let [t, lift] = [0, 0]; t < most; lift += this.lifts[t++])
      bound = Math.max(bound, this.boundStretch(t, lift, members.length, Math.max(t + 1, fewest)));
    for (let place = 0; place < this.count; place++) if (!this.stays[place]) subtree.decide(likeliest[place]);
    return bound > search.cutoff ? tighter(bound, this.boundByRules(subtree)) : bound;
  }

  choose(subtree: Subtree): number {
    const { demands, top } = this.team;
    const open = this.likeliest.subarray(0, this.count).filter((agent) => subtree.isUndecided(agent));
    if (open.length === 0) return subtree.undecided[0];
    const dearest = open.reduce((a, b) => (demands[b] > demands[a] ? b : a));
    return this.search.goal.equalPay && demands[dearest] > top.weight ? dearest : open[0];
  }

  /** The members' share, or under equal pay that of each, if Σ wᵢπᵢ is at most this. */
  private membersShare(pivotal: number): number {
    const { weight } = this.team.top;
    return weight === 0 ? 0 : pivotal > 0 ? weight * (weight / pivotal) * (1 - this.trials.rounding) : Infinity;
  }

  private scoreAlone(size: number): number {
    const { team, search, trials } = this;
    const { chances, values } = this.prefixes.members;
    const share = this.membersShare(values[0] * (1 + trials.rounding) + TINY);
    const gain = search.goal.gain(team.rewardAt(chances[0]), team.top.cost);
    return search.goal.score(gain, search.goal.equalPay ? share * size : share);
  }

  /** At least `added` agents join. */
  private boundStretch(t: number, lift: number, memberCount: number, added: number): number {
    const { search, team, prefixes, likeliest, count, trials } = this;
    const { goal, cutoff } = search;
    const [low, high] = [this.chanceAt(t, 0, -1), this.chanceAt(t, 1, 1)];
    const gain = goal.gain(team.rewardAt(high), team.top.cost);
    if (goal.score(gain, 0) <= cutoff) return -Infinity;
    search.meter.spend(4 + 0.2 * count);
    const members = prefixes.members.lineAlong(t);
    const held = this.membersShare(peakOf(members, low, high));
    if (goal.score(gain, held) <= cutoff) return -Infinity;

    search.meter.spend(0.4 * count);
    const joiner = prefixes.joiner.lineAlong(Math.max(0, Math.min(t - 1, prefixes.joiner.length - 2)));
    let lightest = Infinity;
    for (let place = 0; place < count; place++) {
      const agent = likeliest[place];
      const taken = joiner.slope * trials.hits[agent];
      const weight = team.demands[agent] * Math.max(0, 1 - taken - trials.rounding * (1 + Math.abs(taken)));
      this.demands.weights[place] = weight;
      if (weight < lightest) lightest = weight;
    }
    if (goal.score(gain, held + over(added * lightest, peakOf(joiner, low, high))) <= cutoff) return -Infinity;

    search.meter.spend(20 + count * (goal.isWelfare ? 8 : 4));
    this.demands.prepare(count, added);
    if (goal.isWelfare) {
      for (let place = 0; place < count; place++) this.costs.weights[place] = search.costs[likeliest[place]];
      this.costs.prepare(count, added);
    }
    return this.boundPiece({ t, size: memberCount + added, lift, members, joiner }, 0, 1, HALVINGS);
  }

  /** F with the likeliest t and a part of the next one, rounded down for `side` −1 and up for 1. */
  private chanceAt(t: number, part: number, side: number): number {
    const { chances } = this.prefixes.members;
    return ((1 - part) * chances[t] + part * chances[t + 1]) * (1 + side * this.trials.rounding) + side * TINY;
  }

  /** Bounds the part of a stretch between two fractions, and marks the agents who may be in such a team. */
  private boundPiece(stretch: Stretch, from: number, to: number, halvings: number): number {
    const { search, team, trials, demands, costs, stays, count } = this;
    const { goal, cutoff } = search;
    const { t, size } = stretch;
    search.meter.spend(8 + 0.15 * t);
    const [low, high] = [this.chanceAt(t, from, -1), this.chanceAt(t, to, 1)];
    const lift = (stretch.lift + from * this.lifts[t]) * (1 - trials.rounding);
    const spreads = (team.top.mean + lift) * (1 - trials.rounding) > trials.k - 1 + 2 * trials.hits[this.likeliest[0]];
    const need = spreads ? lift : 0;
    if (!this.caps.allow(need)) return -Infinity;

    const reward = team.rewardAt(high);
    const held = this.membersShare(peakOf(stretch.members, low, high));
    const pivotal = peakOf(stretch.joiner, low, high);
    const score = (demand: number, heaviest: number, cost: number) => {
      const total = Math.max(held + over(demand, pivotal), size * goal.paid(0));
      const level = goal.equalPay ? goal.paid(Math.max(held, over(heaviest, pivotal))) : 0;
      return goal.score(
        goal.gain(reward, (team.top.cost + cost) * (1 - trials.rounding)),
        Math.max(total, size * level),
      );
    };
    const bound = score(demands.least(need), demands.heaviest, goal.isWelfare ? costs.least(need) : 0);
    if (bound <= cutoff) return -Infinity;

    if (halvings > 0 && bound - cutoff < WIDTHS * trials.worth * (high - low)) {
      const middle = (from + to) / 2;
      return Math.max(
        this.boundPiece(stretch, from, middle, halvings - 1),
        this.boundPiece(stretch, middle, to, halvings - 1),
      );
    }
    search.meter.spend(0.5 * count);
    for (let place = 0; place < count; place++) {
      if (stays[place] || !this.caps.allowWith(place)) continue;
      const cost = goal.isWelfare ? costs.leastWith(place) : 0;
      stays[place] = Number(score(demands.leastWith(place), demands.weights[place], cost) > cutoff);
    }
    return bound;
  }

  /** Mostly to see where the hiring rules cannot be met. */
  private boundByRules(subtree: Subtree): number {
    const { ruled, trials, team } = this;
    if (!ruled) return Infinity;
    const { bound, totals, ceilings } = ruled;
    const { joiner, members } = this.prefixes;
    const { highest } = joiner;
    for (const agent of trials.agents)
      ceilings[agent] =
        trials.worth * trials.lifts[agent] * (subtree.isUndecided(agent) ? highest : 1) * (1 + trials.rounding) + TINY;
    totals.measure(subtree.members, team.rewardAt(members.chances[0]), ceilings);
    return bound.bound(subtree, totals, ceilings);
  }
}

/** A share, if the chance of being one short is at most `pivotal`. */
const over = (demand: number, pivotal: number): number =>
  demand === 0 ? 0 : pivotal > 0 ? demand / pivotal : Infinity;
