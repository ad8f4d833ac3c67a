import { heedClock } from '../model/abandoning.js';
import type { Curve } from '../numbers/curves.js';
import { CURVE_ERROR, INPUT_ERROR, OPERATION_ERROR, TOTAL_ERROR } from '../numbers/rounding.js';
import { domainStart, endsOf, highestProduct, Intervals, lowestProduct, totalOf } from './intervals.js';
import { OP, type Path, type Program, type Slot, stepsOf } from './program.js';
import type { Ranked } from './ranked/ranked.js';
import { widenBySecant } from './secants.js';
import type { Shape } from './shape.js';

/*
 * Interval arithmetic over a box of totals. Beside the range of the formula, it encloses an agent's step: the change from
 * the totals without them to the totals with them, which is their marginal. The step of a curve is a secant slope times the
 * step of its argument. A secant of a concave or convex curve moves one way with both of its ends, so that is tight.
 */

/** The least and the most of each sum. */
export interface Box {
  low: Float64Array;
  high: Float64Array;
}

interface Route extends Path {
  sums: number[];
  weights: number[];
}

export class Enclosure {
  /** After `setBox`, the range of the formula. */
  low = 0;
  high = 0;
  /** After `step` or `slope`. */
  stepLow = 0;
  stepHigh = 0;
  readonly ranges: Intervals;
  private readonly after: Intervals;
  private readonly before: Intervals;
  private readonly steps: Intervals;
  private readonly slots: readonly Slot[];
  private readonly isOutput: Uint8Array;
  /** By sum, while a box is made: the size and the number of its terms. */
  private readonly sizes: Float64Array;
  private readonly counts: Float64Array;
  /** During a `secant` that will be added to those of other sums. */
  private isOneOfSeveral = false;
  private readonly routes: Route[] = [];
  private readonly sumRoutes: Route[] = [];
  private readonly groupRoutes = new Map<number[], Route>();

  constructor(readonly program: Program) {
    this.slots = program.slots;
    [this.ranges, this.after, this.before, this.steps] = Array.from(
      { length: 4 },
      () => new Intervals(program.slots.length),
    );
    this.sizes = new Float64Array(program.layout.sums.length);
    this.counts = this.sizes.slice();
    this.isOutput = new Uint8Array(program.slots.length);
    for (const output of program.outputs) this.isOutput[output] = 1;
  }

  /** About how many steps of 25 nanoseconds `step` takes, judged by one agent. */
  get stepEffort(): number {
    const { sums, slots } = this.routeOf(Math.max(0, this.program.layout.places.length - 1));
    return 5 + 3 * sums.length + 8 * stepsOf(this.slots, slots) + 4 * slots.length;
  }

  /** The box of the teams that hold all the members and any of the others. */
  boxOf(members: Iterable<number>, others: Iterable<number> = []): Box {
    const { sums } = this.program.layout;
    const low = new Float64Array(sums.length);
    const high = new Float64Array(sums.length);
    const sizes = this.sizes.fill(0);
    const counts = this.counts.fill(0);
    const take = (agents: Iterable<number>, isSure: boolean) => {
      for (const agent of agents) {
        const { sums: indices, weights } = this.routeOf(agent);
        for (let k = 0; k < indices.length; k++) {
          if (isSure || weights[k] < 0) low[indices[k]] += weights[k];
          if (isSure || weights[k] > 0) high[indices[k]] += weights[k];
          sizes[indices[k]] += Math.abs(weights[k]);
          counts[indices[k]]++;
        }
      }
    };
    take(members, true);
    take(others, false);
    for (let k = 0; k < sums.length; k++) {
      if (sums[k].isWhole) continue;
      const error = (INPUT_ERROR + counts[k] * Number.EPSILON) * (sums[k].isPositive ? 1 : sizes[k]);
      low[k] -= error * (sums[k].isPositive ? low[k] : 1);
      high[k] += error * (sums[k].isPositive ? high[k] : 1);
    }
    return { low, high };
  }

  setBox({ low, high }: Box): void {
    const { ranges, slots } = this;
    heedClock(4 * slots.length);
    ranges.low.set(low);
    ranges.high.set(high);
    for (let k = low.length; k < slots.length; k++) ranges.enclose(k, slots);
    for (const copy of [this.after, this.before]) {
      copy.low.set(ranges.low);
      copy.high.set(ranges.high);
    }
    [this.low, this.high] = totalOf(ranges, this.program.outputs);
  }

