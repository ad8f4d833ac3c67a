import { nodeHost } from '../node/host.js';
import { JOBS, type JobInput, type JobKind, type JobProgress, type JobResult } from '../runs/jobs.js';
import { JobFailure, Runner, type Running } from '../runs/runner.js';
import { SHORT_MS, Threads, threadCount } from '../runs/threads.js';
import { toFailure } from '../runs/worker.js';
import { Interrupts } from './interrupts.js';
import { mainThreadWorker } from './main-thread.js';

/** Copying an agent to a worker takes about this long, so a large instance gets longer on the main thread. */
const MS_PER_AGENT = 0.003;

/** A job with no more seconds than this is not worth a worker, since Ctrl-C can wait that long. */
const BRIEF_LIMIT = 0.5;

/** With more agents, a single step may be long, so Ctrl-C is watched for from the start. */
const MANY_AGENTS = 500;

const agentCount = (input: JobInput<JobKind>): number =>
  'instance' in input && typeof input.instance === 'object' ? input.instance.agents.length : 0;

/** The seconds for a whole job. A comparison and a sweep give their limit to each of their parts instead. */
const limitOf = (kind: JobKind, input: JobInput<JobKind>): number | undefined =>
  kind !== 'compare' && kind !== 'sweep' && 'timeLimit' in input ? input.timeLimit : undefined;

/**
 * The command's jobs. A search pauses, so it can stay on the main thread to its end. Any other job is tried there, since a
 * short one ends before a worker would have started.
 */
export class Jobs {
  readonly threads: number;
  readonly interrupts = new Interrupts(() => this.stop());
  private readonly runner: Runner;
  private readonly mainThread = new Runner({
    startWorker: (listener) => mainThreadWorker(listener, this.interrupts),
  });
  private isMainBusy = false;
  private readonly running = new Set<Running<unknown>>();
  /** When the call stops being a short one. */
  private shortUntil: number | undefined;
  /** How many more attempts may prove too long before every job goes straight to a worker. */
  private patience = 2;

  constructor(wanted?: number) {
    this.threads = threadCount(nodeHost, wanted);
    this.runner = new Runner(nodeHost, this.threads);
  }

  /** Rejects with a `JobFailure`. With `isShared`, other jobs run beside it, and it keeps to one thread. */
  async run<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    onProgress: (progress: JobProgress<K>) => void,
    isShared = false,
  ): Promise<JobResult<K>> {
    this.shortUntil ??= performance.now() + SHORT_MS;
    if (agentCount(input) > MANY_AGENTS || performance.now() > this.shortUntil) this.interrupts.listen();
    const threads = isShared ? 1 : this.threads;
    const isTried = kind !== 'solve' && kind !== 'search' && this.patience > 0 && !this.interrupts.isPressed;
    const [limit, start] = [limitOf(kind, input), performance.now()];
    const quick = isTried ? await this.attempt(kind, input) : undefined;
    if (quick) return quick;
    const spent = (performance.now() - start) / 1000;
    const isOnMain = kind === 'solve' && !this.isMainBusy;
    if (isOnMain) this.isMainBusy = true;
    else this.interrupts.listen();
    const running = new Threads(this.runner, threads, 0, isOnMain ? this.mainThread : undefined).start(
      kind,
      isTried && limit !== undefined ? { ...input, timeLimit: Math.max(0, limit - spent) } : input,
      onProgress,
    );
    this.running.add(running);
    if (this.interrupts.isPressed) running.stop();
    return running.result.finally(() => {
      this.running.delete(running);
      if (isOnMain) this.isMainBusy = false;
    });
  }

  private stop(): void {
    for (const running of this.running) running.stop();
  }

  dispose(): void {
    this.runner.dispose();
  }

  private async attempt<K extends JobKind>(kind: K, input: JobInput<K>): Promise<JobResult<K> | undefined> {
    const copying = MS_PER_AGENT * agentCount(input);
    // A worker would cost a copy each way, on top of this attempt.
    const isBrief = (limitOf(kind, input) ?? Infinity) <= BRIEF_LIMIT + (3 * copying) / 1000;
    const end = isBrief ? Infinity : performance.now() + SHORT_MS + copying;
    let isLate = false;
    const shouldStop = () => {
      isLate ||= performance.now() > end;
      if (isLate) this.interrupts.listen();
      return isLate;
    };
    try {
      const result = await JOBS[kind](input as never, { shouldStop, report() {} });
      if (!isLate) return result as JobResult<K>;
    } catch (error) {
      throw Object.assign(new JobFailure(), toFailure(error));
    }
    this.patience--;
    return undefined;
  }
}
