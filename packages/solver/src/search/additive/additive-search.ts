import type { AdditiveReward, XosReward } from '../../model/instance.js';
import { bestEqualPay } from '../core/equal-pay.js';
import { limited, type Proof } from '../core/proof.js';
import type { Relaxation } from '../core/relaxation.js';
import type { Search } from '../core/search.js';
import { MAX_HALVED, searchHalves } from './halves.js';
import { ParetoSearch } from './pareto.js';

/** The dynamic program gets this many steps where meeting in the middle is sure to end. */
const QUICK_STEPS = 1.5e6;

/** An additive reward on some of the agents. */
export interface Clause {
  agents: Int32Array;
  values: Float64Array;
}

export function clausesOf(reward: AdditiveReward | XosReward): Clause[] {
  if (reward.kind === 'additive')
    return [
      { agents: new Int32Array(reward.values.floats.length).map((_, agent) => agent), values: reward.values.floats },
    ];
  const { starts, columns, values } = reward.clauses;
  return reward.clauseNames.map((_, k) => ({
    agents: columns.subarray(starts[k], starts[k + 1]),
    values: values.floats.subarray(starts[k], starts[k + 1]),
  }));
}

/** Fills the relaxation with the clause's agents that could help, and returns them. */
export function loadClause(
  { goal, costs }: Search,
  { agents, values }: Clause,
  { gains, shares }: Relaxation,
): number[] {
  const useful: number[] = [];
  for (let k = 0; k < agents.length; k++) {
    gains[useful.length] = goal.gain(values[k], costs[agents[k]]);
    shares[useful.length] = goal.shareOf(costs[agents[k]], values[k]);
    if (gains[useful.length] > 0 && shares[useful.length] <= goal.room) useful.push(agents[k]);
  }
  return useful;
}

/** Finds the best team under one additive reward. */
export function* solveAdditive(search: Search, clause: Clause, relaxation: Relaxation): Proof {
  const agents = loadClause(search, clause, relaxation);
  search.meter.spend(8 * agents.length);
  if (!search.goal.equalPay) {
    const open = contenders(search, relaxation, agents);
    const pareto = new ParetoSearch(search, relaxation, open).run();
    if (search.goal.isUtility || open.length > MAX_HALVED) return yield* pareto;
    const bound = yield* limited(search, pareto, QUICK_STEPS);
    search.priceSuggestion(true);
    return search.settles(bound) ? bound : Math.min(bound, searchHalves(search, relaxation, open));
  }
  const { score, items } = bestEqualPay(search.goal, { gain: 0, size: 0, level: 0 }, relaxation, agents.length);
  if (score > search.cutoff) search.offer(items().map((item) => agents[item]));
  return score;
}

/** Drops from the relaxation the agents who are in no team better than the greedy one, which spares sorting them. */
function contenders({ goal, cutoff }: Search, relaxation: Relaxation, agents: number[]): number[] {
  const { gains, shares } = relaxation;
  relaxation.solve(0, 0, agents.length);
  let [gain, share] = [0, 0];
  for (let item = 0; item < agents.length; item++) {
    if (relaxation.profit(item) <= 1e-9 * gains[item]) continue;
    gain += gains[item];
    share += shares[item];
  }
  const slack = relaxation.slack(0, 0, agents.length, Math.max(cutoff, goal.score(gain, share) * (1 - 1e-9)));
  let kept = 0;
  return agents.filter((_, item) => {
    if (relaxation.profit(item) < -Math.max(slack, 0)) return false;
    gains[kept] = gains[item];
    shares[kept++] = shares[item];
    return true;
  });
}
