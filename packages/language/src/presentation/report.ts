import type {
  ClassName,
  Comparison,
  Explanation,
  NoSolution,
  Objective,
  Progress,
  ScenarioOutlook,
  Solution,
  Stability,
  Verdict,
} from '@contract-lab/solver';
import type { Baselines } from '@contract-lab/solver/questions';
import type { Provenance } from '../analysis/provenance.js';
import type { Shown } from '../analysis/shown.js';
import type { Sweep } from '../runs/sweep/sweep.js';
import type { OfferView } from './equilibria.js';
import type { Variant } from './explanation.js';
import type { Unit } from './results.js';
import { sweepTables, sweepUnit } from './sweep.js';
import type { TextTable } from './tables.js';

/** All that is known about one instance, as plain data for the results panel and the exports. */
export interface Report extends Provenance {
  uri: string;
  instance: string;
  state: 'missing' | 'errors' | 'unsolved' | 'solving' | 'solved';
  /** One line that says where things stand. */
  status: string;
  /** Some run is under way, and can be stopped. */
  isBusy: boolean;
  objective?: Objective;
  budget?: number;
  /** Each as the model states it. */
  rules?: string[];
  solution?: Solution;
  /** Instead of a solution, where the hiring rules left no team. */
  noSolution?: NoSolution;
  agentCount: number;
  unit?: Unit;
  /** The agents outside the team, up to a limit. */
  outsiders: { agents: string[]; costs: number[] };
  history: Progress[];
  /** Teams met by the search, teams around the solution, and the named ones. */
  teams: { name?: string; share: number; reward: number }[];
  comparison?: { results: ComparedRun[]; refusals: Comparison['refusals'] };
  classes: Partial<Record<ClassName, Verdict & { proof: string[] }>>;
  stability?: Stability;
  /** The checker's verdict, or why there is none. */
  certification?: { text: string; isOptimal: boolean };
  baselines?: Baselines;
  outlook?: ScenarioOutlook[];
  /** It fills in while `explainStatus` says that it is under way. */
  explanation?: Explanation;
  explainStatus?: string;
  /** The instances that share items with this one through `extends`, itself included. */
  variants: Variant[];
  isSolvingVariants?: boolean;
  offers: (OfferView & { name: string })[];
  shown?: Shown;
  sweep?: SweepView;
  /** While a sweep runs, or after it has failed. */
  sweepStatus?: string;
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

/** A sweep without each point's team. */
export type SweepView = Omit<Sweep, 'points'> & {
  objective: Objective;
  unit: Unit;
  tables: TextTable[];
  points: { at: number; value: number | null; size: number; isProved: boolean }[];
};

export const sweepView = ({ points, ...sweep }: Sweep): SweepView => ({
  ...sweep,
  objective: points[0]?.objective ?? 'utility',
  unit: sweepUnit({ points }),
  tables: sweepTables({ points, ...sweep }),
  points: points.map(({ at, value, team, status }) => ({
    at,
    value,
    size: team.reduce((total, { actions }) => total + (actions?.length ?? 1), 0),
    isProved: status === 'optimal' || status === 'infeasible',
  })),
});
