import { nodeHost } from '../node/host.js';
import { JOBS, type JobInput, type JobKind, type JobProgress, type JobResult } from '../runs/jobs.js';
import { JobFailure, Runner, type Running } from '../runs/runner.js';
import { firstPart, SHORT_MS, Threads, threadCount } from '../runs/threads.js';
import { toFailure } from '../runs/worker.js';

/** Copying an agent to a worker takes about this long, so a large instance gets longer on the main thread. */
const MS_PER_AGENT = 0.003;

/** The command's jobs. A short one ends before a worker would have started, so each is first tried on the main thread. */
export class Jobs {
  readonly threads: number;
  private readonly runner: Runner;
  private readonly running = new Set<Running<unknown>>();
  private isStopped = false;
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
    const threads = isShared ? 1 : this.threads;
    const quick = this.patience > 0 && !this.isStopped ? await this.attempt(kind, input, threads) : undefined;
    if (quick) return quick;
    const running = new Threads(this.runner, threads, 0).start(kind, input, onProgress);
    this.running.add(running);
    if (this.isStopped) running.stop();
    return running.result.finally(() => this.running.delete(running));
  }

  stop(): void {
    this.isStopped = true;
    for (const running of this.running) running.stop();
  }

  dispose(): void {
    this.runner.dispose();
  }

  private async attempt<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    threads: number,
  ): Promise<JobResult<K> | undefined> {
    const agents = 'instance' in input && typeof input.instance === 'object' ? input.instance.agents.length : 0;
    const end = performance.now() + SHORT_MS + MS_PER_AGENT * agents;
    let isLate = false;
    const shouldStop = () => {
      isLate ||= performance.now() > end;
      return isLate;
    };
    try {
      const own = kind === 'solve' ? firstPart(input as JobInput<'solve'>, threads) : input;
      const result = await JOBS[kind](own as never, { shouldStop, report() {} });
      if (!isLate && !('split' in result && result.split)) return result as JobResult<K>;
    } catch (error) {
      throw Object.assign(new JobFailure(), toFailure(error));
    }
    this.patience--;
    return undefined;
  }
}
