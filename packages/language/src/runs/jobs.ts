import {
  type Algorithm,
  type ApproximationOptions,
  type CertifyOptions,
  type Classes,
  type ClassifyOptions,
  certify,
  classify,
  compare,
  type Explanation,
  hasTeam,
  type Instance,
  type Progress,
  type RuledInstance,
  type Solution,
  type SolveOptions,
  type Team,
  verify,
} from '@contract-lab/solver';
import { Clock, GRACE } from '@contract-lab/solver/model';
import { type Packed, unpack } from '@contract-lab/solver/numbers';
import { memberNames, Neighbourhood, reduced, type Sketch } from '@contract-lab/solver/pricing';
import {
  approximate,
  baselinesOf,
  type ExplainProgress,
  equilibriaOf,
  explainSolution,
  outlookOf,
  type Part,
  type PartOptions,
  solving,
  stabilityOf,
  statementWithin,
  withAlternatives,
} from '@contract-lab/solver/questions';
import { RewardError } from '@contract-lab/solver/rewards';
import type { ReadInput } from '../data/read-file.js';
import type { Control } from './control.js';
import type { SearchProgress } from './search/finding.js';
import type { SearchInput } from './search/job.js';
import type { SweepInput } from './sweep/job.js';
import type { SweepProgress } from './sweep/sweep.js';

interface Explained {
  instance: Instance;
  solution: Solution;
  top?: number;
  timeLimit: number;
}

/** The work that runs in a worker. Inputs, progress and results are all plain data. */
export const JOBS = {
  /** With `surveys`, it also sketches the teams around the answer. A part that starts late counts its time from `begunAt`. */
  async solve(
    {
      instance,
      surveys,
      part,
      begunAt,
      ...options
    }: {
      instance: RuledInstance;
      surveys?: boolean;
      part?: Part;
      begunAt?: number;
      resumes?: Progress;
    } & SolveOptions &
      Pick<PartOptions, 'improvedAt' | 'knownBound'>,
    control: Control<Progress>,
  ) {
    let kept: Team | undefined;
    const { agents, owners } = reduced(instance);
    const namesOf = (team: Team) => [
      ...new Set(team.map((agent) => (owners && !instance.owners ? owners.names[owners.of[agent]] : agents[agent]))),
    ];
    const onProgress = (progress: Progress, team: Team) => {
      control.keep?.({
        resumes: progress,
        ...(team !== kept && { start: namesOf(team), improvedAt: progress.seconds }),
      });
      kept = team;
      if (!options.resumes) control.report(progress);
    };
    const elapsed = begunAt && (Date.now() - begunAt) / 1000;
    const run = solving(instance, { ...options, elapsed, shouldStop: control.shouldStop, onProgress }, part);
    let step = run.next();
    for (; !step.done; step = run.next()) await control.giveWay?.();
    const { answer: solution, split, pricing } = step.value;
    if (!hasTeam(solution) || !pricing) return { solution, split, stability: undefined, nearby: [] };
    const stability = stabilityOf(
      instance,
      pricing,
      new Clock({
        timeLimit: STABILITY_PART * (options.timeLimit ?? 0) + 0.05,
        shouldStop: control.shouldStop,
      }),
    );
    return {
      solution,
      split,
      stability,
      nearby: surveys && !instance.scenarios ? surveyAround(instance, solution) : [],
    };
  },

  /** The best teams after a solution. */
  alternatives({ instance, solution, top, timeLimit }: Explained & { top: number }, { shouldStop }: Control<never>) {
    return withAlternatives(instance, solution, top, new Clock({ timeLimit, shouldStop }));
  },

  explain(
    { instance, solution, soFar, ...options }: Explained & { soFar?: Explanation; part?: Part },
    control: Control<ExplainProgress>,
  ) {
    const onProgress = (progress: ExplainProgress) => {
      control.keep?.({ soFar: progress.soFar });
      control.report(progress);
    };
    return soFar ?? explainSolution(instance, solution, { ...options, shouldStop: control.shouldStop, onProgress });
  },

  /** With `most`, only that many equilibria come back from each end of a list. The offers share the time limit. */
  offers(
    {
      instance,
      offers,
      timeLimit,
      most = Infinity,
    }: { instance: Instance; offers: [number, Packed][][]; timeLimit: number; most?: number },
    { shouldStop }: Control<never>,
  ) {
    const clock = new Clock({ timeLimit });
    // Each offer's search may overrun its part, but together they stay near the limit.
    const whole = new Clock({ timeLimit: 1.2 * timeLimit, shouldStop });
    return offers.map((shares, position) => {
      const limits = { timeLimit: clock.remaining / (offers.length - position), shouldStop };
      const alphas = new Map(shares.map(([agent, alpha]) => [agent, unpack(alpha)]));
      const { equilibria, ...rest } = whole.attempt(
        () => equilibriaOf(instance, alphas, new Clock(limits)),
        GRACE.answer,
      ) ?? { equilibria: [], complete: false, shirkers: [] };
      const total = equilibria.length;
      return { equilibria: equilibria.filter((_, k) => k < most || k >= total - most), ...rest, total };
    });
  },

  baselines(
    { instance, start, timeLimit }: { instance: Instance; start: string[]; timeLimit: number },
    { shouldStop }: Control<never>,
  ) {
    return baselinesOf(instance, start, { timeLimit, shouldStop });
  },

  outlook({ instance, solution, timeLimit }: Explained, { shouldStop }: Control<never>) {
    return outlookOf(instance, solution, new Clock({ timeLimit, shouldStop }));
  },

  statement({ instance, timeLimit }: { instance: Instance; timeLimit: number }, { shouldStop }: Control<never>) {
    return statementWithin(instance, new Clock({ timeLimit, shouldStop }));
  },

  /** With `verifies`, the checker then reads the finished text. */
  certify(
    { instance, verifies, ...options }: { instance: Instance; verifies?: boolean } & CertifyOptions,
    { shouldStop }: Control<never>,
  ) {
    const made = certify(instance, { ...options, shouldStop });
    return { ...made, verdict: verifies ? verify(made.certificate) : undefined };
  },

  async read(input: ReadInput, _: Control<never>) {
    return (await import('../data/read-file.js')).readFile(input);
  },

  async sweep(input: SweepInput, control: Control<SweepProgress>) {
    // Only sweeps and searches need the parser.
    return (await import('./sweep/job.js')).runSweep(input, control);
  },

  async search(input: SearchInput & { isExpecting?: boolean }, control: Control<SearchProgress>) {
    return (await import('./search/job.js')).runSearch(input, control);
  },

  async declared(input: SweepInput, control: Control<SweepProgress>) {
    return (await import('./sweep/job.js')).solveDeclared(input, control);
  },

  approximate(
    {
      instance,
      algorithm,
      ...options
    }: { instance: Instance; algorithm: Exclude<Algorithm, 'exact'> } & ApproximationOptions,
    { shouldStop }: Control<never>,
  ) {
    return approximate(instance, algorithm, { ...options, shouldStop });
  },

  compare({ instance, ...options }: { instance: Instance } & ApproximationOptions, { shouldStop }: Control<never>) {
    return compare(instance, { ...options, shouldStop });
  },

  classify({ instance, ...options }: { instance: Instance } & ClassifyOptions, control: Control<Partial<Classes>>) {
    return classify(instance, { ...options, shouldStop: control.shouldStop, onProgress: control.report });
  },
};

