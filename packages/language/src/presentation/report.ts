import type { ClassName, Comparison, Objective, Progress, Solution, Verdict } from '@contract-lab/solver';

/** All that is known about one instance, as plain data for the results panel and the exports. */
export interface Report {
  uri: string;
  instance: string;
  state: 'missing' | 'errors' | 'unsolved' | 'solving' | 'solved';
  /** One line that says where things stand. */
  status: string;
  /** Some run is under way, and can be stopped. */
  isBusy: boolean;
  objective?: Objective;
  budget?: number;
  solution?: Solution;
  agentCount: number;
  /** The agents outside the team, up to a limit. */
  outsiders: { agents: string[]; costs: number[] };
  history: Progress[];
  /** Teams met by the search, teams around the solution, and the named ones. */
  teams: { name?: string; share: number; reward: number }[];
  comparison?: { results: ComparedRun[]; refusals: Comparison['refusals'] };
  classes: Partial<Record<ClassName, Verdict & { proof: string[] }>>;
}

export type ComparedRun = Pick<
  Solution,
  'algorithm' | 'status' | 'value' | 'guarantee' | 'caveat' | 'queries' | 'seconds'
> & {
  shareOfOptimum: number;
  size: number;
  guesses: Guess[];
};

/** A step of Algorithm 3, with its sets cut short. */
export interface Guess {
  estimate: number;
  psi: number;
  utility: number;
  demandSet: { size: number; text: string };
  scaledSet: { size: number; text: string };
}
