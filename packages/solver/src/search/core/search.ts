import type { Clock } from '../../model/clock.js';
import type { Instance, Team } from '../../model/instance.js';
import { compare, toNumber } from '../../numbers/real.js';
import { Goal, shareOf } from '../../pricing/goal.js';
import { isPricing, type Pricing, price } from '../../pricing/price.js';
import type { Method } from '../../pricing/solution.js';

/** `optimal` is promised to 1e-9. The search looks far closer, which is what deciding PARTITION takes. */
export const PROOF_TOLERANCE = 1e-9;
export const PRUNING_TOLERANCE = 1e-13;
const REPORT_INTERVAL = 0.05;

/** Where a search stands. */
export interface Progress {
  seconds: number;
  /** The objective's value, the reward, Σα and the size of the best team so far. */
  value: number;
  reward: number;
  share: number;
  size: number;
  upperBound: number | null;
}

/** What all searches share: the goal, the clock, and the best contract so far, always priced exactly. */
export class Search {
  readonly goal: Goal;
  readonly costs: Float64Array;
  best: Pricing;
  /** The best team's objective value. */
  value = 0;
  /** Whatever is bounded by this can be skipped. */
  cutoff = 0;
  /** The search that had the last word. */
  method: Method = 'enumeration';
  private upperBound = Infinity;
  private readonly overall: Clock;
  private reportedAt = -Infinity;

  constructor(
    readonly instance: Instance,
    public clock: Clock,
    private readonly onProgress?: (progress: Progress) => void,
  ) {
    this.overall = clock;
    this.goal = new Goal(instance);
    this.costs = instance.costs.floats;
    this.best = price(instance, []) as Pricing;
    this.adopt(this.best);
  }

  offer(team: Team): void {
    const pricing = price(this.instance, team);
    if (!isPricing(pricing) || !pricing.withinBudget || compare(pricing.value, this.best.value) <= 0) return;
    this.adopt(pricing);
    this.report();
  }

  /** Runs a phase on a clock of its own, which must end when the search's does. */
  within<T>(clock: Clock, phase: () => T): T {
    const outer = this.clock;
    this.clock = clock;
    try {
      return phase();
    } finally {
      this.clock = outer;
    }
  }

  /** Tries searches in turn until one settles the matter, and returns the best of their bounds. One that does not apply returns nothing. */
  tryInTurn(attempts: [Method, () => number | undefined][]): number {
    let least = Infinity;
    for (const [method, attempt] of attempts) {
      const bound = attempt();
      if (bound === undefined) continue;
      least = Math.min(least, bound);
      this.method = method;
      this.prove(least);
      if (this.settles(least) || this.clock.expired()) break;
    }
    return least;
  }

  /** A team's score from floating-point marginals. */
  estimate(team: Team, reward: number, marginals: ArrayLike<number>): number {
    let [total, largest, cost] = [0, 0, 0];
    for (let k = 0; k < team.length; k++) {
      const share = shareOf(this.costs[team[k]], marginals[k]);
      total += share;
      largest = Math.max(largest, share);
      cost += this.costs[team[k]];
    }
    return this.goal.score(this.goal.gain(reward, cost), this.goal.totalShare(total, largest, team.length));
  }

  /** Whether it is time to call `prove` again. */
  get reportDue(): boolean {
    return this.overall.seconds - this.reportedAt >= REPORT_INTERVAL;
  }

  /** Records a bound on every team that is better than the best so far. */
  prove(bound: number): void {
    if (bound < this.upperBound) this.upperBound = bound;
    if (this.reportDue) this.report();
  }

  get bound(): number {
    return Math.max(this.upperBound, this.value);
  }

  /** Whether a bound leaves nothing to prove. */
  settles(bound: number): boolean {
    return bound <= this.value * (1 + PROOF_TOLERANCE / 2);
  }

  private adopt(pricing: Pricing): void {
    this.best = pricing;
    this.value = toNumber(pricing.value);
    this.cutoff = this.value * (1 + PRUNING_TOLERANCE);
  }

  private report(): void {
    this.reportedAt = this.overall.seconds;
    this.onProgress?.({
      seconds: this.reportedAt,
      value: this.value,
      reward: toNumber(this.best.reward),
      share: toNumber(this.best.share),
      size: this.best.team.length,
      upperBound: Number.isFinite(this.bound) ? this.bound : null,
    });
  }
}
