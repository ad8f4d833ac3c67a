import { RewardError } from '@contract-lab/solver/internal';
import { JOBS, type Reply, type Request } from './jobs.js';

interface Port {
  on(event: 'message', listener: (request: Request) => void): void;
  postMessage(reply: Reply): void;
}

export function serve(port: Port): void {
  port.on('message', async ({ kind, input, stop }) => {
    const control = {
      shouldStop: () => Atomics.load(stop, 0) !== 0,
      report: (progress: unknown) => port.postMessage({ progress }),
    };
    try {
      port.postMessage({ result: await JOBS[kind](input as never, control) });
    } catch (error) {
      const place = error instanceof RewardError && { code: error.code, site: error.site };
      port.postMessage({ failure: { message: error instanceof Error ? error.message : String(error), ...place } });
    }
  });
}
