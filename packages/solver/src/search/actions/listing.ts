import type { Owners, Team } from '../../model/instance.js';
import { byOwner, MAX_ACTIONS } from '../../model/owners.js';
import { ActionTable } from '../../pricing/action-table.js';
import { VALUES_PER_PIECE } from '../../rewards/grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { type Listing, metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';

const SCORE_STEPS = 15;

/** Undefined where the actions are too many. */
export function actionListing(search: Search, f: RewardFunction): Listing | undefined {
  const actions = search.typesOf(f).flat();
  if (actions.length > MAX_ACTIONS) return undefined;
  const valueSteps = f.effort[f.evaluator ? 'exact' : 'float'];
  const teams = 2 ** actions.length;
  return { teams, steps: teams * (valueSteps + SCORE_STEPS), start: () => listActionSets(search, actions, valueSteps) };
}

/** Scores every set of actions in floating point, and prices the best exactly. One that falls short is passed over next time. */
function* listActionSets(search: Search, actions: Team, valueSteps: number): Proof {
  const { goal, instance, rules, meter } = search;
  const table = yield* metered(search, ActionTable.of(instance, actions), VALUES_PER_PIECE * valueSteps);
  const { rewards, costs } = table;
  const highest = table.hopefulReward(rewards.indexOf(rewards.reduce((a, b) => Math.max(a, b))));
  const maskOf = (some: Team) => table.maskOf(some);
  const groups = byOwner(instance.owners as Owners, actions).map(([, own]) => maskOf(own));

  /** With `isQuick`, only dropping one action is tried, which bounds the score from above. */
  const scoreOf = (mask: number, least: number, isQuick: boolean) => {
    const gain = goal.gain(table.hopefulReward(mask), goal.scale * costs[mask]);
    let [total, level, ceiling, size] = [0, 0, Infinity, 0];
    for (const own of groups) {
      if ((mask & own) === 0) continue;
      if (!table.measure(mask, own, isQuick)) return -Infinity;
      const paid = goal.paid(goal.scale * table.least);
      const most = (table.most / goal.scale) * (1 + 1e-14);
      if (paid > most) return -Infinity;
      total += paid;
      level = Math.max(level, paid);
      ceiling = Math.min(ceiling, most);
      if (!(goal.score(gain, goal.totalShare(total, level, ++size)) > least)) return -Infinity;
    }
    return goal.equalPay && level > ceiling ? -Infinity : goal.score(gain, goal.totalShare(total, level, size));
  };
  const meetsRules = (mask: number) => rules.list.length === 0 || rules.admits(rules.tally(table.teamOf(mask)));

  for (const tried = new Set<number>(); ; ) {
    let best = { mask: -1, score: search.cutoff };
    for (let mask = 0; mask < rewards.length; mask++) {
      meter.spend(SCORE_STEPS);
      if (meter.isPauseDue) yield highest;
      if (!(scoreOf(mask, best.score, true) > best.score) || !meetsRules(mask) || tried.has(mask)) continue;
      const score = scoreOf(mask, best.score, false);
      if (score > best.score) best = { mask, score };
    }
    if (best.mask < 0) return -Infinity;
    search.offer(table.teamOf(best.mask));
    if (search.settles(best.score)) return best.score;
    tried.add(best.mask);
  }
}
