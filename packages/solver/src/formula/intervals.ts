import type { Curve } from '../numbers/curves.js';
import { TIE } from '../numbers/real.js';
import { INPUT_ERROR, OPERATION_ERROR, powerError } from '../numbers/rounding.js';
import { MEMORY, OP, type Slot } from './program.js';
import type { Ends, Ranked } from './ranked/ranked.js';
import type { Sum } from './shape.js';

/** An interval for each slot of a program. Every end is widened for its own rounding. */
export class Intervals {
  readonly low: Float64Array;
  readonly high: Float64Array;

  constructor(length: number) {
    this.low = new Float64Array(length);
    this.high = new Float64Array(length);
  }

  /** `rounding` is relative. */
  set(k: number, low: number, high: number, rounding: number): undefined {
    const from = low * (low > 0 ? 1 - rounding : 1 + rounding);
    const to = high * (high > 0 ? 1 + rounding : 1 - rounding);
    this.low[k] = from <= to ? Math.min(from, Number.MAX_VALUE) : -Infinity;
    this.high[k] = from <= to ? Math.max(to, -Number.MAX_VALUE) : Infinity;
  }

  setProduct(k: number, a: number, b: number, c: number, d: number, rounding: number): undefined {
    this.set(k, lowestProduct(a, b, c, d), highestProduct(a, b, c, d), rounding);
  }

  /** Adds one agent's weight to the slot of a sum. */
  addWeight(k: number, { floats, isWhole }: Sum, position: number): undefined {
    const weight = floats[position];
    const error = isWhole ? 0 : INPUT_ERROR * Math.abs(weight);
    this.set(k, this.low[k] + (weight - error), this.high[k] + (weight + error), isWhole ? 0 : OPERATION_ERROR);
  }

  /** Encloses a slot, given its operands. */
  enclose(k: number, slots: readonly Slot[]): undefined {
    const { op, a, b, c, p, q, isWhole } = slots[k];
    const { low, high } = this;
    if (op === OP.constant) return this.set(k, p, q, 0);
    const from = low[a];
    const to = high[a];
    const rounding = isWhole ? 0 : OPERATION_ERROR;
    switch (op) {
      case OP.affine: {
        const least = times(p, p < 0 ? to : from);
        const most = times(p, p < 0 ? from : to);
        const error = isWhole ? 0 : INPUT_ERROR;
        return this.set(
          k,
          least + q - error * (Math.abs(least) + Math.abs(q)),
          most + q + error * (Math.abs(most) + Math.abs(q)),
          0,
        );
      }
      case OP.add:
        return this.set(k, from + low[b], to + high[b], rounding);
      case OP.multiply:
        return this.setProduct(k, from, to, low[b], high[b], rounding);
      case OP.min:
        return this.set(k, Math.min(from, low[b]), Math.min(to, high[b]), 0);
      case OP.max:
        return this.set(k, Math.max(from, low[b]), Math.max(to, high[b]), 0);
      case OP.abs:
        return this.set(k, Math.max(0, from, -to), Math.max(-from, to), 0);
      case OP.floor:
        return this.set(k, Math.floor(from), Math.floor(tiedAbove(to)), 0);
      case OP.atLeast:
        return this.set(k, Number(from >= p), Number(to >= p), 0);
      case OP.less:
        return this.set(k, Number(tiedAbove(to) < tiedBelow(low[b])), Number(from < high[b]), 0);
      case OP.equal:
        return this.set(
          k,
          Number(from === high[b] && to === low[b]),
          Number(tiedBelow(from) <= tiedAbove(high[b]) && tiedBelow(low[b]) <= tiedAbove(to)),
          0,
        );
      case OP.choice: {
        const [first, second] = [to > 0 ? b : c, from > 0 ? b : c];
        return this.set(k, Math.min(low[first], low[second]), Math.max(high[first], high[second]), 0);
      }
      case OP.divide: {
        const least = Math.max(low[b], slots[b].grain, 0);
        this.setProduct(k, from, to, 1 / Math.max(high[b], least), 1 / least, 2 * OPERATION_ERROR);
        return this.set(k, Math.min(q, Math.max(p, low[k])), Math.max(p, Math.min(q, high[k])), 0);
      }
      case OP.raise: {
        const least = Math.max(0, from);
        const size = Math.max(-from, to);
        const corners = [least, size].flatMap((base) => [base ** low[b], base ** high[b]]);
        const most = Math.max(...corners);
        return this.set(k, from < 0 ? -most : Math.min(...corners), most, powerError(Math.max(-low[b], high[b], 1)));
      }
      case OP.top:
      case OP.chance_at_least: {
        const [least, most] = (slots[k].ranked as Ranked).range(
          Math.round(from),
          Math.round(to),
          endsOf(slots[k], this),
        );
        return this.set(k, least, most, 0);
      }
      default:
        // An operation without a rule here may have any value.
        return slots[k].curve ? this.encloseCurve(k, slots[k], slots[a].grain) : this.set(k, -Infinity, Infinity, 0);
    }
  }

