import type { Intervals } from './intervals.js';
import type { Slot } from './program.js';

/**
 * A plane above a `top`. For any level θ ≥ 0 the k largest values sum to at most kθ + Σ (v − θ)⁺, and each of those terms lies
 * under its secant. The level is where the values that the point takes, by the part that it takes of each, come to k.
 */
export class TopLine {
  /** After a fit, by operand. */
  readonly slopes: Float64Array;
  /** The operands by falling upper end, which seldom changes from one box to the next. */
  private readonly order: number[];

  constructor(private readonly slot: Slot) {
    this.slopes = new Float64Array(slot.list.length);
    this.order = [...slot.list];
  }

  /** Any k of the values are a plane below it, where k is fixed. Returns whether it is. */
  fitBelow({ low, high }: Intervals, point: Float64Array): boolean {
    const { slot, slopes } = this;
    if (low[slot.a] !== high[slot.a]) return false;
    const largest = [...slopes.keys()].sort((a, b) => point[slot.list[b]] - point[slot.list[a]]);
    for (const [place, at] of largest.entries()) slopes[at] = Number(place < Math.round(low[slot.a]));
    return true;
  }

  /** Returns the plane's constant. */
  fitAbove({ low, high }: Intervals, point: Float64Array): number {
    const { slot, slopes, order } = this;
    const most = Math.max(0, Math.round(high[slot.a]));
    if (order.some((operand, at) => at > 0 && high[operand] > high[order[at - 1]]))
      order.sort((a, b) => high[b] - high[a]);
    let [level, taken] = [0, 0];
    for (const operand of order) {
      taken += high[operand] > low[operand] ? (point[operand] - low[operand]) / (high[operand] - low[operand]) : 1;
      if (taken < most + 1e-6) continue;
      level = Math.max(0, high[operand]);
      break;
    }
    let start = most * level;
    for (let at = 0; at < slopes.length; at++) {
      const [from, to] = [low[slot.list[at]], high[slot.list[at]]];
      slopes[at] = to <= level ? 0 : from >= level ? 1 : (to - level) / (to - from);
      if (slopes[at] > 0) start -= slopes[at] * Math.min(from, level);
    }
    return start;
  }
}
