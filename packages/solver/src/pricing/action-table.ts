import type { Instance } from '../model/instance.js';
import { MAX_ACTIONS } from '../model/owners.js';
import { BOUND_ERROR, EXPRESSION_ERROR } from '../numbers/rounding.js';
import { rewardFunction } from '../rewards/index.js';
import type { PlanGrid } from '../rewards/plan-grid.js';

export const MAX_TABLE_SIZE = 2 ** MAX_ACTIONS;
/** Covers the rounding of a cursor's values, relative to them and to the largest that it has held. */
const TRACE = 1e-22;

/** The reward at every index of a grid of plans, and the cost of each plan, in floating point. */
export class ActionTable {
  /** After `measure`: an interval that holds the true one. */
  least = 0;
  most = Infinity;
  /** By agent of the grid, then by plan. */
  private readonly costs: Float64Array[];
  private readonly largest: number;

  /** It pauses after each `VALUES_PER_PIECE`. */
  static *of(instance: Instance, grid: PlanGrid): Generator<void, ActionTable> {
    const cursor = rewardFunction(instance).cursor();
    const rewards = new Float64Array(grid.size);
    yield* grid.zigzag(cursor, (index) => {
      rewards[index] = Math.max(0, cursor.value());
    });
    return new ActionTable(instance, grid, rewards);
  }

  private constructor(
    { costs }: Instance,
    private readonly grid: PlanGrid,
    private readonly rewards: Float64Array,
  ) {
    this.costs = grid.agents.map((plans) => plans.totals(costs.floats));
    this.largest = rewards.reduce((a, b) => Math.max(a, b));
  }

  leastReward(index: number): number {
    return Math.max(0, this.rewards[index] * (1 - BOUND_ERROR) - TRACE * this.largest);
  }

  /** At least the reward there, or without an index anywhere. */
  hopefulReward(index?: number): number {
    return (index === undefined ? this.largest : this.rewards[index]) * (1 + BOUND_ERROR) + TRACE * this.largest;
  }

  costOf(plans: readonly number[]): number {
    let cost = 0;
    for (let agent = 0; agent < plans.length; agent++) cost += this.costs[agent][plans[agent]];
    return cost;
  }

  /**
   * Finds the shares at which an agent of the grid may keep to the plan that they have at an index. Returns false if there
   * are surely none. With `isQuick`, only the plans next to it are tried.
   */
  measure(index: number, agent: number, plan: number, isQuick: boolean): boolean {
    const { count, takesOne } = this.grid.agents[agent];
    const [costs, stride] = [this.costs[agent], this.grid.strides[agent]];
    this.least = 0;
    this.most = Infinity;
    if (takesOne) {
      for (let other = Math.max(0, plan - 1); other <= plan + 1 && other < count; other++)
        if (!this.resist(index, stride, costs, plan, other)) return false;
    } else
      for (let bit = 1; bit < count; bit *= 2) if (!this.resist(index, stride, costs, plan, plan ^ bit)) return false;
    for (let other = count - 1; other >= 0 && !isQuick; other--)
      if (!this.resist(index, stride, costs, plan, other)) return false;
    return true;
  }

  private resist(index: number, stride: number, costs: Float64Array, plan: number, other: number): boolean {
    const kept = this.rewards[index];
    const left = this.rewards[index + (other - plan) * stride];
    const lost = kept - left + BOUND_ERROR * (kept + left) + TRACE * this.largest;
    const saved = costs[plan] * (1 - EXPRESSION_ERROR) - costs[other] * (1 + EXPRESSION_ERROR);
    if (lost > 0) this.least = Math.max(this.least, saved / lost);
    else if (saved > 0) return false;
    else if (lost < 0) this.most = Math.min(this.most, saved / lost);
    return this.least <= this.most;
  }
}
