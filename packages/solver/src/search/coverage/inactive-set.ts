import { BOUND_ERROR } from '../../numbers/rounding.js';
import type { CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import type { Search } from '../core/search.js';
import type { OverlapGraph } from './overlap-graph.js';
import type { RuleCharges } from './rule-charges.js';
import type { ShareLines } from './share-lines.js';

/**
 * Most undecided agents are nowhere near a profit. They are left out of the graph that the prices are tuned on, and are
 * looked at once, when the prices are final. They bear no charge for any overlap, which can only raise the bound.
 */
export class InactiveSet {
  count = 0;
  readonly agents: Int32Array;
  readonly profits: Float64Array;
  /** By element of the instance: the price of one hit. Blank between calls. */
  private readonly hitPrices: Float64Array;

  constructor(
    private readonly search: Search,
    private readonly arrays: CoverageArrays,
    private readonly team: CoverageStack,
    private readonly marginals: Float64Array,
    private readonly lines: ShareLines,
    private readonly charges: RuleCharges,
  ) {
    this.agents = new Int32Array(marginals.length);
    this.profits = new Float64Array(marginals.length);
    this.hitPrices = new Float64Array(arrays.weights.length);
  }

  /** Sets a ceiling on each one's profit, a rough one if that is below `negligible`. Returns the sum of those above 0. */
  respond(graph: OverlapGraph, prices: Float64Array, rate: number, negligible: number): number {
    const { starts, elements, chances } = this.arrays;
    const { hitPrices, marginals, profits, lines } = this;
    const { open } = this.team;
    for (let slot = 0; slot < graph.slotCount; slot++)
      graph.spread(graph.isPricedByHit[slot] * prices[slot], graph.elements[slot], graph.ends[slot], hitPrices);
    let total = 0;
    for (let k = 0; k < this.count; k++) {
      const agent = this.agents[k];
      const marginal = marginals[agent];
      lines.draw(agent, marginal, rate);
      const factor = 1 + lines.slope;
      const due = lines.due - 3 * BOUND_ERROR * factor * marginal;
      const charge = this.charges.chargeOf(agent) + this.search.chargeOf(agent);
      let profit = marginal * factor - due - charge;
      if (!(profit < negligible)) {
        let earnings = 0;
        for (let entry = starts[agent], end = starts[agent + 1]; entry < end; entry++) {
          earnings += chances[entry] * positive(open[elements[entry]] * factor - hitPrices[elements[entry]]);
        }
        profit = earnings - due - charge;
        total += positive(profit);
      }
      profits[k] = profit;
    }
    for (let slot = 0; slot < graph.slotCount; slot++)
      graph.spread(0, graph.elements[slot], graph.ends[slot], hitPrices);
    return total;
  }
}

/** max(x, 0) without a branch, which the processor could not predict here. */
export const positive = (x: number) => 0.5 * (x + Math.abs(x));
