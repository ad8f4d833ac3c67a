import { shareOf } from '../../pricing/goal.js';
import { type CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import { rewardFunction } from '../../rewards/index.js';
import { AdditiveBound, MemberTotals } from '../core/additive-bound.js';
import { bestFirst } from '../core/best-first.js';
import { type Bounder, branchAndBound } from '../core/branch-and-bound.js';
import type { Search } from '../core/search.js';
import { Subtree, Twins } from '../core/subtree.js';
import { Annealer } from './annealing.js';
import { OverlapBound } from './overlap-bound.js';

const MAX_GREEDY = 2000;
/** This many passes over the agents take about as long as finding the first prices. */
const QUICK_PASSES = 64;
const MAX_MOVES = 2_000_000;
/** A move of the annealer takes about as long as this many edges of the bound. */
const WORK_PER_MOVE = 100;

/*
 * Coverage rewards are submodular: marginals only fall as a team grows. So in any superset of the members, an outsider
 * adds at most what it adds now, and each member needs at least its present share.
 */
export function searchCoverage(search: Search, arrays: CoverageArrays): number {
  const twins = new Twins(search.instance, rewardFunction(search.instance).types());
  const everyone = () => new Subtree(Array.from(search.costs.keys()), search.costs.length);
  const additive = new CoverageBounder(search, arrays);

  // Every rule prunes against the best team so far, so a good one comes first.
  const annealer = new Annealer(search, arrays);
  const alone = rewardFunction(search.instance).marginalCeilings();
  const promising = ranked([...alone.keys()], (agent) => alone[agent] ** 2 / (search.costs[agent] + 1e-300));
  annealer.run(promising, Math.min(promising.length, MAX_GREEDY));
  // An easy instance is done before the prices would be.
  const quick = search.clock.until(() => additive.agentsSeen > QUICK_PASSES * search.costs.length);
  const bound = branchAndBound(search, additive, everyone(), twins, (proved) => search.prove(proved), quick);
  search.prove(bound);
  return search.settles(bound) || search.clock.expired()
    ? bound
    : bestFirst(search, new CoverageBounder(search, arrays, annealer), everyone(), twins);
}

/** With an annealer it also prices the overlap, and keeps looking for better teams. */
export class CoverageBounder implements Bounder {
  agentsSeen = 0;
  private readonly team: CoverageStack;
  /** By agent: a member's marginal, or what an undecided agent would add. */
  private readonly marginals: Float64Array;
  private readonly totals: MemberTotals;
  private readonly additive: AdditiveBound;
  private readonly overlap: OverlapBound | undefined;
  /** The agents that annealing draws on, once the root has ranked them. */
  private candidates: number[] | undefined;
  private annealing = { due: 0, effort: 1 / 2 };
  private hasPrices = false;

  constructor(
    private readonly search: Search,
    arrays: CoverageArrays,
    private readonly annealer?: Annealer,
  ) {
    this.team = new CoverageStack(arrays);
    this.marginals = new Float64Array(search.costs.length);
    this.totals = new MemberTotals(search);
    this.additive = new AdditiveBound(search, search.costs.length);
    this.overlap = annealer && new OverlapBound(search, arrays, this.team, this.marginals);
  }

  push(agent: number): void {
    this.team.push(agent);
  }

  pop(agent: number): void {
    this.team.pop(agent);
  }

  tuning(subtree: Subtree): Float64Array | undefined {
    return this.overlap?.tuning(subtree);
  }

  retune(subtree: Subtree, tuning: Float64Array): void {
    this.overlap?.retune(subtree, tuning);
  }

  bound(subtree: Subtree): number {
    const { search, team, marginals, totals } = this;
    const { members, undecided } = subtree;
    this.agentsSeen += members.length + subtree.count;
    for (const member of members) marginals[member] = team.marginal(member);
    totals.measure(members, team.value, marginals);
    if (totals.score > search.cutoff) search.offer(members);
    if (members.some((member) => this.isBetterDropped(member))) return -Infinity;
    for (let k = 0; k < subtree.count; k++) marginals[undecided[k]] = team.gain(undecided[k]);
    const bound = this.additive.bound(subtree, totals, marginals);
    const { overlap } = this;
    this.hasPrices = false;
    if (!overlap || bound <= search.cutoff || subtree.count === 0 || search.value === 0) return bound;
    const tighter = Math.min(bound, overlap.bound(subtree, totals));
    // Prices that have not beaten the additive bound are a poor guide to branching too.
    this.hasPrices = tighter < bound;
    if (tighter > search.cutoff && overlap.work >= this.annealing.due) this.anneal(subtree, overlap);
    return tighter;
  }

  choose(subtree: Subtree): number {
    const { overlap, additive } = this;
    return overlap && (this.hasPrices || !subtree.isUndecided(additive.favourite))
      ? overlap.choose(subtree)
      : additive.favourite;
  }

  /** Annealing gets as much effort as the bound while it finds better teams, and ever less once it does not. */
  private anneal({ undecided, count }: Subtree, { work, likelihoods }: OverlapBound): void {
    const { effort } = this.annealing;
    const { value, best } = this.search;
    const merit = (agent: number) => likelihoods[agent] + (1e-9 * this.marginals[agent]) / value;
    this.candidates ??= ranked([...undecided.subarray(0, count)], merit).slice(0, 10 * best.team.length + 20);
    const hasImproved = this.annealer?.run(this.candidates, Math.min(MAX_MOVES, (effort * work) / WORK_PER_MOVE));
    this.annealing = { due: 1.5 * work, effort: hasImproved ? 1 : Math.max(1 / 32, 0.6 * effort) };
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

function ranked(agents: number[], merit: (agent: number) => number): number[] {
  const merits = agents.map((agent) => ({ agent, merit: merit(agent) }));
  return merits.sort((a, b) => b.merit - a.merit).map(({ agent }) => agent);
}
