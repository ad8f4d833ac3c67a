import { Envelope } from '../../formula/envelope.js';
import type { Program } from '../../formula/program.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { BOUND_ERROR, EXPRESSION_ERROR, INPUT_ERROR, sumError } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
import { boxCutoff } from '../core/best-first.js';
import type { Search } from '../core/search.js';
import { type Column, MAX_COLUMNS, MAX_PLANES, Master, type Prices } from './master.js';
import type { Option } from './option.js';
import { GroupShares } from './shares.js';

/** Pricing stops once it could gain only this part of what keeps the cell open. */
const SETTLED = 0.03;
/** A cell cannot pause, so after this many steps its options keep the rough shares that they have. */
const MAX_SHARPENING = 4e6;

/** The teams that take one of the options left in each group, with their axes and their level of pay within limits. */
export interface GroupCell {
  options: (readonly Option[])[];
  low: Float64Array;
  high: Float64Array;
  levels: { least: number; most: number };
  /** Where the relaxation last had the axes. */
  point?: Float64Array;
}

/**
 * A box of axes gives each option a least share, and the formula planes that lie above it. At prices for the axes, the
 * budget and the rules, each group then takes its most profitable option, whole. So no group leaves a knapsack gap of its own.
 */
export class GroupBound {
  readonly master: Master;
  readonly shares: GroupShares;
  /** After `bound`: the prices of the lowest bound, and by how much that must fall. */
  prices!: Prices;
  slack = 0;
  private readonly envelope: Envelope;
  private readonly isWhole: boolean[];
  private sharpensUntil = 0;

  /** `axesOf` goes by group. */
  constructor(
    private readonly search: Search,
    program: Program,
    private readonly axesOf: number[][],
  ) {
    const { sums } = program.layout;
    const shared = [...sums.keys()].filter((axis) => axesOf.filter((axes) => axes.includes(axis)).length > 1);
    this.master = new Master(search, shared);
    this.shares = new GroupShares(search, program);
    this.envelope = new Envelope(program);
    this.isWhole = sums.map(({ isWhole }) => isWhole);
  }

  /** Bounds the teams of a cell that beat the cutoff, and narrows the cell to them. */
  bound(cell: GroupCell): number {
    const { search, master, shares } = this;
    const { goal } = search;
    const { enclosure } = shares;
    const cutoff = boxCutoff(search);
    this.sharpensUntil = search.meter.steps + MAX_SHARPENING;
    if (!this.narrowToReach(cell)) return -Infinity;
    enclosure.setBox(cell);
    const most = Math.min(enclosure.high, MAX_MAGNITUDE);
    if (most <= cutoff || !this.priceOptions(cell, most)) return -Infinity;

    const middle = cell.low.map((low, axis) => (low + cell.high[axis]) / 2);
    const first = this.planeAt(cell, cell.point ?? middle);
    const typical = Math.max(Math.min(most, first.value), cutoff, most / 100);
    const rate = goal.isUtility ? (typical * typical) / Math.max(cutoff, typical / 10, 1e-200) : 0;
    const threshold = goal.threshold(cutoff, rate);
    master.reset(cell, most, rate);
    if (first.value < Infinity) master.planes.push(first);

    let linear = Infinity;
    this.prices = master.firstPrices();
    for (let prices: Prices | undefined = this.prices; prices && master.columns.length < MAX_COLUMNS; ) {
      const value = this.respond(cell, prices);
      if (value < linear) [linear, this.prices] = [value, prices];
      if (linear < threshold) return -Infinity;
      prices = master.solve();
      if (!prices) break;
      cell.point = this.mixture();
      const isSettled = (gain: number) => gain < SETTLED * (linear - threshold) + 1e-12 * most;
      if (!isSettled(linear - master.value)) continue;
      const plane = master.planes.length < MAX_PLANES ? this.planeAt(cell, cell.point) : undefined;
      if (!plane || isSettled((master.reward - plane.value) / 2)) break;
      master.planes.push(plane);
      prices = master.solve();
    }
    this.slack = linear - threshold;
    this.dropUnprofitable(cell);
    return cell.options.some(({ length }) => length === 0) ? -Infinity : goal.cappedCeiling(linear, rate, most);
  }