const SURVEY_SECONDS = 0.2;
const STABILITY_PART = 0.03;

function surveyAround(instance: Instance, solution: Solution): Sketch[] {
  const names = new Set(memberNames(solution));
  const members = [...instance.agents.keys()].filter((agent) => names.has(instance.agents[agent]));
  try {
    const clock = new Clock({ timeLimit: SURVEY_SECONDS });
    return clock.attempt(() => new Neighbourhood(instance, members).survey(clock)) ?? [];
  } catch (error) {
    if (error instanceof RewardError) return [];
    throw error;
  }
}

export type JobKind = keyof typeof JOBS;
export type JobInput<K extends JobKind> = Parameters<(typeof JOBS)[K]>[0];
export type JobResult<K extends JobKind> = Awaited<ReturnType<(typeof JOBS)[K]>>;
export type JobProgress<K extends JobKind> = Parameters<(typeof JOBS)[K]>[1] extends Control<infer P> ? P : never;

export interface Request {
  kind: JobKind;
  input: unknown;
  /** Shared memory, because a busy worker reads no messages. Set to 1 to stop. A page without isolation has only plain memory. */
  stop: Int32Array;
}

export type Reply = { progress: unknown } | { checkpoint: object } | { result: unknown } | { failure: Failure };

/** With a code, the instance is at fault rather than the run; see `RewardError` for `site`. */
export interface Failure {
  message: string;
  code?: RewardError['code'] | 'algorithm-refused';
  site?: number;
}
