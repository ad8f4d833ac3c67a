import type { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { compare, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { Neighbourhood } from '../pricing/neighbourhood.js';
import type { Obstacle, Pricing } from '../pricing/price.js';
import { bindingScenarios } from '../pricing/scenario-needs.js';
import { rewardFunction } from '../rewards/index.js';
import type { Prover } from './core/proof.js';
import { Search } from './core/search.js';
import { runSearch } from './schedule.js';

/*
 * The K best teams, in one search whose cutoff is the K-th best so far. The provers still pass over two kinds of team: one
 * with a dearer twin in place of a cheaper, and one that does better without some member. Each is a swap or a hire away from
 * a team that is no worse, so trying those moves on every team of the pool brings them all back.
 */

/** So many members and outsiders are tried against each other, to fill the pool before the search. */
const NEAREST = 10;
/** A cost below this part of the reward may be covered by a marginal that floating point cannot see. */
const FAINT = 1e-7;

export class Pool extends Search {
  /** Best first. Teams that differ only by free agents who add nothing are one entry. */
  entries: { key: string; pricing: Pricing }[] = [];
  /** The key of the team that `fill` started from. */
  startKey?: string;
  private readonly offered = new Map<string, Pricing | Obstacle | undefined>();
  private readonly unexpanded: Pricing[] = [];

  constructor(
    instance: Instance,
    clock: Clock,
    private readonly size: number,
  ) {
    super(instance, clock);
    this.keepsAll = true;
    Object.assign(this.incumbent, { hasTeam: false, value: 0, cutoff: this.belowAnyTeam });
  }

  /** Returns a bound on every team that is not among the entries. With `floor`, only the teams above it are wanted. */
  fill(start: Pricing, floor?: Real, provers?: Prover[]): number {
    return this.clock.attempt(() => this.gather(start, floor, provers)) ?? Infinity;
  }

  private gather(start: Pricing, floor?: Real, provers?: Prover[]): number {
    if (floor !== undefined) this.mustBeat(start, floor);
    this.startKey = this.keyOf(start);
    this.offer(start.team);
    for (const { team, value } of new Neighbourhood(this.instance, start.team).nearest(NEAREST))
      if (value > this.cutoff && !this.clock.expired()) this.offer(team);
    this.offer([]);
    runSearch(this, { heuristics: false, provers });
    const bound = this.isSettled ? this.cutoff : this.bound;
    return this.expand() ? bound : Infinity;
  }

  override offer(team: Team): Pricing | Obstacle | undefined {
    const key = team.toSorted((a, b) => a - b).join();
    if (!this.offered.has(key)) this.offered.set(key, super.offer(team));
    return this.offered.get(key);
  }

  protected override consider(pricing: Pricing): void {
    if (this.hasTeam && compare(pricing.value, this.best.value) <= 0) return;
    this.unexpanded.push(pricing);
    const key = this.keyOf(pricing);
    const namesake = this.entries.find((entry) => entry.key === key);
    if (namesake && compare(pricing.value, namesake.pricing.value) <= 0) return;
    const others = this.entries.filter((entry) => entry !== namesake);
    const place = others.findIndex((entry) => compare(pricing.value, entry.pricing.value) > 0);
    this.entries = others.toSpliced(place < 0 ? others.length : place, 0, { key, pricing }).slice(0, this.size);
    if (this.entries.length === this.size) this.adopt(this.entries[this.size - 1].pricing);
  }

  keyOf(pricing: Pricing): string {
    return this.withoutIdle(pricing).join();
  }

  private withoutIdle({ team, reward }: Pricing): Team {
    // Of two who stand in for each other, the one whom a rule may need stays.
    const { isNeeded } = this.rules;
    const free = team.filter((agent) => this.costs[agent] === 0).sort((a, b) => isNeeded[a] - isNeeded[b]);
    if (free.length === 0 || bindingScenarios(this.instance)) return team;
    const tally = rewardFunction(this.instance).tally();
    for (const agent of team) tally.add(agent);
    const idle = free.filter((agent) => {
      tally.remove(agent);
      if (sign(subtract(tally.value(), reward)) === 0) return true;
      tally.add(agent);
      return false;
    });
    const isIdle = new Set(idle);
    return team.filter((agent) => !isIdle.has(agent));
  }

  /** By agent, who comes next in each line of twins that some prover has relied on. */
  private nextTwins(): Map<number, number[]> {
    const next = new Map<number, number[]>();
    for (const line of [...this.twins.values()].flat())
      for (let k = 1; k < line.length; k++) next.set(line[k - 1], [...(next.get(line[k - 1]) ?? []), line[k]]);
    return next;
  }

  /** Returns false if time runs out. */
  private expand(): boolean {
    const { instance, clock, unexpanded } = this;
    // These provers drop no team for another.
    if (bindingScenarios(instance)) return true;
    const everybody = this.twinsOf().flat();
    const dearer = this.nextTwins();
    // The searches of clauses never drop a member who adds something.
    const hires = instance.reward.kind === 'additive' || instance.reward.kind === 'xos' ? [] : everybody;
    const cheapest = this.costs.reduce((least, cost) => (cost > 0 ? Math.min(least, cost) : least), Infinity);
    for (let pricing = unexpanded.pop(); pricing; pricing = unexpanded.pop()) {
      if (toNumber(pricing.value) < this.value) continue;
      const { team } = pricing;
      const [members, neighbourhood] = [new Set(team), new Neighbourhood(instance, team)];
      for (const agent of this.withoutIdle(pricing)) {
        for (const twin of dearer.get(agent) ?? []) {
          if (members.has(twin)) continue;
          if (clock.expired()) return false;
          this.offer(team.map((member) => (member === agent ? twin : member)));
        }
      }
      for (const agent of hires.filter((each) => !members.has(each))) {
        if (clock.expired()) return false;
        const { value, reward } = neighbourhood.adding(agent);
        const isIdle = this.costs[agent] === 0 && reward === toNumber(pricing.reward);
        if (!isIdle && !(value + 1e-6 * reward < this.cutoff && cheapest > FAINT * reward))
          this.offer([...team, agent]);
      }
    }
    return true;
  }
}
