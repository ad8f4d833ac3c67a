import { RewardError } from '../../formula/evaluate.js';
import type { Clock } from '../../model/clock.js';
import { type Instance, MAX_MAGNITUDE, type Team } from '../../model/instance.js';
import { compare, type Real, toNumber } from '../../numbers/real.js';
import { PROOF_TOLERANCE, PRUNING_TOLERANCE } from '../../numbers/rounding.js';
import { brokenRule } from '../../pricing/conditions.js';
import { type Feature, featuresOf } from '../../pricing/features.js';
import { Goal, shareOf, tighter } from '../../pricing/goal.js';
import { guaranteeSteps } from '../../pricing/guarantee/shares.js';
import { isPricing, type Obstacle, type Pricing, price, pricingSteps } from '../../pricing/price.js';
import { reduced } from '../../pricing/reduction.js';
import { bindingScenarios } from '../../pricing/scenario-needs.js';
import type { Method, ProverStats } from '../../pricing/solution.js';
import { twinsAmong } from '../../pricing/twins.js';
import { Wages } from '../../pricing/wages.js';
import { rewardFunction } from '../../rewards/index.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { Meter } from './meter.js';
import { RuleRows } from './rules.js';
import type { Part, Split } from './split.js';

const REPORT_INTERVAL = 0.05;
/** Suggested teams are priced no more often than leaves this many parts of the work to the search for one to pricing. */
const SEARCH_PER_PRICING = 8;
const PASSED_OVER = 'The search passed over such teams.';
export const WITHDRAWN =
  'A team was found above a bound that had been proved, so the proof is withdrawn. This is a fault of Contract Lab, and not of your model. The contract itself is priced exactly.';
/** Within the budget, no objective is ever negative, unless there is fixed pay. */
export const [BELOW_ANY_TEAM, BELOW_ANY_PAYROLL] = [-1e-200, -1e200];

export type Symmetric = Pick<RewardFunction, 'types'>;

/** An explanation searches one reward hundreds of times. */
const knownTypes = new WeakMap<object, Team[]>();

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

/** What a search shares with its views. */
interface Incumbent {
  best: Pricing;
  hasTeam: boolean;
  value: number;
  cutoff: number;
  /** How often a better team has been offered or suggested. */
  finds: number;
  suggestion?: { score: number; team(): Team };
  audit?: Audit;
}

/**
 * Lets a test that knows the optimum see every cut. It is called before each, with what the node holds. What it returns is
 * called afterwards, with the bound on those teams that are left.
 */
export type Audit = (search: Search, holds: (pricing: Pricing) => boolean) => AfterCut | undefined;
type AfterCut = (boundOn: (pricing: Pricing) => number) => void;

/** What heuristics and provers share: the goal, the least bound, and the best contract so far, always priced exactly. */
export class Search {
  readonly instance: Instance;
  readonly goal: Goal;
  /** With the margin on top. */
  readonly costs: Float64Array;
  readonly rules: RuleRows;
  /** Where pay is more than `goal` sees. */
  readonly wages: Wages | undefined;
  /** By agent: what the gain loses with them, where that is more than `goal` knows. */
  charges?: Float64Array;
  readonly meter: Meter;
  readonly incumbent: Incumbent;
  /** When the best team was found, in seconds. */
  improvedAt = 0;
  /** The prover with the least bound. */
  method: Method = 'local-search';
  /** What the user should know before they trust the answer. */
  readonly warnings: Set<string>;
  /** By prover or heuristic that has run. */
  readonly stats = new Map<string, ProverStats>();
  /** Under equal pay, the bounds speak only of the teams whose common share lies in this range. */
  levels = { least: 0, most: Infinity };
  /** More than the best team is wanted, so no prover may drop a team for being worse than another. */
  keepsAll = false;
  /** Where it is one of several. */
  part?: Part;
  /** The prover that is running may keep only this part's share of its subtrees. */
  maySplit = false;
  /** Each set of lines that a prover was given. */
  protected readonly twins = new Map<Symmetric, Team[]>();
  private fingerprint?: string;
  /** On all teams, and on those of this part's share. */
  private wholeBound = Infinity;
  private ownBound = Infinity;
  private readonly unpriced: Team[];
  private pricingDue = 0;
  private reportedAt = -Infinity;

