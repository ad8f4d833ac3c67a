import type { Team } from '../../model/instance.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import type { RuleRows } from '../core/rules.js';

const [STEP, DAMPING] = [0.5, 1];

/**
 * Lagrange multipliers for the hiring rules. Each hire is charged for their weights, and the limits are paid back at the same
 * prices. A team that meets the rules loses nothing by that, so any prices leave a bound valid.
 */
export class RuleCharges {
  /** By rule. A positive price enforces its `most`, and a negative one its `least`. */
  readonly prices: Float64Array;
  /** By rule: the members' total, what the relaxation adds to it, and how fast that answers to the price. */
  private held: Float64Array;
  private readonly expected: Float64Array;
  private readonly curvatures: Float64Array;
  private hasResponses = false;

  constructor(private readonly rules: RuleRows) {
    [this.prices, this.held, this.expected, this.curvatures] = Array.from(
      { length: 4 },
      () => new Float64Array(rules.list.length),
    );
  }

  begin(members: Team): void {
    if (this.prices.length > 0) this.held = this.rules.tally(members);
    this.hasResponses = false;
  }

  /** Never too high. */
  chargeOf(agent: number): number {
    const { prices, rules } = this;
    let total = 0;
    for (let row = 0; row < prices.length; row++) {
      const charge = prices[row] * rules.weightOf(agent, row);
      total += charge - BOUND_ERROR * Math.abs(charge);
    }
    return total;
  }

  /** At the present prices, the relaxation hires this part of an agent. */
  expect(agent: number, part: number): void {
    for (let row = 0; row < this.prices.length; row++) {
      const weight = this.rules.weightOf(agent, row);
      this.expected[row] += part * weight;
      this.curvatures[row] += part * (1 - part) * weight * weight;
    }
  }

  /** Raises the price of a limit that the relaxation passes, and lowers the others. Returns what is paid back, less the members' charges. */
  move(smoothing: number): number {
    const { prices, held, expected, curvatures } = this;
    let total = 0;
    for (let row = 0; row < prices.length; row++) {
      const { least, most, lowest, highest, unit } = this.rules.list[row];
      const gain = this.hasResponses ? (STEP * smoothing) / (curvatures[row] + DAMPING * unit * unit) : 0;
      const towards = (limit: number) => prices[row] + gain * (held[row] + expected[row] - limit);
      prices[row] =
        (most < highest && Math.max(0, towards(most))) || (least > lowest && Math.min(0, towards(least))) || 0;
      expected[row] = curvatures[row] = 0;
      const refund = prices[row] * ((prices[row] > 0 ? most : least) - held[row]);
      total += refund + BOUND_ERROR * Math.abs(refund);
    }
    this.hasResponses = true;
    return total;
  }
}
