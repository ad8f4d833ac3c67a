import type { Team } from '../model/instance.js';
import { rewardFunction } from '../rewards/index.js';
import { AdditiveBound, MemberTotals } from './additive-bound.js';
import { type Bounder, branchAndBound } from './branch-and-bound.js';
import { bestEqualPay } from './equal-pay.js';
import { shareOf } from './goal.js';
import { ParetoSearch } from './pareto.js';
import { Relaxation } from './relaxation.js';
import type { Search } from './search.js';
import { Subtree, Twins } from './subtree.js';

/*
 * Additive and XOS rewards; the first is the second with one clause. If clause a supports S, then f(S) = a(S) and
 * mᵢ ≤ aᵢ, so S scores no more than it would under the additive reward a. Each clause's additive problem is therefore a
 * bound, and its optimum a candidate. Only where that candidate falls short under the true f does the clause need
 * branch and bound.
 */

export interface Clause {
  agents: Int32Array;
  values: Float64Array;
}

/** The true f and marginals of a team in floating point, to spare most teams an exact pricing. */
type Estimator = (team: Team) => { value: number; marginals: ArrayLike<number> };

export function searchClauses(search: Search, clauses: Clause[], estimator?: Estimator): number {
  const widest = clauses.reduce((width, clause) => Math.max(width, clause.agents.length), 0);
  const relaxation = new Relaxation(search.goal, widest);
  const open = clauses.map((clause) => ({
    clause,
    bound: relaxation.solve(0, 0, load(search, clause, relaxation).length),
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
  if (!search.isPlain || clauses.length === 1) narrow((bound) => bound > search.cutoff, solveAdditive);

  let twins: Twins | undefined;
  narrow(
    (bound) => !search.settles(bound),
    (_, clause, __, report) => {
      twins ??= new Twins(search.instance, rewardFunction(search.instance).types());
      const subtree = new Subtree(clause.agents, search.costs.length);
      return branchAndBound(search, new ClauseBounder(search, clause, estimator), subtree, twins, report);
    },
  );
  return overall();
}

/** Fills the relaxation with the clause's agents that could help, and returns them. */
function load({ goal, costs }: Search, { agents, values }: Clause, { gains, shares }: Relaxation): number[] {
  const useful: number[] = [];
  for (let k = 0; k < agents.length; k++) {
    gains[useful.length] = goal.gain(values[k], costs[agents[k]]);
    shares[useful.length] = shareOf(costs[agents[k]], values[k]);
    if (gains[useful.length] > 0 && shares[useful.length] <= goal.room) useful.push(agents[k]);
  }
  return useful;
}

function solveAdditive(
  search: Search,
  clause: Clause,
  relaxation: Relaxation,
  report: (bound: number) => void,
): number {
  const agents = load(search, clause, relaxation);
  if (!search.goal.equalPay)
    return new ParetoSearch(search, relaxation, search.isPlain ? agents : contenders(search, relaxation, agents)).run(
      report,
    );
  const { score, items } = bestEqualPay(search.goal, { gain: 0, size: 0, level: 0 }, relaxation, agents.length);
  if (score > search.cutoff) search.offer(items().map((item) => agents[item]));
  return score;
}

/** Drops from the relaxation the agents who are in no team better than the greedy one, which spares sorting them. */
function contenders({ goal, cutoff }: Search, relaxation: Relaxation, agents: number[]): number[] {
  const { gains, shares } = relaxation;
  relaxation.solve(0, 0, agents.length);
  let [gain, share] = [0, 0];
  for (let item = 0; item < agents.length; item++) {
    if (relaxation.profit(item) <= 1e-9 * gains[item]) continue;
    gain += gains[item];
    share += shares[item];
  }
  const slack = relaxation.slack(0, 0, agents.length, Math.max(cutoff, goal.score(gain, share) * (1 - 1e-9)));
  let kept = 0;
  return agents.filter((_, item) => {
    if (relaxation.profit(item) < -Math.max(slack, 0)) return false;
    gains[kept] = gains[item];
    shares[kept++] = shares[item];
    return true;
  });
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
    private readonly estimator?: Estimator,
  ) {
    this.values = new Float64Array(search.costs.length);
    clause.agents.forEach((agent, k) => {
      this.values[agent] = clause.values[k];
    });
    this.totals = new MemberTotals(search);
    this.additive = new AdditiveBound(search, clause.agents.length);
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