  private encloseCurve(k: number, slot: Slot, grain: number): undefined {
    const from = domainStart(slot, grain, this.low[slot.a]);
    const to = Math.max(from, this.high[slot.a]);
    const first = curveAt(slot, from);
    const last = from === to ? first : curveAt(slot, to);
    const curve = slot.curve as Curve;
    const { lowestAt } = curve;
    const rounding = slot.isWhole ? 0 : curve.rounding;
    const size = curve.takesZero || from >= 0 || to < 0 ? undefined : curveAt(slot, grain);
    if (size !== undefined) this.set(k, -size, size, rounding);
    else if (lowestAt !== undefined && from < lowestAt && to > lowestAt)
      this.set(k, curve.at(lowestAt), Math.max(first, last), rounding);
    else this.set(k, Math.min(first, last), Math.max(first, last), rounding);
  }
}

const spareEnds: Ends[] = [];

/** The ends of a slot's listed operands, in either of two states. The arrays are reused by the next call. */
export function endsOf({ list }: Slot, one: Intervals, other = one): Ends {
  spareEnds[list.length] ??= { low: new Float64Array(list.length), high: new Float64Array(list.length) };
  const ends = spareEnds[list.length];
  for (let at = 0; at < list.length; at++) {
    ends.low[at] = Math.min(one.low[list[at]], other.low[list[at]]);
    ends.high[at] = Math.max(one.high[list[at]], other.high[list[at]]);
  }
  return ends;
}

/** The farthest that a comparison may take for equal to a rounded end. */
const tiedAbove = (end: number) => (Number.isInteger(end) || end === -Infinity ? end : end + 2 * TIE * Math.abs(end));
const tiedBelow = (end: number) => -tiedAbove(-end);

/** Zero times anything is zero, since an infinite end is never reached. */
const times = (x: number, y: number) => (x === 0 || y === 0 ? 0 : x * y);

export const lowestProduct = (a: number, b: number, c: number, d: number): number =>
  Math.min(times(a, c), times(a, d), times(b, c), times(b, d));

export const highestProduct = (a: number, b: number, c: number, d: number): number =>
  Math.max(times(a, c), times(a, d), times(b, c), times(b, d));

/** For a slot with a `curve`. */
export function curveAt(slot: Slot, x: number): number {
  const { op, p, memory } = slot;
  if (op === OP.power && (p === 0.5 || p === -1 || p === 2)) return p === 0.5 ? Math.sqrt(x) : p === 2 ? x * x : 1 / x;
  // An enclosure asks for the same four ends several times over, and a library call is slow.
  for (let at = 0; at < MEMORY; at += 2) if (memory[at] === x && x !== 0) return memory[at + 1];
  const value = (slot.curve as Curve).at(x);
  slot.turn = (slot.turn + 2) % MEMORY;
  memory[slot.turn] = x;
  memory[slot.turn + 1] = value;
  return value;
}

/** A team outside a curve's domain has no value, so the interval is cut to the domain. */
export function domainStart(slot: Slot, grain: number, low: number): number {
  const { takesNegatives, takesZero } = slot.curve as Curve;
  return takesNegatives && low < 0 ? low : Math.max(low, takesZero ? 0 : grain);
}

export function totalOf({ low, high }: Intervals, slots: number[]): [number, number] {
  let [least, most, leastSize, mostSize] = [0, 0, 0, 0];
  for (const k of slots) {
    least += low[k];
    most += high[k];
    leastSize += Math.abs(low[k]);
    mostSize += Math.abs(high[k]);
  }
  const rounding = slots.length > 1 ? Number.EPSILON * slots.length : 0;
  const [from, to] = [least - (rounding && rounding * leastSize), most + (rounding && rounding * mostSize)];
  return [Number.isNaN(from) ? -Infinity : from, Number.isNaN(to) ? Infinity : to];
}
