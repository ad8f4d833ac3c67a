import { implies } from '../model/classes.js';
import type { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { oneLevelEach } from '../model/owners.js';
import { bendsShares } from '../model/pay-rules.js';
import { rulesOf, textsOf } from '../model/rules.js';
import { hasTerms } from '../model/terms.js';
import { realAt } from '../numbers/column.js';
import { add, compare, divide, max, min, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { parseReal } from '../numbers/text.js';
import { memberNames } from '../pricing/contract.js';
import { followsMarginals, type Pricing } from '../pricing/price.js';
import type { Solution } from '../pricing/solution.js';
import { rewardFunction } from '../rewards/index.js';
import { causeIn } from '../search/causes.js';
import { Pool } from '../search/pool.js';
import { type Curve, curveOf, firstDefeat } from './curves.js';
import { type Probe, probe, withCost, withHires } from './probes.js';
import { hasCorners } from './terms-curve.js';

/** Where one agent stands. Where agents have actions, it speaks of one action. */
export interface Standing {
  agent: string;
  member: boolean;
  cost: number;
  /** The optimum if they must work, and if they may not. Null if there is no such team, or none was found. */
  valueWith: number | null;
  valueWithout: number | null;
  /** Between these their cost can move with the team staying optimal. Below `costLow` an outsider would get in. */
  costLow: number;
  costHigh: number | null;
  /** Whether all of that is proved. Otherwise the values are the best found, and the true range may be narrower. */
  proved: boolean;
  /** Where `valueWithout` of a member, or `valueWith` of an outsider, is not proved: the most that it could be. */
  upperBound?: number | null;
  /** Where `costLow` is 0: at no cost at all another team is better, so an outsider gets in. */
  changesIfFree?: boolean;
  /** Where no team has this outsider, or lacks this member: the rules that make it so. With none, it is their cost. */
  rulesAtFault?: string[];
}

/** What is known of each agent until the time reaches them. */
export function unexamined({ agents, costs }: Instance, solution: Solution): Standing[] {
  const { value, status, upperBound } = solution;
  const members = new Set(memberNames(solution));
  return agents.map((agent, k) => {
    const member = members.has(agent);
    return {
      agent,
      member,
      cost: costs.floats[k],
      valueWith: member ? value : null,
      valueWithout: member ? null : value,
      costLow: 0,
      costHigh: null,
      proved: false,
      upperBound: status === 'optimal' ? value : upperBound,
    };
  });
}

/** A probe stands this part of the way back from the end of a range, where a curve may jump. */
const INSIDE = 1e-9;
/** Rivals are listed so many at a time, and a stretch with more is halved so often at most. */
const [RIVALS, MAX_HALVINGS] = [100, 8];

/*
 * A team's value is a line in one agent's cost, so the best of all rivals is convex, and Newton's method finds where it passes
 * the team: take the best rival at the far end, move to where that one ties, and ask again. A budget or a rule of pay bends the
 * lines. Then a rival could win in the middle alone, so the range is checked against a list of all that come near.
 */
export class Standings {
  private readonly members: Set<number>;
  private readonly isConvex: boolean;
  /** Whether a team's value can jump at a cost of 0, where an agent needs no reason to work. */
  private readonly mayJump: boolean;
  private ceilings: Float64Array | undefined;

  /** `bound` is on all teams, and `rivals` are good ones that are known. */
  constructor(
    private readonly instance: Instance,
    private readonly best: Pricing,
    private readonly bound: number | undefined,
    private readonly rivals: Team[],
  ) {
    const { objective = 'utility', budget = '1', equalPay } = instance;
    this.members = new Set(best.team);
    this.isConvex =
      objective !== 'utility' || (budget === '1' && !equalPay && !bendsShares(instance) && !hasTerms(instance));
    this.mayJump = rulesOf(instance).length > 0 || !implies(rewardFunction(instance).form(), 'monotone');
  }

  examine(agent: number, clock: Clock): Standing {
    const { instance, best } = this;
    const isMember = this.members.has(agent);
    const changed = isMember
      ? best.team.filter((other) => other !== agent)
      : oneLevelEach(instance.owners, [agent, ...best.team]);
    const known = this.rivals.find((team) => team.includes(agent) !== isMember);
    const other = probe(
      isMember ? this.without(agent) : withHires(instance, agent, 1),
      clock,
      known ? [known, changed] : [changed],
    );

    const cost = realAt(instance.costs, agent);
    const own = curveOf(instance, best, agent);
    const rival = other.best && curveOf(instance, other.best, agent);
    const low = this.endOf(agent, own, firstDefeat(own, rival, cost, 0), clock);
    // No share of the whole reward covers more than this.
    const beyond = add(add(cost, 1), multiply(2, best.reward));
    const high = isMember ? this.endOf(agent, own, firstDefeat(own, rival, cost, beyond), clock) : undefined;
    // Where a curve's corners are not known, only one that never rises against a level one is sure to cross it once.
    const crossesOnce =
      !isMember && !instance.owners && !instance.equalPay && !instance.bands && !bendsShares(instance);
    const isProved =
      ((followsMarginals(instance) && (!hasTerms(instance) || hasCorners(instance))) || crossesOnce) &&
      low.isProved &&
      high?.isProved !== false;
    const free = this.mayJump && sign(low.end) === 0 && sign(cost) > 0 ? this.atNoCost(agent, own, clock) : undefined;
    return {
      ...this.describe(agent, other, low.end, high?.end, isProved && free?.isProved !== false),
      ...(free?.best && { changesIfFree: true }),
      ...(!other.best && other.isProved && { rulesAtFault: this.rulesAgainst(agent, isMember ? 0 : 1, clock) }),
    };
  }

  private atNoCost(agent: number, own: Curve, clock: Clock): Probe {
    const { instance, best } = this;
    const floor = { pricing: best, value: own.at(0) ?? best.value };
    return probe(withHires(withCost(instance, agent, 0), agent, 1), clock, [], floor);
  }

  private rulesAgainst(agent: number, hires: 0 | 1, clock: Clock): string[] {
    const { instance } = this;
    return textsOf(causeIn(withHires(instance, agent, hires), rulesOf(instance), clock.portion(0.5)).rules);
  }

  private describe(agent: number, other: Probe, low: Real, high: Real | undefined, isRangeProved: boolean): Standing {
    const { instance, best } = this;
    const member = this.members.has(agent);
    const [value, otherValue] = [toNumber(best.value), other.best ? toNumber(other.best.value) : null];
    const bound = Math.min(other.bound, this.bound ?? value);
    return {
      agent: instance.agents[agent],
      member,
      cost: instance.costs.floats[agent],
      valueWith: member ? value : otherValue,
      valueWithout: member ? otherValue : value,
      costLow: toNumber(low),
      costHigh: high === undefined ? null : toNumber(high),
      proved: this.bound === undefined && other.isProved && isRangeProved,
      ...(!other.isProved && { upperBound: bound < Infinity ? bound : null }),
    };
  }

  /** A cost that no share covers keeps an agent out, and unlike a hiring rule it leaves every search its speed. */
  private without(agent: number): Instance {
    const { instance } = this;
    this.ceilings ??= rewardFunction(instance).marginalCeilings();
    const cost =
      !instance.owners && this.ceilings[agent] < 1e90 && parseReal((4 * this.ceilings[agent] + 1).toPrecision(2));
    return cost ? withCost(instance, agent, cost) : withHires(instance, agent, 0);
  }

  private endOf(agent: number, own: Curve, farthest: Real, clock: Clock): { end: Real; isProved: boolean } {
    const { instance, best } = this;
    const cost = realAt(instance.costs, agent);
    for (let end = farthest; ; ) {
      if (compare(end, cost) === 0) return { end, isProved: true };
      if (clock.expired()) return { end, isProved: false };
      const at = inside(end, cost);
      const [moved, value] = [withCost(instance, agent, at), own.at(at)];
      if (value === undefined) return { end, isProved: false };
      // The cost of an action also matters to the teams in which its agent turns it down.
      const found = probe(instance.owners ? moved : withHires(moved, agent, 1), clock, [], { pricing: best, value });
      const nearer = found.best ? firstDefeat(own, curveOf(moved, found.best, agent), cost, end) : end;
      if (compare(nearer, end) !== 0) end = nearer;
      else if (this.isConvex || !this.members.has(agent) || !own.corners) return { end, isProved: found.isProved };
      else return this.checked(agent, own, cost, end, clock, MAX_HALVINGS);
    }
  }

  /** Values only fall as a cost rises. So a rival that wins anywhere in a stretch beats, at its low end, the team at its high end. */
  private checked(
    agent: number,
    own: Curve,
    from: Real,
    to: Real,
    clock: Clock,
    halvings: number,
  ): { end: Real; isProved: boolean } {
    const [low, high] = [min(from, to), max(from, to)];
    const moved = withHires(withCost(this.instance, agent, inside(low, high)), agent, 1);
    const pool = new Pool(moved, clock, RIVALS);
    const isWhole = pool.fill(this.best, own.at(inside(high, low))) <= pool.cutoff && pool.entries.length < RIVALS;
    const end = pool.entries.reduce(
      (end, { pricing }) => firstDefeat(own, curveOf(moved, pricing, agent), from, end),
      to,
    );
    if (isWhole || compare(end, from) === 0) return { end, isProved: true };
    if (halvings === 0 || clock.expired()) return { end, isProved: false };
    const middle = divide(add(from, end), 2);
    const near = this.checked(agent, own, from, middle, clock, halvings - 1);
    if (compare(near.end, middle) !== 0) return near;
    return near.isProved ? this.checked(agent, own, middle, end, clock, halvings - 1) : { end, isProved: false };
  }
}

/** A cost just short of `end`, with few digits. */
function inside(end: Real, from: Real): Real {
  const near = add(end, multiply(subtract(from, end), parseReal(String(INSIDE)) as Real));
  const short = parseReal(toNumber(near).toPrecision(15)) as Real;
  return compare(short, end) === compare(from, end) ? short : near;
}
