import type { Box, Enclosure } from '../../formula/enclosure.js';
import { Envelope } from '../../formula/envelope.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { BOUND_ERROR, EXPRESSION_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';
import { boxCutoff } from '../core/best-first.js';
import type { Search } from '../core/search.js';
import { SmallProgram } from '../core/small-program.js';
import type { Cell } from './cell.js';
import { CellShares } from './cell-shares.js';
import { type Curve, curvesOf } from './curves.js';
import { Narrowing } from './narrowing.js';

/*
 * If f = h(W¹, …, Wᵈ), then a box of totals gives each agent a least share, and h a plane that lies above it. What is left
 * is a knapsack with a row for each total. For any rate λ, a team beats the cutoff only if f − λΣα passes
 * `Goal.threshold`, so the knapsack's linear relaxation bounds the cell, and its reduced profits decide most agents.
 */

/** How far a plane's point is drawn from the centre of a box towards the relaxation's last team. */
const PULL = 0.7;

export class CellBound {
  /** It has a row for each sum, then for the size, the budget and each hiring rule, and a column for each of `shares.agents`. */
  readonly program: SmallProgram;
  /** The number of sums. */
  readonly dimension: number;
  readonly shares: CellShares;
  readonly envelope: Envelope;
  /** After `bound`: h is at most `height` + Σ slopeₖ·Wₖ, a unit of share costs `rate`, and the bound must fall by `slack`. */
  readonly slopes: Float64Array;
  height = 0;
  rate = 0;
  slack = 0;
  /** By agent, their weights in all the sums. */
  readonly weights: Float64Array;
  private readonly curves: Curve[] | undefined;
  private readonly narrowing: Narrowing;
  private most = 0;
  private readonly point: Float64Array;

  constructor(
    private readonly search: Search,
    readonly enclosure: Enclosure,
  ) {
    const { layout } = enclosure.program;
    const { length } = search.costs;
    this.dimension = layout.sums.length;
    this.program = new SmallProgram(this.dimension + 2 + search.rules.list.length, length);
    [this.slopes, this.point] = [new Float64Array(this.dimension), new Float64Array(this.dimension)];
    this.weights = new Float64Array(length * this.dimension);
    for (const [k, { agents, floats }] of layout.sums.entries())
      for (const [position, agent] of agents.entries()) this.weights[agent * this.dimension + k] = floats[position];
    const totals = layout.sums.map(({ isWhole }, k) => ({
      isWhole,
      weights: search.costs.map((_, agent) => this.weights[agent * this.dimension + k]),
    }));
    this.narrowing = new Narrowing([...totals, { isWhole: true, weights: search.costs.map(() => 1) }]);
    this.envelope = new Envelope(enclosure.program);
    this.curves = curvesOf(layout);
    this.shares = new CellShares(search, enclosure, this.curves, this.weights);
  }

  get budgetRow(): number {
    return this.dimension + 1;
  }

  /** More than rounding can move any team's total of a sum. */
  errorOf(sum: number): number {
    const { low, high } = this.enclosure.program.layout.sums[sum];
    return TOTAL_ERROR * (high - low);
  }

  boxOf({ low, high }: Cell): Box {
    return { low: low.subarray(0, this.dimension), high: high.subarray(0, this.dimension) };
  }

  /** Bounds the teams of a cell that beat the cutoff, and narrows the cell to them. */
  bound(cell: Cell): number {
    const { search, enclosure, shares } = this;
    const { goal } = search;
    const cutoff = boxCutoff(search);
    search.meter.spend(600 + (cell.members.length + cell.undecided.length) * (shares.agentSteps + this.dimension));
    search.meter.spend(this.narrowing.steps);
    if (!this.narrowToReach(cell) || !this.narrowing.narrow(cell)) return -Infinity;
    shares.setBox(this.boxOf(cell));
    const most = Math.min(enclosure.high, MAX_MAGNITUDE);
    if (most <= cutoff || !shares.price(cell, goal.roomAbove(cutoff, most))) return -Infinity;

    for (let k = 0; k < this.dimension; k++) {
      const centre = (cell.low[k] + cell.high[k]) / 2;
      const last = Math.max(cell.low[k], Math.min(cell.high[k], cell.point?.[k] ?? centre));
      this.point[k] = this.curves ? centre : centre + PULL * (last - centre);
    }
    const typical = this.fitPlane(most);
    this.rate = goal.isUtility ? (typical * typical) / Math.max(cutoff, typical / 10, 1e-200) : 0;
    this.most = most;
    return this.relax(cell);
  }

  /** After `bound`: bounds the cell again, with shares that follow the totals for teams like the relaxation's own. */
  refine(cell: Cell, likely: ReadonlySet<number>, point: Float64Array): number {
    const { slack, shares } = this;
    shares.follow(cell, likely, point);
    const bound = this.relax(cell);
    if (this.slack <= slack) return bound;
    // In a wide box the relaxation gains more by leaving that team than it loses by its shares.
    shares.follow(cell, likely);
    return this.relax(cell);
  }

  private relax(cell: Cell): number {
    const { search, program, rate } = this;
    search.meter.spend(200 + 3 * program.rows * cell.undecided.length);
    this.loadColumns();
    const linear = this.loadRows(cell) + program.solve();
    this.slack = linear - search.goal.threshold(boxCutoff(search), rate);
    if (this.slack < 0) return -Infinity;
    this.narrowByProfits(cell);
    return search.goal.cappedCeiling(linear, rate, this.most);
  }

