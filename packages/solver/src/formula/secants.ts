import type { Curve } from '../numbers/curves.js';
import { CURVE_ERROR } from '../numbers/rounding.js';
import { curveAt } from './intervals.js';
import type { Slot } from './program.js';

/** Widens the least and the most of some slopes to hold a curve's secant from x to y, between which it bends one way. */
export function widenBySecant(slopes: Float64Array, slot: Slot, x: number, y: number): void {
  const curve = slot.curve as Curve;
  const first = curveAt(slot, x);
  const second = curveAt(slot, y);
  let one = (first - second) / (x - y);
  let other = one;
  const error = (Math.max(CURVE_ERROR, curve.rounding) * (Math.abs(first) + Math.abs(second))) / Math.abs(x - y);
  if (error < 1e-7 * Math.abs(one)) {
    one -= error;
    other += error;
  } else {
    // The ends are too close or too far out to subtract, and the secant lies between their tangents.
    const blur = curve.slopeBlur ?? 0;
    one = curve.slope(Math.min(x, y)) - blur;
    other = curve.slope(Math.max(x, y)) + blur;
  }
  slopes[0] = Math.min(slopes[0], one, other);
  slopes[1] = Math.max(slopes[1], one, other);
}
