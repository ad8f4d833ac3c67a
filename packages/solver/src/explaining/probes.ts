import type { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { ColumnBuilder } from '../numbers/column.js';
import type { Real } from '../numbers/real.js';
import { Neighbourhood } from '../pricing/neighbourhood.js';
import { followsMarginals, type Pricing } from '../pricing/price.js';
import { Search } from '../search/core/search.js';
import { runSearch } from '../search/schedule.js';

// Each figure of an explanation is a search under one more condition.

export function withCost(instance: Instance, agent: number, cost: Real): Instance {
  const { length } = instance.agents;
  const costs = new ColumnBuilder(length);
  for (let other = 0; other < length; other++) if (other !== agent) costs.copy(other, instance.costs, other);
  costs.set(agent, cost);
  return { ...instance, costs: costs.build() };
}

export const withHires = (instance: Instance, agent: number, count: 0 | 1): Instance => ({
  ...instance,
  hiring: [...(instance.hiring ?? []), { agents: [agent], least: count, most: count, text: '' }],
});

const NEAREST = 5;

export interface Probe {
  /** Absent if no team was found, or none above the floor. */
  best?: Pricing;
  isProved: boolean;
  bound: number;
}

/** With `floor`, only a team above that value is of interest, which ends most searches at their root. */
export function probe(
  instance: Instance,
  clock: Clock,
  starts: Team[],
  floor?: { pricing: Pricing; value: Real },
): Probe {
  const search = new Search({ ...instance, namedTeams: undefined }, clock);
  if (floor) search.mustBeat(floor.pricing, floor.value);
  const standIn = floor && search.best;
  const { kind } = instance.reward;
  const isDirect =
    (kind === 'additive' || kind === 'xos') && followsMarginals(instance) && !search.rules.hasQuotas && !search.wages;
  // Pricing a start would take longer than the search of such a reward does.
  if (!isDirect || clock.expired()) for (const team of starts) search.offer(team);
  // A good first team spares most of a search, and the best is seldom more than a few moves from one that is known.
  for (let team = starts.at(-1); team && !isDirect && followsMarginals(instance) && !clock.expired(); ) {
    const [next] = new Neighbourhood(instance, team).nearest(NEAREST);
    const before = search.best;
    if (next?.value > search.above(search.cutoff, 1e-9)) search.offer(next.team);
    team = search.best === before ? undefined : search.best.team;
  }
  if (!clock.expired()) runSearch(search);
  return {
    best: search.hasTeam && search.best !== standIn ? search.best : undefined,
    isProved: search.isSettled,
    bound: search.bound,
  };
}
