import { Clock, type Limits } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import type { Queries } from '../pricing/solution.js';
import type { Cursor } from '../rewards/cursor.js';
import { rewardFunction } from '../rewards/index.js';
import type { RewardFunction } from '../rewards/reward-function.js';
import { DemandSearch } from './demand.js';

/** Thrown out of a query once the time is up or the caller has asked to stop. */
export class Interrupted extends Error {
  override readonly name = 'Interrupted';
}

/** The paper's two ways to ask about f, counted. Agents are numbered in declaration order, from 0. */
export interface Oracles {
  readonly costs: ArrayLike<number>;
  readonly queries: Queries;
  /** f(S). */
  value(team: Team): number;
  /** f({i}) for every agent. They are asked for once. */
  singletons(): ArrayLike<number>;
  /** A team to change one agent at a time. Each `gain`, each `loss`, and the first `value` after a change is a query. */
  cursor(team?: Team): Required<Cursor>;
  /**
   * A set that maximizes f(S) − Σ prices; `Infinity` keeps an agent out. Except for additive and XOS rewards this takes
   * a search, and if that is not done within `seconds`, a set whose members are all worth their prices comes back, with `isExact` false.
   */
  demand(prices: ArrayLike<number>, seconds?: number): { team: Team; isExact: boolean };
  /** Throws `Interrupted` if it is time to stop. Queries do this by themselves. */
  checkClock(): void;
}

/** With no `timeLimit`, queries never time out. */
export function createOracles(instance: Instance, limits: Limits = {}): Oracles {
  return new CountingOracles(instance, new Clock({ ...limits, timeLimit: limits.timeLimit ?? Infinity }));
}

export class CountingOracles implements Oracles {
  readonly costs: Float64Array;
  readonly queries = { value: 0, demand: 0 };
  private readonly f: RewardFunction;
  private readonly search: DemandSearch;
  private alone: Float64Array | undefined;
  /** Queries between looks at the clock. A reward without a cursor of its own may be slow. */
  private readonly interval: number;

  constructor(
    instance: Instance,
    private readonly clock: Clock,
  ) {
    this.costs = instance.costs.floats;
    this.f = rewardFunction(instance);
    this.search = new DemandSearch(instance, clock);
    this.interval = instance.reward.kind === 'oracle' || instance.reward.kind === 'formula' ? 3 : 1023;
  }

  value(team: Team): number {
    return this.cursor(team).value();
  }

  singletons(): Float64Array {
    if (!this.alone) {
      const cursor = this.cursor();
      const nothing = cursor.value();
      this.alone = this.costs.map((_, agent) => nothing + cursor.gain(agent));
    }
    return this.alone;
  }

  cursor(team: Team = []): Required<Cursor> {
    const cursor = new CountingCursor(this.f.cursor(), this);
    for (const agent of new Set(team)) cursor.add(agent);
    return cursor;
  }

  demand(prices: ArrayLike<number>, seconds = Infinity) {
    if (prices.length !== this.costs.length)
      throw new RangeError(`Expected a list of ${this.costs.length} prices, one for each agent in declaration order.`);
    this.checkClock();
    this.queries.demand++;
    const team = this.f.demand?.(prices);
    const answer = team ? { team, isExact: true } : this.search.run(prices, seconds);
    this.checkClock();
    return answer;
  }

  countValueQuery(): void {
    if ((++this.queries.value & this.interval) === 0) this.checkClock();
  }

  checkClock(): void {
    if (this.clock.expired()) throw new Interrupted('The run was stopped or ran out of time.');
  }
}

class CountingCursor implements Cursor {
  private isKnown = false;
  private readonly members = new Set<number>();

  constructor(
    private readonly inner: Cursor,
    private readonly oracles: CountingOracles,
  ) {}

  add(agent: number): void {
    this.requireAgent(agent);
    this.isKnown = false;
    this.members.add(agent);
    this.inner.add(agent);
  }

  remove(agent: number): void {
    this.requireAgent(agent);
    this.isKnown = false;
    this.members.delete(agent);
    this.inner.remove(agent);
  }

  value(): number {
    if (!this.isKnown) this.oracles.countValueQuery();
    this.isKnown = true;
    return this.inner.value();
  }

  gain(agent: number): number {
    this.requireAgent(agent);
    if (!this.isKnown) this.value();
    this.oracles.countValueQuery();
    return this.inner.gain(agent);
  }

  loss(agent: number): number {
    this.requireAgent(agent);
    if (!this.isKnown) this.value();
    this.oracles.countValueQuery();
    return this.inner.loss(agent);
  }

  private requireAgent(agent: number): void {
    const { length } = this.oracles.costs;
    if (!Number.isInteger(agent) || agent < 0 || agent >= length)
      throw new RangeError(`Oracles take agents by number, from 0 to ${length - 1}, but got ${JSON.stringify(agent)}.`);
  }

  /** Each call stands for a query about every member, and is counted so. */
  ranking(members: Team, units: Float64Array): () => number {
    const { oracles } = this;
    const shortcut = this.inner.ranking?.(members, units);
    return () => {
      if (shortcut) {
        this.value();
        oracles.queries.value += this.members.size;
        oracles.checkClock();
        return shortcut();
      }
      let weakest = -1;
      let least = Infinity;
      for (const agent of this.members) {
        const ratio = this.loss(agent) / units[agent];
        if (ratio < least) [weakest, least] = [agent, ratio];
      }
      return weakest;
    };
  }
}
