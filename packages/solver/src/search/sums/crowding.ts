import { BOUND_ERROR, EXPRESSION_ERROR } from '../../numbers/rounding.js';
import type { Cell } from './cell.js';
import type { Curve } from './curves.js';

/** Covers the rounding of a curve, of its numbers, and of an agent's weight. */

/*
 * For a sum of `Curve`s. A cell prices each share at its lowest totals, but a team with higher totals pays more. Along sum k
 * a member's marginal m falls by at least its chord dᵢₖ for each unit, and since c/m is convex, the team's share rises by at
 * least Qₖ = Σᵢ dᵢₖ·cᵢ/mᵢ² over its members. Any team that reaches the cell's totals has a least Qₖ, so the rise has a
 * linear floor.
 */
export class Crowding {
  /** After `measure`: by sum, the least extra share for each unit above the cell's lowest total. */
  readonly slopes: Float64Array;
  private readonly prices: Float64Array;
  /** By agent and curve: their weight in its sum, its `factor` of that, and what they add there alone. */
  private readonly weights: Float64Array;
  private readonly factors: Float64Array;
  private readonly alone: Float64Array;
  /** By curve: the corner's total, and the slope there. */
  private readonly corner: Float64Array;
  private readonly cornerSlopes: Float64Array;

  /** `weights` holds each agent's weights in all the sums. */
  constructor(
    private readonly curves: Curve[],
    weights: Float64Array,
    private readonly costs: Float64Array,
  ) {
    const [{ length }, dimension] = [curves, weights.length / costs.length];
    this.slopes = new Float64Array(dimension);
    [this.prices, this.corner, this.cornerSlopes] = Array.from({ length: 3 }, () => new Float64Array(length));
    this.weights = Float64Array.from(
      { length: length * costs.length },
      (_, at) => weights[Math.floor(at / length) * dimension + curves[at % length].axis],
    );
    this.factors = this.weights.map((weight, at) => curves[at % length].factor?.(weight) ?? 0);
    this.alone = this.weights.map((weight, at) => weight && curves[at % length].marginal(weight, weight));
  }

  setCorner(low: Float64Array): void {
    for (let k = 0; k < this.curves.length; k++) {
      const curve = this.curves[k];
      this.corner[k] = low[curve.axis] * (1 - EXPRESSION_ERROR);
      this.cornerSlopes[k] = curve.factor ? curve.slope(this.corner[k]) : 0;
    }
  }

  /** The most that a member adds at or above the corner. It is what interval arithmetic gives, many times sooner. */
  marginalOf(agent: number): number {
    const { length } = this.curves;
    let marginal = 0;
    for (let k = 0; k < length; k++) marginal += this.marginalAtCorner(k, agent * length + k);
    return marginal * (1 + 2 * BOUND_ERROR);
  }

  /** `shares` holds, by agent, the share at the corner, which is the cell's. */
  measure({ members, low, high }: Cell, undecided: Int32Array, shares: Float64Array): void {
    const { curves, slopes, weights, factors, costs } = this;
    const { length } = curves;
    slopes.fill(0);
    for (let k = 0; k < length; k++) {
      const curve = curves[k];
      const [from, to] = [this.corner[k], high[curve.axis]];
      // In a narrower box the chord would be mostly rounding.
      if (!(to - from > 1e-6 * to)) continue;
      const farSlope = curve.slope(to);
      const steepness = (agent: number) => {
        const at = agent * length + k;
        // Below an agent's own weight, their share was priced at that weight and not at the corner.
        if (costs[agent] === 0 || weights[at] === 0 || weights[at] >= from) return 0;
        const far = factors[at] > 0 ? farSlope * factors[at] : curve.marginal(to, weights[at]);
        const fall = Math.max(0, this.marginalAtCorner(k, at) - far * (1 + 2 * BOUND_ERROR));
        return ((shares[agent] * shares[agent]) / costs[agent]) * fall;
      };
      let least = 0;
      let missing = low[curve.axis];
      for (const member of members) {
        least += steepness(member);
        missing -= weights[member * length + k];
      }
      // Any price of a unit of weight gives a floor, less what cheaper agents save. The last one is adjusted, not sought anew.
      if (missing > 0) {
        const price = this.prices[k] * (to - from);
        let saved = 0;
        let cheaper = 0;
        let cheapest = Infinity;
        for (let j = 0; j < undecided.length; j++) {
          const weight = weights[undecided[j] * length + k];
          if (weight === 0) continue;
          const own = steepness(undecided[j]);
          if (own < cheapest * weight) cheapest = own / weight;
          if (own >= price * weight) continue;
          saved += price * weight - own;
          cheaper += weight;
        }
        if (cheapest < Infinity) {
          least += Math.max(cheapest * missing, price * missing - saved);
          this.prices[k] = Math.max(cheapest, price * (cheaper < missing ? 1.04 : 0.96)) / (to - from);
        }
      }
      slopes[curve.axis] += (0.999999 * least) / (to - from);
    }
  }

  private marginalAtCorner(k: number, at: number): number {
    const weight = this.weights[at];
    if (weight === 0 || weight >= this.corner[k]) return this.alone[at];
    return this.factors[at] > 0
      ? this.cornerSlopes[k] * this.factors[at]
      : this.curves[k].marginal(this.corner[k], weight);
  }
}
