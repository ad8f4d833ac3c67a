import type { Curve } from '../numbers/curves.js';
import { TIE } from '../numbers/real.js';
import { CURVE_ERROR } from '../numbers/rounding.js';
import { curveAt, domainStart, type Intervals } from './intervals.js';
import { OP, type Slot } from './program.js';
import { TopLine } from './top-line.js';

/*
 * A line above or below one operation, over the ranges of its operands: a tangent or a secant of a curve, McCormick's plane
 * for a product, and a ramp for a step. Of the lines that are valid, it takes the closest at a given point.
 */

/** start + a·x + b·y + c·z, for the operands x, y and z. */
export class Line {
  a = 0;
  b = 0;
  c = 0;
  start = 0;
  /** For a slot with a list of operands, the slope along each. It stays as it is until that slot is drawn again. */
  listed: Float64Array | undefined;
  private readonly tops: TopLine[] = [];

  constructor(private readonly slots: readonly Slot[]) {}

  /** `side` is 1 for a line above slot k, and −1 for one below. Returns its height at the point, which has a value by slot. */
  draw(k: number, side: number, ranges: Intervals, point: Float64Array): number {
    const slot = this.slots[k];
    const level = side > 0 ? ranges.high[k] : ranges.low[k];
    this.set(0, 0, level);
    if (slot.a < 0 || ranges.low[k] === ranges.high[k]) return level;
    this.fit(k, side, ranges, point);
    let height = this.start + this.a * point[slot.a];
    if (slot.b >= 0) height += this.b * point[slot.b];
    if (slot.c >= 0) height += this.c * point[slot.c];
    if (this.listed) for (const [at, slope] of this.listed.entries()) height += slope * point[slot.list[at]];
    const isExact = slot.op === OP.add || slot.op === OP.affine;
    if (Number.isFinite(height) && (isExact || side * (height - level) <= 1e-9 * Math.abs(level))) return height;
    this.set(0, 0, level);
    return level;
  }

  private set(a: number, b: number, start: number, c = 0): undefined {
    this.a = a;
    this.b = b;
    this.c = c;
    this.start = start;
    this.listed = undefined;
  }

  private fit(k: number, side: number, ranges: Intervals, point: Float64Array): undefined {
    const { low, high } = ranges;
    const slot = this.slots[k];
    const { op, a, b, c, p, q } = slot;
    const from = low[a];
    const to = high[a];
    switch (op) {
      case OP.affine:
        return this.set(p, 0, q);
      case OP.add:
        return this.set(1, 1, 0);
      case OP.multiply: {
        if (a === b) return side > 0 ? this.set(from + to, 0, -from * to) : this.set(2 * point[a], 0, -(point[a] ** 2));
        // The plane through a corner of the box errs by the product of the distances from it.
        const first = side > 0 ? high[b] : low[b];
        const second = side > 0 ? low[b] : high[b];
        const isFirst =
          Math.abs((point[a] - from) * (point[b] - first)) <= Math.abs((point[a] - to) * (point[b] - second));
        return isFirst ? this.set(first, from, -from * first) : this.set(second, to, -to * second);
      }
      case OP.divide: {
        // McCormick's planes for the quotient times the divisor. The first also holds where both sums are 0.
        const [near, far] = side > 0 ? [high[k], low[k]] : [low[k], high[k]];
        const byHigh = near + (point[a] - near * point[b]) / high[b];
        const byLow = far + (point[a] - far * point[b]) / low[b];
        if (low[b] > 0 && side * (byLow - byHigh) < 0) return this.set(1 / low[b], -far / low[b], far);
        return low[b] > 0 || q - p < Infinity ? this.set(1 / high[b], -near / high[b], near) : undefined;
      }
      case OP.min:
      case OP.max: {
        const sign = op === OP.max ? 1 : -1;
        const least = sign > 0 ? from - high[b] : low[b] - to;
        const most = sign > 0 ? to - low[b] : high[b] - from;
        if (least >= 0 || most <= 0 || side !== sign) {
          const isFirst = least >= 0 || (most > 0 && sign * (point[a] - point[b]) > 0);
          return this.set(Number(isFirst), Number(!isFirst), 0);
        }
        // The second operand, and a secant of how far the first passes it.
        const part = most / (most - least);
        return this.set(part, -least / (most - least), -sign * part * least);
      }
      case OP.abs: {
        if (side < 0 || from >= 0 || to <= 0) return this.set(from >= 0 || (to > 0 && point[a] > 0) ? 1 : -1, 0, 0);
        return this.set((to + from) / (to - from), 0, (-2 * from * to) / (to - from));
      }
      case OP.floor:
        return this.set(1, 0, side > 0 ? 4 * TIE * Math.max(-from, to) : -1);
      case OP.atLeast:
        return side > 0
          ? this.set(1 / (p - from), 0, -from / (p - from))
          : this.set(1 / (to - p + 1), 0, (1 - p) / (to - p + 1));
      case OP.less: {
        const tie = 4 * TIE * Math.max(-from, to);
        const reach = side > 0 ? to - low[b] + tie : high[b] - from + tie;
        return reach > 1e3 * tie
          ? this.set(-1 / reach, 1 / reach, side > 0 ? 1 + tie / reach : -tie / reach)
          : undefined;
      }
      case OP.choice: {
        if (from > 0 || to <= 0) return this.set(0, Number(from > 0), 0, Number(to <= 0));
        // One result, and the most that the other can pass it by, as far as the other is taken.
        const overYes = side > 0 ? high[c] - low[b] : low[c] - high[b];
        const overNo = side > 0 ? high[b] - low[c] : low[b] - high[c];
        const isYes = side * (point[b] + overYes * (1 - point[a]) - point[c] - overNo * point[a]) < 0;
        return isYes ? this.set(-overYes, 1, overYes) : this.set(overNo, 0, 0, 1);
      }
      case OP.top: {
        this.tops[k] ??= new TopLine(slot);
        if (side < 0 && !this.tops[k].fitBelow(ranges, point)) return undefined;
        this.set(0, 0, side > 0 ? this.tops[k].fitAbove(ranges, point) : 0);
        this.listed = this.tops[k].slopes;
        return undefined;
      }
      default:
        return slot.curve && this.fitCurve(slot, slot.curve, side, from, to, point[a]);
    }
  }

