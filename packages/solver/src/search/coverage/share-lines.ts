import { BOUND_ERROR } from '../../numbers/rounding.js';
import type { Goal } from '../../pricing/goal.js';

/** How fast a multiplier follows the part by which a marginal falls short, and the most that it may be. */
const GAIN = 1;
const STEEPEST = 6;

/**
 * Lines under an agent's rate·α as a function of their marginal m, in the form `due` − `slope`·m. Usually it is the tangent to
 * c/m at an estimate. Within a range of equal pay α is at least `floor`, and m must reach c/`ceiling`, so any line that falls
 * from that corner will do. Its slope is the multiplier of that constraint.
 */
export class ShareLines {
  floor = 0;
  ceiling = Infinity;
  // After `draw`.
  slope = 0;
  due = 0;
  share = 0;
  private readonly multipliers: Float64Array;

  /** `marginals` holds, by agent, a ceiling that the caller keeps up to date. */
  constructor(
    private readonly goal: Goal,
    private readonly costs: Float64Array,
    private readonly marginals: Float64Array,
  ) {
    this.multipliers = new Float64Array(costs.length);
  }

  draw(agent: number, estimate: number, rate: number): void {
    const cost = this.costs[agent];
    if (this.ceiling === Infinity) {
      const least = this.goal.bends ? this.goal.shareOf(cost, this.marginals[agent]) : 0;
      // Rules of pay give a floor, and a marginal may fall some way before the share leaves it.
      if (least * estimate > cost && least < Infinity) {
        [this.slope, this.due, this.share] = [0, rate * least * (1 - BOUND_ERROR), least];
        return;
      }
      this.slope = cost && (rate * cost) / (estimate * estimate);
      this.due = 2 * this.slope * estimate;
      this.share = cost && cost / estimate;
      return;
    }
    this.slope = this.multipliers[agent];
    this.due = (rate * this.floor + (this.slope * cost) / this.ceiling) * (1 - BOUND_ERROR);
    this.share = this.floor;
  }

  /** `likelihood` is how surely the relaxation hires the agent with this marginal. */
  adapt(agent: number, marginal: number, likelihood: number): void {
    if (this.ceiling === Infinity || this.costs[agent] === 0) return;
    const shortfall = 1 - (marginal * this.ceiling) / this.costs[agent];
    this.multipliers[agent] = Math.max(0, Math.min(STEEPEST, this.multipliers[agent] + GAIN * likelihood * shortfall));
  }
}