  /** After `setBox`, for a part of the formula. A divisor's reciprocal may have no slot. */
  rangeOf(part: Shape): [number, number] {
    const slot = this.program.knownSlotOf(part);
    if (slot !== undefined) return [this.ranges.low[slot], this.ranges.high[slot]];
    const isReciprocal = part.kind === 'operation' && part.operator === 'reciprocal';
    return [isReciprocal && this.rangeOf(part.operands[0])[0] >= 0 ? 0 : -Infinity, Infinity];
  }

  /**
   * The most that an agent adds to a team in the box that they are in. With `isOutside`, the box holds the team without
   * them instead.
   */
  step(agent: number, isOutside = false): number {
    const route = this.routeOf(agent);
    const { ranges, after, before, steps } = this;
    const { sums } = this.program.layout;
    for (let k = 0; k < route.sums.length; k++) {
      const index = route.sums[k];
      const weight = route.weights[k];
      const { isWhole, low: least, high: most } = sums[index];
      const shift = isOutside ? weight : 0;
      const error = isWhole ? 0 : INPUT_ERROR * Math.abs(weight);
      const rounding = isWhole ? 0 : OPERATION_ERROR;
      // The team without them is a team too, so its total lies within the sum's own range.
      const from =
        Math.max(ranges.low[index] + shift, least + Math.max(weight, 0) - (isWhole ? 0 : -TOTAL_ERROR * least)) - error;
      const to = Math.min(ranges.high[index] + shift, isWhole ? most + Math.min(weight, 0) : Infinity) + error;
      if (from > to) return this.restore(route, -Infinity, -Infinity);
      after.set(index, from, to, rounding);
      // A member's team is in the box, which saves enclosing it again unless their weight narrows it.
      if (!isOutside)
        after.set(
          index,
          Math.max(after.low[index], ranges.low[index]),
          Math.min(after.high[index], ranges.high[index]),
          0,
        );
      before.set(index, after.low[index] - weight - error, after.high[index] - weight + error, rounding);
      steps.set(index, weight - error, weight + error, 0);
    }
    return this.stepAlong(route);
  }

  /** The most that the formula loses, anywhere in the box, when some sums fall by amounts within these ranges. */
  change(sums: number[], amounts: readonly number[], stride: number, start = 0): number {
    for (let k = 0, at = start; k < sums.length; k++, at += stride) {
      this.widenBefore(sums[k], amounts[at], amounts[at + 1]);
      this.steps.set(sums[k], amounts[at], amounts[at + 1], 0);
    }
    return this.stepAlong(this.routeFrom(sums));
  }

  /**
   * Encloses the formula's change for each unit that one slot changes, between the box and wherever the sums may fall to.
   * `amounts` holds the least and the most that each falls by. The sums must reach the formula through such slots alone.
   */
  secant(sums: number[], amounts: readonly number[], slot: number): void {
    const route = this.routeFrom(sums);
    for (let k = 0; k < sums.length; k++) this.widenBefore(sums[k], amounts[2 * k], amounts[2 * k + 1]);
    this.steps.set(slot, 1, 1, 0);
    this.isOneOfSeveral = sums.length > 1;
    for (const k of route.slots) {
      this.before.enclose(k, this.slots);
      if (k !== slot) this.encloseStep(k, true);
    }
    this.isOneOfSeveral = false;
    const [low, high] = totalOf(this.steps, route.outputs);
    this.restore(route, low, high);
  }

  private widenBefore(sum: number, least: number, most: number): void {
    const { low, high } = this.ranges;
    const { isPositive } = this.program.layout.sums[sum];
    const floor = isPositive ? 0 : -Infinity;
    this.before.set(
      sum,
      Math.max(floor, low[sum] - most),
      Math.max(floor, high[sum] - least),
      this.slots[sum].isWhole ? 0 : OPERATION_ERROR,
    );
  }

  private routeFrom(sums: number[]): Route {
    const route = this.groupRoutes.get(sums) ?? { sums, weights: [], ...this.program.pathFrom(sums) };
    this.groupRoutes.set(sums, route);
    return route;
  }

  private stepAlong(route: Route): number {
    heedClock(8 * route.slots.length);
    const { ranges, after, before, steps } = this;
    const hasMovedAfter = route.sums.some((k) => differs(after, ranges, k));
    for (const k of route.slots) {
      // Nothing reads an output's range, and its step needs none.
      if (!this.isOutput[k] || this.slots[k].op !== OP.affine) {
        if (hasMovedAfter) after.enclose(k, this.slots);
        before.enclose(k, this.slots);
      }
      this.encloseStep(k, false);
    }
    const [low, high] = totalOf(steps, route.outputs);
    return this.restore(route, low, high);
  }