  constructor(
    given: Instance,
    readonly clock: Clock,
    private readonly onProgress?: (progress: Progress, team: Team) => void,
    /** The search that this one is a view of, or the meter of one that it serves. */
    within: Search | Meter = new Meter(),
  ) {
    const instance = reduced(given);
    this.instance = instance;
    const whole = within instanceof Search ? within : undefined;
    const same = whole?.instance === instance ? whole : undefined;
    this.meter = whole?.meter ?? (within as Meter);
    this.goal = same?.goal ?? new Goal(instance);
    const { scale } = this.goal;
    const { floats } = instance.costs;
    this.costs = same?.costs ?? (scale === 1 ? floats : floats.map((cost) => cost * scale));
    this.rules = same?.rules ?? new RuleRows(instance);
    this.wages = same ? same.wages : Wages.of(instance);
    this.unpriced = whole ? [] : [...(instance.namedTeams ?? [])];
    this.warnings = whole?.warnings ?? new Set();
    this.incumbent = whole?.incumbent ?? {
      best: price(instance, []) as Pricing,
      hasTeam: false,
      value: 0,
      cutoff: this.belowAnyTeam,
      finds: 0,
    };
    if (!whole && !brokenRule(instance, []) && this.best.withinBudget) this.adopt(this.best);
  }

  get best(): Pricing {
    return this.incumbent.best;
  }

  /** Until a team meets the hiring rules, `best` is the team of nobody, which does not. */
  get hasTeam(): boolean {
    return this.incumbent.hasTeam;
  }

  /** The best team's objective value. */
  get value(): number {
    return this.incumbent.value;
  }

  /** Whatever is bounded by this can be skipped. */
  get cutoff(): number {
    return this.incumbent.cutoff;
  }

  get features(): Feature[] {
    const own: Feature[] = [
      ...(this.keepsAll ? ['top K' as const] : []),
      ...(this.charges ? ['charges' as const] : []),
    ];
    return [...featuresOf(this.instance), ...own];
  }

  protected get belowAnyTeam(): number {
    return this.instance.fixedPay ? BELOW_ANY_PAYROLL : BELOW_ANY_TEAM;
  }

  /** A value raised by a part of its size. Beside a large overhead, that is the size of what the team has to earn. */
  above(value: number, part: number): number {
    return value + part * (Math.abs(value) + (this.wages?.overhead ?? 0));
  }

  /** What the gain loses with an agent. */
  chargeOf(agent: number): number {
    return this.charges ? this.charges[agent] : this.goal.costWeight * this.costs[agent];
  }

  /** A search of the same agents under other rules. It has its own best team, and pauses when this one must. */
  with(changes: Partial<Instance>): Search {
    return new Search({ ...this.instance, ...changes }, this.clock, undefined, this.meter);
  }

  /** The lines of twins, which hold every agent who can matter. `f` is the reward, or another form of it that shows more of them. */
  twinsOf(f: Symmetric = rewardFunction(this.instance)): Team[] {
    // Someone who adds nothing to the reward may still matter to one scenario, or to a condition.
    if (this.instance.conditions?.length || bindingScenarios(this.instance))
      return this.instance.agents.map((_, agent) => [agent]);
    const types = knownTypes.get(f) ?? f.types();
    knownTypes.set(f, types);
    const twins = this.twins.get(f) ?? twinsAmong(this.instance, [...types, this.rules.fillers(() => types.flat())]);
    this.twins.set(f, twins);
    return twins;
  }

  /** Returns the team's price, unless it breaks a hiring rule. */
  offer(team: Team): Pricing | Obstacle | undefined {
    if (brokenRule(this.instance, team)) return undefined;
    const { meter } = this;
    // What pricing takes is only roughly known, so it counts for little, and a pause lets the clock be heard.
    meter.spend(100);
    meter.endSlice();
    this.pricingDue = meter.steps + Math.min(SEARCH_PER_PRICING * pricingSteps(this.instance, team), meter.steps / 2);
    const pricing = price(this.instance, team);
    if (isPricing(pricing) && pricing.withinBudget) this.consider(pricing);
    if (this.instance.guarantee) meter.spend(guaranteeSteps(this.instance, team));
    // Across scenarios pricing is most of the work, and the fractions are long.
    if (bindingScenarios(this.instance)) meter.spend(4 * pricingSteps(this.instance, team) + 50 * team.length ** 2);
    return pricing;
  }

  protected consider(pricing: Pricing): void {
    if (this.hasTeam && compare(pricing.value, this.best.value) <= 0) return;
    if (this.above(toNumber(pricing.value), -PROOF_TOLERANCE) > Math.max(this.wholeBound, this.cutoff)) this.withdraw();
    this.adopt(pricing);
    this.incumbent.finds++;
    this.improvedAt = this.clock.seconds;
    this.report();
  }

  offerNamedTeams(): void {
    for (const team of this.unpriced.splice(0)) this.offer(team);
  }

  /** A score is worth suggesting above this. */
  get bestScore(): number {
    return Math.max(
      this.hasTeam ? this.above(this.value, PROOF_TOLERANCE) : this.cutoff,
      this.incumbent.suggestion?.score ?? -Infinity,
    );
  }

  /** The best so far, priced or not. */
  get bestTeam(): Team {
    const { suggestion } = this.incumbent;
    return suggestion && suggestion.score > this.cutoff ? suggestion.team() : this.best.team;
  }

