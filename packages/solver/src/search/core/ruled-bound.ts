import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
import type { MemberTotals } from './member-totals.js';
import type { Search } from './search.js';
import { SmallProgram } from './small-program.js';
import type { Subtree } from './subtree.js';

const [FIRST_ROUNDS, ROUNDS] = [12, 2];

/**
 * The additive bound under hiring rules. At any rate λ, a linear program with a row for each rule and one for the budget
 * bounds gain − λ·share, and shows where the rules cannot all be met.
 */
export class RuledBound {
  /** After `bound`: the agent that the program is surest of. */
  favourite = -1;
  private readonly program: SmallProgram;
  private rate = 0;

  constructor(
    private readonly search: Search,
    capacity: number,
  ) {
    this.program = new SmallProgram(search.rules.list.length + 1, capacity);
  }

  bound(subtree: Subtree, totals: MemberTotals, ceilings: Float64Array): number {
    const { program, search } = this;
    const { goal, cutoff } = search;
    const { rows, columns, profits, reduced, values } = program;
    if (!this.load(subtree, totals, ceilings)) return -Infinity;
    const { undecided, count } = subtree;
    const gainOf = (k: number) => goal.charged(ceilings[undecided[k]], search.chargeOf(undecided[k]));
    let [bound, slack] = [Infinity, Infinity];
    for (let left = !goal.isUtility ? 1 : this.rate === 0 ? FIRST_ROUNDS : ROUNDS; left > 0; left--) {
      const { rate } = this;
      search.meter.spend(50 + 4 * rows * count);
      for (let k = 0; k < count; k++) profits[k] = gainOf(k) - rate * columns[(k + 1) * rows - 1];
      const linear =
        totals.gain - rate * totals.share + program.solve() + EXPRESSION_ERROR * (Math.abs(totals.gain) + rate);
      slack = linear - goal.threshold(cutoff, rate);
      if (slack < 0) return -Infinity;
      bound = tighter(bound, goal.ceiling(linear, rate));
      if (!goal.isUtility) break;
      let [gain, share] = [totals.gain, totals.share];
      for (let k = 0; k < count; k++) {
        gain += values[k] * gainOf(k);
        share += values[k] * columns[(k + 1) * rows - 1];
      }
      // The bound is lowest where the program's own team would break even on one more unit of share.
      const wanted = Math.max(gain, 1e-200) / Math.max(1 - share, 0.25);
      this.rate = rate === 0 ? wanted : Math.sqrt(rate * wanted);
      if (Math.abs(this.rate - rate) < 1e-4 * rate) break;
    }
    let most = -Infinity;
    this.favourite = undecided[0];
    for (let k = count - 1; k >= 0; k--) {
      if (reduced[k] < -slack) subtree.decide(undecided[k]);
      else if (reduced[k] + 1e-9 * slack * values[k] >= most)
        [most, this.favourite] = [reduced[k] + 1e-9 * slack * values[k], undecided[k]];
    }
    return bound;
  }

  /** Rules out those whom the budget or a rule bars, and fills the program with the rest. */
  private load(subtree: Subtree, totals: MemberTotals, ceilings: Float64Array): boolean {
    const { goal, costs, rules } = this.search;
    const { rows, columns, lower, upper } = this.program;
    const { list, weights } = rules;
    const room = goal.room - totals.share;
    const shareFor = (agent: number) =>
      Math.max(goal.shareOf(costs[agent], ceilings[agent]), goal.equalPay ? totals.level : 0);
    for (let k = subtree.count - 1; k >= 0; k--)
      if (shareFor(subtree.undecided[k]) > room) subtree.decide(subtree.undecided[k]);
    for (const [row, held] of rules.tally(subtree.members).entries())
      if (!this.fitRow(subtree, row, list[row].least - held, list[row].most - held)) return false;
    const { undecided, count } = subtree;
    [lower[rows - 1], upper[rows - 1]] = [-1, room];
    for (let k = 0, at = 0; k < count; k++) {
      for (let row = 0; row < list.length; row++) columns[at++] = weights[undecided[k] * list.length + row];
      columns[at++] = shareFor(undecided[k]);
    }
    this.program.count = count;
    return room >= 0;
  }

  /** The undecided must bring from `least` to `most`. Rules out those for whom the others cannot make up, and sets the limits. */
  private fitRow(subtree: Subtree, row: number, least: number, most: number): boolean {
    const { rules } = this.search;
    const { undecided } = subtree;
    let [lowest, highest] = [0, 0];
    for (let k = 0; k < subtree.count; k++) {
      const weight = rules.weightOf(undecided[k], row);
      if (weight > 0) highest += weight;
      else lowest += weight;
    }
    for (let k = subtree.count - 1; k >= 0; k--) {
      const weight = rules.weightOf(undecided[k], row);
      if (weight > 0 ? lowest + weight <= most : highest + weight >= least) continue;
      subtree.decide(undecided[k]);
      if (weight > 0) highest -= weight;
      else lowest -= weight;
    }
    const { lower, upper } = this.program;
    [lower[row], upper[row]] = [Math.max(lowest, least), Math.min(highest, most)];
    return lower[row] <= upper[row];
  }
}
