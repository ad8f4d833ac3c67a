import { heedClock } from '../../model/abandoning.js';
import type { Grid } from '../../rewards/grid.js';
import { type Goal, shareOf } from '../goal.js';

/*
 * Under a supermodular reward, the team is the only equilibrium just if its members can come in some order, each paid enough
 * to join those before them (Winter, 2004). So the least total share is C(S) = minᵢ C(S − i) + cᵢ / f(i | S − i). Marginals
 * rise along the order, so of agents who are alike the cheapest comes first.
 */

export class OrderTable {
  /** By index of the grid: the least sum of the shares, or under equal pay their least maximum. */
  readonly shares: Float64Array;
  private readonly lastAxes: Int32Array;

  /** Each axis lists its agents from the cheapest. `marginalAt` gives what the last step on an axis adds. */
  constructor(
    private readonly grid: Grid,
    private readonly goal: Goal,
    private readonly costs: ArrayLike<number>,
    private readonly marginalAt: (index: number, before: number) => number,
  ) {
    this.shares = new Float64Array(grid.size);
    this.lastAxes = new Int32Array(grid.size);
  }

  /** With steps of pay, the cheapest of a type need not come first, so only single agents are rounded. */
  fill(index: number, counts: readonly number[]): void {
    const { grid, goal, shares } = this;
    heedClock(counts.length);
    let least = index === 0 ? 0 : Number.NaN;
    for (let axis = 0; axis < counts.length; axis++) {
      if (counts[axis] === 0) continue;
      const before = index - grid.strides[axis];
      const need = shareOf(this.costs[grid.step(axis, counts[axis] - 1)[0]], this.marginalAt(index, before));
      const own = grid.sizes[axis] === 1 || goal.equalPay ? goal.paid(need) : need;
      const total = goal.equalPay ? Math.max(shares[before], own) : shares[before] + own;
      if (total >= least) continue;
      least = total;
      this.lastAxes[index] = axis;
    }
    shares[index] = least;
  }

  orderAt(last: number): number[] {
    const [counts, order] = [this.grid.counts(last), [] as number[]];
    for (let index = last; index > 0; index -= this.grid.strides[this.lastAxes[index]]) {
      const axis = this.lastAxes[index];
      order.push(this.grid.step(axis, --counts[axis])[0]);
    }
    return order.reverse();
  }
}
