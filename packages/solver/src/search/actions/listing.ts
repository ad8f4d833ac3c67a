import type { Owners } from '../../model/instance.js';
import { plansAmong } from '../../model/plans.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { ActionTable, MAX_TABLE_SIZE } from '../../pricing/action-table.js';
import type { Wages } from '../../pricing/wages.js';
import { VALUES_PER_PIECE } from '../../rewards/grid.js';
import { PlanGrid } from '../../rewards/plan-grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { type Listing, metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';

const SCORE_STEPS = 15;

/** Undefined where the sets of actions are too many. */
export function actionListing(search: Search, f: RewardFunction): Listing | undefined {
  const grid = new PlanGrid(plansAmong(search.instance.owners as Owners, search.twinsOf(f).flat()));
  if (grid.size > MAX_TABLE_SIZE) return undefined;
  const valueSteps = f.effort[f.evaluator ? 'exact' : 'float'];
  const teams = grid.size;
  return { teams, steps: teams * (valueSteps + SCORE_STEPS), start: () => listActionSets(search, grid, valueSteps) };
}

/** Scores every set of actions in floating point, and prices the best exactly. One that falls short is passed over next time. */
function* listActionSets(search: Search, grid: PlanGrid, valueSteps: number): Proof {
  const { goal, instance, rules, meter } = search;
  const table = yield* metered(search, ActionTable.of(instance, grid), VALUES_PER_PIECE * valueSteps);
  const plans = grid.plansAt(0);

  const scoreWith = (wages: Wages, index: number, least: number, isQuick: boolean) => {
    const reward = table.hopefulReward(index);
    if (reward <= least) return -Infinity;
    const [payees, wanted, costs]: number[][] = [[], [], []];
    for (const [agent, plan] of plans.entries()) {
      if (plan === 0) continue;
      if (!table.measure(index, agent, plan, isQuick)) return -Infinity;
      const payee = (instance.owners as Owners).of[grid.agents[agent].actions[0]];
      const need = wages.scaled(payee, table.least);
      if (wages.scaled(payee, wages.paid(payee, need)) > table.most * (1 + EXPRESSION_ERROR)) return -Infinity;
      payees.push(payee);
      wanted.push(need);
      costs.push(grid.agents[agent].totalOf(plan, (action) => instance.costs.floats[action]));
    }
    meter.spend(4 * payees.length);
    return wages.score(payees, wanted, costs, reward, table.leastReward(index));
  };

  /** With `isQuick`, only a few deviations are tried, which bounds the score from above. */
  const scoreOf = (index: number, least: number, isQuick: boolean) => {
    const gain = goal.gain(table.hopefulReward(index), goal.isWelfare ? goal.scale * table.costOf(plans) : 0);
    if (search.wages) return scoreWith(search.wages, index, least, isQuick);
    let [total, level, ceiling, size] = [0, 0, Infinity, 0];
    for (let agent = 0; agent < plans.length; agent++) {
      if (plans[agent] === 0) continue;
      if (!table.measure(index, agent, plans[agent], isQuick)) return -Infinity;
      const paid = goal.paid(goal.scale * table.least);
      const most = (table.most / goal.scale) * (1 + EXPRESSION_ERROR);
      if (paid > most) return -Infinity;
      total += paid;
      level = Math.max(level, paid);
      ceiling = Math.min(ceiling, most);
      if (!(goal.score(gain, goal.totalShare(total, level, ++size)) > least)) return -Infinity;
    }
    return goal.equalPay && level > ceiling ? -Infinity : goal.score(gain, goal.totalShare(total, level, size));
  };
  const meetsRules = () =>
    rules.list.every(({ least, most }, row) => {
      let held = 0;
      for (let agent = 0; agent < plans.length; agent++)
        held += grid.agents[agent].totalOf(plans[agent], (action) => rules.weightOf(action, row));
      return least <= held && held <= most;
    });

  for (const tried = new Set<number>(); ; ) {
    let best = { index: -1, score: search.cutoff };
    for (let index = 0; index < grid.size; index++, grid.advance(plans)) {
      meter.spend(SCORE_STEPS);
      if (meter.isPauseDue) yield table.hopefulReward();
      if (!(scoreOf(index, best.score, true) > best.score) || !meetsRules() || tried.has(index)) continue;
      const score = scoreOf(index, best.score, false);
      if (score > best.score) best = { index, score };
    }
    if (best.index < 0) return -Infinity;
    search.offer(grid.teamAt(best.index));
    if (search.settles(best.score)) return best.score;
    tried.add(best.index);
  }
}
