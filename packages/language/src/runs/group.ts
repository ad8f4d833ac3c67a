import type { Running } from './runner.js';

/** Runs that stop and end together. */
export class Group<R> {
  isStopped = false;
  private readonly runs: Running<unknown>[] = [];
  private readonly timers: ReturnType<typeof setTimeout>[] = [];

  add<T>(run: Running<T>): Running<T> {
    this.runs.push(run);
    // Whoever needs a result awaits it, and the failure of one that nobody needs is no fault.
    run.result.catch(() => {});
    if (this.isStopped) run.stop();
    return run;
  }

  later(action: () => void, delay: number): void {
    this.timers.push(setTimeout(action, delay));
  }

  stop(): void {
    this.end('stop');
  }

  running(outcome: () => Promise<R>): Running<R> {
    const cancel = () => this.end('cancel');
    return { result: outcome().finally(cancel), stop: () => this.stop(), cancel };
  }

  private end(how: 'stop' | 'cancel'): void {
    this.isStopped = true;
    for (const timer of this.timers) clearTimeout(timer);
    for (const run of this.runs) run[how]();
  }
}
