import { implies } from '../../model/classes.js';
import { Grid, gridSize } from '../../rewards/grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { searchAgents } from '../core/agent-search.js';
import { CountScorer, hopefulMarginal } from '../core/count-scorer.js';
import type { Search } from '../core/search.js';
import { SubmodularBounder } from '../core/submodular-bounder.js';
import { CursorStack } from './cursor-stack.js';
import { climb } from './local-search.js';

/** Up to here enumeration is sure to be quick. */
export const SMALL_GRID = 2 ** 14;
export const MAX_GRID = 2 ** 24;
export const WARM_START_STEPS = 5000;

/** For a table or an oracle. With too many teams to list and no promise, local search finds one and nothing bounds it. */
export function searchBlackBox(search: Search, f: RewardFunction): number {
  const size = gridSize(search.typesOf(f));
  const isSubmodular = implies(f.form(), 'submodular');
  const roam = () => {
    climb(
      search,
      f,
      size > MAX_GRID && !isSubmodular ? search.clock.portion(0.8) : search.clock.steps(WARM_START_STEPS),
    );
    return Infinity;
  };
  const branch = () =>
    searchAgents(search, new SubmodularBounder(search, new CursorStack(f.cursor())), search.typesOf(f));
  return search.tryInTurn([
    ['local-search', () => (size > SMALL_GRID ? roam() : undefined)],
    ['submodular', () => (size > SMALL_GRID && isSubmodular ? branch() : undefined)],
    ['enumeration', () => enumerate(search, f)],
  ]);
}

/** Lists the vectors of counts, unless there are too many. */
export function enumerate(search: Search, f: RewardFunction): number | undefined {
  const types = search.typesOf(f);
  const size = gridSize(types);
  if (size > MAX_GRID) return undefined;
  const scorer = new CountScorer(search, types);
  const grid = Grid.ofTypes(scorer.types);
  const rewards = grid.tabulate(f, search.clock)?.floats;
  if (!rewards) return Infinity;

  const scores = new Float64Array(size);
  const marginals = new Float64Array(types.length);
  let best = 0;
  for (let index = 0, counts = grid.counts(0); index < size; index++, grid.advance(counts)) {
    if (index % 4096 === 4095 && search.clock.expired()) return Infinity;
    for (let type = 0; type < counts.length; type++) {
      if (counts[type] > 0) marginals[type] = hopefulMarginal(rewards[index], rewards[index - grid.strides[type]]);
    }
    scores[index] = scorer.score(counts, rewards[index], marginals);
    if (scores[index] > scores[best]) best = index;
  }
  // The scores are hopeful, so the best of them may fall short when priced exactly.
  scorer.offer(grid.counts(best));
  for (let index = 0; index < size; index++) {
    if (search.settles(scores[index])) continue;
    if (search.clock.expired()) return scores[best];
    scorer.offer(grid.counts(index));
  }
  return -Infinity;
}
