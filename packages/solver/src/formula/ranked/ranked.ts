import type { Real } from '../../numbers/real.js';

/** The least and the most of each value. */
export interface Ends {
  low: Float64Array;
  high: Float64Array;
}

/** A function of a whole number k and of some values in any order, which never falls as one of the values rises. */
export interface Ranked {
  exact(k: number, values: readonly Real[]): Real;
  /** In floating point. Like the two below, it may overwrite the values. */
  at(k: number, values: Float64Array): number;
  /** Encloses it, for k from `fewest` to `most`. */
  range(fewest: number, most: number, values: Ends): [number, number];
  /**
   * The most that it changes for each unit of change in the value at `position`, while all stay within their ends. It is at
   * most 1.
   */
  steepest(k: number, values: Ends, position: number): number;
  /** About how many steps of 25 nanoseconds `at` takes. */
  steps(k: number, count: number): number;
}
