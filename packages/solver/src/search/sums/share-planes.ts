import type { Enclosure } from '../../formula/enclosure.js';
import { Envelope } from '../../formula/envelope.js';
import { Intervals } from '../../formula/intervals.js';
import { MarginalCircuit } from '../../formula/marginal-circuit.js';
import { EXPRESSION_ERROR, INPUT_ERROR } from '../../numbers/rounding.js';
import type { Search } from '../core/search.js';
import type { Cell } from './cell.js';

interface Tools {
  circuit: MarginalCircuit;
  envelope: Envelope;
  ranges: Intervals;
}

/*
 * Shares to first order. A box alone prices every share at its best corner, an error that shrinks only in line with the
 * box's width, so ever more boxes crowd round the optimum. A plane ℓ(W) under a member's share errs by the width squared.
 * For an undecided agent, x·share ≥ ℓ(W) − (1 − x)·max ℓ, which is as good if they are hired and never positive if not.
 */
export class SharePlanes {
  /** After `fit`: beyond the agents' own shares, a team needs at least `start` + Σ slopeₖ·Wₖ, which is not above 0. */
  readonly slopes: Float64Array;
  start = 0;
  private readonly byPath = new Map<number[], Tools>();

  constructor(
    private readonly search: Search,
    private readonly enclosure: Enclosure,
  ) {
    this.slopes = new Float64Array(enclosure.program.inputs);
  }

  clear(): void {
    this.slopes.fill(0);
    this.start = 0;
  }

  /** Raises an agent's entry in `shares` to their plane's highest, if the plane is the better bound at the point. The enclosure is set to the cell. */
  fit(agent: number, { low, high }: Cell, point: Float64Array, shares: Float64Array): void {
    const cost = this.search.costs[agent];
    if (cost === 0) return;
    const { slopes } = this;
    const { envelope, ranges } = this.toolsFor(agent);
    for (let k = 0; k < slopes.length; k++) envelope.point[k] = point[k];
    const marginal = envelope.planeAt(ranges);
    if (!(marginal > 0 && cost / marginal > shares[agent])) return;
    // The tangent to c/m, or past a share that nobody could pay, to that share.
    const tangentAt = Math.max(marginal, cost / (2 * this.search.goal.room + 1e-100));
    const steepness = cost / tangentAt / tangentAt;
    let [highest, start, size] = [
      2 * (cost / tangentAt) - steepness * envelope.height,
      0,
      steepness * Math.abs(envelope.height),
    ];
    for (let k = 0; k < slopes.length; k++) {
      const slope = -steepness * envelope.slopes[k];
      start -= slope * (slope > 0 ? high[k] : low[k]);
      size += Math.abs(slope) * Math.max(-low[k], high[k]);
    }
    highest -= start + EXPRESSION_ERROR * (size + cost / tangentAt);
    if (!(size < 1e3 * (1 + this.search.goal.room))) return;
    for (let k = 0; k < slopes.length; k++) slopes[k] -= steepness * envelope.slopes[k];
    this.start += start - EXPRESSION_ERROR * size;
    shares[agent] = highest;
  }

  /** With the ranges of the agent's marginal over the box. */
  private toolsFor(agent: number): Tools {
    const { enclosure } = this;
    const { sums, weights, slots: path } = enclosure.routeOf(agent);
    let tools = this.byPath.get(path);
    if (!tools) {
      const circuit = new MarginalCircuit(enclosure.program, sums);
      tools = { circuit, envelope: new Envelope(circuit), ranges: new Intervals(circuit.slots.length) };
      this.byPath.set(path, tools);
    }
    const { circuit, envelope, ranges } = tools;
    ranges.low.set(enclosure.ranges.low);
    ranges.high.set(enclosure.ranges.high);
    for (const [k, slot] of circuit.weightSlots.entries())
      ranges.set(slot, weights[k], weights[k], circuit.slots[slot].isWhole ? 0 : INPUT_ERROR);
    for (let k = enclosure.ranges.low.length + sums.length; k < circuit.slots.length; k++)
      ranges.enclose(k, circuit.slots);
    this.search.meter.spend(2 * envelope.steps);
    return tools;
  }
}
