import { BOUND_ERROR } from '../numbers/rounding.js';
import type { Intervals } from './intervals.js';
import { Line } from './lines.js';
import { type Circuit, stepsOf } from './program.js';

/**
 * Planes above a whole formula. Going back from the outputs, each operation is replaced by a line above it where more of it
 * raises the formula, and by one below it where not, until only the sums are left. Their error shrinks with the square of a
 * box's width, and a concave formula gets its tangent in any box.
 */
export class Envelope {
  /** After `planeAt`: the formula is at most `height` + Σ slopeₖ·Wₖ in the box. Past the sums, it holds each slot's weight. */
  readonly slopes: Float64Array;
  height = 0;
  /** By slot: its value at the point, as relaxed. The caller sets those of the sums. */
  readonly point: Float64Array;
  /** By output: what it is multiplied by. */
  readonly factors: Float64Array;
  /** About what `planeAt` takes. */
  readonly steps: number;
  private readonly line: Line;
  /** By slot: the side on which the last plane needed it, and its line there. */
  private readonly sides: Int8Array;
  private readonly lines: Float64Array;
  private readonly listed: (Float64Array | undefined)[];

  constructor(private readonly program: Circuit) {
    const { slots } = program;
    this.line = new Line(slots);
    this.slopes = new Float64Array(slots.length);
    this.factors = new Float64Array(program.outputs.length).fill(1);
    this.point = new Float64Array(slots.length);
    this.sides = new Int8Array(slots.length).fill(1);
    this.lines = new Float64Array(4 * slots.length);
    this.listed = slots.map(() => undefined);
    this.steps = 20 + 2 * stepsOf(slots);
  }

  /** Returns the plane's height at the point. It is infinite where no plane can be had. */
  planeAt(ranges: Intervals): number {
    const { point, slopes } = this;
    this.relax(ranges);
    // The point was relaxed on the sides that the last plane needed, and those may have changed.
    if (this.substitute(ranges)) {
      this.relax(ranges);
      this.substitute(ranges);
    }
    let height = this.height;
    for (let k = 0; k < this.program.inputs; k++) height += slopes[k] * point[k];
    return Number.isFinite(height) ? height : Infinity;
  }

  private relax(ranges: Intervals): void {
    const { point, sides } = this;
    for (let k = this.program.inputs; k < point.length; k++) point[k] = this.draw(k, sides[k], ranges);
  }

  private draw(k: number, side: number, ranges: Intervals): number {
    const { line, lines } = this;
    const height = line.draw(k, side, ranges, this.point);
    lines[4 * k] = line.a;
    lines[4 * k + 1] = line.b;
    lines[4 * k + 2] = line.c;
    lines[4 * k + 3] = line.start;
    this.listed[k] = line.listed;
    return height;
  }

  /** Returns whether any slot has changed its side. */
  private substitute(ranges: Intervals): boolean {
    const { slopes, sides, lines } = this;
    const { slots, outputs, inputs } = this.program;
    const { low, high } = ranges;
    let [height, size, hasTurned] = [0, 0, false];
    slopes.fill(0);
    for (let k = 0; k < outputs.length; k++) slopes[outputs[k]] = this.factors[k];
    for (let k = slots.length - 1; k >= inputs; k--) {
      const weight = slopes[k];
      if (weight === 0) continue;
      if (weight * sides[k] < 0) {
        sides[k] = -sides[k];
        this.draw(k, sides[k], ranges);
        hasTurned = true;
      }
      height += weight * lines[4 * k + 3];
      size += Math.abs(weight * lines[4 * k + 3]);
      const listed = this.listed[k];
      for (let position = 0; position < 3 + (listed?.length ?? 0); position++) {
        const slope = weight * (position < 3 ? lines[4 * k + position] : (listed as Float64Array)[position - 3]);
        if (slope === 0) continue;
        const slot = slots[k];
        const operand =
          position === 0 ? slot.a : position === 1 ? slot.b : position === 2 ? slot.c : slot.list[position - 3];
        slopes[operand] += slope;
        size += Math.abs(slope) * Math.max(-low[operand], high[operand]);
      }
    }
    this.height = height + BOUND_ERROR * size;
    return hasTurned;
  }
}
