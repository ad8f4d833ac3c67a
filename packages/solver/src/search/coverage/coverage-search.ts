import { tighter } from '../../pricing/goal.js';
import type { Coverage } from '../../rewards/coverage.js';
import { type CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import { branchAndBound } from '../core/branch-and-bound.js';
import { diveThroughAgents, searchAgents } from '../core/frontier.js';
import { limited, type Proof } from '../core/proof.js';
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
const PRICED_STEPS = 1e7;
const MAX_MOVES = 2_000_000;
/** A move of the annealer takes about as long as this many edges of the bound, at the least and for each of the agent's elements. */
const [WORK_PER_MOVE, WORK_PER_ENTRY] = [100, 4];

/** A cooling that a bounder asks for. It runs at the next pause, so that it can pause too. */
type Coolings = Generator<number, void>[];

export function* searchCoverage(search: Search, f: Coverage, passes = QUICK_PASSES): Proof {
  const { arrays } = f;
  const { costs, goal } = search;
  const types = search.twinsOf(f);
  const twins = new Twins(search.instance, types);
  const team = new CoverageStack(arrays);

  // Every rule prunes against the best team so far, so a good one comes first.
  const annealer = new Annealer(search, arrays);
  const alone = f.marginalCeilings();
  const promising = ranked([...alone.keys()], (agent) => alone[agent] ** 2 / (costs[agent] + 1e-300));
  yield* annealer.run(promising, Math.min(promising.length, MAX_GREEDY));
  // An easy instance is done before the prices would be.
  const everyone = new Subtree([...costs.keys()], costs.length);
  const quick = branchAndBound(search, new SubmodularBounder(search, team), everyone, twins);
  const bound = passes > 0 ? yield* limited(search, quick, passes * costs.length * (team.steps + 5)) : Infinity;
  if (search.settles(bound)) return bound;
  yield bound;

  const coolings: Coolings = [];
  const priced = (view = search) => new CoverageBounder(view, arrays, annealer, coolings);
  const lowest = alone.reduce(
    (least, gain, agent) => (costs[agent] > 0 ? Math.min(least, costs[agent] / gain) : least),
    Infinity,
  );
  if (goal.equalPay && lowest < Infinity)
    return yield* withCoolings(searchPayLevels(search, priced, twins, lowest), coolings);
  if (arrays.certain || search.charges || search.best.team.length > (NetBound.suits(goal) ? MODEST_TEAM : SMALL_TEAM))
    return yield* withCoolings(searchAgents(search, priced(), types), coolings);
  const tried = yield* limited(
    search,
    withCoolings(searchAgents(search, priced(), types, false), coolings),
    PRICED_STEPS,
  );
  if (search.settles(tried)) return tried;
  yield tried;
  return yield* withCoolings(
    diveThroughAgents(search, () => new ChanceBounder(search, arrays), types, priced()),
    coolings,
  );
}

function* withCoolings(proof: Proof, coolings: Coolings): Proof {
  for (;;) {
    const { done, value } = proof.next();
    if (done) return value;
    yield value;
    for (const cooling of coolings.splice(0)) yield* cooling;
  }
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
    private readonly coolings: Coolings,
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
    const priced = tighter(bound, overlap.bound(subtree, this.totals));
    // Prices that have not beaten the additive bound are a poor guide to branching too.
    this.hasPrices = priced < bound;
    if (priced > search.cutoff && overlap.work >= this.annealing.due) this.anneal(subtree, overlap);
    return priced;
  }

  override choose(subtree: Subtree): number {
    const { favourite } = this.additive;
    return this.hasPrices || !subtree.isUndecided(favourite) ? this.overlap.choose(subtree) : favourite;
  }

  /** Annealing gets as much effort as the bound while it finds better teams, and ever less once it does not. */
  private anneal({ undecided, count }: Subtree, { work, likelihoods }: OverlapBound): void {
    const { value, best } = this.search;
    const merit = (agent: number) => likelihoods[agent] + (1e-9 * this.marginals[agent]) / value;
    this.candidates ??= ranked([...undecided.subarray(0, count)], merit).slice(0, 10 * best.team.length + 20);
    this.annealing.due = 1.5 * work;
    this.coolings.push(this.cool(this.candidates, work));
    this.search.meter.endSlice();
  }

  private *cool(candidates: number[], work: number): Generator<number, void> {
    const { effort } = this.annealing;
    const hasImproved = yield* this.annealer.run(candidates, Math.min(MAX_MOVES, (effort * work) / this.workPerMove));
    this.annealing.effort = hasImproved ? 1 : Math.max(1 / 32, 0.6 * effort);
  }
}

function ranked(agents: number[], merit: (agent: number) => number): number[] {
  const merits = agents.map((agent) => ({ agent, merit: merit(agent) }));
  return merits.sort((a, b) => b.merit - a.merit).map(({ agent }) => agent);
}
