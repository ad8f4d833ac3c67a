import { hasTeam, type Progress } from '@contract-lab/solver';
import { type ExplainProgress, joinExplanations } from '@contract-lab/solver/questions';
import type { Host } from '../base/host.js';
import { Group } from './group.js';
import type { JobInput, JobKind, JobProgress, JobResult } from './jobs.js';
import { joinProgress, joinResults } from './parts.js';
import type { Runner, Running } from './runner.js';
import { joinSearchParts, type SearchProgress } from './search/finding.js';
import { joinChunks } from './sweep/chunks.js';
import type { SweepProgress } from './sweep/sweep.js';

// Spreads one long job over several workers.

/** What a worker may come to need, with its waiting subtrees. All of them together get half the memory. */
const BYTES_PER_WORKER = 400 * 2 ** 20;
const MAX_THREADS = 16;
/** A job that ends sooner never hears of other threads. */
export const SHORT_MS = 150;
/** At first a search keeps the compiler busy on another core, so more threads would only slow it. */
const ALONE_MS = 300;
/** Each part holds its own copy of the instance. */
const MAX_SPLIT_AGENTS = 20_000;
const AGENTS_PER_THREAD = 8;
const CHUNKS_PER_THREAD = 12;

/** `wanted` is 0 for every core. */
export const threadCount = ({ cores, memoryBytes }: Pick<Host, 'cores' | 'memoryBytes'>, wanted = 0): number =>
  Math.max(1, Math.min(wanted || cores, MAX_THREADS, Math.floor(memoryBytes / 2 / BYTES_PER_WORKER)));

export class Threads {
  /** With `delay` 0, a sweep is known to be long. `lead` runs the first part of a search. */
  constructor(
    private readonly runner: Runner,
    private readonly count: number,
    private readonly delay = SHORT_MS,
    private readonly lead = runner,
  ) {}

