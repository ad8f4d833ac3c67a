import type { JobInput, JobKind, JobProgress, JobResult } from '../../runs/jobs.js';
import type { JobFailure, Runner, Running } from '../../runs/runner.js';

export interface TaskListener<K extends JobKind> {
  onProgress?(progress: JobProgress<K>): void;
  /** Called once, also when the task is cancelled. */
  onEnd(task: Task<K>): void;
}

const MAX_HISTORY = 600;

/** One job, from its start to its result or failure. */
export class Task<K extends JobKind> {
  isRunning = true;
  progress?: JobProgress<K>;
  /** A search's progress so far, thinned out once it is long. */
  history: JobProgress<K>[] = [];
  result?: JobResult<K>;
  failure?: JobFailure;
  private onEnded = () => {};
  readonly ended = new Promise<void>((resolve) => {
    this.onEnded = resolve;
  });
  private readonly running: Running<JobResult<K>>;

  constructor(
    runner: Pick<Runner, 'start'>,
    kind: K,
    input: JobInput<K>,
    private readonly listener: TaskListener<K>,
  ) {
    this.running = runner.start(kind, input, (progress) => {
      this.progress = progress;
      if (kind === 'solve' && this.history.push(progress) > MAX_HISTORY)
        this.history = this.history.filter((_, k) => k % 2 === 0);
      listener.onProgress?.(progress);
    });
    this.running.result.then(
      (result) => this.end({ result }),
      (failure) => this.end({ failure }),
    );
  }

  stop(): void {
    this.running.stop();
  }

  cancel(): void {
    this.running.cancel();
    this.end({});
  }

  private end(outcome: { result?: JobResult<K>; failure?: JobFailure }): void {
    if (!this.isRunning) return;
    Object.assign(this, outcome, { isRunning: false });
    this.listener.onEnd(this);
    this.onEnded();
  }
}
