import type { Host, WorkerHandle } from '../host.js';
import type { JobInput, JobKind, JobProgress, JobResult, Reply, Request } from './jobs.js';

export interface Running<R> {
  /** Never settles once the job is cancelled. */
  result: Promise<R>;
  /** Asks for the best result so far. */
  stop(): void;
  /** Abandons the job. */
  cancel(): void;
}

/** A job that threw, or whose worker died. */
export class JobFailure extends Error {}

interface Slot {
  worker: WorkerHandle;
  listener?: (reply: Reply) => void;
}

/** How long a cancelled job may take to wind down before its worker is ended. */
const GRACE_MS = 300;

/** Runs jobs in workers, and keeps one warm for the next job. */
export class Runner {
  private readonly slots = new Set<Slot>();

  constructor(private readonly host: Pick<Host, 'startWorker'>) {}

  start<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    onProgress?: (progress: JobProgress<K>) => void,
  ): Running<JobResult<K>> {
    const slot = this.idle()[0] ?? this.spawn();
    const request: Request = { kind, input, stop: new Int32Array(new SharedArrayBuffer(4)) };
    let state: 'running' | 'cancelled' | 'ended' = 'running';
    let deadline: ReturnType<typeof setTimeout> | undefined;
    const result = new Promise<JobResult<K>>((resolve, reject) => {
      slot.listener = (reply) => {
        if ('progress' in reply) {
          if (state === 'running') onProgress?.(reply.progress as JobProgress<K>);
          return;
        }
        clearTimeout(deadline);
        slot.listener = undefined;
        for (const spare of this.idle().slice(1)) this.end(spare);
        if (state === 'running' && 'result' in reply) resolve(reply.result as JobResult<K>);
        if (state === 'running' && 'failure' in reply) reject(Object.assign(new JobFailure(), reply.failure));
        state = 'ended';
      };
      slot.worker.postMessage(request);
    });
    const stop = () => void Atomics.store(request.stop, 0, 1);
    const cancel = () => {
      if (state !== 'running') return;
      state = 'cancelled';
      stop();
      deadline = setTimeout(() => this.end(slot), GRACE_MS);
    };
    return { result, stop, cancel };
  }

  /** Starts a worker ahead of need, so that it loads while this thread is busy. */
  warmUp(): void {
    if (this.slots.size === 0) this.spawn();
  }

  dispose(): void {
    for (const slot of this.slots) this.end(slot);
  }

  private idle(): Slot[] {
    return [...this.slots].filter((slot) => !slot.listener);
  }

  private spawn(): Slot {
    const slot: Slot = { worker: this.host.startWorker() };
    const died = (cause: string) => {
      if (this.slots.delete(slot)) slot.listener?.({ failure: { message: `The solver's worker died: ${cause}` } });
    };
    slot.worker.on('message', (reply: Reply) => slot.listener?.(reply));
    slot.worker.on('error', (error) => died(/memory/i.test(error.message) ? 'it ran out of memory.' : error.message));
    slot.worker.on('exit', () => died('it ended without an answer.'));
    this.slots.add(slot);
    return slot;
  }

  private end(slot: Slot): void {
    this.slots.delete(slot);
    slot.worker.terminate();
  }
}
