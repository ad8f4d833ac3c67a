import { Enclosure } from '../formula/enclosure.js';
import type { Clock } from '../model/clock.js';
import { type Instance, MAX_MAGNITUDE, type Team } from '../model/instance.js';
import { columnOf } from '../numbers/column.js';
import type { Formula } from '../rewards/formula.js';
import { Search } from '../search/core/search.js';
import { runSearch } from '../search/schedule.js';

/**
 * A demand set maximizes welfare with the prices as costs, so the search by shape finds it. Each member of one is worth
 * their price and needs a share of at most 1, so a budget of n rules none out. No price may be negative.
 */
export function demandByShape(instance: Instance, f: Formula, prices: ArrayLike<number>, start: Team, clock: Clock) {
  const enclosure = new Enclosure(f.reading.program);
  enclosure.setBox(enclosure.boxOf([], instance.agents.keys()));
  const prohibitive = 2 * Math.min(enclosure.high, MAX_MAGNITUDE) + 1;
  const costs = columnOf(Array.from(prices, (price) => ({ approximate: Math.min(price, prohibitive), error: 0 })));
  const { name, agents, reward } = instance;
  const search = new Search(
    { name, agents, reward, costs, objective: 'welfare', budget: String(agents.length + 1) },
    clock,
  );
  search.offer(start);
  runSearch(search);
  return { team: search.best.team, isExact: search.isSettled };
}
