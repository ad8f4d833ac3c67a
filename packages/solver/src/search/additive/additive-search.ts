import type { AdditiveReward, Team, XosReward } from '../../model/instance.js';
import { bestEqualPay } from '../core/equal-pay.js';
import { limited, type Proof } from '../core/proof.js';
import type { Relaxation } from '../core/relaxation.js';
import type { Search } from '../core/search.js';
import { MAX_HALVED, searchHalves } from './halves.js';
import { ParetoSearch, type Taken } from './pareto.js';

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

/** Those whom the rules put in every team, as one item that is already taken. */
export function forcedUnder({ goal, costs, rules: { forced } }: Search, { agents, values }: Clause): Taken {
  const taken = { agents: forced, gain: 0, share: 0 };
  const own = new Map(forced.map((agent) => [agent, 0]));
  for (let k = 0; own.size > 0 && k < agents.length; k++) if (own.has(agents[k])) own.set(agents[k], values[k]);
  for (const [agent, value] of own) {
    taken.gain += goal.gain(value, costs[agent]);
    taken.share += goal.shareOf(costs[agent], value);
  }
  return taken;
}

/** Fills the relaxation with the clause's agents that could help, but for those `taken`, and returns them. */
export function loadClause(
  { goal, costs }: Search,
  { agents, values }: Clause,
  { gains, shares }: Relaxation,
  taken: Team = [],
): number[] {
  const isTaken = taken.length > 0 ? new Set(taken) : undefined;
  const useful: number[] = [];
  for (let k = 0; k < agents.length; k++) {
    gains[useful.length] = goal.gain(values[k], costs[agents[k]]);
    shares[useful.length] = goal.shareOf(costs[agents[k]], values[k]);
    if (gains[useful.length] > 0 && shares[useful.length] <= goal.room && !isTaken?.has(agents[k]))
      useful.push(agents[k]);
  }
  return useful;
}

/** Finds the best team under one additive reward. Hiring rules may force agents in, unless pay is equal, but may set no quota. */
export function* solveAdditive(search: Search, clause: Clause, relaxation: Relaxation): Proof {
  const taken = forcedUnder(search, clause);
  if (taken.share > search.goal.room) return -Infinity;
  const agents = loadClause(search, clause, relaxation, taken.agents);
  search.meter.spend(8 * agents.length);
  if (!search.goal.equalPay) {
    const open = contenders(search, relaxation, agents, taken);
    const pareto = new ParetoSearch(search, relaxation, open, taken).run();
    if (search.goal.isUtility || taken.agents.length > 0 || open.length > MAX_HALVED) return yield* pareto;
    const bound = yield* limited(search, pareto, QUICK_STEPS);
    search.priceSuggestion(true);
    return search.settles(bound) ? bound : Math.min(bound, searchHalves(search, relaxation, open));
  }
  const { score, items } = bestEqualPay(search.goal, { gain: 0, size: 0, level: 0 }, relaxation, agents.length);
  if (score > search.cutoff) search.offer(items().map((item) => agents[item]));
  return score;
}

/** Drops from the relaxation the agents who are in no team better than the greedy one, which spares sorting them. */
function contenders({ goal, cutoff }: Search, relaxation: Relaxation, agents: number[], taken: Taken): number[] {
  const { gains, shares } = relaxation;
  let { gain, share } = taken;
  relaxation.solve(gain, share, agents.length);
  for (let item = 0; item < agents.length; item++) {
    if (relaxation.profit(item) <= 1e-9 * gains[item]) continue;
    gain += gains[item];
    share += shares[item];
  }
  const slack = relaxation.slack(
    taken.gain,
    taken.share,
    agents.length,
    Math.max(cutoff, goal.score(gain, share) * (1 - 1e-9)),
  );
  let kept = 0;
  return agents.filter((_, item) => {
    if (relaxation.profit(item) < -Math.max(slack, 0)) return false;
    gains[kept] = gains[item];
    shares[kept++] = shares[item];
    return true;
  });
}
