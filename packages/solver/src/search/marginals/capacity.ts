import type { Box } from '../../formula/enclosure.js';
import type { Layout } from '../../formula/layout.js';
import { TOTAL_ERROR } from '../../numbers/rounding.js';
import type { Subtree } from '../core/subtree.js';

/** Something that each member uses up some of. A team with only so much of it has at most a fractional knapsack of each sum. */
export class Capacity {
  /** About what `narrow` takes. */
  readonly steps: number;
  /** By sum: its positions, from the most weight for each unit used to the least. */
  private readonly orders: number[][];

  /** `uses` goes by agent. */
  constructor(
    private readonly layout: Layout,
    private readonly uses: Float64Array,
  ) {
    this.orders = layout.sums.map(({ agents, floats }) => {
      const densityOf = (position: number) => floats[position] / uses[agents[position]];
      return [...agents.keys()].sort((a, b) => densityOf(b) - densityOf(a) || 0);
    });
    this.steps = layout.sums.reduce((steps, { agents }) => steps + 2 + agents.length / 4, 0);
  }

  /** `fixed` is the box of the members alone. */
  narrow(subtree: Subtree, most: number, fixed: Box, { low, high }: Box): void {
    const left = subtree.members.reduce((rest, member) => rest - this.uses[member], most * (1 + TOTAL_ERROR));
    if (!(left < Infinity)) return;
    for (const [k, { isWhole, isPositive }] of this.layout.sums.entries()) {
      const reach = (side: number, from: number) => {
        const more = this.most(subtree, k, side, Math.max(0, left)) * (1 + TOTAL_ERROR);
        return from + side * (isWhole ? Math.floor(more) : more + TOTAL_ERROR * Math.abs(from));
      };
      high[k] = Math.min(high[k], reach(1, fixed.high[k]));
      if (!isPositive) low[k] = Math.max(low[k], reach(-1, fixed.low[k]));
    }
  }

  private most(subtree: Subtree, sum: number, side: number, room: number): number {
    const { agents, floats } = this.layout.sums[sum];
    const order = this.orders[sum];
    let [brought, left] = [0, room];
    for (let k = 0; k < order.length; k++) {
      const position = order[side > 0 ? k : order.length - 1 - k];
      const [weight, use] = [side * floats[position], this.uses[agents[position]]];
      if (weight <= 0) break;
      if (!subtree.isUndecided(agents[position])) continue;
      if (use > left) return brought + (weight * left) / use;
      brought += weight;
      left -= use;
    }
    return brought;
  }
}
