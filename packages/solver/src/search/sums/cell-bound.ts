import type { Box, Enclosure } from '../../formula/enclosure.js';
import { Envelope } from '../../formula/envelope.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { shareOf } from '../../pricing/goal.js';
import { boxCutoff } from '../core/best-first.js';
import type { Search } from '../core/search.js';
import { SmallProgram } from '../core/small-program.js';
import type { Cell } from './cell.js';
import { Crowding } from './crowding.js';
import { type Curve, curvesOf } from './curves.js';

/*
 * If f = h(W¹, …, Wᵈ), then a box of totals gives each agent a least share, and h a plane that lies above it. What is left
 * is a knapsack with a row for each total. For any rate λ, a team beats the cutoff only if f − λΣα passes
 * `Goal.threshold`, so the knapsack's linear relaxation bounds the cell, and its reduced profits decide most agents.
 */

/** How far a plane's point is drawn from the centre of a box towards the relaxation's last team. */
const PULL = 0.7;

export class CellBound {
  readonly program: SmallProgram;
  /** The number of sums. The size is the next axis and row, and then come the pay level's axis and the budget's row, and a row for each hiring rule. */
  readonly dimension: number;
  /** After `bound`: by agent, the least share in the cell, and by column of the program, its agent. */
  readonly shares: Float64Array;
  readonly agents: Int32Array;
  /** After `bound`: h, less the price of any `Crowding`, is at most `height` + Σ slopeₖ·Wₖ, a unit of share costs `rate`, and the bound must fall by `slack`. */
  readonly slopes: Float64Array;
  height = 0;
  rate = 0;
  slack = 0;
  /** By agent, their weights in all the sums. */
  readonly weights: Float64Array;
  /** After `bound`: by sum, the least extra share for each unit above the cell's lowest total. */
  private readonly extraShares: Float64Array;
  /** About what one agent's share takes. */
  readonly agentSteps: number;
  private isTangent = false;
  private readonly envelope: Envelope;
  private readonly curves: Curve[] | undefined;
  private readonly crowding: Crowding | undefined;

  constructor(
    private readonly search: Search,
    readonly enclosure: Enclosure,
  ) {
    const { sums } = enclosure.program.layout;
    const { length } = search.costs;
    this.dimension = sums.length;
    this.program = new SmallProgram(sums.length + 2 + search.rules.list.length, length);
    this.shares = new Float64Array(length);
    this.agents = new Int32Array(length);
    this.slopes = new Float64Array(sums.length);
    this.weights = new Float64Array(length * sums.length);
    for (const [k, { agents, floats }] of sums.entries())
      for (const [position, agent] of agents.entries()) this.weights[agent * sums.length + k] = floats[position];
    this.envelope = new Envelope(enclosure.program);
    this.curves = curvesOf(enclosure.program.layout);
    this.crowding = this.curves && new Crowding(this.curves, this.weights, search.costs);
    this.agentSteps = this.curves ? 3 * this.curves.length : enclosure.stepEffort;
    this.extraShares = this.crowding?.slopes ?? new Float64Array(sums.length);
  }

  get cutoff(): number {
    return boxCutoff(this.search);
  }

  boxOf({ low, high }: Cell): Box {
    return { low: low.subarray(0, this.dimension), high: high.subarray(0, this.dimension) };
  }

