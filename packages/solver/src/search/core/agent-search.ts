import type { Team } from '../../model/instance.js';
import { bestFirst } from './best-first.js';
import { type Bounder, branchAndBound } from './branch-and-bound.js';
import type { Search } from './search.js';
import { Subtree, Twins } from './subtree.js';

/** Branch and bound on agents, from the team of nobody, with the highest bound first. */
export function searchAgents(search: Search, bounder: Bounder, types: Team[]): number {
  return bestFirst(search, bounder, new Subtree(types.flat(), search.costs.length), new Twins(search.instance, types));
}

/** Where a bound is cheap, depth first finds good teams and ends sooner. If it does not end, the rest of the time narrows the gap. */
export function diveThenNarrow(
  search: Search,
  newBounder: () => Bounder,
  types: Team[],
  newNarrower = newBounder,
): number {
  const { clock } = search;
  const reserve = Math.min(clock.remaining, 60) / 8;
  const bound = branchAndBound(
    search,
    newBounder(),
    new Subtree(types.flat(), search.costs.length),
    new Twins(search.instance, types),
    (proved) => search.prove(proved),
    clock.until(() => clock.remaining < reserve),
  );
  return search.settles(bound) || clock.expired() ? bound : Math.min(bound, searchAgents(search, newNarrower(), types));
}
