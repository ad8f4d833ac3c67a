import { Elasticities, type Elasticity } from '../../formula/elasticity.js';
import { type Box, Enclosure } from '../../formula/enclosure.js';
import { Envelope } from '../../formula/envelope.js';
import type { FormulaReading } from '../../formula/reading.js';
import { constant, constantOf, type Part, type Shape, type Sum, singleOf, sumsOf } from '../../formula/shape.js';
import { errorOf, sign, toNumber } from '../../numbers/real.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { CurveTable } from './curve-table.js';

/** The pieces of all tables together, and the least and the most for one. */
const [ALL_PIECES, MIN_PIECES, MAX_PIECES] = [6000, 24, 200];

/** A part of the formula that is at most a curve of one sum, plus a `jump` if one agent is in the team. */
interface Curve {
  whole: Part;
  part: Part;
  sum: Sum;
  jump?: { sum: Sum; height: number };
}

function curveIn(whole: Part, enclosure: Enclosure): Curve | undefined {
  const { coefficient, shape } = whole;
  const sumOf = (some: Shape) => {
    const [sum, other] = some.kind === 'linear' ? [] : sumsOf(some);
    return sum?.isPositive && !other ? sum : undefined;
  };
  const own = sumOf(shape);
  if (own) return { whole, part: whole, sum: own };
  // `if x in S then 1 else …`: someone who is reached for sure by being hired, and otherwise through their neighbours.
  if (shape.kind !== 'operation' || shape.operator !== 'if' || shape.operands.length !== 3) return undefined;
  const [member, yes, no] = shape.operands;
  const [sum, top] = [sumOf(no), constantOf(yes)];
  const isMember = member.kind === 'linear' && singleOf(member)?.absent === 0 && member.sum?.floats[0] === 1;
  if (
    !sum ||
    top === undefined ||
    !isMember ||
    sign(coefficient) <= 0 ||
    sum.agents.includes((member.sum as Sum).agents[0])
  )
    return undefined;
  const height = toNumber(coefficient) * Math.max(0, toNumber(top) + errorOf(top) - enclosure.rangeOf(no)[0]);
  const jump = { sum: member.sum as Sum, height: height * (1 + BOUND_ERROR) };
  return height < Infinity ? { whole, part: { coefficient, shape: no }, sum, jump } : undefined;
}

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
  /** By sum of one agent: the most that they lift the tabled parts by. */
  private readonly jumps: Float64Array;
  private weight = 0;

  constructor({ layout, program, rules }: FormulaReading) {
    const enclosure = new Enclosure(program);
    enclosure.setBox(enclosure.boxOf([], layout.places.keys()));
    const curves = new Map<Sum, Curve[]>();
    for (const whole of layout.parts) {
      const own = curveIn(whole, enclosure);
      if (own) curves.get(own.sum)?.push(own) ?? curves.set(own.sum, [own]);
    }
    const pieces = Math.min(MAX_PIECES, Math.max(MIN_PIECES, Math.floor(ALL_PIECES / curves.size)));
    const tabled = new Set<Part>();
    const elasticities = new Elasticities(rules, enclosure);
    this.jumps = new Float64Array(layout.sums.length);
    for (const [sum, own] of curves) {
      const shape: Shape = { kind: 'combination', linear: constant(0), parts: own.map(({ part }) => part) };
      const start = rules.of(shape).xos ? rules.valueAt(shape) : undefined;
      const table = new CurveTable(shape, sum, pieces, start === undefined ? start : toNumber(start) - errorOf(start));
      if (!table.isFinite) continue;
      this.tables.set(layout.indexOf(sum), table);
      for (const { whole, jump } of own) {
        tabled.add(whole);
        if (jump) this.jumps[layout.indexOf(jump.sum)] += jump.height;
      }
    }
    this.elasticities = layout.parts.map((part) => (tabled.has(part) ? undefined : elasticities.ofPart(part)));
    const tables = [...this.tables.values()];
    this.mostMarginals = this.elasticities.reduce(
      (total, own, k) =>
        total + (own ? (own.factor && own.factor * enclosure.ranges.high[program.outputs[k]]) + own.rest : 0),
      tables.reduce(
        (total, table) => total + table.mostMarginals,
        this.jumps.reduce((a, b) => a + b, 0),
      ),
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
    for (let axis = 0; axis < slopes.length; axis++) {
      slopes[axis] += (1 + weight) * this.jumps[axis];
      marginals += this.jumps[axis] * point[axis];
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
