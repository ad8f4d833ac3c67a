import type { Team } from '../model/instance.js';
import type { Real } from '../numbers/real.js';

/** A counterexample, in agent numbers. `witness.ts` checks it again from f itself and puts it in words. */
export type Flaw =
  | { kind: 'not-normalized' }
  | { kind: 'not-monotone'; base: Team; agent: number }
  /** `agent` adds more, or less, once `other` has joined `base`. */
  | { kind: 'rising-marginal' | 'falling-marginal'; base: Team; agent: number; other: number }
  /** The first two of the three agents do better together than either does with the third. */
  | { kind: 'triple'; base: Team; agents: [number, number, number] }
  | { kind: 'pair'; first: Team; second: Team }
  | { kind: 'fractional-cover'; team: Team; cover: { team: Team; weight: Real }[] }
  | { kind: 'negative-weight'; team: Team; weight: Real };

/** Why a reward is XOS or coverage. */
export type Proof = { clauses: [agent: number, weight: Real][][] } | { elements: { team: Team; weight: Real }[] };

export type Outcome = { flaw: Flaw } | { holds: true; proof?: () => Proof | undefined } | { undecided: string };

export const HOLDS: Outcome = { holds: true };
export const OUT_OF_TIME = { undecided: 'the time limit was reached' };
export const TOO_LONG = { undecided: 'its values are too many or too long for exact arithmetic' };

/** A proof with more clauses or elements than this is not written out. */
export const MAX_PROOF_SIZE = 70_000;