  start<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    onProgress?: (progress: JobProgress<K>) => void,
  ): Running<JobResult<K>> {
    const spreading: Partial<Record<JobKind, (input: never, onProgress: never) => unknown>> = {
      solve: this.solve,
      explain: this.explain,
      ...(this.count > 1 && { sweep: this.sweep, search: this.search }),
    };
    const spread = spreading[kind]?.call(this, input as never, onProgress as never);
    return (spread as Running<JobResult<K>>) || this.runner.start(kind, input, onProgress);
  }

  private solve(input: JobInput<'solve'>, onProgress?: (progress: Progress) => void): Running<JobResult<'solve'>> {
    const { count } = this;
    if (count === 1 || input.instance.agents.length > MAX_SPLIT_AGENTS)
      return this.lead.start('solve', input, onProgress);
    const group = new Group<JobResult<'solve'>>();
    const parts: Promise<JobResult<'solve'>>[] = [];
    const hunts: Promise<JobResult<'solve'>>[] = [];
    const latest: Progress[] = [];
    const begunAt = Date.now();
    const launch = (index: number, isHunt = false) => {
      const isLead = index === 0 && !isHunt;
      const own = { ...input, part: { index, count, hunts: isHunt }, begunAt: isLead ? undefined : begunAt };
      const run = (index === 0 ? this.lead : this.runner).start('solve', own, (progress) => {
        latest[isHunt ? count + index : index] = progress;
        if (latest[0]) onProgress?.(joinProgress(latest, count));
      });
      (isHunt ? hunts : parts).push(group.add(run).result);
    };
    const launchRest = () => {
      while (parts.length < count) launch(parts.length);
    };
    group.later(launchRest, ALONE_MS);
    launch(0);
    return group.running(async () => {
      const first = await parts[0];
      const isProved = first.solution.status === 'optimal' || first.solution.status === 'infeasible';
      // Before the split the others can add only a better team, and one that is still reading a formula would hold this up.
      const { solution } = first;
      const isBest = hasTeam(solution) && latest.every(({ value }) => value <= solution.value);
      if (!first.split && (isProved || isBest || parts.length === 1)) return first;
      if (!isProved) group.stop();
      else launchRest();
      // A thread that has finished its share looks for teams until the others have too.
      let busy = parts.length;
      const results = await Promise.all(
        parts.map(async (part, index) => {
          const result = await part;
          if (--busy > 0 && !result.solution.interrupted && !group.isStopped)
            group.later(() => launch(index, true), ALONE_MS);
          return result;
        }),
      );
      const joined = joinResults(results, count);
      if (joined.solution.status === 'optimal') return joined;
      group.stop();
      return joinResults(results, count, await Promise.all(hunts));
    });
  }

  /** The agents are dealt out among the threads. Without a proof, each thread might come to explain another team. */
  private explain(
    input: JobInput<'explain'>,
    onProgress?: (progress: ExplainProgress) => void,
  ): Running<JobResult<'explain'>> | undefined {
    const { length } = input.instance.agents;
    const count = Math.min(this.count, Math.floor(length / AGENTS_PER_THREAD));
    if (count < 2 || length > MAX_SPLIT_AGENTS || input.solution.status !== 'optimal') return undefined;
    const group = new Group<JobResult<'explain'>>();
    const latest = Array.from({ length: count }, (): ExplainProgress | undefined => undefined);
    const runs = latest.map((_, index) =>
      this.runner.start('explain', { ...input, part: { index, count } }, (progress) => {
        latest[index] = progress;
        const done = latest.reduce((total, each) => total + (each?.done ?? 0), 0);
        onProgress?.({
          done,
          total: length,
          soFar: joinExplanations(
            latest.map((each) => each?.soFar),
            count,
          ),
        });
      }),
    );
    const results = runs.map((run) => group.add(run).result);
    return group.running(async () => joinExplanations(await Promise.all(results), count));
  }

  /** One counterexample ends every thread, so with a count of points, which promises one answer, only one looks for it. */
  private search(
    input: JobInput<'search'>,
    onProgress?: (progress: SearchProgress) => void,
  ): Running<JobResult<'search'>> {
    const count = input.isExpecting && input.points !== undefined ? 1 : this.count;
    const [group, latest] = [new Group<JobResult<'search'>>(), [] as SearchProgress[]];
    const results = Array.from({ length: count }, async (_, index) => {
      const run = this.runner.start('search', { ...input, part: { index, count } }, (progress) => {
        latest[index] = progress;
        const scores = latest.flatMap(({ score }) => score ?? []);
        onProgress?.({
          tried: latest.reduce((total, { tried }) => total + tried, 0),
          score: scores.length > 0 ? Math.max(...scores) : undefined,
        });
      });
      const result = await group.add(run).result;
      if (result.kind === 'expect' && result.best) group.stop();
      return result;
    });
    return group.running(async () => joinSearchParts(await Promise.all(results)));
  }

  /** The whole sweep runs alone until it proves long. */
  private sweep(input: JobInput<'sweep'>, onProgress?: (progress: SweepProgress) => void): Running<JobResult<'sweep'>> {
    const group = new Group<JobResult<'sweep'>>();
    const whole = () => group.add(this.runner.start('sweep', input, onProgress));
    const count = Math.min(CHUNKS_PER_THREAD * this.count, Math.floor(input.grid.values.length / 2));
    const inChunks = async () => {
      const declared = await group.add(this.runner.start('declared', input, onProgress)).result;
      const done = new Array<number>(count).fill(0);
      const chunks: Promise<JobResult<'sweep'>>[] = [];
      // A chunk starts only when a thread is free, so Stop has no queue to work through.
      const work = async () => {
        while (chunks.length < count && !(group.isStopped && chunks.length > 0)) {
          const index = chunks.length;
          const run = this.runner.start('sweep', { ...input, declared, chunk: { index, count } }, (progress) => {
            done[index] = progress.done;
            onProgress?.({ ...progress, done: done.reduce((a, b) => a + b) });
          });
          chunks.push(group.add(run).result);
          await run.result;
        }
      };
      await Promise.all(Array.from({ length: this.count }, work));
      return joinChunks(await Promise.all(chunks), group.isStopped) ?? whole().result;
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
