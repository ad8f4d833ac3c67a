import type { Coverage } from '../../rewards/coverage.js';
import { type CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import { diveThenNarrow } from '../core/agent-search.js';
import { bestFirst } from '../core/best-first.js';
import { branchAndBound } from '../core/branch-and-bound.js';
import type { Search } from '../core/search.js';
import { SubmodularBounder } from '../core/submodular-bounder.js';
import { Subtree, Twins } from '../core/subtree.js';
import { Annealer } from './annealing.js';
import { NetBound } from './net-bound.js';
import { OverlapBound } from './overlap-bound.js';
import { searchPayLevels } from './pay-levels.js';

const MAX_GREEDY = 2000;
/** This many passes over the agents take about as long as finding the first prices. */
const QUICK_PASSES = 64;
/** With chances, the prices see little of a small team's overlap. The additive bound ends sooner, and the net one up to a larger team. */
const [SMALL_TEAM, MODEST_TEAM] = [7, 32];
const PRICED_TRIES = 300;
const MAX_MOVES = 2_000_000;
/** A move of the annealer takes about as long as this many edges of the bound, at the least and for each of the agent's elements. */
const [WORK_PER_MOVE, WORK_PER_ENTRY] = [100, 4];

export function searchCoverage(search: Search, f: Coverage, passes = QUICK_PASSES): number {
  const { arrays } = f;
  const twins = new Twins(search.instance, search.typesOf(f));
  const everyone = () => new Subtree(Array.from(search.costs.keys()), search.costs.length);
  const additive = new SubmodularBounder(search, new CoverageStack(arrays));

  // Every rule prunes against the best team so far, so a good one comes first.
  const annealer = new Annealer(search, arrays);
  const alone = f.marginalCeilings();
  const promising = ranked([...alone.keys()], (agent) => alone[agent] ** 2 / (search.costs[agent] + 1e-300));
  annealer.run(promising, Math.min(promising.length, MAX_GREEDY));
  // An easy instance is done before the prices would be.
  const quick = search.clock.until(() => additive.agentsSeen > passes * search.costs.length);
  const bound = branchAndBound(search, additive, everyone(), twins, (proved) => search.prove(proved), quick);
  search.prove(bound);
  if (search.settles(bound) || search.clock.expired()) return bound;

  const priced = () => new CoverageBounder(search, arrays, annealer);
  const lowest = alone.reduce(
    (least, gain, agent) => (search.costs[agent] > 0 ? Math.min(least, search.costs[agent] / gain) : least),
    Infinity,
  );
  if (search.goal.equalPay && lowest < Infinity) return Math.min(bound, searchPayLevels(search, priced, twins, lowest));
  if (arrays.certain || search.best.team.length > (NetBound.suits(search.goal) ? MODEST_TEAM : SMALL_TEAM))
    return bestFirst(search, priced(), everyone(), twins, true);
  const tried = search.within(search.clock.steps(PRICED_TRIES), () => bestFirst(search, priced(), everyone(), twins));
  search.prove(tried);
  const plain = () => new ChanceBounder(search, arrays);
  return search.settles(tried) || search.clock.expired()
    ? tried
    : Math.min(tried, diveThenNarrow(search, plain, search.typesOf(f), priced));
}

/** Also sees what a newcomer costs the members. */
class ChanceBounder extends SubmodularBounder {
  private readonly net: NetBound;
  private isNet = false;

  constructor(search: Search, arrays: CoverageArrays) {
    const team = new CoverageStack(arrays);
    super(search, team);
    this.net = new NetBound(search, arrays, team, this.marginals);
  }

  protected override relax(subtree: Subtree): number {
    const { goal, value, cutoff, rules } = this.search;
    this.isNet = NetBound.suits(goal) && value > 0;
    // Only the additive bound sees a budget or a hiring rule.
    const bound = this.isNet && goal.room >= 1 && rules.list.length === 0 ? Infinity : super.relax(subtree);
    return this.isNet && bound > cutoff ? Math.min(bound, this.net.bound(subtree, this.totals)) : bound;
  }

  override choose(subtree: Subtree): number {
    return this.isNet ? this.net.favourite : super.choose(subtree);
  }
}

/** Prices the overlap as well, and keeps looking for better teams. */
class CoverageBounder extends SubmodularBounder {
  private readonly overlap: OverlapBound;
  /** The agents that annealing draws on, once the root has ranked them. */
  private candidates: number[] | undefined;
  private annealing = { due: 0, effort: 1 / 2 };
  private hasPrices = false;
  private readonly workPerMove: number;

  constructor(
    search: Search,
    arrays: CoverageArrays,
    private readonly annealer: Annealer,
  ) {
    const team = new CoverageStack(arrays);
    super(search, team);
    this.overlap = new OverlapBound(search, arrays, team, this.marginals);
    this.workPerMove = Math.max(WORK_PER_MOVE, (WORK_PER_ENTRY * arrays.elements.length) / search.costs.length);
  }

  tuning(subtree: Subtree): Float64Array {
    return this.overlap.tuning(subtree);
  }

  retune(subtree: Subtree, tuning: Float64Array): void {
    this.overlap.retune(subtree, tuning);
  }

  override bound(subtree: Subtree): number {
    const { search, overlap } = this;
    const bound = super.bound(subtree);
    this.hasPrices = false;
    if (bound <= search.cutoff || subtree.count === 0 || search.value === 0) return bound;
    const tighter = Math.min(bound, overlap.bound(subtree, this.totals));
    // Prices that have not beaten the additive bound are a poor guide to branching too.
    this.hasPrices = tighter < bound;
    if (tighter > search.cutoff && overlap.work >= this.annealing.due) this.anneal(subtree, overlap);
    return tighter;
  }

  override choose(subtree: Subtree): number {
    const { favourite } = this.additive;
    return this.hasPrices || !subtree.isUndecided(favourite) ? this.overlap.choose(subtree) : favourite;
  }

  /** Annealing gets as much effort as the bound while it finds better teams, and ever less once it does not. */
  private anneal({ undecided, count }: Subtree, { work, likelihoods }: OverlapBound): void {
    const { effort } = this.annealing;
    const { value, best } = this.search;
    const merit = (agent: number) => likelihoods[agent] + (1e-9 * this.marginals[agent]) / value;
    this.candidates ??= ranked([...undecided.subarray(0, count)], merit).slice(0, 10 * best.team.length + 20);
    const hasImproved = this.annealer.run(this.candidates, Math.min(MAX_MOVES, (effort * work) / this.workPerMove));
    this.annealing = { due: 1.5 * work, effort: hasImproved ? 1 : Math.max(1 / 32, 0.6 * effort) };
  }
}

function ranked(agents: number[], merit: (agent: number) => number): number[] {
  const merits = agents.map((agent) => ({ agent, merit: merit(agent) }));
  return merits.sort((a, b) => b.merit - a.merit).map(({ agent }) => agent);
}
