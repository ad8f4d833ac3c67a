import { toNumber } from '../../numbers/real.js';
import { stepsOf } from '../../pricing/critical-values.js';
import { VALUES_PER_PIECE } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import { metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';

/** Along a lone agent's best responses, the last at each share is the best for every objective. A hiring rule could bar it. */
export function* searchCriticalValues(search: Search): Proof {
  const { goal, instance } = search;
  const steps = yield* metered(search, stepsOf(instance), VALUES_PER_PIECE * rewardFunction(instance).effort.exact);
  const scored = steps.map(({ actions, reward, cost, alpha }) => ({
    actions,
    score: goal.score(goal.gain(toNumber(reward), goal.scale * toNumber(cost)), toNumber(alpha)),
  }));
  for (const { actions, score } of scored.sort((a, b) => b.score - a.score))
    if (!search.settles(score)) search.offer(actions);
  return -Infinity;
}
