import { Grid, gridSize, VALUES_PER_PIECE } from '../../rewards/grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { CountScorer, hopefulMarginal } from '../core/count-scorer.js';
import { type Listing, metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { tabulation } from './reward-table.js';

const MAX_GRID = 2 ** 24;

/** Lists the vectors of counts, unless there are too many. */
export function teamListing(search: Search, f: RewardFunction): Listing | undefined {
  const types = search.twinsOf(f);
  const teams = gridSize(types);
  if (teams > MAX_GRID) return undefined;
  const { valueSteps, fill } = tabulation(f, teams);
  const scoreSteps = (3 + types.length) * (search.wages ? 2 : 1);

  function* start(): Proof {
    const { meter, goal } = search;
    const scorer = new CountScorer(search, types);
    const grid = Grid.ofTypes(scorer.types);
    const { low, high } = yield* metered(search, fill(grid), VALUES_PER_PIECE * valueSteps);
    const marginals = new Float64Array(types.length);
    const scoreOf = (index: number, counts: number[], least: number) => {
      if (goal.score(goal.gain(high[index], 0), 0) <= least) return -Infinity;
      meter.spend(scoreSteps);
      for (let type = 0; type < counts.length; type++)
        if (counts[type] > 0) marginals[type] = hopefulMarginal(high[index], low[index - grid.strides[type]]);
      return scorer.score(counts, high[index], marginals, low[index]);
    };

    let best = { index: 0, score: search.cutoff };
    for (let index = 0, counts = grid.counts(0); index < teams; index++, grid.advance(counts)) {
      const score = scoreOf(index, counts, best.score);
      if (score > best.score) best = { index, score };
      if (meter.isPauseDue) yield Infinity;
    }
    scorer.offer(grid.counts(best.index));
    // The scores are hopeful, so the best of them may fall short when priced exactly.
    for (let index = 0, counts = grid.counts(0); index < teams; index++, grid.advance(counts)) {
      if (search.settles(best.score)) break;
      if (!search.settles(scoreOf(index, counts, search.cutoff))) scorer.offer(counts);
      if (meter.isPauseDue) yield best.score;
    }
    return -Infinity;
  }
  return { teams, steps: teams * (valueSteps + scoreSteps / 2), start };
}
