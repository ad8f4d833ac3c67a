import type { WorkerHandle, WorkerListener } from '../base/host.js';
import type { Request } from '../runs/jobs.js';
import { SHORT_MS } from '../runs/threads.js';
import { answer } from '../runs/worker.js';

/** Progress, Ctrl-C and the other threads are heard this often. */
const TURN_MS = 25;

/** The main thread as a worker, for a job that pauses. A short job ends in its first turn. */
export function mainThreadWorker({ onMessage }: WorkerListener, onPause: () => void): WorkerHandle {
  return {
    post(request) {
      let due = performance.now() + SHORT_MS;
      const giveWay = () => {
        if (performance.now() < due) return undefined;
        onPause();
        due = performance.now() + TURN_MS;
        return new Promise<void>((resolve) => setImmediate(resolve));
      };
      void answer(request as Request, onMessage, giveWay);
    },
    end() {},
  };
}
