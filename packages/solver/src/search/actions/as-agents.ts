import type { Owners } from '../../model/instance.js';
import { actionsOf, takesOne } from '../../model/owners.js';
import { Goal } from '../../pricing/goal.js';
import type { Search } from '../core/search.js';

/**
 * The same search, as provers for plain agents may see it. An agent can drop any one action, so they need at least the
 * largest of their actions' shares, and so at least the mean over the k that they can take at once. That is the plain model with each cost divided
 * by k. Teams are still priced as they really are.
 */
export function asPlainAgents(search: Search): Search {
  const owners = search.instance.owners as Owners;
  const counts = actionsOf(owners).map(({ length }, owner) => (takesOne(owners, owner) ? 1 : length));
  // Equal pay multiplies one share by the size of the team, so it needs the same k for all.
  const most = counts.reduce((a, b) => Math.max(a, b));
  const costs = search.costs.map((cost, action) => cost / (search.goal.equalPay ? most : counts[owners.of[action]]));
  const view: Pick<Search, 'costs' | 'goal' | 'offer' | 'splitAt'> = {
    costs,
    // Steps and limits of pay apply to an agent's one share, and not to each action's part of it.
    goal: new Goal({ ...search.instance, pay: { margin: search.instance.pay?.margin } }),
    offer: (team) => search.offer(team),
    splitAt: (bounds) => search.splitAt(bounds),
  };
  return Object.setPrototypeOf(view, search);
}
