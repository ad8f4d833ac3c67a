import type { Instance, Owners, Team } from '../model/instance.js';
import { byOwner, takesOne } from '../model/owners.js';
import { setText } from '../model/wording.js';
import { compare, divide, max, type Real, subtract, sureSign } from '../numbers/real.js';
import { showReal } from '../numbers/text.js';
import { gainFrom, type Response, type Responses, responsesOf } from './responses.js';

/** The shares at which an agent keeps to their actions. */
export interface Interval {
  owner: number;
  actions: Team;
  cost: Real;
  /** f(S) − f(S∖Sᵢ). */
  marginal: Real;
  least: Real;
  /** Absent if no deviation raises the reward. */
  most?: Real;
  /** The deviations that set the two ends. */
  below?: Team;
  above?: Team;
}

/** Why no share holds an agent at their actions. */
export interface Conflict {
  owner: number;
  marginal: Real;
  /** The one that needs a larger share, if any does, and the one that then tempts. */
  deviations: Team[];
  reason: string;
}

/** The share at which two responses tie. */
export const crossing = (a: Response, b: Response): Real =>
  divide(subtract(a.cost, b.cost), subtract(a.reward, b.reward));

/** The interval of each agent who takes an action, or the first conflict. Under equal pay the intervals must meet. */
export function intervalsOf(instance: Instance, team: Team): Interval[] | Conflict {
  const owners = instance.owners as Owners;
  const shown = (actions: Team = []) => setText(actions.map((action) => instance.agents[action]));
  const intervals: Interval[] = [];
  const taken = byOwner(owners, team);
  for (const [owner, actions] of taken) {
    if (actions.length < 2 || !takesOne(owners, owner)) continue;
    const reason = `${owners.names[owner]} takes at most one action, but the team has ${shown(actions)}`;
    return { owner, marginal: 0, reason, deviations: [] };
  }
  for (const [owner, actions] of taken) {
    const responses = responsesOf(instance, owner, team);
    const held = responses.of(actions);
    const marginal = subtract(held.reward, responses.of([]).reward);
    const { least, below, rival } = lowerEnd(responses, held);
    if (rival) {
      const name = owners.names[owner];
      const isDominated = !below || compare(rival.cost, held.cost) <= 0;
      const reason = isDominated
        ? `${name} would rather take ${shown(rival.actions)}, which gives no less for no more cost`
        : `${name} needs α ≥ ${showReal(least)} not to take ${shown(below)}, but above ${showReal(crossing(rival, held))} takes ${shown(rival.actions)}`;
      return { owner, marginal, reason, deviations: isDominated ? [rival.actions] : [below, rival.actions] };
    }
    intervals.push({ owner, actions, cost: held.cost, marginal, least, below, ...upperEnd(responses, held) });
  }
  if (!instance.equalPay || instance.bands || intervals.length === 0) return intervals;

  const level = intervals.reduce((highest: Real, { least }) => max(highest, least), 0);
  const overpaid = intervals.find(({ most }) => most !== undefined && sureSign(subtract(level, most)) > 0);
  const dearest = intervals.find(({ least }) => compare(least, level) === 0) as Interval;
  if (!overpaid) return intervals;
  const reason = `${owners.names[dearest.owner]} needs α ≥ ${showReal(level)} not to take ${shown(dearest.below)}, but above ${showReal(overpaid.most as Real)} ${owners.names[overpaid.owner]} takes ${shown(overpaid.above)}`;
  return {
    owner: overpaid.owner,
    marginal: overpaid.marginal,
    reason,
    deviations: [dearest.below ?? [], overpaid.above ?? []],
  };
}

/** Raises the share to where the best deviation stops paying, until none pays or one with no less reward does. */
function lowerEnd(responses: Responses, held: Response): { least: Real; below?: Team; rival?: Response } {
  let end: { least: Real; below?: Team } = { least: 0 };
  for (;;) {
    const rival = responses.best(end.least);
    if (sureSign(gainFrom(held, rival, end.least)) <= 0) return end;
    if (sureSign(subtract(rival.reward, held.reward)) >= 0) return { ...end, rival };
    const least = crossing(held, rival);
    if (compare(least, end.least) <= 0) return end;
    end = { least, below: rival.actions };
  }
}

function upperEnd(responses: Responses, held: Response): { most?: Real; above?: Team } {
  let end: { most?: Real; above?: Team } = {};
  for (
    let rival = responses.best();
    sureSign(subtract(rival.reward, held.reward)) > 0;
    rival = responses.best(end.most)
  ) {
    const most = max(0, crossing(rival, held));
    if (end.most !== undefined && compare(most, end.most) >= 0) break;
    end = { most, above: rival.actions };
  }
  return end;
}
