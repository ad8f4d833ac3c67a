import { heedClock } from '../model/abandoning.js';
import type { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { oneLevelEach } from '../model/owners.js';
import { toNumber } from '../numbers/real.js';
import type { Cursor } from '../rewards/cursor.js';
import { rewardFunction } from '../rewards/index.js';
import { brokenRule } from './conditions.js';
import { Goal, shareOf } from './goal.js';
import { followsMarginals, isPricing, price } from './price.js';
import { Wages } from './wages.js';

/** A team in floating point, for showing rather than proving. */
export interface Sketch {
  size: number;
  reward: number;
  share: number;
  value: number;
  withinBudget: boolean;
  /** A member whom no share can move. */
  obstacle?: number;
  /** Some share would, but none that the rules allow. */
  isTooDear?: boolean;
  /** The shares are within the budget, but all the pay is not within the payroll. */
  passesPayroll?: boolean;
  brokenRule?: string;
}

const MAX_ENUMERATED = 8;
const SAMPLES = 24;

/** The teams around a solution, which explain why it is the best. */
export class Neighbourhood {
  private readonly cursor: Cursor;
  private readonly goal: Goal;
  private readonly wages: Wages | undefined;
  private readonly members = new Set<number>();

  constructor(
    private readonly instance: Instance,
    private readonly team: Team,
  ) {
    this.cursor = rewardFunction(instance).cursor();
    this.goal = new Goal(instance);
    this.wages = Wages.of(instance);
    this.become(team);
  }

  /** The team with one more agent. */
  adding(agent: number, others = this.team): Sketch {
    this.members.add(agent);
    this.cursor.add(agent);
    try {
      return this.sketch([agent, ...others]);
    } finally {
      this.members.delete(agent);
      this.cursor.remove(agent);
    }
  }

  /** The teams that differ from it by one of its few weakest members, one of the few strongest outsiders, or both. */
  nearest(few: number): { team: Team; value: number }[] {
    const { team, cursor } = this;
    const outsiders = [...this.instance.agents.keys()].filter((agent) => !this.members.has(agent));
    const leavers = this.ranked(team, (agent) => cursor.loss(agent)).slice(-few);
    const joiners = this.ranked(outsiders, (agent) => cursor.gain(agent)).slice(0, few);
    const found = [-1, ...leavers].flatMap((leaver) => {
      const rest = team.filter((agent) => agent !== leaver);
      this.become(rest);
      return [
        { team: rest, ...this.sketch(rest) },
        ...joiners.map((agent) => ({ team: [...rest, agent], ...this.adding(agent, rest) })),
      ];
    });
    this.become(team);
    return found
      .filter(({ withinBudget, brokenRule }) => withinBudget && !brokenRule)
      .sort((a, b) => b.value - a.value);
  }

  /** Every team of a few agents. Of many, the solution's best members alone, and the solution with the best outsiders. */
  survey(clock: Clock): Sketch[] {
    const { team, cursor, instance } = this;
    const agents = [...instance.agents.keys()];
    let teams: Team[];
    if (agents.length <= MAX_ENUMERATED)
      teams = Array.from({ length: 2 ** agents.length }, (_, mask) => agents.filter((k) => mask & (1 << k)));
    else {
      const outsiders = agents.filter((agent) => !this.members.has(agent));
      const order = oneLevelEach(instance.owners, [
        ...this.ranked(team, (agent) => cursor.loss(agent), clock),
        ...this.ranked(outsiders, (agent) => cursor.gain(agent), clock),
      ]);
      const largest = Math.min(order.length, 2 * team.length + 4);
      const sizes = new Set(Array.from({ length: SAMPLES + 1 }, (_, k) => Math.round((largest * k) / SAMPLES)));
      teams = [...sizes].map((size) => order.slice(0, size));
    }
    const sketches = teams.flatMap((members) => {
      if (clock.expired()) return [];
      this.become(members);
      return this.sketch(members);
    });
    this.become(team);
    return sketches.filter((sketch) => sketch.share <= 1 && !sketch.brokenRule);
  }

  /** Those who add most for their cost come first. */
  private ranked(some: Team, marginal: (agent: number) => number, clock?: Clock): Team {
    const costs = this.instance.costs.floats;
    const merits = some.map((agent) =>
      clock?.expired() ? 0 : Math.max(0, marginal(agent)) ** 2 / (costs[agent] + 1e-300),
    );
    return [...some.keys()].sort((a, b) => merits[b] - merits[a]).map((k) => some[k]);
  }

  private become(team: Team): void {
    const wanted = new Set(team);
    for (const agent of this.members) if (!wanted.has(agent) && this.members.delete(agent)) this.cursor.remove(agent);
    for (const agent of team) if (!this.members.has(agent) && this.members.add(agent)) this.cursor.add(agent);
  }

  private sketchExactly(team: Team): Sketch {
    const pricing = price(this.instance, team);
    const known = { size: team.length, reward: this.cursor.value(), brokenRule: brokenRule(this.instance, team)?.text };
    return isPricing(pricing)
      ? {
          ...known,
          share: toNumber(pricing.share),
          value: toNumber(pricing.value),
          withinBudget: pricing.withinBudget,
          passesPayroll: pricing.passesPayroll,
        }
      : {
          ...known,
          share: Infinity,
          value: -Infinity,
          withinBudget: false,
          obstacle: pricing.agent,
          isTooDear: pricing.reason !== undefined,
        };
  }

  private sketch(team: Team): Sketch {
    heedClock(50 * team.length);
    if (!followsMarginals(this.instance)) return this.sketchExactly(team);
    const { cursor, goal } = this;
    const costs = this.instance.costs.floats;
    const reward = cursor.value();
    const { wages } = this;
    const needs = team.map((agent) => {
      const loss = cursor.loss(agent);
      const need = shareOf(costs[agent], loss > 1e-15 * reward ? loss : 0);
      return wages ? wages.scaled(agent, need) : goal.scale * need;
    });
    const shares = needs.map((need, k) => (wages ? wages.paid(team[k], need) : goal.paid(need)));
    const terms = wages?.assess(
      team,
      needs,
      team.map((agent) => costs[agent]),
      reward,
    );
    const total = (terms: number[]) => terms.reduce((a, b) => a + b, 0);
    const share = goal.totalShare(
      total(shares),
      shares.reduce((a, b) => Math.max(a, b), 0),
      team.length,
    );
    const value = goal.isUtility
      ? (1 - share) * reward
      : goal.gain(reward, goal.scale * total(team.map((agent) => costs[agent])));
    return {
      size: team.length,
      reward,
      share: terms?.share ?? share,
      value: terms && terms.share < Infinity ? terms.value : value,
      withinBudget: terms?.isAllowed ?? share <= goal.room,
      passesPayroll: terms && !terms.isAllowed && terms.share <= goal.room,
      obstacle: team[shares.indexOf(Infinity)],
      isTooDear: shares.includes(Infinity) && cursor.loss(team[shares.indexOf(Infinity)]) > 1e-15 * reward,
      brokenRule: brokenRule(this.instance, team)?.text,
    };
  }
}
