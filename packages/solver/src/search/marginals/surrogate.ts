import { Elasticities, type Elasticity } from '../../formula/elasticity.js';
import { type Box, Enclosure } from '../../formula/enclosure.js';
import { Envelope } from '../../formula/envelope.js';
import type { FormulaReading } from '../../formula/reading.js';
import { constant, type Part, type Shape, type Sum, sumsOf } from '../../formula/shape.js';
import { errorOf, toNumber } from '../../numbers/real.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { CurveTable } from './curve-table.js';

/** The pieces of all tables together, and the least and the most for one. */
const [ALL_PIECES, MIN_PIECES, MAX_PIECES] = [6000, 24, 200];

/** Planes above f + τ·M, where M is the sum of the members' marginals. Each curve of one sum has a table, and the rest an envelope. */
export class Surrogate {
  /** After `planeAt`: the plane is `height` + Σ slopeₖ·Wₖ, and M is about `marginals` at the point. */
  readonly slopes: Float64Array;
  height = 0;
  marginals = 0;
  /** No team's M is above this. Where it is infinite, τ must be 0. */
  readonly mostMarginals: number;
  /** About what `planeAt` and `prepare` take. */
  readonly steps: { plane: number; prepare: number };
  readonly enclosure: Enclosure;
  private readonly envelope: Envelope;
  private readonly tables = new Map<number, CurveTable>();
  /** By output, for those without a table. */
  private readonly elasticities: (Elasticity | undefined)[];
  private weight = 0;

  constructor({ layout, program, rules }: FormulaReading) {
    const enclosure = new Enclosure(program);
    enclosure.setBox(enclosure.boxOf([], layout.places.keys()));
    const curves = new Map<Sum, Part[]>();
    for (const part of layout.parts) {
      const [sum, other] = part.shape.kind === 'linear' ? [] : sumsOf(part.shape);
      if (sum?.isPositive && !other) curves.get(sum)?.push(part) ?? curves.set(sum, [part]);
    }
    const pieces = Math.min(MAX_PIECES, Math.max(MIN_PIECES, Math.floor(ALL_PIECES / curves.size)));
    const tabled = new Set<Part>();
    const elasticities = new Elasticities(rules, enclosure);
    for (const [sum, parts] of curves) {
      const shape: Shape = { kind: 'combination', linear: constant(0), parts };
      const start = rules.of(shape).xos ? rules.valueAt(shape) : undefined;
      const table = new CurveTable(shape, sum, pieces, start === undefined ? start : toNumber(start) - errorOf(start));
      if (!table.isFinite) continue;
      this.tables.set(layout.indexOf(sum), table);
      for (const part of parts) tabled.add(part);
    }
    this.elasticities = layout.parts.map((part) => (tabled.has(part) ? undefined : elasticities.ofPart(part)));
    const tables = [...this.tables.values()];
    this.mostMarginals = this.elasticities.reduce(
      (total, own, k) =>
        total + (own ? (own.factor && own.factor * enclosure.ranges.high[program.outputs[k]]) + own.rest : 0),
      tables.reduce((total, table) => total + table.mostMarginals, 0),
    );
    this.enclosure = enclosure;
    this.envelope = new Envelope(program);
    this.slopes = new Float64Array(layout.sums.length);
    const corners = tables.reduce((count, { length }) => count + length, 0);
    this.steps = { plane: this.envelope.steps + corners / 6, prepare: corners };
  }

  /** `enclosure` must be set to this box. */
  prepare(weight: number, { low, high }: Box): void {
    this.weight = weight;
    for (const [axis, table] of this.tables) table.prepare(weight, low[axis], high[axis]);
    for (const [k, own] of this.elasticities.entries()) this.envelope.factors[k] = own ? 1 + weight * own.factor : 0;
  }

  /** The point has a total for each sum. */
  planeAt(point: Float64Array): void {
    const { envelope, slopes, weight, elasticities } = this;
    const { outputs } = this.enclosure.program;
    envelope.point.set(point);
    envelope.planeAt(this.enclosure.ranges);
    slopes.set(envelope.slopes.subarray(0, slopes.length));
    let [height, marginals] = [envelope.height, 0];
    for (let k = 0; weight > 0 && k < outputs.length; k++) {
      const own = elasticities[k];
      if (!own) continue;
      height += weight * (own.rest + BOUND_ERROR * Math.abs(own.rest));
      marginals += own.factor * envelope.point[outputs[k]] + own.rest;
    }
    for (const [axis, table] of this.tables) {
      table.lineAt(point[axis]);
      height += table.height;
      slopes[axis] += table.slope;
      marginals += table.marginals;
    }
    [this.height, this.marginals] = [height, marginals];
  }
}
