import type { Scenarios } from '../../model/instance.js';
import { chancesOf, knowing } from '../../model/scenarios.js';
import { toNumber } from '../../numbers/real.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import { Grid, VALUES_PER_PIECE } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import { hopefulMarginal } from '../core/count-scorer.js';
import { type Listing, metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type RewardTable, tabulation } from '../listing/reward-table.js';

/** Of teams times scenarios. Each takes 16 bytes. */
const MAX_VALUES = 2 ** 24;

/** Tries every team in every scenario. */
export function scenarioListing(search: Search, scenarios: Scenarios): Listing | undefined {
  const { instance, meter, goal, wages, rules } = search;
  const { list, isWorst } = scenarios;
  const agents = [...instance.agents.keys()];
  const teams = 2 ** agents.length;
  if (teams * list.length > MAX_VALUES) return undefined;
  const tabulations = list.map((each) => tabulation(rewardFunction(knowing(instance, each)), teams));
  const chances = chancesOf(scenarios).map(toNumber);
  const teamAt = (index: number) => agents.filter((agent) => index & (1 << agent));

  function scoreOf(tables: RewardTable[], index: number, least: number): number {
    let [most, fewest, worst] = [0, 0, Infinity];
    for (const [k, { high, low }] of tables.entries()) {
      most += chances[k] * high[index];
      fewest += chances[k] * low[index];
      worst = Math.min(worst, high[index]);
    }
    [most, fewest] = [most * (1 + BOUND_ERROR), fewest * (1 - BOUND_ERROR)];
    meter.spend(list.length);
    if (most <= least) return -Infinity;
    const team = teamAt(index);
    meter.spend(10 + team.length * list.length);
    if (rules.list.length > 0 && !rules.admits(rules.tally(team))) return -Infinity;
    const costs = team.map((agent) => instance.costs.floats[agent]);
    const needs = team.map((agent) =>
      tables.reduce((need, { high, low }, k) => {
        const marginal = hopefulMarginal(high[index], low[index - (1 << agent)]);
        return Math.max(need, shareOf(list[k].costs.floats[agent], marginal));
      }, 0),
    );
    // The worst case is no better than the expected one, which alone sees the costs and fixed pay.
    if (wages) {
      const wanted = needs.map((need, k) => wages.scaled(team[k], need));
      return wages.score(team, wanted, costs, most, fewest);
    }
    const shares = needs.map((need) => goal.paid(goal.scale * need));
    const total = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);
    const share = goal.totalShare(total(shares), Math.max(0, ...shares), team.length);
    if (!isWorst) return goal.score(goal.gain(most, goal.scale * total(costs)), share);
    const gainIn = (k: number) =>
      goal.gain(tables[k].high[index], goal.scale * total(team.map((agent) => list[k].costs.floats[agent])));
    return goal.score(goal.isWelfare ? Math.min(...list.map((_, k) => gainIn(k))) : worst, share);
  }

  function* start(): Proof {
    const grid = Grid.ofTypes(agents.map((agent) => [agent]));
    const tables: RewardTable[] = [];
    for (const { fill, valueSteps } of tabulations)
      tables.push(yield* metered(search, fill(grid), VALUES_PER_PIECE * valueSteps));
    const scores = new Float64Array(teams);
    for (let index = 0; index < teams; index++) {
      scores[index] = scoreOf(tables, index, search.cutoff);
      if (meter.isPauseDue) yield Infinity;
    }
    // The scores are hopeful, so the teams are priced from the best down until none can win.
    const open = [...scores.keys()].filter((index) => !search.settles(scores[index]));
    for (const index of open.sort((a, b) => scores[b] - scores[a] || 0)) {
      if (search.settles(scores[index])) break;
      search.offer(teamAt(index));
      yield scores[index];
    }
    return -Infinity;
  }
  const valueSteps = tabulations.reduce((total, each) => total + each.valueSteps, 0);
  return { teams, steps: teams * (valueSteps + (agents.length * list.length) / 2), start };
}
