import type { Owners } from '../../model/instance.js';
import { actionsOf } from '../../model/owners.js';
import { shareOf } from '../../pricing/goal.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type ActionOption, searchOptions } from './option-search.js';
import { canBranch, subsetsOf } from './subsets.js';

/** Covers the rounding of a cursor's values. */
const NOISE = 1e-12;

/**
 * As others join, an agent's actions add no more than they do now. So the share that keeps the agent from dropping one of
 * them, or all, is a floor on what they need in the end.
 */
export function searchSubmodularActions(search: Search, f: RewardFunction): Proof | undefined {
  const actions = actionsOf(search.instance.owners as Owners);
  if (!canBranch(actions)) return undefined;
  const { costs } = search;
  const cursor = f.cursor();
  const push = (option: Pick<ActionOption, 'actions'>) => {
    for (const action of option.actions) cursor.add(action);
  };
  const pop = (option: Pick<ActionOption, 'actions'>) => {
    for (const action of option.actions) cursor.remove(action);
  };
  /** Of actions that the cursor holds. It lets go of them. */
  const measure = (option: ActionOption): ActionOption => {
    const noise = NOISE * cursor.value();
    let [share, reward, cost] = [0, option.actions.length > 0 ? noise : 0, 0];
    for (const action of option.actions) share = Math.max(share, shareOf(costs[action], cursor.loss(action) + noise));
    for (const action of option.actions) {
      reward += cursor.loss(action);
      cost += costs[action];
      cursor.remove(action);
    }
    return {
      actions: option.actions,
      reward,
      share: option.actions.length > 0 ? search.goal.paid(Math.max(share, shareOf(cost, reward))) : 0,
    };
  };
  const bounds = {
    push,
    pop,
    steps: 4 * f.effort[f.evaluator ? 'exact' : 'float'],
    reward: () => cursor.value() * (1 + NOISE),
    shareOf(option: ActionOption) {
      const { share } = measure(option);
      push(option);
      return share;
    },
    revise: (options: ActionOption[]) =>
      options.map((option) => {
        push(option);
        return measure(option);
      }),
  };
  return searchOptions(
    search,
    bounds,
    actions.map((own) => subsetsOf(own).map((subset) => ({ actions: subset, reward: 0, share: 0 }))),
  );
}
