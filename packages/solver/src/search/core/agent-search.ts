import type { Team } from '../../model/instance.js';
import { bestFirst, Frontier } from './best-first.js';
import { type Bounder, branchAndBound } from './branch-and-bound.js';
import type { Search } from './search.js';
import { Subtree, Twins } from './subtree.js';

/** The first dive finds a good team for all threads to start from, and ends an easy search. */
const FIRST_STEPS = 1000;
/** For each thread. */
const SUBTREES = 1000;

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
  const [everyone, twins] = [() => new Subtree(types.flat(), search.costs.length), new Twins(search.instance, types)];
  const reserve = Math.min(clock.remaining, 60) / 8;
  const prove = (proved: number) => search.prove(proved);
  const first = branchAndBound(search, newBounder(), everyone(), twins, prove, clock.steps(FIRST_STEPS));
  if (search.settles(first) || clock.expired()) return first;
  const frontier = new Frontier(search, newBounder(), everyone(), twins);
  frontier.narrow({ most: SUBTREES * (search.part?.count ?? 1) });
  if (!clock.expired()) frontier.shareOut();
  frontier.dive(clock.until(() => clock.remaining < reserve));
  if (!search.settles(frontier.bound)) frontier.use(newNarrower());
  frontier.narrow();
  return Math.min(first, frontier.bound);
}
