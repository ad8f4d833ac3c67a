import type { Instance, Team } from '../../model/instance.js';
import { realAt } from '../../numbers/column.js';
import { add, compare, divide, type Real, subtract, sureSign } from '../../numbers/real.js';
import { manageable } from '../../numbers/sum.js';
import { unpack } from '../../numbers/text.js';
import type { Additive } from '../../rewards/additive.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import type { Xos } from '../../rewards/xos.js';
import { type Clause, clausesOf, loadClause, solveAdditive } from '../additive/additive-search.js';
import { AdditiveBound } from '../core/additive-bound.js';
import { type Bounder, branchAndBound } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import { Relaxation } from '../core/relaxation.js';
import { Search } from '../core/search.js';
import { Subtree, Twins } from '../core/subtree.js';

/*
 * Additive and XOS rewards; the first is the second with one clause. If clause a supports S, then f(S) = a(S) and
 * mᵢ ≤ aᵢ, so S scores no more than it would under the additive reward a. Each clause's additive problem is therefore a
 * bound, and its optimum a candidate. Only where that candidate falls short under the true f does the clause need
 * branch and bound.
 */

/** The true f and marginals of a team in floating point, to spare most teams an exact pricing. */
type Estimator = (team: Team) => { value: number; marginals: ArrayLike<number> };

export function searchAdditive(search: Search, f: Additive): number {
  return searchClauses(search, f, clausesOf(f.reward), undefined, () => mostHires(search.instance, f));
}

/** How many agents the budget can pay at most, in exact arithmetic. */
function mostHires({ costs, budget = '1' }: Instance, { reward: { values } }: Additive): number {
  const shares = [...costs.floats.keys()].flatMap((agent) =>
    values.floats[agent] > 0 ? divide(realAt(costs, agent), realAt(values, agent)) : costs.floats[agent] === 0 ? 0 : [],
  );
  let spent: Real = 0;
  const first = shares.sort(compare).findIndex((share) => {
    spent = manageable(add(spent, share));
    return sureSign(subtract(spent, unpack(budget))) > 0;
  });
  return first < 0 ? shares.length : first;
}

export function searchXos(search: Search, f: Xos): number {
  return searchClauses(search, f, clausesOf(f.reward), (team) => f.estimate(team));
}

function searchClauses(
  search: Search,
  f: RewardFunction,
  clauses: Clause[],
  estimator?: Estimator,
  mostHires?: () => number,
): number {
  const widest = clauses.reduce((width, clause) => Math.max(width, clause.agents.length), 0);
  const relaxation = new Relaxation(search.goal, widest);
  const open = clauses.map((clause) => ({
    clause,
    bound: relaxation.solve(0, 0, loadClause(search, clause, relaxation).length),
  }));
  const overall = () => open.reduce((bound, entry) => Math.max(bound, entry.bound), -Infinity);

  const narrow = (worthIt: (bound: number) => boolean, explore: typeof solveAdditive) => {
    for (const entry of open.sort((a, b) => b.bound - a.bound)) {
      const report = (bound: number) => {
        entry.bound = Math.min(entry.bound, bound);
        if (search.reportDue) search.prove(overall());
      };
      if (worthIt(entry.bound) && !search.clock.expired()) report(explore(search, entry.clause, relaxation, report));
    }
  };
  search.prove(overall());
  if (search.rules.list.length === 0) narrow((bound) => bound > search.cutoff, solveAdditive);
  else offerFreeOptimum(search, f, clauses, estimator);

  // Teams that miss the budget by a hair look feasible in floating point, but a rule on their size keeps them out.
  if (mostHires && search.rules.list.length === 0 && !search.settles(overall()) && !search.clock.expired()) {
    const capped = new Search(
      { ...search.instance, hiring: [{ least: 0, most: mostHires(), text: '' }] },
      search.clock,
    );
    capped.offer(search.best.team);
    const bound = branchOnClause(capped, clauses[0], new Twins(search.instance, f.types()), () => {});
    search.offer(capped.best.team);
    return Math.min(overall(), bound);
  }

  let twins: Twins | undefined;
  narrow(
    (bound) => !search.settles(Math.min(bound, search.bound)),
    (_, clause, __, report) => {
      twins ??= new Twins(search.instance, search.typesOf(f));
      return branchOnClause(search, clause, twins, report, estimator);
    },
  );
  return Math.min(overall(), search.bound);
}

function branchOnClause(
  search: Search,
  clause: Clause,
  twins: Twins,
  report: (bound: number) => void,
  estimator?: Estimator,
): number {
  const subtree = new Subtree([...clause.agents, ...search.rules.fillers(clause.agents)], search.costs.length);
  return branchAndBound(search, new ClauseBounder(search, clause, subtree.count, estimator), subtree, twins, report);
}

/** Without the rules the search is far quicker. Its optimum is a bound, and the answer if it happens to meet them. */
function offerFreeOptimum(search: Search, f: RewardFunction, clauses: Clause[], estimator?: Estimator): void {
  const free = new Search({ ...search.instance, hiring: undefined }, search.clock.portion(0.25));
  free.prove(searchClauses(free, f, clauses, estimator));
  search.offer(free.best.team);
  search.prove(free.bound);
}

/** Bounds the teams that one clause supports. */
class ClauseBounder implements Bounder {
  private readonly values: Float64Array;
  private readonly totals: MemberTotals;
  private readonly additive: AdditiveBound;
  private grown = false;

  constructor(
    private readonly search: Search,
    clause: Clause,
    capacity: number,
    private readonly estimator?: Estimator,
  ) {
    this.values = new Float64Array(search.costs.length);
    clause.agents.forEach((agent, k) => {
      this.values[agent] = clause.values[k];
    });
    this.totals = new MemberTotals(search);
    this.additive = new AdditiveBound(search, capacity);
  }

  push(): void {
    this.grown = true;
  }

  pop(): void {
    this.grown = false;
  }

  bound(subtree: Subtree): number {
    const { search, values, totals } = this;
    const { members } = subtree;
    totals.measure(
      members,
      members.reduce((total, member) => total + values[member], 0),
      values,
    );
    if (this.grown && totals.score > search.cutoff) {
      const truth = this.estimator?.(members);
      if (!truth || search.estimate(members, truth.value, truth.marginals) > search.cutoff) search.offer(members);
    }
    return this.additive.bound(subtree, totals, values);
  }

  choose(): number {
    return this.additive.favourite;
  }
}
