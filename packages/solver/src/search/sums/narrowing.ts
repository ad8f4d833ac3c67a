import { BOUND_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';
import type { Cell } from './cell.js';

/** Narrowing each pair of totals takes a pass over the agents, and is left out where all passes would take more steps than this. */
const MAX_PAIR_STEPS = 20_000;

/** A total over the agents. The team's size is one too. */
export interface Total {
  weights: Float64Array;
  isWhole: boolean;
}

/** One total as far as another limits it, with the agents of the second by how much of the first they bring for each unit. */
interface Pair {
  target: number;
  limiter: number;
  order: Int32Array;
}

/** Σ factorₖ·Wₖ is within `error` of 0 for every team. */
interface Relation {
  factors: number[];
  error: number;
}

/**
 * Totals over the same agents limit each other: a team of six has no more skill than the six most skilled, and a whole is
 * the sum of its parts. A box that knows this is far smaller.
 */
export class Narrowing {
  readonly steps: number;
  private readonly pairs: Pair[] = [];
  private readonly relations: Relation[];
  private readonly isOpen: Uint8Array;

  constructor(private readonly totals: Total[]) {
    const agents = [...totals[0].weights.keys()];
    this.isOpen = new Uint8Array(agents.length);
    this.relations = relationsAmong(totals);
    const isAffordable = totals.length ** 2 * agents.length <= MAX_PAIR_STEPS;
    for (const [limiter, { weights: units }] of isAffordable ? totals.entries() : []) {
      for (const [target, { weights }] of units.every((unit) => unit >= 0) ? totals.entries() : []) {
        if (target === limiter || !agents.some((agent) => units[agent] > 0 && weights[agent] !== 0)) continue;
        const ratioOf = (agent: number) => weights[agent] / units[agent];
        const order = agents
          .filter((agent) => !Number.isNaN(ratioOf(agent)))
          .sort((a, b) => ratioOf(b) - ratioOf(a) || 0);
        this.pairs.push({ target, limiter, order: Int32Array.from(order) });
      }
    }
    this.steps = this.pairs.reduce((steps, { order }) => steps + order.length / 3, 10);
  }

  /** Returns false if no team is left. */
  narrow(cell: Cell): boolean {
    const { totals, isOpen } = this;
    const { low, high, members, undecided } = cell;
    isOpen.fill(0);
    for (const agent of undecided) isOpen[agent] = 1;
    const fixed = totals.map(({ weights }) => members.reduce((total, member) => total + weights[member], 0));
    const sizes = totals.map(({ weights }) => members.reduce((total, member) => total + Math.abs(weights[member]), 0));
    for (const pair of this.pairs) {
      const { target, limiter } = pair;
      const error = TOTAL_ERROR * (sizes[limiter] + high[limiter]);
      const [from, to] = [low[limiter] - fixed[limiter] - error, high[limiter] - fixed[limiter] + error];
      const [least, most] = [-this.most(pair, -1, from, to), this.most(pair, 1, from, to)];
      this.limit(cell, target, fixed[target] + least, fixed[target] + most, TOTAL_ERROR * sizes[target]);
    }
    for (const { factors, error } of this.relations) {
      for (const [target, own] of factors.entries()) {
        if (Math.abs(own) < 1e-12) continue;
        let [least, most, size] = [-error, error, 0];
        for (const [k, factor] of factors.entries()) {
          if (k === target) continue;
          least -= factor * (factor > 0 ? high[k] : low[k]);
          most -= factor * (factor > 0 ? low[k] : high[k]);
          size += Math.abs(factor) * Math.max(-low[k], high[k]);
        }
        this.limit(
          cell,
          target,
          (own > 0 ? least : most) / own,
          (own > 0 ? most : least) / own,
          (TOTAL_ERROR * size) / Math.abs(own),
        );
      }
    }
    return !totals.some((_, k) => low[k] > high[k]);
  }

  private limit({ low, high }: Cell, k: number, least: number, most: number, error: number): void {
    const { isWhole } = this.totals[k];
    if (least - error > low[k]) low[k] = isWhole ? Math.ceil(least - error) : least - error;
    if (most + error < high[k]) high[k] = isWhole ? Math.floor(most + error) : most + error;
  }

  /** The most of `side`·target that fractions of the undecided bring, with from `least` to `most` of the limiter. */
  private most({ target, limiter, order }: Pair, side: number, least: number, most: number): number {
    const [weights, units] = [this.totals[target].weights, this.totals[limiter].weights];
    let brought = 0;
    let size = 0;
    let used = 0;
    for (let k = 0; k < order.length; k++) {
      const agent = order[side > 0 ? k : order.length - 1 - k];
      if (!this.isOpen[agent]) continue;
      const weight = side * weights[agent];
      const room = (weight > 0 ? most : least) - used;
      if (units[agent] > 0 ? room <= 0 : weight <= 0) break;
      const part = units[agent] > room ? Math.max(0, room) / (units[agent] || 1) : 1;
      brought += units[agent] === 0 ? weight : part * weight;
      size += Math.abs(weight);
      // The limit is reached. What rounding leaves of it could buy a whole agent who uses little.
      if (part < 1) break;
      used += units[agent];
    }
    return brought + TOTAL_ERROR * size;
  }
}

/** By Gram-Schmidt: each total that the earlier ones explain gives a relation, whose error is then measured agent by agent. */
function relationsAmong(totals: Total[]): Relation[] {
  const dot = (u: Float64Array, v: Float64Array) => u.reduce((sum, x, k) => sum + x * v[k], 0);
  const basis: { vector: Float64Array; factors: number[] }[] = [];
  const relations: Relation[] = [];
  for (const [k, { weights }] of totals.entries()) {
    const length = Math.sqrt(dot(weights, weights));
    let vector = weights.map((weight) => weight / length);
    let factors = totals.map((_, other) => (other === k ? 1 / length : 0));
    for (const known of basis) {
      const part = dot(vector, known.vector) / dot(known.vector, known.vector);
      vector = vector.map((x, agent) => x - part * known.vector[agent]);
      factors = factors.map((factor, other) => factor - part * known.factors[other]);
    }
    if (dot(vector, vector) > 1e-20) basis.push({ vector, factors });
    else {
      let error = 0;
      for (const agent of weights.keys()) {
        const terms = factors.map((factor, other) => factor * totals[other].weights[agent]);
        error +=
          Math.abs(terms.reduce((a, b) => a + b)) +
          BOUND_ERROR * terms.reduce((size, term) => size + Math.abs(term), 0);
      }
      if (error < Infinity)
        relations.push({ factors: factors.map((factor) => factor * length), error: error * length * 2 });
    }
  }
  return relations;
}
