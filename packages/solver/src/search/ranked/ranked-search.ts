import { sign } from '../../numbers/real.js';
import type { Formula } from '../../rewards/formula.js';
import { diveThroughAgents, searchAgents } from '../core/frontier.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { ChanceBounder } from './chance-bounder.js';
import { searchMajorities } from './majority.js';
import { type RankedSum, rankedSumOf, typesIn } from './ranked-sum.js';
import { TopBounder } from './top-bounder.js';
import { TopStack } from './top-stack.js';
import { trialsOf } from './trials.js';

/** For a sum of `top`s of the members' values. */
export function searchTops(search: Search, f: Formula): Proof | undefined {
  const sum = rankedSumOf(f.reading.shape);
  const isTops = sum?.parts.every(
    ({ operator, singles }) => operator === 'top' && singles.every(({ absent }) => sign(absent) === 0),
  );
  if (!sum || !isTops) return undefined;
  const newBounder = () => new TopBounder(search, new TopStack(sum, search.costs.length));
  return diveThroughAgents(search, newBounder, twinsIn(search, sum));
}

/** For a multiple of one `chance_at_least`. */
export function searchChances(search: Search, f: Formula): Proof | undefined {
  const sum = rankedSumOf(f.reading.shape);
  if (!sum) return searchMajorities(search, f);
  const trials = trialsOf(sum, search.costs.length);
  return trials && searchAgents(search, new ChanceBounder(search, trials), twinsIn(search, sum));
}

const twinsIn = (search: Search, sum: RankedSum) => search.twinsOf({ types: () => typesIn(sum) });
