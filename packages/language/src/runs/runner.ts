import type { Host, WorkerHandle } from '../base/host.js';
import type { Failure, JobInput, JobKind, JobProgress, JobResult, Reply, Request } from './jobs.js';

export interface Running<R> {
  /** Never settles once the job is cancelled. */
  result: Promise<R>;
  /** Asks for the best result so far. */
  stop(): void;
  /** Abandons the job. */
  cancel(): void;
}

/** A job that threw, or whose worker died. */
export class JobFailure extends Error {
  code?: Failure['code'];
  site?: number;
}

interface Slot {
  worker: WorkerHandle;
  listener?: (reply: Reply) => void;
}

/** How long a cancelled job may take to wind down before its worker is ended. */
const GRACE_MS = 300;

/** Runs jobs in workers, no more than `width` at a time, and keeps one worker warm for the next job. */
export class Runner {
  private readonly slots = new Set<Slot>();
  private readonly waiting = new Set<(slot: Slot) => void>();

  constructor(
    private readonly host: Pick<Host, 'startWorker' | 'lacksSharedMemory'>,
    public width = 1,
  ) {}

  start<K extends JobKind>(
    kind: K,
    input: JobInput<K>,
    onProgress?: (progress: JobProgress<K>) => void,
  ): Running<JobResult<K>> {
    const { lacksSharedMemory } = this.host;
    const request: Request = {
      kind,
      input,
      stop: new Int32Array(lacksSharedMemory ? new ArrayBuffer(4) : new SharedArrayBuffer(4)),
    };
    let isWanted = true;
    let taken: Slot | undefined;
    let deadline: ReturnType<typeof setTimeout> | undefined;
    let settle: (reply: Extract<Reply, { result: unknown } | { failure: Failure }>) => void;
    const result = new Promise<JobResult<K>>((resolve, reject) => {
      settle = (reply) =>
        'result' in reply
          ? resolve(reply.result as JobResult<K>)
          : reject(Object.assign(new JobFailure(), reply.failure));
    });

    const launch = (slot: Slot) => {
      this.waiting.delete(launch);
      taken = slot;
      slot.listener = (reply) => {
        if ('progress' in reply) {
          if (isWanted) onProgress?.(reply.progress as JobProgress<K>);
          return;
        }
        if ('checkpoint' in reply) {
          request.input = { ...(request.input as object), ...reply.checkpoint };
          return;
        }
        clearTimeout(deadline);
        slot.listener = taken = undefined;
        if (isWanted) settle(reply);
        this.dispatch();
      };
      slot.worker.post(request);
    };
    const stop = () => {
      const isFirst = Atomics.exchange(request.stop, 0, 1) === 0;
      if (lacksSharedMemory && isFirst && taken && isWanted) {
        this.end(taken);
        launch(this.idle()[0] ?? this.spawn());
      }
      // A stopped job answers at once, so it need not wait its turn.
      if (this.waiting.has(launch)) launch(this.spawn());
    };
    const cancel = () => {
      isWanted = false;
      this.waiting.delete(launch);
      stop();
      const slot = taken;
      if (!slot) return;
      deadline ??= setTimeout(() => {
        this.end(slot);
        this.dispatch();
      }, GRACE_MS);
    };
    this.waiting.add(launch);
    this.dispatch();
    return { result, stop, cancel };
  }

  /** Starts a worker ahead of need, so that it loads while this thread is busy. */
  warmUp(): void {
    if (this.slots.size === 0) this.spawn();
  }

  dispose(): void {
    this.waiting.clear();
    for (const slot of this.slots) this.end(slot);
  }

  private dispatch(): void {
    for (const launch of this.waiting) {
      const slot = this.idle()[0] ?? (this.slots.size < this.width ? this.spawn() : undefined);
      if (slot) launch(slot);
    }
    if (this.slots.size === this.idle().length) for (const spare of this.idle().slice(1)) this.end(spare);
  }

  private idle(): Slot[] {
    return [...this.slots].filter((slot) => !slot.listener);
  }

  private spawn(): Slot {
    const slot: Slot = {
      worker: this.host.startWorker({
        onMessage: (reply) => slot.listener?.(reply as Reply),
        onDeath: (cause) => {
          if (this.slots.delete(slot)) slot.listener?.({ failure: { message: `The solver's worker died: ${cause}` } });
        },
      }),
    };
    this.slots.add(slot);
    return slot;
  }

  private end(slot: Slot): void {
    this.slots.delete(slot);
    slot.listener = undefined;
    slot.worker.end();
  }
}
