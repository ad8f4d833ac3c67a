import type { Box, Enclosure } from '../../formula/enclosure.js';
import { BOUND_ERROR, EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import type { Wages } from '../../pricing/wages.js';
import type { Search } from '../core/search.js';
import type { Cell } from './cell.js';
import { Crowding } from './crowding.js';
import type { Curve } from './curves.js';
import { SharePlanes } from './share-planes.js';

/** Beyond this many members, planes for them all take longer than the boxes that they spare. */
const MAX_PLANES = 80;

/** A floor on the total share of a cell's teams: Σ `own` over the members, plus `start` + Σ slopeₖ·Wₖ. */
export class CellShares {
  /** By agent: their least share anywhere in the cell, and their part of the floor. */
  readonly least: Float64Array;
  readonly own: Float64Array;
  readonly slopes: Float64Array;
  start = 0;
  /** The undecided agents whom the budget allows. */
  readonly agents: Int32Array;
  count = 0;
  /** About what one agent's share takes. */
  readonly agentSteps: number;
  private readonly crowding: Crowding | undefined;
  private readonly planes: SharePlanes;
  /** By agent: the part of `least` that rises with their need. With fixed pay, `least` is all their pay as a part of the reward. */
  private readonly rising: Float64Array;

  /** `weights` holds each agent's weights in all the sums. */
  constructor(
    private readonly search: Search,
    private readonly enclosure: Enclosure,
    curves: Curve[] | undefined,
    weights: Float64Array,
  ) {
    const { length } = search.costs;
    [this.least, this.own] = [new Float64Array(length), new Float64Array(length)];
    this.rising = search.wages ? new Float64Array(length) : this.least;
    this.agents = new Int32Array(length);
    this.slopes = new Float64Array(enclosure.program.inputs);
    this.crowding = curves && new Crowding(curves, weights, search.costs);
    this.planes = new SharePlanes(search, enclosure);
    this.agentSteps = curves ? 3 * curves.length : enclosure.stepEffort;
  }

  setBox(box: Box): void {
    this.enclosure.setBox(box);
    this.crowding?.setCorner(box.low);
  }

  /** The most that a member adds in the box that was last set. */
  marginalOf(agent: number): number {
    return this.crowding?.marginalOf(agent) ?? this.enclosure.step(agent);
  }

  shareOf(agent: number): number {
    const cost = this.search.costs[agent];
    const need = cost === 0 ? 0 : shareOf(cost, this.marginalOf(agent));
    const paid = this.search.goal.paid(need);
    // Crowding adds to the need, which a step of pay may have covered already.
    const share = this.crowding && !this.search.goal.equalPay && paid < Infinity ? need : paid;
    return this.withFixedPay(agent, share, this.enclosure.high);
  }

  /** A member's pay as a part of a reward that is at most this. */
  withFixedPay(agent: number, share: number, reward: number): number {
    const { wages, instance } = this.search;
    if (!wages || !(reward > 0 && reward < Infinity)) return share;
    return (wages.payOf(agent, share, instance.costs.floats[agent], reward) / reward) * (1 - BOUND_ERROR);
  }

  /** Where the outside option sets an agent's pay, a higher need changes nothing. */
  private setRising(agents: Iterable<number>): void {
    const { least, rising, enclosure } = this;
    const { fees } = this.search.wages as Wages;
    for (const agent of agents) {
      const isByShare = least[agent] > this.withFixedPay(agent, -Infinity, enclosure.high);
      rising[agent] = isByShare ? Math.max(0, least[agent] - fees[agent] / enclosure.high) || 0 : 0;
    }
  }

  /** Sets `least` and lists the `agents`, for a team that may spend `room`. Returns false if the members need more. */
  price(cell: Cell, room: number): boolean {
    const { undecided, low, high } = cell;
    const levelAxis = this.slopes.length + 1;
    const spent = this.priceMembers(cell);
    if (spent > room) return false;
    const dearest = Math.min(room - spent, high[levelAxis]);
    this.count = 0;
    for (const agent of undecided) {
      this.own[agent] = this.least[agent] = Math.max(this.shareOf(agent), low[levelAxis]);
      if (!(this.least[agent] > dearest)) this.agents[this.count++] = agent;
    }
    const { slopes, crowding } = this;
    if (this.search.wages) this.setRising([...cell.members, ...undecided]);
    slopes.fill(0);
    this.start = 0;
    if (!crowding || this.search.goal.equalPay) return true;
    crowding.measure(cell, this.agents.subarray(0, this.count), this.rising);
    slopes.set(crowding.slopes);
    for (let k = 0; k < slopes.length; k++) this.start -= slopes[k] * low[k] * (1 + EXPRESSION_ERROR);
    return true;
  }

  /** Whether `follow` can add anything. */
  mayFollow(size: number): boolean {
    return !this.search.goal.equalPay && !this.crowding && size <= MAX_PLANES;
  }

  /** Lets the shares of the members and the `likely` follow the totals near a point, or without one takes that back. */
  follow(cell: Cell, likely: ReadonlySet<number>, point?: Float64Array): void {
    const { planes, own, least, rising } = this;
    this.agents.set(cell.undecided);
    this.count = cell.undecided.length;
    planes.clear();
    for (const agent of [...cell.members, ...cell.undecided.filter((each) => likely.has(each))]) {
      own[agent] = least[agent];
      if (!point || (rising !== least && rising[agent] === 0)) continue;
      own[agent] = rising[agent];
      planes.fit(agent, cell, point, own);
      own[agent] += least[agent] - rising[agent];
    }
    this.slopes.set(planes.slopes);
    this.start = planes.start;
  }

  private priceMembers({ members, low, high }: Cell): number {
    const { least, own } = this;
    const { goal } = this.search;
    const [sizeAxis, levelAxis] = [this.slopes.length, this.slopes.length + 1];
    let [total, level] = [0, low[levelAxis]];
    for (const member of members) {
      own[member] = least[member] = this.shareOf(member);
      total += least[member];
      level = Math.max(level, least[member]);
    }
    if (!goal.equalPay) return total;
    high[levelAxis] = Math.min(high[levelAxis], goal.room / Math.max(1, low[sizeAxis]));
    if (level > high[levelAxis]) return Infinity;
    low[levelAxis] = level;
    if (level > 0) high[sizeAxis] = Math.min(high[sizeAxis], Math.floor(goal.room / level));
    for (const member of members) own[member] = least[member] = level;
    return level * members.length;
  }
}
