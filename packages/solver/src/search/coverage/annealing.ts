import { Random } from '../../model/random.js';
import { shareOf } from '../../pricing/goal.js';
import type { CoverageArrays } from '../../rewards/coverage-arrays.js';
import type { Search } from '../core/search.js';

/** A sure hit counts as a very likely one here, so that every change can be undone by a division. */
const LEAST_MISS = 1e-6;
/** Temperatures, relative to what an average member brings. */
const [HOT, COLD] = [0.12, 0.05];
/** Some moves are tried in full however they look, since a glance misses those that let several members go. */
const FULL_EVERY = 4;
const FINE_GROWTH = 1.001;
const NO_GLANCE = { change: Infinity, rival: -1 };

/**
 * Simulated annealing for coverage rewards. A move hires one agent, then lets go of the least useful members while that
 * pays. It only suggests teams, so its rounding does no harm.
 */
export class Annealer {
  private readonly moveSteps: number;
  private readonly random = new Random();
  private readonly misses: Float64Array;
  private readonly odds: Float64Array;
  /** By element: its weight times the chance that all members miss it, and the first of the members' entries on it. */
  private readonly open: Float64Array;
  private readonly first: Int32Array;
  /** By entry: the next one on the same element, and its agent. */
  private readonly next: Int32Array;
  private readonly owner: Int32Array;
  private readonly marginals: Float64Array;
  private readonly isMember: Uint8Array;
  /** Scratch for `glance`: what each member would lose, and which members would. */
  private readonly overlaps: Float64Array;
  private readonly overlapping: Int32Array;
  private readonly members: number[] = [];
  /** By hiring rule, the members' total. */
  private readonly held: Float64Array;
  private reward = 0;
  private runs = 0;
  /** Set by `score`: the member with the most share for their marginal. */
  private weakest = -1;
  /** Set by `score`: how far the team is over the budget. */
  private excess = 0;
  /**
   * Where the reward or welfare is the goal, the best teams lie along the budget, and a walk that may not cross it misses
   * them. So each unit of excess costs this instead, which rises while the team is over the budget and falls while it is not.
   */
  private fine = 0;

  constructor(
    private readonly search: Search,
    private readonly arrays: CoverageArrays,
  ) {
    const { starts, weights, misses } = arrays;
    this.moveSteps = Math.ceil(30 + (2 * misses.length) / starts.length);
    this.misses = misses.map((miss) => Math.max(miss, LEAST_MISS));
    this.odds = this.misses.map((miss) => 1 / miss - 1);
    this.overlaps = new Float64Array(starts.length - 1);
    this.overlapping = new Int32Array(starts.length - 1);
    this.open = weights.slice();
    this.first = new Int32Array(weights.length).fill(-1);
    this.next = new Int32Array(misses.length);
    this.owner = new Int32Array(misses.length);
    this.marginals = new Float64Array(starts.length - 1);
    this.held = search.rules.tally([]);
    this.isMember = new Uint8Array(starts.length - 1);
    for (let agent = 0; agent < starts.length - 1; agent++) this.owner.fill(agent, starts[agent], starts[agent + 1]);
  }

  /** Cools down once from the search's best team. Candidates come best first. Returns whether it found a better team. */
  *run(candidates: ArrayLike<number>, moves: number): Generator<number, boolean> {
    const { search, members, random } = this;
    while (members.length > 0) this.remove(members[members.length - 1]);
    this.open.set(this.arrays.weights);
    this.reward = 0;
    for (const agent of search.best.team) this.add(agent);
    const { isUtility, room } = search.goal;
    if (!isUtility && room > 0) this.fine ||= search.value / room / 2;
    const before = search.best;
    let current = this.score(-1);
    let best: { score: number; team?: number[] } = { score: search.value };
    // Every other run starts hot enough to forget the team that it began with.
    const hot = this.runs++ % 2 === 0 ? HOT : 3 * HOT;
    let { excess } = this;
    const leaving: number[] = [];

    for (let move = 0; move < moves && candidates.length > 0; move++) {
      search.meter.spend(this.moveSteps);
      if (search.meter.isPauseDue) {
        const { score, team } = best;
        if (team) search.suggest(score, () => team);
        yield Infinity;
      }
      // The first pass takes them in order, which builds a greedy team.
      const agent = candidates[move < candidates.length ? move : Math.floor(random.next() ** 2 * candidates.length)];
      if (this.isMember[agent]) continue;
      if (this.fine > 0) {
        this.fine = excess > 0 ? this.fine * FINE_GROWTH : Math.max(1e-6 * search.value, this.fine / FINE_GROWTH);
        current = this.score(-1);
      }
      const temperature = ((hot + ((COLD - hot) * move) / moves) * current) / (members.length + 1);
      const acceptable = current + temperature * Math.log(random.next());
      const { change, rival } = move % FULL_EVERY === 0 ? NO_GLANCE : this.glance(agent, current);
      if (current + change < acceptable) continue;
      this.add(agent);
      let score = this.score(agent);
      if (rival >= 0) this.weakest = rival;
      for (leaving.length = 0; this.weakest >= 0; ) {
        const member = this.weakest;
        this.remove(member);
        const without = this.score(agent);
        if (without <= score && score > -Infinity) {
          this.add(member);
          break;
        }
        leaving.push(member);
        score = without;
        if (score < acceptable && score > -Infinity) break;
      }
      if (score >= acceptable) {
        current = score;
        if (this.fine > 0) {
          this.score(-1);
          excess = this.excess;
          score = excess > 0 ? -Infinity : score + this.fine * excess;
        }
        if (score > best.score * (1 + 1e-9)) best = { score, team: [...members] };
      } else {
        this.remove(agent);
        for (const member of leaving) this.add(member);
      }
    }
    if (best.team && best.score > search.cutoff) search.offer(best.team);
    return search.best !== before;
  }