  /** Encloses the formula's change for each unit of one sum, anywhere in the box. It is infinite where the formula jumps. */
  slope(sum: number): void {
    this.sumRoutes[sum] ??= { sums: [sum], weights: [1], ...this.program.pathFrom([sum]) };
    const route = this.sumRoutes[sum];
    this.steps.set(sum, 1, 1, 0);
    for (const k of route.slots) this.encloseStep(k, true);
    const [low, high] = totalOf(this.steps, route.outputs);
    this.restore(route, low, high);
  }

  routeOf(agent: number): Route {
    if (!this.routes[agent]) {
      const { places, sums } = this.program.layout;
      const own = places[agent] ?? [];
      const indices = own.map(([sum]) => sum);
      const { slots, outputs } = this.program.pathFrom(indices);
      this.routes[agent] = {
        sums: indices,
        weights: own.map(([sum, position]) => sums[sum].floats[position]),
        slots,
        outputs,
      };
    }
    return this.routes[agent];
  }

  private restore({ sums, slots }: Route, low: number, high: number): number {
    for (const k of sums) this.reset(k);
    for (const k of slots) this.reset(k);
    this.stepLow = low;
    this.stepHigh = high;
    return high;
  }

  private reset(k: number): void {
    const { ranges, after, before, steps } = this;
    after.low[k] = before.low[k] = ranges.low[k];
    after.high[k] = before.high[k] = ranges.high[k];
    steps.low[k] = steps.high[k] = 0;
  }

  private encloseStep(k: number, isSlope: boolean): undefined {
    const { after, before, steps } = this;
    const slot = this.slots[k];
    const { op, a, b, c, p } = slot;
    const { low, high } = steps;
    const rounding = slot.isWhole ? 0 : OPERATION_ERROR;
    if (op === OP.affine) return steps.setProduct(k, low[a], high[a], p, p, slot.isWhole ? 0 : INPUT_ERROR);
    if (op === OP.add) return steps.set(k, low[a] + low[b], high[a] + high[b], rounding);
    if (this.isStill(a) && this.isStill(b) && this.isStill(c) && !slot.ranked) return steps.set(k, 0, 0, 0);

    steps.set(k, -Infinity, Infinity, 0);
    if (op === OP.multiply) {
      const least = lowestProduct(low[a], high[a], after.low[b], after.high[b]);
      const most = highestProduct(low[a], high[a], after.low[b], after.high[b]);
      steps.setProduct(k, before.low[a], before.high[a], low[b], high[b], rounding);
      steps.set(k, low[k] + least - rounding * Math.abs(least), high[k] + most + rounding * Math.abs(most), rounding);
    } else if (op === OP.divide) this.quotientStep(k, slot, isSlope);
    else if (op === OP.min || op === OP.max) {
      const isBelow = (u: number, v: number) => after.high[u] <= after.low[v] && before.high[u] <= before.low[v];
      const only = isBelow(a, b) ? (op === OP.min ? a : b) : isBelow(b, a) ? (op === OP.min ? b : a) : -1;
      this.eitherStep(k, only < 0 ? a : only, only < 0 ? b : only);
    } else if (op === OP.choice) {
      const [mayHold, mayFail] = [after.high[a] + before.high[a] > 0, after.low[a] + before.low[a] < 2];
      if (mayHold !== mayFail || (this.isStill(a) && !isSlope)) this.eitherStep(k, mayHold ? b : c, mayFail ? c : b);
    } else if (op === OP.abs) {
      const [mayFall, mayRise] = [
        Math.min(after.low[a], before.low[a]) < 0,
        Math.max(after.high[a], before.high[a]) > 0,
      ];
      steps.setProduct(k, low[a], high[a], mayFall ? -1 : 1, mayRise || !mayFall ? 1 : -1, 0);
    } else if (slot.curve) this.curveStep(k, slot, slot.curve);
    else if (slot.ranked && this.isStill(a)) this.rankedStep(k, slot, slot.ranked);

    if (!isSlope) {
      const [least, most] = [after.low[k] - before.high[k], after.high[k] - before.low[k]];
      low[k] = Math.max(low[k], least - rounding * Math.abs(least));
      high[k] = Math.min(high[k], most + rounding * Math.abs(most));
      // A rising step function cannot move against its argument.
      if ((op === OP.atLeast || op === OP.floor) && high[a] <= 0) high[k] = Math.min(high[k], 0);
      if ((op === OP.atLeast || op === OP.floor) && low[a] >= 0) low[k] = Math.max(low[k], 0);
    } else if (after.low[k] === before.high[k] && after.high[k] === before.low[k]) steps.set(k, 0, 0, 0);
  }