  private loadColumns(): void {
    const { program, shares, slopes, rate, weights, dimension } = this;
    const { goal, costs, rules } = this.search;
    const { length } = rules.list;
    program.count = shares.count;
    program.lower[this.budgetRow] = -1;
    for (let j = 0, at = 0; j < shares.count; j++) {
      const agent = shares.agents[j];
      let gain = -goal.costWeight * costs[agent];
      let share = shares.own[agent];
      let [gainSize, shareSize] = [0, 0];
      for (let k = 0; k < dimension; k++) {
        const weight = weights[agent * dimension + k];
        share += shares.slopes[k] * weight;
        gain += slopes[k] * weight;
        shareSize += Math.abs(shares.slopes[k] * weight);
        gainSize += Math.abs(slopes[k] * weight);
        program.columns[at++] = weight;
      }
      share -= EXPRESSION_ERROR * shareSize;
      program.columns[at++] = 1;
      program.columns[at++] = share;
      program.lower[this.budgetRow] += Math.min(0, share);
      for (let row = 0; row < length; row++) program.columns[at++] = rules.weights[agent * length + row];
      program.profits[j] = gain + EXPRESSION_ERROR * gainSize - rate * share;
    }
  }

  /** Sets the limits that the members leave, and returns their own gain − rate·share. */
  private loadRows(cell: Cell): number {
    const { program, shares, slopes, rate, dimension, enclosure } = this;
    const { goal, costs, rules } = this.search;
    const fixed = enclosure.boxOf(cell.members);
    let [gain, gainSize] = [this.height, Math.abs(this.height)];
    let [share, shareSize] = [shares.start, Math.abs(shares.start)];
    for (const member of cell.members) {
      share += shares.own[member];
      shareSize += shares.own[member];
      gain -= goal.costWeight * costs[member];
    }
    for (let k = 0; k < dimension; k++) {
      const size = Math.max(-cell.low[k], cell.high[k]);
      gain += slopes[k] * (slopes[k] > 0 ? fixed.high[k] : fixed.low[k]);
      share += shares.slopes[k] * (shares.slopes[k] > 0 ? fixed.low[k] : fixed.high[k]);
      gainSize += Math.abs(slopes[k]) * size;
      shareSize += Math.abs(shares.slopes[k]) * size;
      const rounding = enclosure.program.layout.sums[k].isWhole ? 0 : EXPRESSION_ERROR * size;
      program.lower[k] = cell.low[k] - fixed.high[k] - rounding;
      program.upper[k] = cell.high[k] - fixed.low[k] + rounding;
    }
    share -= EXPRESSION_ERROR * shareSize;
    program.lower[dimension] = cell.low[dimension] - cell.members.length;
    program.upper[dimension] = cell.high[dimension] - cell.members.length;
    program.upper[this.budgetRow] = goal.room - share;
    for (const [row, held] of rules.tally(cell.members).entries()) {
      program.lower[this.budgetRow + 1 + row] = rules.list[row].least - held;
      program.upper[this.budgetRow + 1 + row] = rules.list[row].most - held;
    }
    return gain + EXPRESSION_ERROR * gainSize - rate * share;
  }

  private narrowToReach(cell: Cell): boolean {
    const { low, high, members, undecided } = cell;
    const { dimension } = this;
    const reach = this.enclosure.boxOf(members, undecided);
    for (let k = 0; k <= dimension; k++) {
      low[k] = Math.max(low[k], k < dimension ? reach.low[k] : members.length);
      high[k] = Math.min(high[k], k < dimension ? reach.high[k] : members.length + undecided.length);
      if (low[k] > high[k]) return false;
    }
    return true;
  }

  /** Takes the formula's envelope at `point`, unless a level plane is lower there. Returns its height there. */
  private fitPlane(most: number): number {
    const { enclosure, envelope, slopes, dimension } = this;
    envelope.point.set(this.point);
    const typical = envelope.planeAt(enclosure.ranges);
    const isSloped = typical < most;
    for (let k = 0; k < dimension; k++) slopes[k] = isSloped ? envelope.slopes[k] : 0;
    this.height = isSloped ? envelope.height : most;
    return isSloped ? Math.max(typical, most / 100) : most;
  }

  /** An agent, or a distance from a limit, that forgoes more than the slack is in no better team. */
  private narrowByProfits(cell: Cell): void {
    const { program, slack, dimension } = this;
    const { agents } = this.shares;
    const { sums } = this.enclosure.program.layout;
    const [hired, open]: number[][] = [[], []];
    for (let j = 0; j < program.count; j++) {
      if (program.reduced[j] > slack) hired.push(agents[j]);
      else if (!(program.reduced[j] < -slack)) open.push(agents[j]);
    }
    if (hired.length > 0) cell.members = cell.members.concat(hired);
    if (open.length < cell.undecided.length) cell.undecided = Int32Array.from(open);
    for (let k = 0; k <= dimension; k++) {
      const isWhole = k === dimension || sums[k].isWhole;
      const reach =
        (slack / Math.abs(program.duals[k])) * (1 + 1e-9) +
        (isWhole ? 0 : BOUND_ERROR * Math.max(-cell.low[k], cell.high[k]));
      if (!(reach < cell.high[k] - cell.low[k])) continue;
      if (program.duals[k] > 0) cell.low[k] = cell.high[k] - (isWhole ? Math.floor(reach) : reach);
      else cell.high[k] = cell.low[k] + (isWhole ? Math.floor(reach) : reach);
    }
  }
}