  /**
   * Most moves are bad, and show it before anything is changed. This estimates what hiring an agent brings if the member
   * most in their way, the `rival`, could leave for free.
   */
  private glance(agent: number, current: number): { change: number; rival: number } {
    const { goal, costs } = this.search;
    if (!goal.isUtility || this.search.charges || !(current > 0)) return NO_GLANCE;
    const { starts, elements, chances } = this.arrays;
    const { overlaps, overlapping, marginals } = this;
    let gain = 0;
    let count = 0;
    for (let entry = starts[agent]; entry < starts[agent + 1]; entry++) {
      const reach = this.open[elements[entry]] * chances[entry];
      gain += reach;
      for (let other = this.first[elements[entry]]; other >= 0; other = this.next[other]) {
        if (overlaps[this.owner[other]] === 0) overlapping[count++] = this.owner[other];
        overlaps[this.owner[other]] += reach * this.odds[other] + 1e-200;
      }
    }
    const rate = (this.reward * this.reward) / current;
    let rival = -1;
    let freed = 0;
    let harm = 0;
    let worstHarm = 0;
    for (let k = 0; k < count; k++) {
      const member = overlapping[k];
      const caused = (rate * costs[member] * overlaps[member]) / (marginals[member] * marginals[member] + 1e-200);
      harm += caused;
      if (overlaps[member] > freed) {
        rival = member;
        freed = overlaps[member];
        worstHarm = caused;
      }
      overlaps[member] = 0;
    }
    const profit = gain + freed - rate * shareOf(costs[agent], gain + freed) - harm + worstHarm;
    return { change: (profit * current) / this.reward, rival };
  }

  private score(newcomer: number): number {
    const { members, marginals } = this;
    const { costs, goal } = this.search;
    let share = 0;
    let level = 0;
    let cost = 0;
    let worst = -1;
    this.weakest = -1;
    for (let k = 0; k < members.length; k++) {
      const member = members[k];
      const needed = goal.shareOf(costs[member], marginals[member]);
      share += needed;
      cost += this.search.chargeOf(member);
      if (needed > level) level = needed;
      if (member !== newcomer && needed >= worst * marginals[member]) {
        worst = needed / marginals[member];
        this.weakest = member;
      }
    }
    const total = goal.totalShare(share, level, members.length);
    this.excess = total - goal.room;
    if (this.held.length > 0 && !this.search.rules.admits(this.held)) return -Infinity;
    const gain = goal.charged(this.reward, cost);
    return this.fine > 0 ? gain - this.fine * this.excess : goal.score(gain, total);
  }

  private add(agent: number): void {
    const { starts, elements } = this.arrays;
    const { first, next } = this;
    let marginal = 0;
    for (let entry = starts[agent]; entry < starts[agent + 1]; entry++) {
      const element = elements[entry];
      marginal -= this.reopen(element, this.open[element] * this.misses[entry]);
      next[entry] = first[element];
      first[element] = entry;
    }
    this.reward += marginal;
    this.marginals[agent] = marginal;
    this.isMember[agent] = 1;
    this.search.rules.count(this.held, agent, 1);
    this.members.push(agent);
  }

  private remove(agent: number): void {
    const { starts, elements } = this.arrays;
    const { first, next, members } = this;
    for (let entry = starts[agent]; entry < starts[agent + 1]; entry++) {
      const element = elements[entry];
      if (first[element] === entry) first[element] = next[entry];
      else {
        let before = first[element];
        while (next[before] !== entry) before = next[before];
        next[before] = next[entry];
      }
      this.reward -= this.reopen(element, this.open[element] / this.misses[entry]);
    }
    this.isMember[agent] = 0;
    this.search.rules.count(this.held, agent, -1);
    members[members.lastIndexOf(agent)] = members[members.length - 1];
    members.pop();
  }

  /** Sets an element's open weight, passes the change on to the members who cover it, and returns the change. */
  private reopen(element: number, open: number): number {
    const change = open - this.open[element];
    this.open[element] = open;
    for (let entry = this.first[element]; entry >= 0; entry = this.next[entry]) {
      this.marginals[this.owner[entry]] += change * this.odds[entry];
    }
    return change;
  }
}
