import type { Owners } from '../../model/instance.js';
import { actionsOf, takesOne } from '../../model/owners.js';
import { ColumnBuilder, realAt } from '../../numbers/column.js';
import { divide } from '../../numbers/real.js';
import type { Search } from '../core/search.js';
import { View } from '../core/view.js';

/**
 * The same search, as provers for plain agents may see it. An agent can drop any one action, so they need at least the
 * largest of their actions' shares, and so at least the mean over the k that they can take at once. That is the plain model with
 * each cost divided by k.
 */
export function asPlainAgents(search: Search): View {
  const { instance, goal } = search;
  const owners = instance.owners as Owners;
  const counts = actionsOf(owners).map(({ length }, owner) => (takesOne(owners, owner) ? 1 : length));
  // Equal pay multiplies one share by the size of the team, so it needs the same k for all.
  const most = counts.reduce((a, b) => Math.max(a, b));
  const costs = new ColumnBuilder(instance.agents.length);
  for (const [action, owner] of owners.of.entries())
    costs.set(action, divide(realAt(instance.costs, action), goal.equalPay ? most : counts[owner]));
  // Steps and limits of pay apply to an agent's one share, and not to each action's part of it.
  return new View(search, { costs: costs.build(), pay: { margin: instance.pay?.margin } });
}