  /** Bounds the teams of a cell that beat the cutoff, and narrows the cell to them. */
  bound(cell: Cell): number {
    const { search, enclosure, program, dimension, shares, cutoff } = this;
    const { goal, costs } = search;
    search.meter.spend(600 + (cell.members.length + cell.undecided.length) * (this.agentSteps + 3 * program.rows));
    const fixed = enclosure.boxOf(cell.members);
    if (!this.narrowToReach(cell)) return -Infinity;
    this.setBox(this.boxOf(cell));
    const most = Math.min(enclosure.high, MAX_MAGNITUDE);
    if (most <= cutoff) return -Infinity;

    const spent = this.priceMembers(cell);
    if (spent > goal.room) return -Infinity;
    const count = this.priceUndecided(cell, spent);
    const typical = this.fitPlane(cell, most);
    this.rate = goal.isUtility ? (typical * typical) / Math.max(cutoff, typical / 10, 1e-200) : 0;
    const { slopes, rate, weights, extraShares } = this;

    if (!goal.equalPay) this.crowding?.measure(cell, this.agents.subarray(0, count), shares);
    let room = goal.room - spent;
    for (let k = 0; k < dimension; k++) {
      if (extraShares[k] === 0) continue;
      slopes[k] -= rate * extraShares[k];
      this.height += rate * extraShares[k] * cell.low[k];
      room += extraShares[k] * (cell.low[k] * (1 + 1e-14) - fixed.low[k]);
    }
    let base = this.height - rate * spent;
    let size = Math.abs(this.height) + rate * spent;
    for (const member of goal.isWelfare ? cell.members : []) base -= costs[member];
    for (let k = 0; k < dimension; k++) {
      base += slopes[k] * (slopes[k] > 0 ? fixed.high[k] : fixed.low[k]);
      size += Math.abs(slopes[k]) * Math.max(-cell.low[k], cell.high[k]);
      const rounding = enclosure.program.layout.sums[k].isWhole ? 0 : 1e-14 * Math.max(-cell.low[k], cell.high[k]);
      program.lower[k] = cell.low[k] - fixed.high[k] - rounding;
      program.upper[k] = cell.high[k] - fixed.low[k] + rounding;
    }
    base += 1e-14 * size;
    program.lower[dimension] = cell.low[dimension] - cell.members.length;
    program.upper[dimension] = cell.high[dimension] - cell.members.length;
    program.lower[dimension + 1] = -1;
    program.upper[dimension + 1] = room;
    const { list, counted } = search.rules;
    for (const [row, held] of search.rules.tally(cell.members).entries()) {
      program.lower[dimension + 2 + row] = list[row].least - held;
      program.upper[dimension + 2 + row] = list[row].most - held;
    }
    program.count = count;
    for (let j = 0, at = 0; j < count; j++) {
      const agent = this.agents[j];
      let profit = -rate * shares[agent] - (goal.isWelfare ? costs[agent] : 0);
      let share = shares[agent];
      for (let k = 0; k < dimension; k++) {
        share += extraShares[k] * weights[agent * dimension + k];
        profit += slopes[k] * weights[agent * dimension + k];
        program.columns[at++] = weights[agent * dimension + k];
      }
      program.columns[at++] = 1;
      program.columns[at++] = share;
      for (let row = 0; row < list.length; row++) program.columns[at++] = counted[agent * list.length + row];
      program.profits[j] = profit;
    }

    const linear = base + program.solve();
    this.slack = linear - goal.threshold(cutoff, rate);
    if (this.slack < 0) return -Infinity;
    this.narrowByProfits(cell);
    return goal.cappedCeiling(linear, rate, most);
  }

  /** After `bound`: how far the plane is above the curves of one sum at a total, if they are known. */
  planeError(axis: number, total: number, { low, high }: Cell): number | undefined {
    if (!this.curves || !this.isTangent) return undefined;
    const centre = (low[axis] + high[axis]) / 2;
    let error = -this.rate * this.extraShares[axis] * (total - low[axis]);
    for (const curve of this.curves) {
      if (curve.axis !== axis || total === centre) continue;
      const change = curve.marginal(Math.max(total, centre), Math.abs(total - centre));
      error += Math.abs(curve.slope(centre) * Math.abs(total - centre) - change);
    }
    return error;
  }

  setBox(box: Box): void {
    this.enclosure.setBox(box);
    this.crowding?.setCorner(box.low);
  }