  private fitCurve(slot: Slot, curve: Curve, side: number, from: number, to: number, at: number): undefined {
    const operand = this.slots[slot.a];
    // Outside its domain a curve is guarded, and its slot may stand for any value in its range.
    if (domainStart(slot, operand.grain, from) > from) return;
    const curvature = curve.curvature(from, to);
    if (!curvature && curve.inflection === undefined) return;
    const hasTwoValues = operand.isWhole && to - from <= 1;
    if (curvature === side || hasTwoValues) return this.secant(slot, side, from, to);
    if (!curvature) return this.fitAcrossInflection(slot, curve, side, from, to, at);
    // At the very start of a root the tangent is upright.
    const x = Math.min(to, Math.max(at, slot.op === OP.exp || from < 0 ? from : from + 1e-4 * (to - from)));
    const slope = curve.slope(x);
    this.through(slot, side, slope, x, x, to - from);
  }

  /**
   * On one side of the inflection the curve bends away from the line, so a tangent there is valid. On the other side it is
   * farthest out at an end.
   */
  private fitAcrossInflection(slot: Slot, curve: Curve, side: number, from: number, to: number, at: number): undefined {
    const inflection = curve.inflection as number;
    const [near, far] = curve.curvature(inflection, to) === -side ? [to, from] : [from, to];
    const end = curveAt(slot, far);
    const clears = (x: number) => side * (curve.at(x) + curve.slope(x) * (far - x) - end) >= 0;
    if (!clears(near)) return this.secant(slot, side, from, to);
    let [inner, outer] = [inflection, near];
    const wanted = Math.min(Math.max(at, Math.min(inner, outer)), Math.max(inner, outer));
    if (clears(wanted)) outer = wanted;
    else
      for (let halvings = 0; halvings < 10; halvings++) {
        const middle = (inner + outer) / 2;
        [inner, outer] = clears(middle) ? [inner, middle] : [middle, outer];
      }
    this.through(slot, side, curve.slope(outer), outer, far, to - from);
  }

  private secant(slot: Slot, side: number, from: number, to: number): undefined {
    const slope = to > from ? (curveAt(slot, to) - curveAt(slot, from)) / (to - from) : 0;
    this.through(slot, side, slope, from, to, to - from);
  }

  /** The line of this slope that clears the curve at two places. The envelope allows for the usual rounding only. */
  private through(slot: Slot, side: number, slope: number, x: number, y: number, width: number): undefined {
    const [first, second] = [curveAt(slot, x), curveAt(slot, y)];
    const { rounding } = slot.curve as Curve;
    const error =
      rounding > CURVE_ERROR ? 4 * rounding * (Math.abs(first) + Math.abs(second) + Math.abs(slope) * width) : 0;
    this.set(slope, 0, side * (Math.max(side * (first - slope * x), side * (second - slope * y)) + error));
  }
}
