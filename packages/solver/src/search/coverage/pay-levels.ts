import TinyQueue from 'tinyqueue';
import { tighter } from '../../pricing/goal.js';
import { type Bounder, branchAndBound } from '../core/branch-and-bound.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { Subtree, type Twins } from '../core/subtree.js';

/** A range of levels is split until its ends are this close. */
const NARROW = 1.04;

/**
 * Under equal pay, a narrow range for the common share turns each member's share into a fixed price, and bars everyone who
 * would need more. So the ranges are searched one by one, the most promising first.
 */
export function* searchPayLevels(search: Search, newBounder: () => Bounder, twins: Twins, lowest: number): Proof {
  const everyone = () => new Subtree(Array.from(search.costs.keys()), search.costs.length);
  const rangeOf = (least: number, most: number, inherited: number, number = 0) => {
    const bound = withinLevels(search, { least, most }, () => newBounder().bound(everyone()));
    return { least, most, number, bound: tighter(inherited, bound) };
  };
  // Only a team of free agents needs less than anyone does alone.
  const open = new TinyQueue(
    [rangeOf(0, lowest, Infinity), rangeOf(lowest, Math.max(lowest, search.goal.room), Infinity)],
    (a, b) => b.bound - a.bound,
  );
  let isSplit = false;
  for (let range = open.pop(); range && range.bound > search.cutoff; range = open.pop()) {
    const { least, most, number, bound } = range;
    if (search.meter.isPauseDue) yield bound;
    if (search.maySplit) {
      search.splitAt([range, ...open.data].map((each) => each.bound));
      isSplit = true;
    }
    if (least > 0 && most > NARROW * least) {
      const middle = Math.sqrt(least * most);
      open.push(rangeOf(least, middle, bound, 2 * number));
      open.push(rangeOf(middle, most, bound, 2 * number + 1));
      continue;
    }
    // The ranges are the same in every part of a split search, so they are dealt out by number.
    if (isSplit && search.part && number % search.part.count !== search.part.index) continue;
    const proof = branchAndBound(search, newBounder(), everyone(), twins);
    while (!withinLevels(search, range, () => proof.next()).done) yield bound;
  }
  return -Infinity;
}

/** No other prover may see the range while this one is paused. */
function withinLevels<T>(search: Search, levels: Search['levels'], work: () => T): T {
  const all = search.levels;
  search.levels = levels;
  const result = work();
  search.levels = all;
  return result;
}
