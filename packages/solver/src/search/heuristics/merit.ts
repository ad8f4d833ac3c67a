import { RewardError } from '../../formula/evaluate.js';
import type { Assessment, Wages } from '../../pricing/wages.js';
import { rewardFunction } from '../../rewards/index.js';
import type { Search } from '../core/search.js';
import type { Crew } from './crew.js';

/** Below this part of the reward, the logarithm of what is kept goes on as a line, so that a hopeless team still has a way up. */
const KNEE = 0.02;
const FINE_GROWTH = 1.01;
const MAX_CHECKS = 3;

/** A team's shares in sum. An agent whom no share within the budget holds is a fault, and is not in the sum. */
export class Needs {
  sum = 0;
  level = 0;
  faults = 0;
  /** Under terms of pay, `sum` is all pay as a part of the reward. These are of the last team that was measured in full. */
  terms?: Assessment;

  copy({ sum, level, faults, terms }: Needs): void {
    this.terms = terms;
    this.sum = sum;
    this.level = level;
    this.faults = faults;
  }
}

/**
 * What a heuristic climbs: the logarithm of the objective, less fines for passing the budget, missing a hiring rule and
 * holding an agent who cannot be moved. So every team has a merit, at any scale, and a walk may cross forbidden ground.
 */
export class Merit {
  /** For each unit of the budget that is overspent, and for each agent at fault. */
  budgetFine = 1;
  faultFine = 0.1;
  /**
   * Under equal pay only the dearest member counts, so letting one of several dear ones go gains nothing. While a level of pay is
   * aimed at, each member costs that level, and `steepness` times what they need beyond it.
   */
  aim?: { level: number; steepness: number };
  /** After `measure`: by payee, the share that they need, and those in sum. */
  shares: Float64Array;
  readonly needs = new Needs();
  /** The largest share that one agent may have. */
  readonly limit: number;
  private readonly hasBudget: boolean;
  private checks = 0;

  constructor(
    private readonly search: Search,
    private readonly crew: Crew,
  ) {
    const { goal } = search;
    this.shares = new Float64Array(crew.payees.list.length);
    this.limit = goal.room;
    this.hasBudget = !goal.isUtility || goal.room < 1;
  }

  /** What a member who needs this share adds to the sum. */
  charge(share: number, payee: number): number {
    const { aim, crew } = this;
    const { wages } = this.search;
    if (wages) return wages.payOf(payee, share, crew.costOf(payee), crew.reward) / (crew.reward + 1e-300);
    return aim ? aim.level + aim.steepness * Math.max(0, share - aim.level) : share;
  }

  /** Of the crew, if its shares were these. */
  of(needs: Needs): number {
    const { crew } = this;
    const { goal } = this.search;
    const { reward } = crew;
    const share = this.spentOn(needs);
    const kept = goal.isUtility
      ? 1 - share
      : goal.isWelfare
        ? 1 - (needs.terms?.effort ?? goal.costWeight * crew.cost) / (reward + 1e-300)
        : 1;
    const excess = this.excessOf(needs);
    const merit =
      kept > KNEE
        ? Math.log(reward * kept + 1e-300)
        : Math.log(reward * KNEE + 1e-300) + Math.max(-1e3, kept / KNEE - 1) / 8;
    return merit - this.budgetFine * excess - this.faultFine * (needs.faults + crew.shortfall);
  }

  /** Works out every share, and suggests the team if it is the best yet. It gives up once the merit is sure to be below `least`. */
  measure(least = -Infinity): number {
    const { crew, needs, shares, limit, search } = this;
    const { reward, payees } = crew;
    if (!(reward >= 0 && reward < Infinity)) return this.fail();
    needs.sum = needs.level = needs.faults = 0;
    needs.terms = undefined;
    let tolerance = Infinity;
    // The latest to join are the likeliest to be at fault.
    for (let k = payees.size - 1; k >= 0; k--) {
      const share = crew.need(payees.list[k], reward);
      shares[payees.list[k]] = share;
      if (share <= limit) {
        needs.sum += this.charge(share, payees.list[k]);
        if (share > needs.level) needs.level = share;
        if (crew.tolerance < tolerance) tolerance = crew.tolerance;
      } else if (Number.isNaN(share)) return -Infinity;
      else needs.faults++;
      if ((share > limit || (k & 7) === 7) && this.of(needs) < least) return -Infinity;
    }
    if (search.goal.equalPay && needs.level > tolerance) needs.faults++;
    if (search.wages && needs.faults === 0) this.assess(search.wages);
    if (needs.faults + crew.shortfall === 0) this.suggest();
    return this.of(needs);
  }

  /** Fines rise while a walk breaks their rule and fall while it does not, which keeps it near the edge. */
  adaptFines(needs: Needs): void {
    const isOver = this.search.wages ? this.excessOf(needs) > 0 : this.spentOn(needs) > this.search.goal.room;
    const clamp = (fine: number) => Math.max(1e-4, Math.min(1e3, fine));
    this.budgetFine = clamp(isOver ? this.budgetFine * FINE_GROWTH : this.budgetFine / FINE_GROWTH);
    this.faultFine = clamp(
      needs.faults + this.crew.shortfall > 0 ? this.faultFine * FINE_GROWTH ** 2 : this.faultFine / FINE_GROWTH,
    );
  }

  /** How far the budget and the payroll are overspent, as parts of them. */
  private excessOf(needs: Needs): number {
    const { goal, wages } = this.search;
    const over = (amount: number, limit: number) => (amount > limit ? (amount - limit) / (Math.abs(limit) + 1e-9) : 0);
    if (!wages) return this.hasBudget ? over(this.spentOn(needs), goal.room) : 0;
    return over(needs.terms?.share ?? 0, goal.room) + over(needs.sum * this.crew.reward, wages.payroll);
  }

  /** Adds what bands and fair pay cost, which no member's own need shows. */
  private assess(wages: Wages): void {
    const { crew, needs, shares, search } = this;
    const payees = crew.payees.toArray();
    search.meter.spend(4 * payees.length);
    const terms = wages.assess(
      payees,
      payees.map((payee) => shares[payee]),
      payees.map((payee) => crew.costOf(payee)),
      crew.reward,
    );
    if (terms.share < Infinity) [needs.terms, needs.sum] = [terms, terms.pay / (crew.reward + 1e-300)];
    else needs.faults++;
  }

  private spentOn({ sum, level }: Needs): number {
    return this.aim || this.search.wages ? sum : this.search.goal.totalShare(sum, level, this.crew.payees.size);
  }

  private suggest(): void {
    const { crew, needs, search } = this;
    const { goal } = search;
    const share = goal.totalShare(needs.sum, needs.level, crew.payees.size);
    const { terms } = needs;
    const score = terms
      ? terms.isAllowed
        ? terms.value
        : -Infinity
      : goal.score(goal.gain(crew.reward, crew.cost), share);
    if (score <= search.bestScore) return;
    const team = crew.members.toArray();
    search.suggest(score, () => team);
  }

  /** The walk passes over a team without a value. If that is not the doing of rounding, the user is told. */
  private fail(): number {
    const { search } = this;
    if (this.checks++ >= MAX_CHECKS) return -Infinity;
    try {
      rewardFunction(search.instance).value(this.crew.members.toArray());
    } catch (error) {
      if (!(error instanceof RewardError)) throw error;
      search.passOver(error);
      this.checks = MAX_CHECKS;
    }
    return -Infinity;
  }
}
