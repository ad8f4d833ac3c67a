import type { Box } from '../../formula/enclosure.js';
import type { Search } from '../core/search.js';
import { SmallProgram } from '../core/small-program.js';
import type { Option } from './option.js';

export const MAX_PLANES = 6;
export const MAX_COLUMNS = 60;
/** What a row pays for being missed by its whole range, in multiples of the reward. */
const PENALTY = 50;

/** One option from each group, and its totals. */
export interface Column {
  options: Option[];
  axes: Float64Array;
  counts: Float64Array;
  share: number;
  cost: number;
}

/** The reward is at most `height` + slopes·axes. */
export interface Plane {
  height: number;
  slopes: Float64Array;
}

/** At any such prices, no team's gain − rate·share is above `constant` plus the best profit in each group. */
export interface Prices {
  axes: Float64Array;
  counts: Float64Array;
  share: number;
  constant: number;
  /** Of the terms in `constant`, for its rounding. */
  size: number;
}

/**
 * The master program of a Dantzig-Wolfe decomposition: the best mixture of some columns, within the box, the budget and
 * the rules, for a reward that lies under some planes. Its duals are the prices at which the groups respond next.
 */
export class Master {
  readonly columns: Column[] = [];
  readonly planes: Plane[] = [];
  /** After `solve`: each column's part in the mixture, and the mixture's reward and its gain − rate·share. */
  weights: number[] = [];
  reward = 0;
  value = 0;
  private readonly programs: SmallProgram[] = [];
  private box!: Box;
  private most = 0;
  private rate = 0;

  /** Only an axis that is `shared` among groups needs a row. The options of any other lie within its limits. */
  constructor(
    private readonly search: Search,
    private readonly shared: number[],
  ) {}

  reset(box: Box, most: number, rate: number): void {
    this.columns.length = this.planes.length = 0;
    [this.box, this.most, this.rate] = [box, most, rate];
  }

  /** Those of the first plane alone. */
  firstPrices(): Prices {
    const duals = new Float64Array(this.firstPlaneRow + this.planes.length);
    return this.pricesOf(this.planes.length > 0 ? duals.fill(1, this.firstPlaneRow, this.firstPlaneRow + 1) : duals);
  }

  /** Undefined if the arithmetic fails. */
  solve(): Prices | undefined {
    const { columns, planes, shared, box, most, firstPlaneRow } = this;
    const { goal, rules, meter } = this.search;
    const rows = firstPlaneRow + planes.length;
    this.programs[rows] ??= new SmallProgram(rows, MAX_COLUMNS + 2 * rows + 1);
    const program = this.programs[rows];
    const { lower, upper, profits, columns: entries } = program;
    program.count = columns.length + 2 * firstPlaneRow - 1;
    meter.spend(30 + (rows * rows * program.count) / 3);
    entries.fill(0, 0, program.count * rows);

    let least = most;
    for (const [j, { axes, counts, share, cost }] of columns.entries()) {
      let at = j * rows;
      entries[at++] = 1;
      entries[at++] = share;
      for (const count of counts) entries[at++] = count;
      for (const axis of shared) entries[at++] = axes[axis] - box.low[axis];
      for (const { height, slopes } of planes) {
        let reward = height;
        for (let axis = 0; axis < axes.length; axis++) reward += slopes[axis] * axes[axis];
        entries[at++] = -reward;
        least = Math.min(least, reward);
      }
      profits[j] = -this.rate * share - goal.costWeight * cost;
    }
    [lower[0], upper[0], lower[1], upper[1]] = [1, 1, -1, goal.room];
    for (const [row, rule] of rules.list.entries()) [lower[2 + row], upper[2 + row]] = this.limitsOf(rule);
    for (const [k, axis] of shared.entries())
      [lower[firstPlaneRow - shared.length + k], upper[firstPlaneRow - shared.length + k]] = [
        0,
        box.high[axis] - box.low[axis],
      ];

    // The reward is the last column. Before it, each row has one that mends it from either side, at a penalty.
    for (let row = 1, j = columns.length; row < firstPlaneRow; row++) {
      let reach = upper[row] - lower[row];
      for (let k = 0; k < columns.length; k++) reach = Math.max(reach, Math.abs(entries[k * rows + row]));
      for (const side of [1, -1]) {
        entries[j * rows + row] = side * (reach + Math.abs(upper[row]));
        profits[j++] = -PENALTY * (most + this.rate);
      }
    }
    const last = program.count - 1;
    profits[last] = most - least;
    for (let row = firstPlaneRow; row < rows; row++) {
      entries[last * rows + row] = most - least;
      let highest = 0;
      for (let k = 0; k < columns.length; k++) highest = Math.max(highest, -entries[k * rows + row]);
      [lower[row], upper[row]] = [-2 * (highest + Math.abs(least)) - most, -least];
    }
    this.value = least + program.solve();
    if (!Number.isFinite(this.value)) return undefined;
    this.weights = columns.map((_, j) => Math.max(0, Math.min(1, program.values[j])));
    this.reward = least + (most - least) * program.values[last];
    const duals = program.duals.slice();
    // Where the reward sits at its lowest, any larger multipliers are optimal too, and only those that sum to 1 are of use.
    const total = duals.subarray(firstPlaneRow).reduce((sum, dual) => sum + Math.max(0, dual), 0);
    if (total > 1 || (total > 0 && most === least))
      for (let row = firstPlaneRow; row < rows; row++) duals[row] /= total;
    return this.pricesOf(duals);
  }

  private get firstPlaneRow(): number {
    return 2 + this.search.rules.list.length + this.shared.length;
  }

  private limitsOf({ least, most }: { least: number; most: number }): [number, number] {
    return [least, Math.max(least, most)];
  }

  private pricesOf(duals: Float64Array): Prices {
    const { box, firstPlaneRow, shared } = this;
    const { goal, rules } = this.search;
    const share = Math.max(0, duals[1]);
    const prices = {
      axes: new Float64Array(box.low.length),
      counts: new Float64Array(rules.list.length),
      share: this.rate + share,
      constant: 0,
      size: 0,
    };
    const add = (term: number) => {
      prices.constant += term;
      prices.size += Math.abs(term);
    };
    add(share * goal.room);
    for (const [row, rule] of rules.list.entries()) {
      prices.counts[row] = -duals[2 + row];
      add(duals[2 + row] * this.limitsOf(rule)[Number(duals[2 + row] > 0)]);
    }
    for (const [k, axis] of shared.entries()) {
      const dual = duals[firstPlaneRow - shared.length + k];
      prices.axes[axis] -= dual;
      add(dual * (dual > 0 ? box.high : box.low)[axis]);
    }
    let unexplained = 1;
    for (const [k, { height, slopes }] of this.planes.entries()) {
      const weight = Math.max(0, duals[firstPlaneRow + k]);
      unexplained -= weight;
      add(weight * height);
      for (let axis = 0; axis < box.low.length; axis++) prices.axes[axis] += weight * slopes[axis];
    }
    // No reward is negative.
    add(Math.max(0, unexplained + 1e-15) * this.most);
    return prices;
  }
}
