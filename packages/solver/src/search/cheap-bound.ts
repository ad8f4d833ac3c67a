import { Enclosure } from '../formula/enclosure.js';
import { implies } from '../model/classes.js';
import { MAX_MAGNITUDE } from '../model/instance.js';
import { errorOf, toNumber } from '../numbers/real.js';
import { BOUND_ERROR, EXPRESSION_ERROR } from '../numbers/rounding.js';
import { tighter } from '../pricing/goal.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import type { Search } from './core/search.js';

/** No objective is above the reward, which needs no search to bound. */
export const cheapBound = (search: Search): number =>
  [rewardOfEverybody, rewardRange, largestInTable].reduce((least, bound) => tighter(least, bound(search)), Infinity);

function rewardOfEverybody({ instance }: Search): number {
  const f = rewardFunction(instance);
  if (!implies(f.form(), 'monotone')) return Infinity;
  if (!(f instanceof Formula)) {
    const cursor = f.cursor();
    for (const agent of instance.agents.keys()) cursor.add(agent);
    return cursor.value() * (1 + BOUND_ERROR);
  }
  const value = f.reading.rules.valueAt(f.reading.shape, true);
  return value === undefined ? Infinity : toNumber(value) + 2 * errorOf(value);
}

function rewardRange({ instance }: Search): number {
  const f = rewardFunction(instance);
  if (!(f instanceof Formula)) return Infinity;
  const enclosure = new Enclosure(f.reading.program);
  enclosure.setBox(enclosure.boxOf([], instance.agents.keys()));
  return enclosure.high < MAX_MAGNITUDE ? enclosure.high : Infinity;
}

function largestInTable({ instance: { reward } }: Search): number {
  return reward.kind === 'table'
    ? reward.values.floats.reduce((a, b) => Math.max(a, b)) * (1 + EXPRESSION_ERROR)
    : Infinity;
}
