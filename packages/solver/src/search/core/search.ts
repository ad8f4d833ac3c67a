import type { Clock } from '../../model/clock.js';
import { brokenRule } from '../../model/hiring.js';
import type { Instance, Team } from '../../model/instance.js';
import { compare, toNumber } from '../../numbers/real.js';
import { Goal, shareOf } from '../../pricing/goal.js';
import { isPricing, type Pricing, price } from '../../pricing/price.js';
import type { Method } from '../../pricing/solution.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { RuleRows } from './rules.js';
import type { Part, Split } from './split.js';

/** `optimal` is promised to 1e-9. The search looks far closer, which is what deciding PARTITION takes. */
export const PROOF_TOLERANCE = 1e-9;
export const PRUNING_TOLERANCE = 1e-13;
const REPORT_INTERVAL = 0.05;
/** Within the budget, no objective is ever negative. */
const BELOW_ANY_TEAM = -1e-200;

/** Where a search stands. */
export interface Progress {
  seconds: number;
  /** The objective's value, the reward, Σα and the size of the best team so far. */
  value: number;
  reward: number;
  share: number;
  size: number;
  upperBound: number | null;
  /** For one part of a search: a bound on the teams of all parts, once they have gone their own ways. */
  splitBound?: number;
}

/** What all searches share: the goal, the clock, and the best contract so far, always priced exactly. */
export class Search {
  readonly goal: Goal;
  readonly costs: Float64Array;
  readonly rules: RuleRows;
  best: Pricing;
  /** Until a team meets the hiring rules, `best` is the team of nobody, which does not. */
  hasTeam = false;
  /** The best team's objective value. */
  value = 0;
  /** Whatever is bounded by this can be skipped. */
  cutoff = BELOW_ANY_TEAM;
  /** The search that had the last word. */
  method: Method = 'enumeration';
  /** Under equal pay, the bounds speak only of the teams whose common share lies in this range. */
  levels = { least: 0, most: Infinity };
  /** Where it is one of several. Once it is `split`, its bounds speak of its own subtrees only. */
  part?: Part;
  split?: Split;
  private upperBound = Infinity;
  private readonly overall: Clock;
  private reportedAt = -Infinity;

  constructor(
    readonly instance: Instance,
    public clock: Clock,
    private readonly onProgress?: (progress: Progress, team: Team) => void,
  ) {
    this.overall = clock;
    this.goal = new Goal(instance);
    this.costs = instance.costs.floats;
    this.best = price(instance, []) as Pricing;
    this.rules = new RuleRows(instance);
    if (!brokenRule(instance, [])) this.adopt(this.best);
  }

  /** The groups of agents whom neither the reward nor a rule tells apart. */
  typesOf(f: Pick<RewardFunction, 'types'>): Team[] {
    return this.rules.refine(f.types());
  }

  offer(team: Team): void {
    if (brokenRule(this.instance, team)) return;
    const pricing = price(this.instance, team);
    if (!isPricing(pricing) || !pricing.withinBudget) return;
    if (this.hasTeam && compare(pricing.value, this.best.value) <= 0) return;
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
    return this.hasTeam ? Math.max(this.upperBound, this.value) : this.upperBound;
  }

  /** Whether a bound leaves nothing to prove. */
  settles(bound: number): boolean {
    return this.hasTeam ? bound <= this.value * (1 + PROOF_TOLERANCE / 2) : bound < 0;
  }

  private adopt(pricing: Pricing): void {
    this.best = pricing;
    this.hasTeam = true;
    this.value = toNumber(pricing.value);
    this.cutoff = this.value * (1 + PRUNING_TOLERANCE);
  }

  private report(): void {
    this.reportedAt = this.overall.seconds;
    if (!this.hasTeam) return;
    this.onProgress?.(
      {
        seconds: this.reportedAt,
        value: this.value,
        reward: toNumber(this.best.reward),
        share: toNumber(this.best.share),
        size: this.best.team.length,
        upperBound: Number.isFinite(this.bound) ? this.bound : null,
        ...(this.split && { splitBound: this.split.bound }),
      },
      this.best.team,
    );
  }
}
