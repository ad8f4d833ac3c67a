import { type CoverageArrays, CoverageStack } from '../rewards/coverage-arrays.js';
import { rewardFunction } from '../rewards/index.js';
import { AdditiveBound, MemberTotals } from './additive-bound.js';
import { type Bounder, branchAndBound } from './branch-and-bound.js';
import { shareOf } from './goal.js';
import type { Search } from './search.js';
import { Subtree, Twins } from './subtree.js';

/*
 * Coverage rewards are submodular: marginals only fall as a team grows. So in any superset of the members, an outsider
 * adds at most what it adds now, and each member needs at least its present share.
 */
export function searchCoverage(search: Search, arrays: CoverageArrays): number {
  const agentCount = search.costs.length;
  const subtree = new Subtree(Array.from(search.costs.keys()), agentCount);
  const twins = new Twins(search.instance, rewardFunction(search.instance).types());
  return branchAndBound(search, new CoverageBounder(search, arrays), subtree, twins, (bound) => search.prove(bound));
}

export class CoverageBounder implements Bounder {
  private readonly team: CoverageStack;
  /** By agent: a member's marginal, or what an undecided agent would add. */
  private readonly marginals: Float64Array;
  private readonly totals: MemberTotals;
  private readonly additive: AdditiveBound;

  constructor(
    private readonly search: Search,
    arrays: CoverageArrays,
  ) {
    this.team = new CoverageStack(arrays);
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
    for (const member of members) marginals[member] = team.marginal(member);
    totals.measure(members, team.value, marginals);
    if (totals.score > search.cutoff) search.offer(members);
    if (members.some((member) => this.isBetterDropped(member))) return -Infinity;
    for (let k = 0; k < subtree.count; k++) marginals[undecided[k]] = team.gain(undecided[k]);
    return this.additive.bound(subtree, totals, marginals);
  }

  choose(): number {
    return this.additive.favourite;
  }

  /**
   * Dropping a member saves αᵢ(f − mᵢ) and loses R·mᵢ. In a superset the first only grows and the second only shrinks,
   * so if dropping pays now, it pays there too. Only utility gains from a saved share.
   */
  private isBetterDropped(member: number): boolean {
    const { goal, costs } = this.search;
    if (!goal.isUtility) return false;
    const marginal = this.marginals[member];
    const others = this.team.value * (1 - 1e-12) - marginal;
    return shareOf(costs[member], marginal) * others > (1 + 1e-12 - this.totals.share) * marginal;
  }
}
