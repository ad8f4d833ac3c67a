import { Enclosure } from '../../formula/enclosure.js';
import { programOf } from '../../formula/program.js';
import type { Shape, Sum } from '../../formula/shape.js';
import { BOUND_ERROR, EXPRESSION_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';

/**
 * A part h(W) that reads one sum without negative weights, as a polyline above it, with a second above the sum of the
 * members' marginals there. That sum is at most W times the steepest secant over one member's weight, so it falls to
 * nothing where the curve levels off.
 */
export class CurveTable {
  /** After `lineAt`: h + τ·Σm is at most `height` + `slope`·W, and Σm is about `marginals` at the point. */
  height = 0;
  slope = 0;
  marginals = 0;
  private readonly totals: number[] = [];
  private readonly values: number[] = [];
  private readonly sums: number[] = [];
  /** The corners of the concave hull, as positions in the lists above. */
  private readonly hull: number[] = [];
  private weight = 0;

  /** With `start`, the part is XOS and has that value for nobody. */
  constructor(shape: Shape, sum: Sum, pieces: number, start?: number) {
    const enclosure = new Enclosure(programOf([shape]));
    const heaviest = sum.floats.reduce((a, b) => Math.max(a, b)) * (1 + BOUND_ERROR);
    const axes = [0];
    const highAt = (low: number, high = low) => {
      enclosure.setBox({ low: Float64Array.of(low), high: Float64Array.of(high) });
      return enclosure.high;
    };
    const add = (total: number, value: number, steepest: number) => {
      this.totals.push(total);
      this.values.push(value);
      const bySlope = total * Math.max(0, steepest) || 0;
      this.sums.push(start === undefined ? bySlope : Math.min(bySlope, value - start));
    };
    const steepestIn = (low: number, high: number) => {
      highAt(low, high);
      enclosure.secant(axes, [Math.min(low, sum.lightest * (1 - BOUND_ERROR)), heaviest], 0);
      return enclosure.stepHigh;
    };
    add(0, highAt(0), 0);
    if (sum.isWhole && sum.high <= pieces) {
      // Few totals can be tried one by one, which suits a curve that jumps as well.
      const lows = [enclosure.low];
      for (let total = 1; total <= sum.high; total++) {
        const value = highAt(total);
        let steepest = 0;
        for (let weight = sum.lightest; weight <= Math.min(heaviest, total); weight++)
          steepest = Math.max(steepest, (value - lows[total - weight]) / weight);
        lows.push(enclosure.low);
        add(total, value, steepest * (1 + EXPRESSION_ERROR));
      }
      return;
    }
    const [first, last] = [sum.lightest * (1 - BOUND_ERROR), sum.high * (1 + 1e-9)];
    // Pieces widen with the total, but start no finer than a part of the heaviest weight.
    const offset = heaviest / 2;
    const growth = ((last + offset) / (first + offset)) ** (1 / pieces);
    for (let low = first; low < last; ) {
      const high = Math.min(last, Math.max((low + offset) * growth - offset, low * (1 + 1e-9)));
      const steepest = steepestIn(low, high);
      const level = enclosure.high;
      enclosure.slope(0);
      const bulge = ((enclosure.stepHigh - enclosure.stepLow) * (high - low)) / 4;
      const ends = [low, high].map((total) => highAt(total) + bulge);
      const isSloped = ends[0] + ends[1] < 2 * level;
      // Of two lines above the marginals, the lower at both ends need not be so between them.
      const isCapped = start !== undefined && high * steepest > (isSloped ? ends[1] : level) - start;
      for (const [k, total] of [low, high].entries()) {
        const value = isSloped ? ends[k] : level;
        add(total, value, 0);
        this.sums[this.sums.length - 1] = isCapped ? value - start : total * Math.max(0, steepest);
      }
      low = high;
    }
  }

  get length(): number {
    return this.totals.length;
  }

  get mostMarginals(): number {
    return this.sums.reduce((a, b) => Math.max(a, b));
  }

  get isFinite(): boolean {
    return Number.isFinite(this.values.reduce((a, b) => a + b) + this.mostMarginals);
  }

  /** Takes the concave hull of h + `weight`·Σm over the totals from `low` to `high`. */
  prepare(weight: number, low: number, high: number): void {
    const { totals, hull } = this;
    this.weight = weight;
    let [from, to] = [0, totals.length - 1];
    while (from < to && totals[from + 1] < low) from++;
    while (to > from && totals[to - 1] > high) to--;
    hull.length = 0;
    for (let k = from; k <= to; k++) {
      const value = this.at(k);
      if (hull.length > 0 && totals[hull[hull.length - 1]] === totals[k]) {
        if (this.at(hull[hull.length - 1]) >= value) continue;
        hull.pop();
      }
      while (hull.length > 1) {
        const [before, last] = [hull[hull.length - 2], hull[hull.length - 1]];
        if (
          (this.at(last) - this.at(before)) * (totals[k] - totals[last]) >
          (value - this.at(last)) * (totals[last] - totals[before])
        )
          break;
        hull.pop();
      }
      hull.push(k);
    }
  }

  lineAt(total: number): void {
    const { totals, hull } = this;
    let [low, high] = [0, hull.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (totals[hull[middle]] <= total) low = middle;
      else high = middle;
    }
    const [left, right] = [hull[low], hull[high]];
    const width = totals[right] - totals[left];
    this.slope = width > 0 ? (this.at(right) - this.at(left)) / width : 0;
    // The height is taken over all corners, so the line holds whatever rounding did to its slope.
    let height = -Infinity;
    for (const k of hull) {
      const run = this.slope * totals[k];
      height = Math.max(height, this.at(k) - run + TOTAL_ERROR * (Math.abs(this.at(k)) + Math.abs(run)));
    }
    this.height = height;
    const part = width > 0 ? Math.max(0, Math.min(1, (total - totals[left]) / width)) : 0;
    this.marginals = (1 - part) * this.sums[left] + part * this.sums[right];
  }

  private at(k: number): number {
    return this.values[k] + this.weight * this.sums[k];
  }
}
