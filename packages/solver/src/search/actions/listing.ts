import type { Owners, Team } from '../../model/instance.js';
import { byOwner, MAX_ACTIONS } from '../../model/owners.js';
import { ActionTable } from '../../pricing/action-table.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import type { Search } from '../core/search.js';

/** Scores every set of actions in floating point, and prices the best exactly. One that falls short is passed over next time. */
export function listActionSets(search: Search, f: RewardFunction): number | undefined {
  const { goal, instance, rules, clock } = search;
  const actions = search.typesOf(f).flat();
  if (actions.length > MAX_ACTIONS) return undefined;
  const table = ActionTable.of(instance, actions, clock);
  if (!table) return Infinity;
  const { rewards, costs } = table;
  const maskOf = (some: Team) => table.maskOf(some);
  const groups = byOwner(instance.owners as Owners, actions).map(([, own]) => maskOf(own));
  const ruleMasks = rules.list.map((_, row) =>
    maskOf(actions.filter((action) => rules.counted[action * rules.list.length + row])),
  );

  /** With `isQuick`, only dropping one action is tried, which bounds the score from above. */
  const scoreOf = (mask: number, least: number, isQuick: boolean) => {
    const gain = goal.gain(table.hopefulReward(mask), costs[mask]);
    let [total, level, ceiling, size] = [0, 0, Infinity, 0];
    for (const own of groups) {
      if ((mask & own) === 0) continue;
      if (!table.measure(mask, own, isQuick)) return -Infinity;
      total += table.least;
      level = Math.max(level, table.least);
      ceiling = Math.min(ceiling, table.most);
      if (!(goal.score(gain, goal.totalShare(total, level, ++size)) > least)) return -Infinity;
    }
    return goal.equalPay && level > ceiling ? -Infinity : goal.score(gain, goal.totalShare(total, level, size));
  };
  const meetsRules = (mask: number) =>
    rules.list.every(
      ({ least, most }, row) => least <= sizeOf(mask & ruleMasks[row]) && sizeOf(mask & ruleMasks[row]) <= most,
    );

  for (const tried = new Set<number>(); ; ) {
    let best = { mask: -1, score: search.cutoff };
    for (let mask = 0; mask < rewards.length; mask++) {
      if (mask % 1024 === 1023 && clock.expired()) {
        if (best.mask >= 0) search.offer(table.teamOf(best.mask));
        return rewards.reduce((a, b) => Math.max(a, b)) * (1 + 1e-12);
      }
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

function sizeOf(mask: number): number {
  let size = 0;
  for (let rest = mask; rest > 0; rest &= rest - 1) size++;
  return size;
}