  private isStill(k: number): boolean {
    return k < 0 || (this.steps.low[k] === 0 && this.steps.high[k] === 0);
  }

  private eitherStep(k: number, u: number, v: number): void {
    const { low, high } = this.steps;
    this.steps.set(k, Math.min(low[u], low[v]), Math.max(high[u], high[v]), 0);
  }

  /**
   * The step of a/b is (Δa − Δb·a/b)/b, with the quotient taken at one end and the divisor at the other. Either way round holds,
   * but they share the step out differently between a and b, so secants that are to be added must all take the same.
   */
  private quotientStep(k: number, { a, b, p, q }: Slot, isSlope: boolean): void {
    const { after, before, steps } = this;
    const { low, high } = steps;
    let [least, most] = [-Infinity, Infinity];
    for (let end = 0; end < (this.isOneOfSeveral ? 1 : 2); end++) {
      const quotient = end === 0 ? before : after;
      const divisor = end === 0 ? after : before;
      const smallest = Math.max(divisor.low[b], this.slots[b].grain, 0);
      const lowShift = lowestProduct(low[b], high[b], quotient.low[k], quotient.high[k]);
      const highShift = highestProduct(low[b], high[b], quotient.low[k], quotient.high[k]);
      const from = low[a] - highShift - 2 * OPERATION_ERROR * (Math.abs(low[a]) + Math.abs(highShift));
      const to = high[a] - lowShift + 2 * OPERATION_ERROR * (Math.abs(high[a]) + Math.abs(lowShift));
      steps.setProduct(k, from, to, 1 / Math.max(divisor.high[b], smallest), 1 / smallest, 2 * OPERATION_ERROR);
      least = Math.max(least, low[k]);
      most = Math.min(most, high[k]);
    }
    // Between teams, a box also holds points at which the quotient is held at a limit.
    const isHeld =
      isSlope && (Math.min(after.low[k], before.low[k]) <= p || Math.max(after.high[k], before.high[k]) >= q);
    steps.set(k, isHeld ? Math.min(0, least) : least, isHeld ? Math.max(0, most) : most, 0);
  }

  private curveStep(k: number, slot: Slot, curve: Curve): void {
    const { after, before, steps } = this;
    const { a } = slot;
    const { grain } = this.slots[a];
    const afterLow = domainStart(slot, grain, after.low[a]);
    const beforeLow = domainStart(slot, grain, before.low[a]);
    const afterHigh = Math.max(afterLow, after.high[a]);
    const beforeHigh = Math.max(beforeLow, before.high[a]);
    const [from, to] = [Math.min(afterLow, beforeLow), Math.max(afterHigh, beforeHigh)];
    SLOPES.fill(Infinity, 0, 1).fill(-Infinity, 1);
    if (curve.curvature(from, to)) {
      widenBySecant(SLOPES, slot, afterLow, beforeLow);
      widenBySecant(SLOPES, slot, afterHigh, beforeHigh);
    } else if (curve.inflection !== undefined)
      for (const x of [from, curve.inflection, to]) widenBySecant(SLOPES, slot, x, x);
    if (SLOPES[0] <= SLOPES[1])
      steps.setProduct(k, steps.low[a], steps.high[a], SLOPES[0], SLOPES[1], Math.max(CURVE_ERROR, curve.rounding));
  }

  /** Each value that moves takes the result the same way, by no more than its own step. */
  private rankedStep(k: number, slot: Slot, ranked: Ranked): void {
    heedClock(slot.list.length);
    const { after, before, steps } = this;
    const count = Math.round(after.low[slot.a]);
    const moving = slot.list.reduce((total, operand) => total + Number(!this.isStill(operand)), 0);
    const isWorthRefining = moving <= FEW_MOVING && count === Math.round(after.high[slot.a]);
    let [least, most] = [0, 0];
    for (const [position, operand] of slot.list.entries()) {
      if (this.isStill(operand)) continue;
      const steepest = isWorthRefining ? ranked.steepest(count, endsOf(slot, after, before), position) : 1;
      least += lowestProduct(steps.low[operand], steps.high[operand], 0, steepest);
      most += highestProduct(steps.low[operand], steps.high[operand], 0, steepest);
    }
    steps.set(k, least, most, OPERATION_ERROR * moving);
  }
}

const FEW_MOVING = 4;

const differs = (first: Intervals, second: Intervals, k: number) =>
  first.low[k] !== second.low[k] || first.high[k] !== second.high[k];

/** The least and the most slope so far. */
const SLOPES = new Float64Array(2);
