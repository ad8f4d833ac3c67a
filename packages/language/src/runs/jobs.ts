import {
  type Classes,
  type ClassifyOptions,
  classify,
  type Instance,
  type Progress,
  type Solution,
  solve,
} from '@contract-lab/solver';
import type { RewardError } from '@contract-lab/solver/internal';

/** How a job hears from, and speaks to, the thread that started it. */
export interface Control<P> {
  shouldStop(): boolean;
  report(progress: P): void;
}

/** The work that runs in a worker. Inputs, progress and results are all plain data. */
export const JOBS = {
  solve({ instance, timeLimit }: { instance: Instance; timeLimit: number }, control: Control<Progress>): Solution {
    return solve(instance, { timeLimit, shouldStop: control.shouldStop, onProgress: control.report });
  },

  classify({ instance, ...options }: { instance: Instance } & ClassifyOptions, control: Control<Partial<Classes>>) {
    return classify(instance, { ...options, shouldStop: control.shouldStop, onProgress: control.report });
  },
};

export type JobKind = keyof typeof JOBS;
export type JobInput<K extends JobKind> = Parameters<(typeof JOBS)[K]>[0];
export type JobResult<K extends JobKind> = Awaited<ReturnType<(typeof JOBS)[K]>>;
export type JobProgress<K extends JobKind> = Parameters<(typeof JOBS)[K]>[1] extends Control<infer P> ? P : never;

export interface Request {
  kind: JobKind;
  input: unknown;
  /** Shared memory, because a busy worker reads no messages. Set to 1 to stop. */
  stop: Int32Array;
}

export type Reply = { progress: unknown } | { result: unknown } | { failure: Failure };

/** With a code, the reward is at fault; see `RewardError`. */
export type Failure = { message: string } & Partial<Pick<RewardError, 'code' | 'site'>>;
