import type { Formula } from '../../rewards/formula.js';
import { gridSize } from '../../rewards/grid.js';
import { MAX_GRID, SMALL_GRID, searchBlackBox, WARM_START_STEPS } from '../black-box/black-box-search.js';
import { climb } from '../black-box/local-search.js';
import type { Search } from '../core/search.js';
import { searchBoxes } from './box-search.js';

/** Few types of many agents each are searched by boxes of counts, and all else by values alone. */
export function searchFormula(search: Search, f: Formula): number {
  const size = gridSize(f.types());
  const hasFewTypes = f.types().length <= (size > MAX_GRID ? 12 : 3);
  if (size <= SMALL_GRID || !hasFewTypes) return searchBlackBox(search, f);
  climb(search, f, search.clock.steps(WARM_START_STEPS));
  const bound = searchBoxes(search, f, size > MAX_GRID ? search.clock : search.clock.steps(size / 100));
  return search.settles(bound) || size > MAX_GRID ? bound : Math.min(bound, searchBlackBox(search, f));
}
