import { hasTeam, type Progress, type Solution } from '@contract-lab/solver';
import { joinParts } from '@contract-lab/solver/questions';
import type { Host } from '../base/host.js';
import type { JobInput, JobKind, JobProgress, JobResult } from './jobs.js';
import type { Runner, Running } from './runner.js';
import { joinChunks } from './sweep/chunks.js';
import type { SweepProgress } from './sweep/sweep.js';

// Spreads one long job over several workers.

/** What a worker may come to need, with its waiting subtrees. All of them together get half the memory. */
const BYTES_PER_WORKER = 400 * 2 ** 20;
const MAX_THREADS = 16;
/** A job that ends sooner never hears of other threads. */
export const SHORT_MS = 150;
/** At first a search keeps the compiler busy on another core, so more threads would only slow it. */
const ALONE_MS = 400;
/** Each part holds its own copy of the instance. */
const MAX_SPLIT_AGENTS = 20_000;
const CHUNKS_PER_THREAD = 12;

/** `wanted` is 0 for every core. */
export const threadCount = ({ cores, memoryBytes }: Pick<Host, 'cores' | 'memoryBytes'>, wanted = 0): number =>
  Math.max(1, Math.min(wanted || cores, MAX_THREADS, Math.floor(memoryBytes / 2 / BYTES_PER_WORKER)));

/** Only the searches of these rewards can split. */
export const firstPart = (input: JobInput<'solve'>, count: number): JobInput<'solve'> =>
  count > 1 &&
  !input.instance.owners &&
  /^(coverage|formula)$/.test(input.instance.reward.kind) &&
  input.instance.agents.length <= MAX_SPLIT_AGENTS
    ? { ...input, part: { index: 0, count } }
    : input;

export class Threads {
  /** With `delay` 0, a sweep is known to be long. */
  constructor(
    private readonly runner: Runner,
    private readonly count: number,
    private readonly delay = SHORT_MS,
  ) {}

  start<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    onProgress?: (progress: JobProgress<K>) => void,
  ): Running<JobResult<K>> {
    const spread =
      kind === 'solve'
        ? this.solve(firstPart(input as JobInput<'solve'>, this.count), onProgress as (progress: Progress) => void)
        : kind === 'sweep' &&
          this.count > 1 &&
          this.sweep(input as JobInput<'sweep'>, onProgress as (progress: SweepProgress) => void);
    return (spread as Running<JobResult<K>>) || this.runner.start(kind, input, onProgress);
  }

  private solve(
    input: JobInput<'solve'>,
    onProgress?: (progress: Progress) => void,
  ): Running<JobResult<'solve'>> | undefined {
    const { part, timeLimit = Infinity } = input;
    if (!part) return undefined;
    const group = new Group<JobResult<'solve'>>();
    const latest: Progress[] = [];
    const begun = performance.now();
    const launch = (index: number) => {
      const left = index === 0 ? timeLimit : Math.max(0, timeLimit - (performance.now() - begun) / 1000);
      group.add(
        this.runner.start('solve', { ...input, timeLimit: left, part: { ...part, index } }, (progress) => {
          latest[index] = progress;
          if (index === 0 || latest[0]) onProgress?.(joinProgress(latest, part.count));
        }),
      );
    };
    const launchRest = () => {
      while (group.runs.length < part.count) launch(group.runs.length);
    };
    launch(0);
    group.later(launchRest, ALONE_MS);
    return group.running(async () => {
      const first = await group.runs[0].result;
      if (!first.split) return first;
      launchRest();
      const results = (await Promise.all(group.runs.map(({ result }) => result))).filter(({ solution }) =>
        hasTeam(solution),
      );
      const parts = results.map(({ solution, split }) => ({ answer: solution as Solution, split }));
      // A part that found no team was stopped before the split, so its subtrees are still open.
      if (parts.length < part.count) parts.push({ answer: { ...parts[0].answer, upperBound: null }, split: undefined });
      const solution = joinParts(parts);
      return {
        ...(results.find((result) => result.solution.team === solution.team) ?? first),
        solution,
      } as JobResult<'solve'>;
    });
  }

  /** The whole sweep runs alone until it proves long. */
  private sweep(input: JobInput<'sweep'>, onProgress?: (progress: SweepProgress) => void): Running<JobResult<'sweep'>> {
    const group = new Group<JobResult<'sweep'>>();
    const whole = () => group.add(this.runner.start('sweep', input, onProgress));
    const count = Math.min(CHUNKS_PER_THREAD * this.count, Math.floor(input.grid.values.length / 2));
    const inChunks = async () => {
      const done = new Array<number>(count).fill(0);
      const chunks = done.map((_, index) =>
        group.add(
          this.runner.start('sweep', { ...input, chunk: { index, count } }, (progress) => {
            done[index] = progress.done;
            onProgress?.({ ...progress, done: done.reduce((a, b) => a + b) });
          }),
        ),
      );
      return joinChunks(await Promise.all(chunks.map(({ result }) => result))) ?? whole().result;
    };
    return group.running(() => {
      if (count < 2) return whole().result;
      if (this.delay === 0) return inChunks();
      const alone = whole();
      const spread = new Promise<JobResult<'sweep'>>((resolve) =>
        group.later(() => {
          alone.cancel();
          resolve(inChunks());
        }, 4 * this.delay),
      );
      return Promise.race([alone.result, spread]);
    });
  }
}

function joinProgress(parts: Progress[], count: number): Progress {
  const heard = parts.filter(Boolean);
  const { splitBound: _, ...best } = heard.reduce((a, b) => (b.value > a.value ? b : a));
  const isPartition = heard.length === count && heard.every(({ splitBound }) => splitBound !== undefined);
  const bounds = heard.map(
    ({ splitBound, upperBound }) => (isPartition ? upperBound : (splitBound ?? upperBound)) ?? Infinity,
  );
  const bound = Math.max(best.value, isPartition ? Math.max(...bounds) : Math.min(...bounds));
  return { ...best, seconds: parts[0].seconds, upperBound: Number.isFinite(bound) ? bound : null };
}

/** Runs that stop and end together. */
class Group<R> {
  readonly runs: Running<R>[] = [];
  private isStopped = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  add(run: Running<R>): Running<R> {
    this.runs.push(run);
    // Whoever needs a result awaits it, and the failure of one that nobody needs is no fault.
    run.result.catch(() => {});
    if (this.isStopped) run.stop();
    return run;
  }

  later(action: () => void, delay: number): void {
    this.timer = setTimeout(action, delay);
  }

  running(outcome: () => Promise<R>): Running<R> {
    const cancel = () => {
      clearTimeout(this.timer);
      for (const run of this.runs) run.cancel();
    };
    const stop = () => {
      clearTimeout(this.timer);
      this.isStopped = true;
      for (const run of this.runs) run.stop();
    };
    return { result: outcome().finally(cancel), stop, cancel };
  }
}