  /** For a team that looks best in floating point, where better ones may follow faster than they could be priced. */
  suggest(score: number, team: () => Team): void {
    if (!(score > this.bestScore)) return;
    this.incumbent.suggestion = { score, team };
    this.incumbent.finds++;
  }

  /** Offers the latest suggestion, if it is time to. */
  priceSuggestion(isLast = false): void {
    const { suggestion } = this.incumbent;
    if (!suggestion || (!isLast && this.meter.steps < this.pricingDue)) return;
    this.incumbent.suggestion = undefined;
    const { finds } = this.incumbent;
    try {
      if (suggestion.score > this.cutoff) this.offer(suggestion.team());
    } catch (error) {
      if (!(error instanceof RewardError)) throw error;
      this.passOver(error);
    }
    this.incumbent.finds = finds;
  }

  /** Notes the first team that a heuristic finds to have no value. */
  passOver({ message }: RewardError): void {
    if (![...this.warnings].some((warning) => warning.endsWith(PASSED_OVER)))
      this.warnings.add(`${message} ${PASSED_OVER}`);
  }

  /** A team's score from floating-point marginals. */
  estimate(
    team: Team,
    reward: number,
    marginals: ArrayLike<number>,
    leastReward = reward * (1 - PROOF_TOLERANCE),
  ): number {
    const { wages } = this;
    if (wages) {
      const costs = team.map((agent) => this.instance.costs.floats[agent]);
      const wanted = team.map((agent, k) => wages.scaled(agent, shareOf(costs[k], marginals[k])));
      return wages.score(team, wanted, costs, reward, leastReward);
    }
    let [total, largest, charge] = [0, 0, 0];
    for (let k = 0; k < team.length; k++) {
      const share = this.goal.shareOf(this.costs[team[k]], marginals[k]);
      total += share;
      largest = Math.max(largest, share);
      charge += this.chargeOf(team[k]);
    }
    return this.goal.score(this.goal.charged(reward, charge), this.goal.totalShare(total, largest, team.length));
  }

  /** Records a bound on every team that beats the cutoff, or with `isOwn` on those of this part's share. */
  prove(bound: number, isOwn = false): void {
    if (this.isWithdrawn) return;
    if (isOwn) this.ownBound = tighter(this.ownBound, bound);
    else this.wholeBound = tighter(this.wholeBound, bound);
    if (this.clock.seconds - this.reportedAt >= REPORT_INTERVAL) this.report();
  }

  /** Once the search is split, it speaks of this part's share. */
  get bound(): number {
    const bound = Math.min(this.wholeBound, this.ownBound);
    return this.hasTeam ? Math.max(bound, this.value) : bound;
  }

  /** The bound as it is reported. No formula may pass the largest magnitude, so a bound up there says nothing. */
  get upperBound(): number | null {
    return this.bound < (this.instance.reward.kind === 'formula' ? MAX_MAGNITUDE : Infinity) ? this.bound : null;
  }

  /** `bounds` are those of the subtrees that the parts share out. */
  splitAt(bounds: number[]): void {
    this.maySplit = false;
    this.fingerprint = `${this.meter.steps} ${bounds.reduce((total, bound, k) => total + (k + 1) * bound, 0)}`;
  }

  get split(): Split | undefined {
    const { fingerprint, wholeBound, value } = this;
    return fingerprint === undefined ? undefined : { bound: Math.max(wholeBound, value), fingerprint };
  }

  get isWithdrawn(): boolean {
    return this.warnings.has(WITHDRAWN);
  }

  /** One false bound puts all in doubt. */
  private withdraw(): void {
    this.warnings.add(WITHDRAWN);
    this.wholeBound = this.ownBound = Infinity;
  }

  get isSettled(): boolean {
    return this.settles(this.bound);
  }

  /** Whether a bound leaves nothing to prove. */
  settles(bound: number): boolean {
    return this.hasTeam
      ? bound <= this.above(this.value, PROOF_TOLERANCE / 2)
      : bound < (this.instance.fixedPay ? BELOW_ANY_PAYROLL / 2 : 0);
  }

  /** Only teams that beat this value are wanted. The pricing stands in for the best team until one does. */
  mustBeat(pricing: Pricing, value: Real = pricing.value): void {
    this.adopt({ ...pricing, value });
  }

  protected adopt(pricing: Pricing): void {
    const value = toNumber(pricing.value);
    Object.assign(this.incumbent, {
      best: pricing,
      hasTeam: true,
      value,
      cutoff: this.above(value, PRUNING_TOLERANCE),
    });
  }

  private report(): void {
    this.reportedAt = this.clock.seconds;
    if (!this.hasTeam) return;
    this.onProgress?.(
      {
        seconds: this.reportedAt,
        value: this.value,
        reward: toNumber(this.best.reward),
        share: toNumber(this.best.share),
        size: this.best.team.length,
        upperBound: this.upperBound,
        ...(this.split && { splitBound: this.split.bound }),
      },
      this.best.team,
    );
  }
}
