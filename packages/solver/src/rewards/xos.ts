import type { Form } from '../model/classes.js';
import type { Team, XosReward } from '../model/instance.js';
import { Random } from '../model/random.js';
import { realAt } from '../numbers/column.js';
import { add, compare, max, min, type Real, subtract, toNumber } from '../numbers/real.js';
import { BOUND_ERROR } from '../numbers/rounding.js';
import { rowCount, type Transposed, transpose } from '../numbers/rows.js';
import { sum } from '../numbers/sum.js';
import type { Effort, RewardFunction } from './reward-function.js';
import { XosCursor } from './xos-cursor.js';
import { xosTypes } from './xos-symmetry.js';

const MAX_DENSE_WEIGHTS = 2 ** 25;

/** f(S) = maxₖ aₖ(S). */
export class Xos implements RewardFunction {
  readonly effort: Effort;
  private readonly byAgent: Transposed;
  private readonly weightOf: Float64Array;
  /** Clauses written out by agent, as the cursors have needed them. */
  private readonly dense: Float64Array[] = [];
  private denseCount = 0;

  constructor(
    readonly reward: XosReward,
    private readonly agentCount: number,
  ) {
    this.byAgent = transpose(reward.clauses, agentCount);
    this.weightOf = new Float64Array(rowCount(reward.clauses));
    this.effort = { float: 5 + 2 * this.weightOf.length, exact: 30 + 2 * this.weightOf.length };
  }

  value(team: Team) {
    return this.exactSums(team, 0).value;
  }

  evaluate(team: Team) {
    const { starts, rows, entries, floats } = this.byAgent;
    let largest = 0;
    for (const agent of team) {
      for (let k = starts[agent]; k < starts[agent + 1]; k++) largest = Math.max(largest, floats[k]);
    }
    // A clause that trails by more than any one weight cannot take over when one member leaves.
    const { value, slacks } = this.exactSums(team, largest);
    const marginals = team.map((agent) => {
      const weights = new Map<number, number>();
      for (let k = starts[agent]; k < starts[agent + 1]; k++) if (slacks.has(rows[k])) weights.set(rows[k], entries[k]);
      let marginal = value;
      for (const [clause, slack] of slacks) {
        if (compare(slack, marginal) >= 0) break;
        const entry = weights.get(clause);
        marginal = min(marginal, entry === undefined ? slack : add(slack, realAt(this.reward.clauses.values, entry)));
      }
      return marginal;
    });
    return { value, marginals };
  }

  /** The first clause whose sum over the team is f. */
  supportingClause(team: Team): number {
    const [clause] = this.exactSums(team, 0).slacks.keys();
    return clause;
  }

