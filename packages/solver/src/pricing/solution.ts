import type { Objective } from '../model/instance.js';
import type { Contract } from './contract.js';

export type Algorithm = 'exact' | 'fptas' | 'xos' | 'submodular';

/** How the exact search went about it. */
export type Method =
  | 'additive'
  | 'xos'
  | 'coverage'
  | 'enumeration'
  | 'parts'
  | 'chain'
  | 'groups'
  | 'critical-values'
  | 'responses'
  | 'few-sums'
  | 'synergy'
  | 'rankings'
  | 'chances'
  | 'submodular'
  | 'marginals'
  | 'intervals'
  | 'unguaranteed'
  | 'terms'
  | 'scenarios'
  | 'relaxation'
  | 'local-search';

/** What one prover or heuristic did in a search. */
export interface ProverStats {
  prover: string;
  /** Of about 25 nanoseconds each, on all threads. */
  steps: number;
  /** Its least bound, or null if it had none. */
  bound: number | null;
  /** How often it found a better team. */
  teams: number;
}

export interface Queries {
  value: number;
  demand: number;
}

export interface Solution extends Contract {
  instance: string;
  algorithm: Algorithm;
  /** For the exact search. */
  method?: Method;
  /** `optimal` only when proved, to a relative 1e-9. */
  status: 'optimal' | 'feasible';
  /** A proven bound on `value` over all teams, or null when there is none. */
  upperBound: number | null;
  /** Present when the clock or the caller ended the run before it was done. */
  interrupted?: 'time-limit' | 'stopped';
  seconds: number;
  /** For an exact search without a proof: after how many seconds it found this team. */
  improvedAt?: number;
  /** With `top`: the best teams, this one first. */
  alternatives?: Alternative[];
  /** With `stats`: each prover and heuristic that ran. */
  stats?: ProverStats[];
  /** What the search met that the user should know of. */
  warnings?: string[];
  /** For the paper's algorithms: the share of the optimum that is promised, or null with the reason in `caveat`. */
  guarantee?: number | null;
  caveat?: string;
  queries?: Queries;
  trace?: TraceStep[];
  /** For one agent with actions, unless time ran out: each positive share up to 1 at which their best response changes. */
  criticalValues?: CriticalValue[];
  /** With those: f of what the agent does for no share. */
  unpaidReward?: number;
}

export interface Alternative {
  /** The members, or where agents have actions, those that are taken. */
  team: string[];
  /** With shirking: each member's scenarios of rest, as in `ana in slump`. */
  resting?: string[];
  value: number;
  valueExact: string | null;
  /** `optimal` where it is proved that no better team is missing from the list. */
  status: 'optimal' | 'feasible';
  /** Otherwise: the most that a missing team could give. */
  upperBound?: number | null;
}

export interface CriticalValue {
  alpha: number;
  alphaExact: string | null;
  actions: string[];
  reward: number;
  /** The principal's, at this share. */
  utility: number;
  utilityExact: string | null;
}

/** No team meets the hiring rules within the budget (`infeasible`), or the search ended before it found one (`unknown`). */
export interface NoSolution
  extends Record<Exclude<keyof Contract, 'team' | 'objective' | 'waves' | 'retained' | 'worst' | 'scenarios'>, null> {
  instance: string;
  algorithm: 'exact';
  status: 'infeasible' | 'unknown';
  team: never[];
  retained: never[];
  objective: Objective;
  upperBound: number | null;
  /** The hiring rules that cannot be met together. `message` adds the other rules at fault. It is empty if the status is `unknown`. */
  rulesAtFault: string[];
  message: string;
  stats?: ProverStats[];
  interrupted?: 'time-limit' | 'stopped';
  seconds: number;
}

export type Answer = Solution | NoSolution;

export const hasTeam = (answer: Answer): answer is Solution => answer.value !== null;

/** One guess of Algorithm 3 or of the FPTAS, with the utility of the set that it gave. */
export type TraceStep =
  | { estimate: number; psi: number; demandSet: string[]; isDemandExact: boolean; scaledSet: string[]; utility: number }
  | { scale: number; unit: number; team: string[]; utility: number };
