import type { Instance, Team } from '../../model/instance.js';
import { realAt } from '../../numbers/column.js';
import { add, compare, divide, type Real, subtract, sureSign } from '../../numbers/real.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { manageable } from '../../numbers/sum.js';
import { unpack } from '../../numbers/text.js';
import { tighter } from '../../pricing/goal.js';
import type { Additive } from '../../rewards/additive.js';
import { rewardFunction } from '../../rewards/index.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import type { Xos } from '../../rewards/xos.js';
import { type Clause, clausesOf, forcedUnder, loadClause, solveAdditive } from '../additive/additive-search.js';
import { AdditiveBound } from '../core/additive-bound.js';
import { type Bounder, branchAndBound } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import { limited, type Proof, restated } from '../core/proof.js';
import { Relaxation } from '../core/relaxation.js';
import type { Search } from '../core/search.js';
import { Subtree, Twins } from '../core/subtree.js';
import { View } from '../core/view.js';

/*
 * Additive and XOS rewards; the first is the second with one clause. If clause a supports S, then f(S) = a(S) and
 * mᵢ ≤ aᵢ, so S scores no more than it would under the additive reward a. Each clause's additive problem is therefore a
 * bound, and its optimum a candidate. Only where that candidate falls short under the true f does the clause need
 * branch and bound.
 */

/** For the search without the hiring rules. */
const FREE_STEPS = 2e8;

/** The true f and marginals of a team in floating point, to spare most teams an exact pricing. */
type Estimator = (team: Team) => { value: number; marginals: ArrayLike<number> };

export function searchAdditive(search: Search, f: Additive): Proof {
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

export function searchXos(search: Search, f: Xos): Proof {
  return searchClauses(search, f, clausesOf(f.reward), (team) => f.estimate(team));
}

function* searchClauses(
  search: Search,
  f: RewardFunction,
  clauses: Clause[],
  estimator?: Estimator,
  mostHires?: () => number,
): Proof {
  const widest = clauses.reduce((width, clause) => Math.max(width, clause.agents.length), 0);
  const relaxation = new Relaxation(search.goal, widest);
  const open = clauses.map((clause) => {
    const { agents, gain, share } = forcedUnder(search, clause);
    const bound =
      share > search.goal.room
        ? -Infinity
        : relaxation.solve(gain, share, loadClause(search, clause, relaxation, agents).length);
    return { clause, bound };
  });
  const overall = () => open.reduce((bound, entry) => Math.max(bound, entry.bound), -Infinity);

  function* narrow(worthIt: (bound: number) => boolean, explore: (clause: Clause) => Proof): Generator<number, void> {
    for (const entry of open.sort((a, b) => b.bound - a.bound)) {
      if (!worthIt(entry.bound)) continue;
      yield* restated(explore(entry.clause), (bound) => {
        entry.bound = tighter(entry.bound, bound);
        return search.meter.isPauseDue ? overall() : Infinity;
      });
      if (search.meter.isPauseDue) yield overall();
    }
  }
  yield overall();
  const hasRules = search.rules.list.length > 0;
  const isDirect = !search.rules.hasQuotas && !(hasRules && search.goal.equalPay);
  if (!isDirect && !search.keepsAll) yield* searchFreely(search, f, clauses, estimator);
  if (isDirect && !search.keepsAll)
    yield* narrow(
      (bound) => bound > search.cutoff,
      (clause) => solveAdditive(search, clause, relaxation),
    );

  // Teams that miss the budget by a hair look feasible in floating point, but a rule on their size keeps them out.
  if (mostHires && !hasRules && !search.keepsAll && !search.settles(overall())) {
    yield overall();
    const capped = new View(search, { hiring: [{ least: 0, most: mostHires(), text: '' }] });
    const proof = branchOnClause(capped, clauses[0], new Twins(search.instance, search.twinsOf(f)));
    return yield* restated(proof, (bound) => Math.min(overall(), bound));
  }

  let twins: Twins | undefined;
  yield* narrow(
    (bound) => !search.settles(Math.min(bound, search.bound)),
    (clause) => {
      twins ??= new Twins(search.instance, search.twinsOf(f));
      return branchOnClause(search, clause, twins, estimator);
    },
  );
  return Math.min(overall(), search.bound);
}

function branchOnClause(search: Search, clause: Clause, twins: Twins, estimator?: Estimator): Proof {
  const subtree = new Subtree([...clause.agents, ...search.rules.fillers(() => clause.agents)], search.costs.length);
  return branchAndBound(search, new ClauseBounder(search, clause, subtree.count, estimator), subtree, twins);
}

/** Without the rules the search is far quicker. Its optimum is a bound, and the answer if it happens to meet them. */
function* searchFreely(search: Search, f: RewardFunction, clauses: Clause[], estimator?: Estimator) {
  const free = search.with({ hiring: undefined });
  const proof = restated(searchClauses(free, f, clauses, estimator), (bound) => {
    free.prove(bound);
    return free.bound;
  });
  const bound = yield* limited(search, proof, FREE_STEPS);
  free.priceSuggestion(true);
  search.offer(free.best.team);
  yield bound;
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

  speaksOf(team: Team): boolean {
    const own = team.reduce((total, agent) => total + this.values[agent], 0);
    return own >= (this.estimator?.(team).value ?? 0) * (1 - EXPRESSION_ERROR);
  }

  bound(subtree: Subtree): number {
    const { search, values, totals } = this;
    const { members } = subtree;
    totals.measure(
      members,
      members.reduce((total, member) => total + values[member], 0),
      values,
    );
    search.meter.spend(2 * members.length);
    if (this.grown && totals.score > search.cutoff) {
      search.meter.spend(members.length * rewardFunction(search.instance).effort.float);
      const truth = this.estimator?.(members);
      if (!truth || search.estimate(members, truth.value, truth.marginals) > search.cutoff) search.offer(members);
    }
    return this.additive.bound(subtree, totals, values);
  }

  choose(subtree: Subtree): number {
    return subtree.isUndecided(this.additive.favourite) ? this.additive.favourite : subtree.undecided[0];
  }
}
