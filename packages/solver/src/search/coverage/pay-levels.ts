import { type Bounder, branchAndBound } from '../core/branch-and-bound.js';
import { searchCases } from '../core/cases.js';
import { meanwhile, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { Subtree, type Twins } from '../core/subtree.js';
import { View } from '../core/view.js';

/** A range of levels is split until its ends are this close. */
const NARROW = 1.04;

/**
 * Under equal pay, a narrow range for the common share turns each member's share into a fixed price, and bars everyone who
 * would need more. So the ranges are searched one by one, the most promising first.
 */
export function searchPayLevels(
  search: Search,
  newBounder: (view: Search) => Bounder,
  twins: Twins,
  lowest: number,
): Proof {
  const isWide = ({ least, most }: Search['levels']) => least > 0 && most > NARROW * least;
  return searchCases(search, {
    // Only a team of free agents needs less than anyone does alone.
    roots: [
      { least: 0, most: lowest },
      { least: lowest, most: Math.max(lowest, search.goal.room) },
    ],
    splits: true,
    halves(levels) {
      const middle = Math.sqrt(levels.least * levels.most);
      return isWide(levels)
        ? [
            { ...levels, most: middle },
            { ...levels, least: middle },
          ]
        : undefined;
    },
    *prove(levels) {
      const view = Object.assign(new View(search), { levels });
      const everyone = () => new Subtree(Array.from(search.costs.keys()), search.costs.length);
      const bound = newBounder(view).bound(everyone());
      if (isWide(levels)) return bound;
      yield bound;
      // Its bound stays the highest until it ends, so only one bounder is in memory at a time.
      return yield* meanwhile(branchAndBound(view, newBounder(view), everyone(), twins), bound);
    },
  });
}
