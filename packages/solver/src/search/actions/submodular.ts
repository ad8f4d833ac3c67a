import { implies } from '../../model/classes.js';
import type { Owners, Team } from '../../model/instance.js';
import { type Plans, plansOf } from '../../model/plans.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type ActionOption, searchOptions } from './option-search.js';
import { canBranch } from './subsets.js';

/** A level is held against this many of the next cheaper ones. */
const RIVAL_LEVELS = 2;

/**
 * As others join, an agent's actions add no more than they do now. So the share that keeps the agent from dropping one of
 * them, or all, is a floor on what they need in the end.
 */
export function searchSubmodularActions(search: Search, f: RewardFunction): Proof | undefined {
  const owners = search.instance.owners as Owners;
  const agents = owners.names.map((_, owner) => plansOf(owners, owner));
  if (!canBranch(agents)) return undefined;
  const { costs } = search;
  const cheaper = implies(f.form(), 'monotone') ? cheaperLevels(agents, costs) : new Map<number, Team>();
  const cursor = f.cursor();
  const push = (option: Pick<ActionOption, 'actions'>) => {
    for (const action of option.actions) cursor.add(action);
  };
  const pop = (option: Pick<ActionOption, 'actions'>) => {
    for (const action of option.actions) cursor.remove(action);
  };
  /** A step down from a level loses no more than the level would add beside the lower one, and that too only falls. */
  const shareAgainst = (level: number, lower: number) => {
    cursor.add(lower);
    const lost = cursor.loss(level) + BOUND_ERROR * cursor.value();
    cursor.remove(lower);
    // The reward may have no value with both.
    return lost > 0 ? (costs[level] - costs[lower] * (1 + BOUND_ERROR)) / lost : 0;
  };
  /** Of actions that the cursor holds. It lets go of them. */
  const measure = (option: ActionOption): ActionOption => {
    const noise = BOUND_ERROR * cursor.value();
    let [share, reward, cost] = [0, option.actions.length > 0 ? noise : 0, 0];
    for (const action of option.actions) share = Math.max(share, shareOf(costs[action], cursor.loss(action) + noise));
    for (const lower of cheaper.get(option.actions[0]) ?? [])
      share = Math.max(share, shareAgainst(option.actions[0], lower));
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
    steps: (cheaper.size > 0 ? 4 + 3 * RIVAL_LEVELS : 4) * f.effort[f.evaluator ? 'exact' : 'float'],
    reward: () => cursor.value() * (1 + BOUND_ERROR),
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
    agents.map((plans) => plans.all().map((actions) => ({ actions, reward: 0, share: 0 }))),
  );
}

function cheaperLevels(agents: Plans[], costs: Float64Array): Map<number, Team> {
  const cheaper = new Map<number, Team>();
  for (const { actions } of agents.filter(({ takesOne }) => takesOne)) {
    const order = actions.toSorted((a, b) => costs[a] - costs[b]);
    for (const [k, level] of order.entries()) cheaper.set(level, order.slice(Math.max(0, k - RIVAL_LEVELS), k));
  }
  return cheaper;
}
