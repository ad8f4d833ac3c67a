import type { Column } from '../numbers/column.js';
import type { Rows } from '../numbers/rows.js';
import type { Packed } from '../numbers/text.js';

/** A contract design problem as plain data. Build one with `createInstance`. Agents are numbered in declaration order. */
export interface Instance {
  readonly name: string;
  readonly agents: readonly string[];
  readonly costs: Column;
  readonly reward: Reward;
  /** Defaults to `utility`. */
  readonly objective?: Objective;
  /** The most that the shares may sum to. Defaults to 1. */
  readonly budget?: Packed;
  /** Every member gets the largest share that any of them needs. */
  readonly equalPay?: boolean;
}

/** (1 − Σα)·f(S), f(S), or f(S) − Σc. */
export type Objective = 'utility' | 'reward' | 'welfare';

export type Reward = AdditiveReward | XosReward | CoverageReward;

export interface AdditiveReward {
  readonly kind: 'additive';
  readonly values: Column;
}

export interface XosReward {
  readonly kind: 'xos';
  /** A row for each clause and a column for each agent. */
  readonly clauses: Rows;
  readonly clauseNames: readonly string[];
}

export interface CoverageReward {
  readonly kind: 'coverage';
  readonly elements: readonly string[];
  readonly weights: Column;
  /** A row for each agent and a column for each element, holding the probability of reaching it. */
  readonly reach: Rows;
}

/** Agent numbers, each at most once. */
export type Team = readonly number[];

/** The search multiplies and divides costs and values in floating point, so they must stay within this of 1. */
export const MAX_MAGNITUDE = 1e100;