  profitOf(group: number, option: Option, prices = this.prices): number {
    const axes = this.axesOf[group];
    let profit = -this.search.goal.costWeight * option.cost;
    if (option.share === Infinity) return -Infinity;
    for (let k = 0; k < axes.length; k++) {
      const price = prices.axes[axes[k]];
      if (price !== 0) profit += price * option.span[price > 0 ? 2 * k + 1 : 2 * k];
    }
    for (let row = 0; row < prices.counts.length; row++) {
      const refund = prices.counts[row] * option.counts[prices.counts[row] > 0 ? 2 * row + 1 : 2 * row];
      profit += refund + EXPRESSION_ERROR * Math.abs(refund);
    }
    profit -= prices.share * option.share;
    return Number.isNaN(profit) ? Infinity : profit;
  }

  private planeAt({ low, high }: GroupCell, point: Float64Array) {
    const { envelope } = this;
    for (let axis = 0; axis < low.length; axis++)
      envelope.point[axis] = Math.max(low[axis], Math.min(high[axis], point[axis]));
    this.search.meter.spend(envelope.steps);
    const value = envelope.planeAt(this.shares.enclosure.ranges);
    return { value, height: envelope.height, slopes: envelope.slopes.slice(0, low.length) };
  }

  private mixture(): Float64Array {
    const { columns, weights } = this.master;
    const point = new Float64Array(this.isWhole.length);
    for (const [j, weight] of weights.entries())
      for (let axis = 0; weight > 0 && axis < point.length; axis++) point[axis] += weight * columns[j].axes[axis];
    return point;
  }

  /** Drops the options that the rest cannot bring into the box, and shrinks the box to what is left. */
  private narrowToReach(cell: GroupCell): boolean {
    const { axesOf, isWhole } = this;
    const { low, high } = cell;
    for (let pass = 0; ; pass++) {
      const hulls = cell.options.map((options, group) => hullOf(options, axesOf[group].length));
      const [least, most, leastSize, mostSize] = Array.from({ length: 4 }, () => new Float64Array(low.length));
      for (const [group, hull] of hulls.entries()) {
        this.search.meter.spend(20 + 2 * cell.options[group].length * hull.length);
        for (const [k, axis] of axesOf[group].entries()) {
          least[axis] += hull[2 * k];
          most[axis] += hull[2 * k + 1];
          leastSize[axis] += Math.abs(hull[2 * k]);
          mostSize[axis] += Math.abs(hull[2 * k + 1]);
        }
      }
      const errorOf = (axis: number, size: number) => (isWhole[axis] ? 0 : sumError(hulls.length) * size);
      for (let axis = 0; axis < low.length; axis++) {
        low[axis] = -tighter(-low[axis], errorOf(axis, leastSize[axis]) - least[axis]);
        high[axis] = tighter(high[axis], most[axis] + errorOf(axis, mostSize[axis]));
        if (low[axis] > high[axis]) return false;
      }
      if (pass === 1) return true;
      let hasDropped = false;
      for (const [group, hull] of hulls.entries()) {
        for (const [k, axis] of axesOf[group].entries()) {
          const error = errorOf(axis, leastSize[axis] + mostSize[axis]);
          const from = low[axis] - (most[axis] - hull[2 * k + 1]) - error;
          const to = high[axis] - (least[axis] - hull[2 * k]) + error;
          if (!(from > hull[2 * k] || to < hull[2 * k + 1])) continue;
          hasDropped = keep(cell, group, ({ span }) => !(span[2 * k + 1] < from || span[2 * k] > to)) || hasDropped;
          if (cell.options[group].length === 0) return false;
        }
      }
      if (!hasDropped) return true;
    }
  }

