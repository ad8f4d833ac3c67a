import { MAX_MAGNITUDE } from '../../model/instance.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { shareOf, tighter } from '../../pricing/goal.js';
import { AdditiveBound } from './additive-bound.js';
import type { Bounder } from './branch-and-bound.js';
import { MemberTotals } from './member-totals.js';
import type { Search } from './search.js';
import type { Subtree } from './subtree.js';

/** A team that grows and shrinks like a stack, in floating point. None of its figures is too low. */
export interface TeamStack {
  readonly value: number;
  /** About what one agent's figure takes. */
  readonly steps: number;
  push(agent: number): void;
  pop(agent: number): void;
  /** What an outsider would add. */
  gain(agent: number): number;
  /** What a member adds to the other members. */
  marginal(member: number): number;
  /** How far `value` may be too high, beyond the usual rounding. */
  readonly doubt?: number;
}

/**
 * Under a submodular reward, marginals only fall as a team grows. So in any superset of the members, an outsider adds at
 * most what it adds now, and each member needs at least its present share.
 */
export class SubmodularBounder implements Bounder {
  /** By agent: a member's marginal, or what an undecided agent would add. */
  protected readonly marginals: Float64Array;
  protected readonly totals: MemberTotals;
  protected readonly additive: AdditiveBound;

  constructor(
    protected readonly search: Search,
    private readonly team: TeamStack,
    private readonly isMonotone = true,
  ) {
    this.marginals = new Float64Array(search.costs.length);
    this.totals = new MemberTotals(search);
    this.additive = new AdditiveBound(search, search.costs.length);
  }

  push(agent: number): void {
    this.team.push(agent);
  }

  pop(agent: number): void {
    this.team.pop(agent);
  }

  bound(subtree: Subtree): number {
    const { search, team, marginals, totals } = this;
    const { members, undecided } = subtree;
    search.meter.spend((members.length + subtree.count) * (team.steps + 2));
    for (const member of members) marginals[member] = tighter(MAX_MAGNITUDE, team.marginal(member));
    totals.measure(members, tighter(MAX_MAGNITUDE, team.value), marginals);
    if (totals.score > search.cutoff) search.offer(members);
    const { costs, goal } = search;
    const mayDrop = goal.isUtility && this.isMonotone;
    const reward = team.value * (1 - BOUND_ERROR) - (team.doubt ?? 0);
    for (const member of members)
      if (mayDrop && this.isBetterDropped(member, reward - marginals[member], totals.share)) return -Infinity;
    for (let k = subtree.count - 1; k >= 0; k--) {
      const agent = undecided[k];
      marginals[agent] = tighter(MAX_MAGNITUDE, team.gain(agent));
      if (mayDrop && this.isBetterDropped(agent, reward, totals.share + shareOf(costs[agent], marginals[agent])))
        subtree.decide(agent);
    }
    return this.relax(subtree);
  }

  /** Once the marginals and the totals are up to date. */
  protected relax(subtree: Subtree): number {
    return this.additive.bound(subtree, this.totals, this.marginals);
  }

  choose(subtree: Subtree): number {
    return subtree.isUndecided(this.additive.favourite) ? this.additive.favourite : subtree.undecided[0];
  }

  /**
   * Dropping a member saves αᵢ(f − mᵢ) and loses R·mᵢ. In a superset the first only grows and the second only shrinks,
   * so if dropping pays now, it pays there too. Only utility gains from a saved share. `others` is at least what the other
   * members bring, and `spent` the team's least total share; a team that beats the cutoff brings cutoff/R in all.
   */
  private isBetterDropped(member: number, others: number, spent: number): boolean {
    const { costs, cutoff, rules } = this.search;
    const marginal = this.marginals[member];
    const kept = 1 + BOUND_ERROR - spent;
    if (rules.isNeeded[member] || !(kept > 0)) return false;
    return shareOf(costs[member], marginal) * Math.max(others, cutoff / kept - marginal) > kept * marginal;
  }
}
