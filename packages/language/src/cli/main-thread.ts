import type { WorkerHandle, WorkerListener } from '../base/host.js';
import type { Request } from '../runs/jobs.js';
import { SHORT_MS } from '../runs/threads.js';
import { answer } from '../runs/worker.js';
import type { Interrupts } from './interrupts.js';

/** Progress, Ctrl-C and the other threads are heard this often. */
const TURN_MS = 25;

/** The main thread as a worker, for a job that pauses. A short job ends in its first turn. */
export function mainThreadWorker({ onMessage }: WorkerListener, interrupts: Interrupts): WorkerHandle {
  return {
    post(request) {
      let due = performance.now() + SHORT_MS;
      const giveWay = () => {
        if (performance.now() < due) return undefined;
        interrupts.listen();
        due = performance.now() + TURN_MS;
        return new Promise<void>((resolve) => setImmediate(resolve));
      };
      // Ctrl-C sets a job's flag from this thread, which cannot happen during one long step.
      void answer(request as Request, onMessage, { giveWay, shouldStop: () => interrupts.isPressed });
    },
    end() {},
  };
}