  tally() {
    const { starts, rows, entries } = this.byAgent;
    const sums: Real[] = Array.from(this.weightOf, () => 0);
    const rounded = new Float64Array(sums.length);
    const change = (combine: typeof add) => (agent: number) => {
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        sums[rows[k]] = combine(sums[rows[k]], realAt(this.reward.clauses.values, entries[k]));
        rounded[rows[k]] = toNumber(sums[rows[k]]);
      }
    };
    const value = () => {
      const near = rounded.reduce((a, b) => Math.max(a, b)) * (1 - BOUND_ERROR);
      return sums.reduce((best, total, clause) => (rounded[clause] >= near ? max(best, total) : best), 0);
    };
    return { add: change(add), remove: change(subtract), value };
  }

  cursor() {
    const { starts, columns, values } = this.reward.clauses;
    const { dense } = this;
    return new XosCursor(this.byAgent, starts.length - 1, (clause) => {
      if (dense[clause]) return dense[clause];
      if (++this.denseCount * this.agentCount > MAX_DENSE_WEIGHTS) [dense.length, this.denseCount] = [0, 1];
      dense[clause] = new Float64Array(this.agentCount);
      for (let k = starts[clause]; k < starts[clause + 1]; k++) dense[clause][columns[k]] = values.floats[k];
      return dense[clause];
    });
  }

  /** Under one clause, the best set is the agents worth more than their price. */
  demand(prices: ArrayLike<number>) {
    const { starts, columns, values } = this.reward.clauses;
    let best = { clause: 0, profit: 0 };
    for (let clause = 0; clause + 1 < starts.length; clause++) {
      let profit = 0;
      for (let k = starts[clause]; k < starts[clause + 1]; k++)
        profit += Math.max(0, values.floats[k] - prices[columns[k]]);
      if (profit > best.profit) best = { clause, profit };
    }
    const start = starts[best.clause];
    const chosen = columns
      .subarray(start, starts[best.clause + 1])
      .filter((agent, k) => values.floats[start + k] > prices[agent]);
    return Array.from(chosen.sort());
  }

  form(): Form {
    const { starts } = this.reward.clauses;
    if (starts.length === 2) return { classes: ['additive'], reason: 'it has a single clause' };
    if (starts.every((start, k) => k === 0 || start - starts[k - 1] <= 1)) {
      return { classes: ['coverage', 'gross_substitutes'], reason: 'only the best member counts (unit demand)' };
    }
    return { classes: ['xos'], reason: 'it is written as the best of its clauses' };
  }

  /** A few agents from each of two clauses. */
  *suspects() {
    const { starts, columns } = this.reward.clauses;
    const random = new Random();
    const some = (clause: number) => random.sample(columns.subarray(starts[clause], starts[clause + 1]), 3);
    for (let trial = 0; trial < 100; trial++)
      yield [...some(random.below(starts.length - 1)), ...some(random.below(starts.length - 1))];
  }

  marginalCeilings() {
    const ceilings = new Float64Array(this.agentCount);
    const { columns, values } = this.reward.clauses;
    columns.forEach((agent, entry) => {
      ceilings[agent] = Math.max(ceilings[agent], values.floats[entry]);
    });
    return ceilings;
  }

  types() {
    return xosTypes(this.reward.clauses, this.byAgent);
  }

  /** f and the members' marginals in floating point, the marginals never too low. */
  estimate(team: Team): { value: number; marginals: number[] } {
    const { starts, rows, floats } = this.byAgent;
    const { sums, value } = this.floatSums(team);
    const marginals = team.map((agent) => {
      for (let k = starts[agent]; k < starts[agent + 1]; k++) this.weightOf[rows[k]] = floats[k];
      let without = 0;
      for (let clause = 0; clause < sums.length; clause++)
        without = Math.max(without, sums[clause] - this.weightOf[clause]);
      this.weightOf.fill(0);
      return value - without + BOUND_ERROR * value;
    });
    return { value, marginals };
  }

  private floatSums(team: Team): { sums: Float64Array; value: number } {
    const { starts, rows, floats } = this.byAgent;
    const sums = new Float64Array(this.weightOf.length);
    for (const agent of team) for (let k = starts[agent]; k < starts[agent + 1]; k++) sums[rows[k]] += floats[k];
    return { sums, value: sums.reduce((a, b) => Math.max(a, b), 0) };
  }

  /** f, and how far each clause within `reach` of it trails, closest first. */
  private exactSums(team: Team, reach: number): { value: Real; slacks: Map<number, Real> } {
    const { starts, rows, entries } = this.byAgent;
    const { sums, value } = this.floatSums(team);
    const terms = new Map<number, Real[]>();
    sums.forEach((total, clause) => {
      if (total >= value * (1 - 1e-9) - reach) terms.set(clause, []);
    });
    for (const agent of team) {
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        terms.get(rows[k])?.push(realAt(this.reward.clauses.values, entries[k]));
      }
    }
    const totals = [...terms].map(([clause, list]) => ({ clause, total: sum(list) }));
    const best = totals.sort((a, b) => compare(b.total, a.total))[0].total;
    return { value: best, slacks: new Map(totals.map(({ clause, total }) => [clause, subtract(best, total)])) };
  }
}
