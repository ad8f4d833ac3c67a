import { Intervals, totalOf } from '../../formula/intervals.js';
import type { Layout } from '../../formula/layout.js';
import type { Program } from '../../formula/program.js';
import { sumsOf } from '../../formula/shape.js';
import { INPUT_ERROR } from '../../numbers/rounding.js';
import type { TeamStack } from '../core/submodular-bounder.js';

/** The most totals that all the sums together may have. */
const MAX_TOTALS = 2 ** 22;

export const isSumOfCurves = ({ sums, parts }: Layout): boolean =>
  sums.every(({ isWhole }) => isWhole) &&
  sums.reduce((count, { low, high }) => count + high - low + 1, 0) <= MAX_TOTALS &&
  parts.every(({ shape }) => sumsOf(shape).length <= 1);

/** A team's figures under a sum of curves, each of one whole sum. A curve is enclosed once at each total, and looked up after. */
export class CurveStack implements TeamStack {
  readonly steps: number;
  private readonly intervals: Intervals;
  /** The least and the most of each curve at each of its totals, in turn. NaN until it is asked for. */
  private readonly table: Float64Array;
  /** By sum: where the table has its total 0, and where it has the team's total. */
  private readonly origins: Int32Array;
  private readonly cursors: Int32Array;
  /** Agent k has the entries from `starts[k]` up to `starts[k + 1]`, each a sum and how far they move its cursor. */
  private readonly starts: Int32Array;
  private readonly sums: Int32Array;
  private readonly strides: Int32Array;
  /** The range of the reward at each height of the stack. */
  private readonly lows: number[];
  private readonly highs: number[];

  constructor(
    private readonly program: Program,
    agentCount: number,
  ) {
    const { slots, outputs, layout } = program;
    const { sums } = layout;
    this.intervals = new Intervals(slots.length);
    for (let k = sums.length; k < slots.length; k++) this.intervals.enclose(k, slots);
    [this.lows, this.highs] = totalOf(this.intervals, outputs).map((end) => [end]);
    let length = 0;
    this.origins = Int32Array.from(sums, ({ low, high }) => {
      length += 2 * (high - low + 1);
      return length - 2 * (high + 1);
    });
    this.cursors = this.origins.slice();
    this.table = new Float64Array(length).fill(Number.NaN);
    this.starts = new Int32Array(agentCount + 1);
    for (let k = 0; k < agentCount; k++) this.starts[k + 1] = this.starts[k] + (layout.places[k]?.length ?? 0);
    const entries = layout.places.flat();
    this.steps = Math.ceil((0.5 * entries.length) / agentCount);
    this.sums = Int32Array.from(entries, ([sum]) => sum);
    this.strides = Int32Array.from(entries, ([sum, position]) => 2 * sums[sum].floats[position]);
  }

  get value(): number {
    return this.highs[this.highs.length - 1];
  }

  get doubt(): number {
    return this.value - this.lows[this.lows.length - 1];
  }

  push(agent: number): void {
    const high = this.value + this.rise(agent, 0, 1);
    const low = this.lows[this.lows.length - 1] - this.rise(agent, 1, 0);
    this.lows.push(low - INPUT_ERROR * Math.abs(low));
    this.highs.push(high + INPUT_ERROR * Math.abs(high));
    this.move(agent, 1);
  }

  pop(agent: number): void {
    this.lows.pop();
    this.highs.pop();
    this.move(agent, -1);
  }

  gain(agent: number): number {
    return this.rise(agent, 0, 1);
  }

  marginal(member: number): number {
    return this.rise(member, -1, 0);
  }

  private move(agent: number, times: number): void {
    for (let k = this.starts[agent]; k < this.starts[agent + 1]; k++)
      this.cursors[this.sums[k]] += times * this.strides[k];
  }

  /** The most that the reward rises from the team with `from` more copies of an agent to the team with `to` more. */
  private rise(agent: number, from: number, to: number): number {
    const { table, cursors, sums, strides } = this;
    let most = 0;
    let size = 0;
    for (let k = this.starts[agent], end = this.starts[agent + 1]; k < end; k++) {
      const before = cursors[sums[k]] + from * strides[k];
      const after = cursors[sums[k]] + to * strides[k];
      let step = table[after + 1] - table[before];
      if (Number.isNaN(step)) step = this.enclose(sums[k], after)[1] - this.enclose(sums[k], before)[0];
      most += step;
      size += Math.abs(most) + Math.abs(step);
    }
    return most + INPUT_ERROR * size;
  }

  private enclose(sum: number, at: number): [number, number] {
    const { slots, outputs } = this.program.pathFrom([sum]);
    const total = (at - this.origins[sum]) / 2;
    this.intervals.set(sum, total, total, 0);
    for (const k of slots) this.intervals.enclose(k, this.program.slots);
    const range = totalOf(this.intervals, outputs);
    this.table.set(range, at);
    return range;
  }
}