  /** The least share of an agent in the box that was last set. */
  shareOf(agent: number): number {
    const cost = this.search.costs[agent];
    return cost === 0 ? 0 : shareOf(cost, this.marginalOf(agent));
  }

  marginalOf(agent: number): number {
    return this.crowding?.marginalOf(agent) ?? this.enclosure.step(agent);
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

  /** Returns the members' least total share. */
  private priceMembers({ members, low, high }: Cell): number {
    const { shares, dimension } = this;
    const { goal } = this.search;
    let [total, level] = [0, low[dimension + 1]];
    for (const member of members) {
      shares[member] = this.shareOf(member);
      total += shares[member];
      level = Math.max(level, shares[member]);
    }
    if (!goal.equalPay) return total;
    high[dimension + 1] = Math.min(high[dimension + 1], goal.room / Math.max(1, low[dimension]));
    if (level > high[dimension + 1]) return Infinity;
    low[dimension + 1] = level;
    if (level > 0) high[dimension] = Math.min(high[dimension], Math.floor(goal.room / level));
    for (const member of members) shares[member] = level;
    return level * members.length;
  }

  /** Lists the undecided agents whom the budget allows, and returns how many there are. */
  private priceUndecided({ undecided, low, high }: Cell, spent: number): number {
    const { goal } = this.search;
    const dearest = Math.min(goal.room - spent, high[this.dimension + 1]);
    let count = 0;
    for (const agent of undecided) {
      this.shares[agent] = Math.max(this.shareOf(agent), low[this.dimension + 1]);
      if (this.shares[agent] <= dearest) this.agents[count++] = agent;
    }
    return count;
  }

  /**
   * Takes a plane, unless a level one is lower: the tangent of concave curves at the centre, or else the formula's envelope
   * where the relaxation was last. Returns its height there.
   */
  private fitPlane(cell: Cell, most: number): number {
    const { enclosure, envelope, slopes, dimension, curves } = this;
    const { point } = envelope;
    for (let k = 0; k < dimension; k++) {
      const centre = (cell.low[k] + cell.high[k]) / 2;
      const last = Math.max(cell.low[k], Math.min(cell.high[k], cell.point?.[k] ?? centre));
      point[k] = curves ? centre : centre + PULL * (last - centre);
    }
    let typical: number;
    if (curves) {
      let [error, offset] = [0, 0];
      slopes.fill(0);
      for (const curve of curves)
        if (cell.low[curve.axis] < cell.high[curve.axis]) slopes[curve.axis] += curve.slope(point[curve.axis]);
      for (let k = 0; k < dimension; k++) {
        error += 1e-12 * slopes[k] * (cell.high[k] - cell.low[k]);
        offset += slopes[k] * point[k];
      }
      enclosure.setBox({ low: point.subarray(0, dimension), high: point.subarray(0, dimension) });
      typical = Number.isFinite(error + offset) ? enclosure.high + error : Infinity;
      this.height = typical - offset;
    } else {
      typical = envelope.planeAt(enclosure.ranges);
      slopes.set(envelope.slopes.subarray(0, dimension));
      this.height = envelope.height;
    }
    this.isTangent = typical < most;
    if (this.isTangent) return Math.max(typical, most / 100);
    slopes.fill(0);
    this.height = most;
    return most;
  }

  /** An agent, or a distance from a limit, that forgoes more than the slack is in no better team. */
  private narrowByProfits(cell: Cell): void {
    const { program, agents, slack, dimension } = this;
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
        (isWhole ? 0 : 1e-12 * Math.max(-cell.low[k], cell.high[k]));
      if (!(reach < cell.high[k] - cell.low[k])) continue;
      if (program.duals[k] > 0) cell.low[k] = cell.high[k] - (isWhole ? Math.floor(reach) : reach);
      else cell.high[k] = cell.low[k] + (isWhole ? Math.floor(reach) : reach);
    }
  }
}
