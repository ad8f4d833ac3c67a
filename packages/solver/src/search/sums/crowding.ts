import type { Layout } from '../../formula/layout.js';
import { constantOf } from '../../formula/shape.js';
import { toNumber } from '../../numbers/real.js';
import type { Cell } from './cell.js';

/*
 * For f = C − Σₖ Bₖ·exp(−σₖWₖ), which is coverage by chance. A cell prices each share at its lowest totals, but a team with
 * higher totals pays more. With Mₖ = Bₖ·exp(−σₖWₖ) and vᵢₖ = exp(σₖwᵢₖ) − 1, a marginal is mᵢ = Σₖ vᵢₖMₖ. Since c/m is convex,
 * the team's share rises by at least Σₖ Qₖ·(the fall in Mₖ), where Qₖ = Σᵢ cᵢvᵢₖ/mᵢ² over its members. Any team that reaches
 * the cell's totals has a least Qₖ, and a chord bounds the fall, so the rise has a linear floor.
 */
export class Crowding {
  /** After `measure`: by sum, the least extra share for each unit above the cell's lowest total. */
  readonly slopes: Float64Array;
  private readonly odds: Float64Array;
  private readonly heaviest: number[];
  private readonly prices: Float64Array;
  /** By sum: Mₖ at the corner. */
  private readonly open: Float64Array;
  /** By agent and sum: what they add there alone. */
  private readonly alone: Float64Array;

  /** Undefined for any other shape. `weights` holds each agent's weights in all the sums. */
  static of(
    { parts: [linear, ...parts], sums }: Layout,
    weights: Float64Array,
    costs: Float64Array,
  ): Crowding | undefined {
    const curves = sums.map((sum) =>
      parts.flatMap(({ coefficient, shape }) => {
        const exponent = shape.kind === 'operation' && shape.operator === 'exp' ? shape.operands[0] : undefined;
        if (exponent?.kind !== 'linear' || exponent.sum !== sum || !sum.isPositive) return [];
        const curve = {
          height: -toNumber(coefficient) * Math.exp(toNumber(exponent.constant)),
          decay: -toNumber(exponent.scale),
        };
        return curve.height > 0 && curve.decay > 0 && curve.decay * sum.high < 300 ? curve : [];
      }),
    );
    const fits =
      constantOf(linear.shape) !== undefined &&
      parts.length === sums.length &&
      curves.every(({ length }) => length === 1);
    return fits && sums.length > 1 ? new Crowding(curves.flat(), weights, costs) : undefined;
  }

  private constructor(
    private readonly curves: { height: number; decay: number }[],
    private readonly weights: Float64Array,
    private readonly costs: Float64Array,
  ) {
    const { length } = curves;
    this.slopes = new Float64Array(length);
    this.odds = weights.map((weight, at) => Math.expm1(curves[at % length].decay * weight));
    this.prices = new Float64Array(length);
    this.open = new Float64Array(length);
    this.alone = this.odds.map((odds, at) => (curves[at % length].height * odds) / (1 + odds));
    this.heaviest = curves.map((_, k) =>
      weights.reduce((most, weight, at) => (at % length === k ? Math.max(most, weight) : most), 0),
    );
  }

  setCorner(low: Float64Array): void {
    for (const [k, { height, decay }] of this.curves.entries()) this.open[k] = height * Math.exp(-decay * low[k]);
  }

  /** The most that a member adds at or above the corner. It is what interval arithmetic gives, many times sooner. */
  marginalOf(agent: number): number {
    const { open, odds, alone } = this;
    let marginal = 0;
    for (let k = 0, at = agent * open.length; k < open.length; k++, at++)
      marginal += Math.min(open[k] * odds[at], alone[at]);
    return marginal * (1 + 2e-12);
  }

  /** `shares` holds, by agent, the share at the cell's lowest totals. */
  measure({ members, low, high }: Cell, undecided: Int32Array, shares: Float64Array): void {
    const { curves, slopes, odds, weights, costs } = this;
    const { length } = curves;
    slopes.fill(0);
    // Below an agent's own weight, their share was priced at that weight and not at the cell's corner.
    if (this.heaviest.some((weight, k) => low[k] < weight)) return;
    const steepness = (agent: number, k: number) =>
      costs[agent] && ((shares[agent] * shares[agent]) / costs[agent]) * odds[agent * length + k];
    for (const [k, { height, decay }] of curves.entries()) {
      const width = high[k] - low[k];
      if (!(width > 0)) continue;
      let [least, missing] = [0, low[k]];
      for (const member of members) {
        least += steepness(member, k);
        missing -= weights[member * length + k];
      }
      // Any price of a unit of weight gives a floor, less what cheaper agents save. The last one is adjusted, not sought anew.
      if (missing > 0) {
        const price = this.prices[k];
        let [saved, cheaper, cheapest] = [0, 0, Infinity];
        for (const agent of undecided) {
          const weight = weights[agent * length + k];
          const own = steepness(agent, k);
          if (weight > 0) cheapest = Math.min(cheapest, own / weight);
          if (own >= price * weight) continue;
          saved += price * weight - own;
          cheaper += weight;
        }
        if (cheapest < Infinity) {
          least += Math.max(cheapest * missing, price * missing - saved);
          this.prices[k] = Math.max(cheapest, price * (cheaper < missing ? 1.04 : 0.96));
        }
      }
      slopes[k] = (0.999999 * least * height * Math.exp(-decay * low[k]) * -Math.expm1(-decay * width)) / width;
    }
  }
}
