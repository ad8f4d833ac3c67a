import { Refusal } from '@contract-lab/solver';
import { RewardError } from '@contract-lab/solver/internal';
import type { Host } from '../host.js';
import { type Failure, JOBS, type Reply, type Request } from './jobs.js';

interface Port {
  on(event: 'message', listener: (request: Request) => void): void;
  postMessage(reply: Reply): void;
}

export function serve(port: Port, host: Host): void {
  port.on('message', async ({ kind, input, stop }) => {
    const control = {
      host,
      shouldStop: () => Atomics.load(stop, 0) !== 0,
      report: (progress: unknown) => port.postMessage({ progress }),
    };
    try {
      port.postMessage({ result: await JOBS[kind](input as never, control) });
    } catch (error) {
      port.postMessage({ failure: toFailure(error) });
    }
  });
}

function toFailure(error: unknown): Failure {
  if (error instanceof RewardError) return { message: error.message, code: error.code, site: error.site };
  if (error instanceof Refusal) return { message: error.message, code: 'algorithm-refused' };
  return { message: error instanceof Error ? error.message : String(error) };
}
