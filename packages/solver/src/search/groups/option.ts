import type { Box, Enclosure } from '../../formula/enclosure.js';
import type { Team } from '../../model/instance.js';
import { byOwner } from '../../model/owners.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import type { Wages } from '../../pricing/wages.js';
import type { Search } from '../core/search.js';

/**
 * What a member could do instead of the plan: the cost that this saves, and then four numbers for each of the group's axes.
 * They are the least and the most that the axis falls by, and the same for its `worth`.
 */
export type Deviation = number[];
export const [FIRST_AXIS, AXIS_FIELDS] = [1, 4];

/** One team of a group, or a set of its teams that has not been listed yet. Lists by axis hold a least and a most in turn. */
export class Option {
  /** What it contributes to each axis, and how far one deviation may lower that. */
  span: number[] = [];
  reach: number[] = [];
  /** The one axis that its deviations move, if there is just one. */
  axis = -1;
  /** Then Σ cost/worth over its payees, for a formula that rises with the axis and for one that falls. */
  risingPrice = 0;
  fallingPrice = 0;
  /** At the least. */
  payees = 0;
  cost = 0;
  /** With fixed pay: its payees get `fees` beside their shares, and `flat` in all, at the least. */
  fees = 0;
  flat = 0;
  /** By hiring rule. */
  counts: number[] = [];
  // While a cell is bounded: its least total share, the largest that a payee needs, and whether both are as sharp as can be.
  share = 0;
  level = 0;
  isSharp = false;

  /** Undefined for a set of teams. */
  team(): Team | undefined {
    return undefined;
  }

  /** By payee. Undefined for a set of teams. */
  deviations(): Deviation[][] | undefined {
    return undefined;
  }

  /** For a set of teams: options that hold them all, and describe them more closely. */
  refine(): Option[] | undefined {
    return undefined;
  }

  /** For a set of teams: their least total share, given the least that each deviation asks for. */
  leastShare(_needOf: (deviation: Deviation) => number): number {
    return 0;
  }

  get isTeam(): boolean {
    return false;
  }

  /** `leastOf` gives the least total that its teams have of some amount, which is never negative. */
  protected setFixedPay({ wages, instance }: Search, leastOf: (amountOf: (agent: number) => number) => number): void {
    if (!wages) return;
    this.fees = leastOf((agent) => wages.fees[agent]);
    this.flat = leastOf((agent) => Math.max(0, wages.payOf(agent, -Infinity, instance.costs.floats[agent], 1)));
  }

  protected setFixedPayOf(team: Team, { wages, instance }: Search): void {
    for (const [payee, actions] of !wages
      ? []
      : instance.owners
        ? byOwner(instance.owners, team)
        : team.map((agent): [number, Team] => [agent, [agent]])) {
      const cost = actions.reduce((total, action) => total + instance.costs.floats[action], 0);
      this.fees += (wages as Wages).fees[payee];
      this.flat += Math.max(0, (wages as Wages).payOf(payee, -Infinity, cost, 1));
    }
  }

  /** Sets `reach`, `axis` and the prices. */
  protected summarise(byPayee: Deviation[][]): void {
    const reach = this.span.map(() => 0);
    for (const deviations of byPayee) {
      for (const deviation of deviations) {
        for (let k = 0, at = FIRST_AXIS; k < reach.length; k += 2, at += AXIS_FIELDS) {
          reach[k] = Math.min(reach[k], deviation[at]);
          reach[k + 1] = Math.max(reach[k + 1], deviation[at + 1]);
        }
      }
    }
    this.setReach(reach);
    this.payees = byPayee.length;
    const at = FIRST_AXIS + AXIS_FIELDS * this.axis;
    for (const deviations of this.axis < 0 ? [] : byPayee) {
      let [rising, falling] = [0, 0];
      for (const deviation of deviations) {
        if (!(deviation[0] > 0)) continue;
        rising = Math.max(rising, shareOf(deviation[0], deviation[at + 3]));
        falling = Math.max(falling, shareOf(deviation[0], -deviation[at + 2]));
      }
      this.risingPrice += rising;
      this.fallingPrice += falling;
    }
  }

  protected setReach(reach: number[]): void {
    this.reach = reach;
    this.axis = reach.length > 0 ? 0 : -1;
    for (let k = 0, moving = 0; k < reach.length; k += 2)
      if (reach[k] !== 0 || reach[k + 1] !== 0) this.axis = moving++ === 0 ? k / 2 : -1;
  }
}

/** A team that refining has brought out of a set of teams. Each member has one deviation, which is to shirk. */
export class KnownTeam extends Option {
  private readonly byPayee: Deviation[][];

  constructor(
    search: Search,
    private readonly members: Team,
    span: number[],
    deviations: Deviation[],
  ) {
    super();
    const { costs, rules } = search;
    this.setFixedPayOf(members, search);
    this.span = span;
    this.byPayee = deviations.map((deviation) => [deviation]);
    this.summarise(this.byPayee);
    this.cost = members.reduce((cost, agent) => cost + costs[agent], 0);
    this.counts = [...rules.tally(members)].flatMap((count) => [count, count]);
  }

  override get isTeam(): boolean {
    return true;
  }

  override team(): Team {
    return this.members;
  }

  override deviations(): Deviation[][] {
    return this.byPayee;
  }
}

/** What the teams in a box contribute, and the deviation of each of some members there. Enclosures and growths go by axis. */
export function describeBox(
  { costs, meter }: Search,
  enclosures: Enclosure[],
  growths: number[],
  box: Box,
  agents: Team,
): { span: number[]; deviations: Deviation[] } {
  const span: number[] = [];
  const deviations = agents.map((agent) => [costs[agent]]);
  for (const [k, enclosure] of enclosures.entries()) {
    meter.spend(300 + agents.length * (30 + enclosure.stepEffort));
    enclosure.setBox(box);
    const [, output] = enclosure.program.outputs;
    span.push(enclosure.ranges.low[output], enclosure.ranges.high[output]);
    for (const [position, agent] of agents.entries()) {
      // An agent who cannot be in such a team changes nothing.
      const isOut = enclosure.step(agent) === -Infinity;
      pushFall(deviations[position], isOut ? 0 : enclosure.stepLow, isOut ? 0 : enclosure.stepHigh, growths[k]);
    }
  }
  return { span, deviations };
}

/**
 * Adds an axis that falls by `low` to `high`. Where the formula reads the axis through exp(growth·axis), its worth is the
 * part of that exponential which is lost, and otherwise the fall itself. So a product prices its factors exactly.
 */
export function pushFall(deviation: Deviation, low: number, high: number, growth: number): void {
  if (growth === 0) deviation.push(low, high, low, high);
  else {
    const first = -Math.expm1(-growth * (growth > 0 ? low : high));
    const last = -Math.expm1(-growth * (growth > 0 ? high : low));
    deviation.push(low, high, first - BOUND_ERROR * Math.abs(first), last + BOUND_ERROR * Math.abs(last));
  }
}
