import type { Form } from '../model/classes.js';
import type { Team } from '../model/instance.js';
import type { Real } from '../numbers/real.js';
import type { Cursor, Tally } from './cursor.js';

/** About how many steps of 25 nanoseconds a value takes after one agent has moved. */
export interface Effort {
  float: number;
  exact: number;
}

/** What the rest of the solver may ask of any kind of reward. */
export interface RewardFunction {
  /** f(S), exactly. */
  value(team: Team): Real;
  /** f(S) and each member's f(S) − f(S∖i), exactly. */
  evaluate(team: Team): { value: Real; marginals: Real[] };
  /** An empty team to grow and shrink. */
  tally(): Tally;
  cursor(): Cursor;
  /** A quicker cursor, whose rounding may take the wrong side of a comparison. A team without a value gives NaN. */
  evaluator?(): Cursor;
  readonly effort: Effort;
  /** A set that maximizes f(S) − Σ prices, where there is a direct way to find one. */
  demand?(prices: ArrayLike<number>): Team | undefined;
  /** For each agent, an upper bound on every marginal it can have. It is 0 only for one who never changes f. */
  marginalCeilings(): Float64Array;
  /**
   * Groups of agents such that swapping two of one group never changes f. They need not be the coarsest, and may leave
   * out agents who never change f.
   */
  types(): Team[];
  /** The classes that f belongs to by the way it is written. */
  form(): Form | undefined;
  /** Small groups of agents who interact, where a counterexample to a class is most likely. */
  suspects?(): Iterable<Team>;
}