  /** Drops the options that cost more than a better team can spend. */
  private priceOptions(cell: GroupCell, most: number): boolean {
    const { shares, search } = this;
    const { goal } = search;
    shares.levels = cell.levels;
    const cheapest = cell.options.map((options, group) => {
      shares.price(this.axesOf[group], options);
      return options.reduce((least, { share }) => Math.min(least, share), Infinity);
    });
    const spent = cheapest.reduce((a, b) => a + b, 0);
    const room = goal.roomAbove(search.cutoff, most);
    if (spent > room) return false;
    for (const [group, least] of cheapest.entries())
      keep(cell, group, ({ share }) => share - least <= room - spent + BOUND_ERROR * room);
    return true;
  }

  /** Adds the column of each group's best option, and returns the bound at these prices. */
  private respond(cell: GroupCell, prices: Prices): number {
    const column: Column = {
      options: [],
      axes: new Float64Array(cell.low.length),
      counts: new Float64Array(prices.counts.length),
      share: 0,
      cost: 0,
    };
    let { constant: value, size } = prices;
    for (const [group, options] of cell.options.entries()) {
      const best = this.bestOption(group, options, prices);
      if (best.share === Infinity) return -Infinity;
      column.options.push(best);
      column.share += best.share;
      column.cost += best.cost;
      value += this.profitOf(group, best, prices);
      size += prices.share * best.share + best.cost * Number(this.search.goal.isWelfare);
      for (const [k, axis] of this.axesOf[group].entries()) {
        const contribution = best.span[prices.axes[axis] > 0 ? 2 * k + 1 : 2 * k];
        column.axes[axis] += contribution;
        size += Math.abs(prices.axes[axis] * contribution);
      }
      for (const [row, price] of prices.counts.entries()) {
        const count = best.counts[price > 0 ? 2 * row + 1 : 2 * row];
        column.counts[row] += count;
        size += Math.abs(price * count);
      }
    }
    this.master.columns.push(column);
    return value + (INPUT_ERROR + sumError(cell.options.length)) * 4 * size;
  }

  /** Only an option that would be the best so far needs its share sharpened. */
  private bestOption(group: number, options: readonly Option[], prices: Prices): Option {
    const axes = this.axesOf[group];
    const { meter } = this.search;
    let [best, most] = [options[0], -Infinity];
    for (let pass = 0; pass < 2 && (pass === 0 || !best.isSharp || most === -Infinity); pass++) {
      meter.spend(5 + options.length * (1 + axes.length));
      if (pass === 1) {
        if (meter.steps > this.sharpensUntil) break;
        if (!best.isSharp) this.shares.sharpen(axes, best);
        most = this.profitOf(group, best, prices);
      }
      for (const option of options) {
        let profit = this.profitOf(group, option, prices);
        if (pass === 1 && profit > most && !option.isSharp && meter.steps <= this.sharpensUntil) {
          this.shares.sharpen(axes, option);
          profit = this.profitOf(group, option, prices);
        }
        if (profit > most) {
          best = option;
          most = profit;
        }
      }
    }
    return best;
  }

  /** An option that forgoes more than the slack is in no better team. */
  private dropUnprofitable(cell: GroupCell): void {
    for (const [group, options] of cell.options.entries()) {
      const best = this.profitOf(group, this.bestOption(group, options, this.prices));
      keep(
        cell,
        group,
        (option) => option.share < Infinity && !(best - this.profitOf(group, option) > this.slack * (1 + 1e-9)),
      );
    }
  }
}

/** Cells share their lists until one changes. Returns whether it did. */
function keep(cell: GroupCell, group: number, isKept: (option: Option) => boolean): boolean {
  const options = cell.options[group];
  if (options.every(isKept)) return false;
  cell.options[group] = options.filter(isKept);
  return true;
}

function hullOf(options: readonly Option[], axisCount: number): number[] {
  const hull: number[] = [];
  for (let k = 0; k < 2 * axisCount; k += 2) {
    let [least, most] = [Infinity, -Infinity];
    for (const { span } of options) {
      if (span[k] < least) least = span[k];
      if (span[k + 1] > most) most = span[k + 1];
    }
    hull.push(least, most);
  }
  return hull;
}
