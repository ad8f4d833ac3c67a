import type { Team } from '../model/instance.js';
import type { Real } from '../numbers/real.js';
import type { Search } from '../search/search.js';

/** What the rest of the solver may ask of any kind of reward. */
export interface RewardFunction {
  /** f(S), exactly. */
  value(team: Team): Real;
  /** f(S) and each member's f(S) − f(S∖i), exactly. */
  evaluate(team: Team): { value: Real; marginals: Real[] };
  /** For each agent, an upper bound on every marginal it can have; undefined where none is cheap to find. */
  marginalCeilings(): Float64Array | undefined;
  /** A partition of the agents such that swapping two of one type never changes f. It need not be the coarsest. */
  types(): Team[];
  /** Offers teams to the search, and returns a proven upper bound on all that it did not rule out. */
  search(search: Search): number;
}
