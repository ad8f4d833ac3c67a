import type { Team } from '../../model/instance.js';
import { bestFirst } from './best-first.js';
import type { Bounder } from './branch-and-bound.js';
import type { Search } from './search.js';
import { Subtree, Twins } from './subtree.js';

/** Branch and bound on agents, from the team of nobody, with the highest bound first. */
export function searchAgents(search: Search, bounder: Bounder, types: Team[]): number {
  return bestFirst(search, bounder, new Subtree(types.flat(), search.costs.length), new Twins(search.instance, types));
}
