import { actionsOf } from '../model/owners.js';
import { Additive } from '../rewards/additive.js';
import { Coverage } from '../rewards/coverage.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import { Xos } from '../rewards/xos.js';
import { searchActions } from './actions/action-search.js';
import { searchBlackBox } from './black-box/black-box-search.js';
import type { Search } from './core/search.js';
import { searchCoverageByShape } from './formula/coverage-shapes.js';
import { searchFormula } from './formula/formula-search.js';
import { searchAdditive, searchXos } from './xos/clause-search.js';

/** Offers teams to the search, and returns a proven upper bound on all that it did not rule out. */
export function searchByKind(search: Search): number {
  const { owners } = search.instance;
  // With one action each, the model is the usual one.
  if (owners && actionsOf(owners).some(({ length }) => length > 1)) return searchActions(search);
  const f = rewardFunction(search.instance);
  if (f instanceof Additive) return search.tryInTurn([['additive', () => searchAdditive(search, f)]]);
  if (f instanceof Xos) return search.tryInTurn([['xos', () => searchXos(search, f)]]);
  if (f instanceof Coverage) return searchCoverageByShape(search, f);
  return f instanceof Formula ? searchFormula(search, f) : searchBlackBox(search, f);
}
