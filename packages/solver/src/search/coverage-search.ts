import { type CoverageArrays, CoverageStack } from '../rewards/coverage-arrays.js';
import { rewardFunction } from '../rewards/index.js';
import { AdditiveBound, MemberTotals } from './additive-bound.js';
import { Annealer } from './annealing.js';
import { type Bounder, branchAndBound } from './branch-and-bound.js';
import { shareOf } from './goal.js';
import { OverlapBound } from './overlap-bound.js';
import type { Search } from './search.js';
import { Subtree, Twins } from './subtree.js';

const MAX_GREEDY = 2000;
const MAX_MOVES = 2_000_000;
/** A move of the annealer takes about as long as this many edges of the bound. */
const WORK_PER_MOVE = 50;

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

class CoverageBounder implements Bounder {
  private readonly team: CoverageStack;
  /** By agent: a member's marginal, or what an undecided agent would add. */
  private readonly marginals: Float64Array;
  private readonly totals: MemberTotals;
  private readonly additive: AdditiveBound;
  private readonly overlap: OverlapBound;
  private readonly annealer: Annealer;
  /** The agents that annealing draws on, once the root has ranked them. */
  private candidates: number[] | undefined;
  private annealing = { due: 0, effort: 1 / 2 };
  private hasPrices = false;

  constructor(
    private readonly search: Search,
    arrays: CoverageArrays,
  ) {
    this.team = new CoverageStack(arrays);
    this.marginals = new Float64Array(search.costs.length);
    this.totals = new MemberTotals(search);
    this.additive = new AdditiveBound(search, search.costs.length);
    this.overlap = new OverlapBound(search, arrays, this.team, this.marginals);
    this.annealer = new Annealer(search, arrays);
  }

  push(agent: number): void {
    this.team.push(agent);
    this.overlap.save();
  }

  pop(agent: number): void {
    this.team.pop(agent);
    this.overlap.restore();
  }

  bound(subtree: Subtree): number {
    const { search, team, marginals, totals } = this;
    const { members, undecided } = subtree;
    for (const member of members) marginals[member] = team.marginal(member);
    totals.measure(members, team.value, marginals);
    if (totals.score > search.cutoff) search.offer(members);
    if (members.some((member) => this.isBetterDropped(member))) return -Infinity;
    for (let k = 0; k < subtree.count; k++) marginals[undecided[k]] = team.gain(undecided[k]);
    if (!search.isPlain && !this.candidates) this.startWarm(subtree);
    const bound = this.additive.bound(subtree, totals, marginals);
    this.hasPrices = !search.isPlain && bound > search.cutoff && subtree.count > 0 && search.value > 0;
    if (!this.hasPrices) return bound;
    const tighter = Math.min(bound, this.overlap.bound(subtree, totals));
    if (tighter > search.cutoff && this.overlap.work >= this.annealing.due)
      this.anneal(subtree, Math.max(tighter, search.value));
    return tighter;
  }

  choose(subtree: Subtree): number {
    return this.hasPrices ? this.overlap.choose(subtree) : this.additive.favourite;
  }

  /** Every rule prunes against the best team so far, so a good one comes first. */
  private startWarm(subtree: Subtree): void {
    const {
      marginals,
      search: { costs },
    } = this;
    this.candidates = ranked(subtree, (agent) => marginals[agent] ** 2 / (costs[agent] + 1e-300));
    this.annealer.run(this.candidates, Math.min(subtree.count, MAX_GREEDY));
  }

  /** Annealing gets as much effort as the bound while it finds better teams, and ever less once it does not. */
  private anneal(subtree: Subtree, bound: number): void {
    const { overlap, annealing, search } = this;
    if (annealing.due === 0) {
      search.prove(subtree.members.length === 0 ? bound : Infinity);
      this.candidates = ranked(
        subtree,
        (agent) => overlap.likelihoods[agent] + (1e-9 * this.marginals[agent]) / bound,
      ).slice(0, 10 * search.best.team.length + 20);
    }
    const moves = Math.min(MAX_MOVES, (annealing.effort * overlap.work) / WORK_PER_MOVE);
    const hasImproved = this.annealer.run(this.candidates as number[], moves);
    this.annealing = { due: 1.5 * overlap.work, effort: hasImproved ? 1 : Math.max(1 / 32, annealing.effort * 0.6) };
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

function ranked({ undecided, count }: Subtree, merit: (agent: number) => number): number[] {
  const merits = Array.from(undecided.subarray(0, count), (agent) => ({ agent, merit: merit(agent) }));
  return merits.sort((a, b) => b.merit - a.merit).map(({ agent }) => agent);
}
