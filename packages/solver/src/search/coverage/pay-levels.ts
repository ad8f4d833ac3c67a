import TinyQueue from 'tinyqueue';
import { type Bounder, branchAndBound } from '../core/branch-and-bound.js';
import type { Search } from '../core/search.js';
import { Subtree, type Twins } from '../core/subtree.js';

/** A range of levels is split until its ends are this close. */
const NARROW = 1.04;

/**
 * Under equal pay, a narrow range for the common share turns each member's share into a fixed price, and bars everyone who
 * would need more. So the ranges are searched one by one, the most promising first.
 */
export function searchPayLevels(search: Search, newBounder: () => Bounder, twins: Twins, lowest: number): number {
  const everyone = () => new Subtree(Array.from(search.costs.keys()), search.costs.length);
  const rangeOf = (least: number, most: number, inherited: number, number = 0) => {
    search.levels = { least, most };
    return { least, most, number, bound: Math.min(inherited, newBounder().bound(everyone())) };
  };
  // Only a team of free agents needs less than anyone does alone.
  const open = new TinyQueue(
    [rangeOf(0, lowest, Infinity), rangeOf(lowest, Math.max(lowest, search.goal.room), Infinity)],
    (a, b) => b.bound - a.bound,
  );
  const { part } = search;
  const whole = open.peek()?.bound ?? -Infinity;
  if (part && search.hasTeam && whole > search.cutoff) search.split = { bound: whole, fingerprint: lowest };
  let highest = -Infinity;
  for (let range = open.pop(); range && range.bound > search.cutoff; range = open.pop()) {
    const { least, most, number, bound } = range;
    search.prove(bound);
    if (!search.clock.expired() && least > 0 && most > NARROW * least) {
      const middle = Math.sqrt(least * most);
      open.push(rangeOf(least, middle, bound, 2 * number));
      open.push(rangeOf(middle, most, bound, 2 * number + 1));
      continue;
    }
    // The ranges are the same in every part of a split search, so they are dealt out by number.
    if (part && search.split && number % part.count !== part.index) continue;
    search.levels = { least, most };
    if (
      search.clock.expired() ||
      branchAndBound(search, newBounder(), everyone(), twins, () => search.prove(bound)) > search.cutoff
    ) {
      highest = bound;
      break;
    }
  }
  search.levels = { least: 0, most: Infinity };
  return highest;
}
