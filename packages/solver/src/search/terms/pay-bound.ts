import type { Team } from '../../model/instance.js';
import { BOUND_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';
import { shareOf, tighter } from '../../pricing/goal.js';
import type { Wages } from '../../pricing/wages.js';
import type { Search } from '../core/search.js';
import { SmallProgram } from '../core/small-program.js';
import { Band } from './band.js';

/*
 * Terms of pay under an additive reward. Within a window of the reward, an undecided agent costs at least their pay at its low
 * end, which is a price in money. The members' pay is convex in the reward, so it lies above its tangent. What is left is a
 * knapsack with a column for the reward, and with rows for the budget, the payroll and the hiring rules. Its multipliers give
 * a Lagrangian bound in which each band takes its best level of pay, whole.
 */

/** The teams that hold the members and any of the undecided, with a reward in a window and each band's share at some level or above. */
export interface PayCell {
  /** By agent, under the clause that supports these teams. */
  values: Float64Array;
  members: number[];
  undecided: Int32Array;
  low: number;
  high: number;
  /** By band. The last is for those in no band, whom fair pay lifts. */
  levels: Float64Array;
}

const [REWARD, BUDGET, PAYROLL, FIRST_RULE] = [0, 1, 2, 3];
/** The multipliers are sought again so often for the levels that the bands have chosen. */
const ROUNDS = 3;

export class PayBound {
  /** After `bound`: by how much it must fall, and what the window's width adds to it. */
  slack = 0;
  windowError = 0;
  /** By agent, how far the relaxation hires them. */
  readonly parts: Float64Array;
  readonly bands: Band[];
  private readonly program: SmallProgram;
  /** By agent: their need with its margin, and their least share at the cell's levels. */
  private readonly wanted: Float64Array;
  private readonly shares: Float64Array;
  /** The members: their pay is at least `fixed` + `slope`·f. */
  private held = { reward: 0, share: 0, fixed: 0, slope: 0, effort: 0, size: 0 };
  private duals: Float64Array;

  constructor(
    private readonly search: Search,
    private readonly wages: Wages,
  ) {
    const { length } = search.costs;
    this.program = new SmallProgram(FIRST_RULE + search.rules.list.length, length + 1);
    [this.parts, this.wanted, this.shares] = [0, 0, 0].map(() => new Float64Array(length));
    this.bands = Array.from({ length: wages.bandCount + 1 }, () => new Band(length));
    this.duals = new Float64Array(this.program.rows);
  }

  /** Bounds the teams of a cell that beat the cutoff, and narrows the cell to them. */
  bound(cell: PayCell, cutoff: number): number {
    const { search, program, bands } = this;
    search.meter.spend(200 + 12 * cell.members.length + 25 * cell.undecided.length);
    if (!this.narrowWindow(cell) || !this.measure(cell)) return -Infinity;
    let [bound, best] = [Infinity, this.duals];
    for (let round = 0; round < (bands.some(({ count }) => count > 1) ? ROUNDS : 1) && bound > cutoff; round++) {
      // The first program is a relaxation. In the others each band is held to its choice, so they only suggest multipliers.
      const isFeasible = this.solve(cell, round > 0) > -Infinity;
      if (!isFeasible && round === 0) return -Infinity;
      if (!isFeasible) break;
      this.duals = program.duals.slice();
      const value = this.lagrangian(cell);
      if (value < bound) best = this.duals;
      bound = tighter(bound, value);
    }
    if (bound <= cutoff) return bound;
    // Utility is the reward less the pay, so it cannot fall short of the reward by more than the payroll.
    if (search.goal.isUtility && bound + this.wages.overhead < cell.low - this.wages.payroll) return -Infinity;
    if (best !== this.duals) {
      this.duals = best;
      this.lagrangian(cell);
    }
    this.slack = bound - cutoff;
    if (this.slack < Infinity) this.narrowByProfits(cell);
    return bound;
  }

  private narrowWindow(cell: PayCell): boolean {
    const { values, members, undecided } = cell;
    let [held, more] = [0, 0];
    for (const member of members) held += values[member];
    for (const agent of undecided) more += values[agent];
    cell.low = Math.max(cell.low, held * (1 - TOTAL_ERROR));
    cell.high = Math.min(cell.high, (held + more) * (1 + TOTAL_ERROR));
    this.held = { reward: held, share: 0, fixed: 0, slope: 0, effort: 0, size: 0 };
    return cell.low <= cell.high;
  }

  private bandOf(agent: number): number {
    const band = this.wages.bands[agent];
    return band < 0 ? this.wages.bandCount : band;
  }

  /** The level to which an agent lifts their band. */
  keyOf(agent: number, { low }: PayCell): number {
    const { wages, wanted, search } = this;
    return wages.bands[agent] < 0
      ? wages.fairFloor(agent, wanted[agent], search.instance.costs.floats[agent], low)
      : wages.paid(agent, wanted[agent]);
  }

  /** Works out the shares and the members' pay, and deals the agents into their bands. Returns false if the members cannot be had. */
  private measure(cell: PayCell): boolean {
    const { wages, wanted, shares, held, bands, search } = this;
    const { values, members, levels } = cell;
    const costs = search.instance.costs.floats;
    for (const agents of [members, cell.undecided])
      for (const agent of agents) wanted[agent] = wages.scaled(agent, shareOf(costs[agent], values[agent]));
    for (const member of members)
      levels[this.bandOf(member)] = Math.max(levels[this.bandOf(member)], this.keyOf(member, cell));
    const shareAt = (agent: number) => wages.paid(agent, Math.max(wanted[agent], levels[this.bandOf(agent)]));
    for (const [k, band] of bands.entries()) band.clear(levels[k]);
    const middle = (cell.low + cell.high) / 2;
    for (const member of members) {
      const share = shareAt(member);
      const flat = wages.payOf(member, -Infinity, costs[member], 1);
      const followsShare = wages.fees[member] + share * middle >= flat;
      held.share += share;
      held.fixed += followsShare ? wages.fees[member] : flat;
      held.slope += followsShare ? share : 0;
      held.effort += costs[member] + wages.outsides[member];
      held.size += Math.abs(wages.fees[member]) + Math.abs(wages.floors[member]) + Math.abs(flat);
      bands[this.bandOf(member)].members.push({ share, followsShare });
    }
    const room = search.goal.room - held.share;
    if (!(room >= 0)) return false;
    cell.undecided = cell.undecided.filter((agent) => {
      shares[agent] = shareAt(agent);
      return shares[agent] <= room;
    });
    for (const agent of cell.undecided) bands[this.bandOf(agent)].add(agent, this.keyOf(agent, cell));
    for (const band of bands) band.listLevels();
    return true;
  }

  /** Fills the linear program and solves it. With `isHeld`, each band is at the level that it has chosen. */
  private solve(cell: PayCell, isHeld: boolean): number {
    const { search, wages, program, held, shares, parts } = this;
    const { goal, rules } = search;
    const { rows, columns, profits, lower, upper } = program;
    const { values, low, high } = cell;
    const costs = search.instance.costs.floats;
    const rises = this.bands.map((band) => band.riseAt(isHeld ? band.chosen : 0));
    const [moreShare, moreSlope] = [0, 1].map((k) => rises.reduce((total, rise) => total + rise[k], 0));
    const agents: number[] = [];
    columns.fill(0, 0, rows);
    [columns[REWARD], columns[PAYROLL], profits[0]] = [
      low - high,
      held.slope * (high - low),
      this.rewardWeight * (high - low),
    ];
    let [pay, at] = [columns[PAYROLL], rows];
    for (const band of this.bands) {
      for (const agent of band.agentsAt(isHeld ? band.chosen : band.count - 1)) {
        const share = isHeld ? Math.max(shares[agent], band.levels[band.chosen]) : shares[agent];
        const price = wages.payOf(agent, share, costs[agent], low);
        profits[agents.push(agent)] = goal.isUtility
          ? -price
          : goal.isWelfare
            ? -costs[agent] - wages.outsides[agent]
            : 0;
        columns[at++] = values[agent];
        columns[at++] = share;
        columns[at++] = price;
        for (let row = FIRST_RULE; row < rows; row++) columns[at++] = rules.weightOf(agent, row - FIRST_RULE);
        pay += Math.abs(price);
      }
    }
    program.count = agents.length + 1;
    this.setLimits(cell, pay);
    upper[BUDGET] -= moreShare;
    upper[PAYROLL] -= wages.payroll < Infinity ? moreSlope * low : 0;
    search.meter.spend(100 + 3 * rows * agents.length);
    const value = lower.some((limit, row) => limit > upper[row]) ? -Infinity : program.solve();
    if (value === -Infinity) return value;
    [upper[BUDGET], upper[PAYROLL]] = [
      upper[BUDGET] + moreShare,
      upper[PAYROLL] + (wages.payroll < Infinity ? moreSlope * low : 0),
    ];
    for (const agent of cell.undecided) parts[agent] = 0;
    let spent = moreSlope;
    for (const [k, agent] of agents.entries()) {
      parts[agent] = Math.max(0, Math.min(1, program.values[k + 1]));
      spent += parts[agent] * columns[(k + 1) * rows + BUDGET];
    }
    const above = (high - low) * Math.max(0, Math.min(1, program.values[0]));
    const truePay = cell.members.reduce(
      (total, member) =>
        total +
        wages.payOf(
          member,
          wages.paid(member, Math.max(this.wanted[member], cell.levels[this.bandOf(member)])),
          costs[member],
          low + above,
        ),
      0,
    );
    const missed = spent * above + truePay - held.fixed - held.slope * (low + above);
    this.windowError = (Number(goal.isUtility) + Math.max(0, program.duals[PAYROLL])) * missed;
    return value;
  }

  /** `pay` is more than the columns can add to the payroll. */
  private setLimits({ members, low, high }: PayCell, pay: number): void {
    const { search, wages, held } = this;
    const { lower, upper } = this.program;
    const [slip, spent] = [TOTAL_ERROR * high, held.fixed + held.slope * low];
    [lower[REWARD], upper[REWARD]] = [low - held.reward - slip, low - held.reward + slip];
    [lower[BUDGET], upper[BUDGET]] = [-1, search.goal.room - held.share];
    lower[PAYROLL] = -1 - 2 * pay;
    upper[PAYROLL] = Math.min(1 + 2 * pay, wages.payroll - spent + BOUND_ERROR * (held.size + high));
    for (const [row, count] of search.rules.tally(members).entries()) {
      const { least, most } = search.rules.list[row];
      [lower[FIRST_RULE + row], upper[FIRST_RULE + row]] = [least - count, most - count];
    }
  }

  /** What the objective gains with the reward, once the members have had their part. */
  private get rewardWeight(): number {
    return this.search.goal.isUtility ? 1 - this.held.slope : 1;
  }

  /** The bound at the multipliers in `duals`, whatever they are. It leaves each band's profits behind. */
  private lagrangian(cell: PayCell): number {
    const { search, wages, held, shares, duals } = this;
    const { goal, rules } = search;
    const { lower, upper } = this.program;
    const { values, low, high } = cell;
    const costs = search.instance.costs.floats;
    // These two have no limit below, and the payroll may have none above.
    duals[BUDGET] = Math.max(0, duals[BUDGET]);
    duals[PAYROLL] = wages.payroll < Infinity ? Math.max(0, duals[PAYROLL]) : 0;
    this.setLimits(cell, Infinity);
    const payWeight = Number(goal.isUtility) + duals[PAYROLL];
    const terms = [
      this.rewardWeight * low - wages.overhead,
      goal.isUtility ? -held.fixed : goal.isWelfare ? -held.effort : 0,
      (high - low) * Math.max(0, this.rewardWeight + duals[REWARD] - duals[PAYROLL] * held.slope),
      ...Array.from(duals, (dual, row) => dual && dual * (dual > 0 ? upper[row] : lower[row])),
    ];
    let size = high * (1 + Math.abs(duals[REWARD]) + payWeight) + wages.overhead + payWeight * held.size;
    const profitOf = (agent: number, level: number) => {
      const share = Math.max(shares[agent], level);
      const price = payWeight && payWeight * wages.payOf(agent, share, costs[agent], low);
      const effort = goal.isWelfare ? costs[agent] + wages.outsides[agent] : 0;
      let [charge, own] = [
        duals[REWARD] * values[agent],
        Math.abs(duals[REWARD] * values[agent]) + payWeight * Math.abs(wages.fees[agent]),
      ];
      for (let row = FIRST_RULE; row < duals.length; row++) {
        const weighed = duals[row] * rules.weightOf(agent, row - FIRST_RULE);
        charge += weighed;
        own += Math.abs(weighed);
      }
      const spent = price + effort + duals[BUDGET] * share;
      return -charge - spent + BOUND_ERROR * (own + Math.abs(spent));
    };
    for (const band of this.bands) {
      terms.push(band.respond(profitOf, duals[BUDGET], payWeight * low));
      search.meter.spend(band.steps * (3 + rules.list.length));
    }
    for (const term of terms) size += Math.abs(term);
    const bound = terms.reduce((a, b) => a + b) + BOUND_ERROR * size;
    return Number.isNaN(bound) ? Infinity : bound;
  }

  /** An agent or a level that forgoes more than the slack is in no better team. */
  private narrowByProfits(cell: PayCell): void {
    const [hired, open]: number[][] = [[], []];
    for (const [k, band] of this.bands.entries()) cell.levels[k] = band.narrow(this.slack, hired, open);
    if (hired.length > 0) cell.members = cell.members.concat(hired);
    cell.undecided = Int32Array.from(open);
  }

  /** The relaxation's team, rounded down and up. */
  roundings({ members, undecided }: PayCell): Team[] {
    const teams = [0.999, 0.001].map((least) => [
      ...members,
      ...undecided.filter((agent) => this.parts[agent] > least),
    ]);
    return teams[0].length === teams[1].length ? teams.slice(1) : teams;
  }
}
