import type { Random } from '../../model/random.js';
import type { Search } from '../core/search.js';
import type { Crew } from './crew.js';
import type { Merit } from './merit.js';

/** A large team changes by this part of its size between two full measures. */
const BATCH = 1 / 12;
/** So many rounds in a row without a better team end a pass. */
const PATIENCE = 5;
/** An agent who adds less than this part of their cost is idle. */
const IDLE = 1e-3;
/** This part of the noisy passes ranks agents by their potential. */
const TRUSTING = 0.3;

/** Builds a team greedily, from below or from above. `noise` blurs the order, so that each pass differs. */
export class Construction {
  /** By agent: the most that they were ever seen to add. Under a `min`, what they add now says more of the team than of them. */
  private readonly potentials: Float64Array;
  private trustsPotential = false;

  constructor(
    private readonly search: Search,
    private readonly crew: Crew,
    private readonly merit: Merit,
  ) {
    this.potentials = new Float64Array(search.costs.length);
  }

  /** Hires those who add the most for their cost. */
  grow(random: Random, noise: number): Generator<void, void> {
    this.trustsPotential = noise > 0 && random.next() < TRUSTING;
    return this.pass(1, () => this.hireSome(random, noise));
  }

  /**
   * Lets go of those who add the least for their cost. From above it crosses a plateau on which nobody is pivotal, keeps
   * complements together, and trims every total under a `min` to the least of them.
   */
  peel(random: Random, noise: number): Generator<void, void> {
    this.trustsPotential = noise > 0 && random.next() < TRUSTING;
    return this.pass(-1, () => this.dropSome(random, noise));
  }

  /**
   * Peels to a given size. Totals that are out of balance make every share look dear, so `peel` stops at too small a team, and
   * no small move leads from there to a larger one.
   */
  *peelTo(size: number, random: Random, noise: number): Generator<void, void> {
    const { crew, merit } = this;
    this.trustsPotential = random.next() < 2 * TRUSTING;
    while (crew.members.size > size || (merit.measure() > -Infinity && merit.needs.faults > 0))
      if (!(yield* this.dropSome(random, noise))) return;
  }

  private *hireSome(random: Random, noise: number): Generator<void, boolean> {
    const { members } = this.crew;
    const ranked = yield* this.ranked([...members.list.subarray(members.size)], 1, random, noise);
    this.flipFirst(ranked, 1);
    return ranked.length > 0;
  }

  private *dropSome(random: Random, noise: number): Generator<void, boolean> {
    const { crew, search } = this;
    const { members } = crew;
    const ranked = yield* this.ranked(members.toArray(), -1, random, noise);
    // The idle leave one by one, since each who does may make the rest pivotal.
    for (const agent of ranked) {
      if (crew.shortfallFrom(agent, -1) <= 0 && crew.marginal(agent) <= IDLE * search.costs[agent]) crew.flip(agent);
      if (search.meter.isPauseDue) yield;
    }
    if (members.size === ranked.length) this.flipFirst(ranked, -1);
    return ranked.length > 0;
  }

  private flipFirst(ranked: number[], direction: number): void {
    const { crew } = this;
    for (const agent of ranked.slice(0, Math.ceil(BATCH * (crew.members.size + 1)))) {
      if (agent !== ranked[0] && crew.shortfallFrom(agent, direction) > 0) continue;
      const rival = crew.rivalOf(agent);
      if (rival >= 0) crew.flip(rival);
      crew.flip(agent);
    }
  }

  /** Takes rounds while they may pay, and goes back to the best team that it met. */
  private *pass(direction: number, round: () => Generator<void, boolean>): Generator<void, void> {
    const { crew, merit } = this;
    [merit.faultFine, merit.budgetFine] = [1, 10];
    let best = { merit: merit.measure(), team: crew.members.toArray() };
    for (let stale = 0; stale < PATIENCE && (yield* round()); stale++) {
      const found = merit.measure();
      if (found > best.merit) [best, stale] = [{ merit: found, team: crew.members.toArray() }, -1];
      // A team that is still too dear has not come down to the good ones yet.
      else if (direction < 0 && (merit.needs.faults > 0 || merit.needs.sum > merit.limit)) stale = -1;
    }
    crew.become(best.team);
    [merit.faultFine, merit.budgetFine] = [0.1, 1];
  }

  /** The idle come last, in the order of their potential. */
  private judged(agent: number): number {
    const { potentials } = this;
    const marginal = Math.max(0, this.crew.marginal(agent)) || 0;
    potentials[agent] = Math.max(potentials[agent], marginal);
    if (marginal <= IDLE * this.search.costs[agent]) return Math.max(marginal, 1e-20 * potentials[agent]);
    return this.trustsPotential ? potentials[agent] : marginal;
  }

  /** The best to join first, or with `direction` −1 the best to leave. The hiring rules come before all else. */
  private *ranked(agents: number[], direction: number, random: Random, noise: number): Generator<void, number[]> {
    const { crew, search, merit } = this;
    // Under equal pay it is the largest need that costs, unless a level is aimed at.
    const power = Number(!search.goal.equalPay || merit.aim !== undefined);
    const entries = [];
    for (const agent of agents) {
      const marginal = this.judged(agent);
      const rival = crew.rivalOf(agent);
      const cost = Math.max(0, search.costs[agent] - (rival < 0 ? 0 : search.costs[rival]));
      const need = (cost + 1e-150) / (marginal + 1e-150);
      const worth =
        power * Math.log(marginal + 1e-150) -
        Math.log(merit.charge(need, crew.payeeOf[agent]) + 1e-300) +
        noise * (random.next() - 0.5);
      entries.push({ agent, rank: direction * worth - 1e4 * crew.shortfallFrom(agent, direction) });
      search.meter.spend(30);
      if (search.meter.isPauseDue) yield;
    }
    return entries.sort((a, b) => b.rank - a.rank).map(({ agent }) => agent);
  }
}
