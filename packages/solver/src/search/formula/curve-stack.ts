import { Intervals, totalOf } from '../../formula/intervals.js';
import type { Layout } from '../../formula/layout.js';
import type { Program } from '../../formula/program.js';
import { sumsOf } from '../../formula/shape.js';
import type { TeamStack } from '../core/submodular-bounder.js';

/** All the sums together remember their curves at no more totals than this. */
const MAX_TOTALS = 2 ** 21;
const ROUNDING = 4 * Number.EPSILON;

export const isSumOfCurves = ({ sums, parts }: Layout): boolean =>
  sums.every(({ isWhole }) => isWhole) && parts.every(({ shape }) => sumsOf(shape).length <= 1);

/** A team's figures under a sum of curves, each of one whole sum. A curve is enclosed once at each total, and looked up after. */
export class CurveStack implements TeamStack {
  private readonly intervals: Intervals;
  private readonly totals: Float64Array;
  /** By sum: the least and the most of its curve at each total from its lowest. NaN until it is asked for. */
  private readonly tables: Float64Array[];
  /** By agent: their sums and their weights in them, in turn. */
  private readonly places: Float64Array[];
  /** The range of the reward at each height of the stack. */
  private readonly lows: number[];
  private readonly highs: number[];
  // What `look` and `enclose` found.
  private low = 0;
  private high = 0;

  constructor(private readonly program: Program) {
    const { slots, outputs, layout } = program;
    const { sums } = layout;
    this.intervals = new Intervals(slots.length);
    for (let k = sums.length; k < slots.length; k++) this.intervals.enclose(k, slots);
    [this.lows, this.highs] = totalOf(this.intervals, outputs).map((end) => [end]);
    this.totals = new Float64Array(sums.length);
    this.tables = sums.map(({ low, high }) =>
      new Float64Array(2 * Math.min(high - low + 1, Math.floor(MAX_TOTALS / sums.length))).fill(Number.NaN),
    );
    this.places = Array.from(layout.places, (own = []) =>
      Float64Array.from(own.flatMap(([sum, position]) => [sum, sums[sum].floats[position]])),
    );
  }

  get value(): number {
    return this.highs[this.highs.length - 1];
  }

  get doubt(): number {
    return this.value - this.lows[this.lows.length - 1];
  }

  push(agent: number): void {
    this.enclose(agent, 0);
    const [low, high] = [this.lows[this.lows.length - 1] + this.low, this.value + this.high];
    this.lows.push(low - ROUNDING * Math.abs(low));
    this.highs.push(high + ROUNDING * Math.abs(high));
    this.move(agent, 1);
  }

  pop(agent: number): void {
    this.lows.pop();
    this.highs.pop();
    this.move(agent, -1);
  }

  gain(agent: number): number {
    return this.enclose(agent, 0);
  }

  marginal(member: number): number {
    return this.enclose(member, 1);
  }

  private move(agent: number, times: number): void {
    const own = this.places[agent];
    for (let k = 0; k < own?.length; k += 2) this.totals[own[k]] += times * own[k + 1];
  }

  /** The step from the totals without an agent, who is counted in them `times` times. Returns its upper end. */
  private enclose(agent: number, times: number): number {
    const own = this.places[agent];
    let [least, most, size] = [0, 0, 0];
    for (let k = 0; k < own?.length; k += 2) {
      const without = this.totals[own[k]] - times * own[k + 1];
      this.look(own[k], without);
      const { low, high } = this;
      this.look(own[k], without + own[k + 1]);
      least += this.low - high;
      most += this.high - low;
      size += Math.abs(least) + Math.abs(most) + Math.abs(this.high - low);
    }
    this.low = least - ROUNDING * size;
    this.high = most + ROUNDING * size;
    return this.high;
  }

  private look(sum: number, total: number): void {
    const table = this.tables[sum];
    const at = 2 * (total - this.program.layout.sums[sum].low);
    if (at < table.length && !Number.isNaN(table[at])) {
      this.low = table[at];
      this.high = table[at + 1];
      return;
    }
    const { slots, outputs } = this.program.pathFrom([sum]);
    this.intervals.set(sum, total, total, 0);
    for (const k of slots) this.intervals.enclose(k, this.program.slots);
    [this.low, this.high] = totalOf(this.intervals, outputs);
    if (at < table.length) table.set([this.low, this.high], at);
  }
}
