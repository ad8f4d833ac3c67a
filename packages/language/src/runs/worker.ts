import { Refusal } from '@contract-lab/solver';
import { RewardError } from '@contract-lab/solver/rewards';
import { faultText } from '../base/fault.js';
import type { Control } from './control.js';
import { type Failure, JOBS, type Reply, type Request } from './jobs.js';

/** Runs one job inside a worker, and posts its progress and its outcome. */
export async function answer(
  { kind, input, stop }: Request,
  post: (reply: Reply) => void,
  { giveWay, shouldStop }: Partial<Pick<Control<never>, 'giveWay' | 'shouldStop'>> = {},
): Promise<void> {
  const control = {
    giveWay,
    shouldStop: () => Atomics.load(stop, 0) !== 0 || shouldStop?.() === true,
    report: (progress: unknown) => post({ progress }),
    keep: stop.buffer instanceof ArrayBuffer ? (checkpoint: object) => post({ checkpoint }) : undefined,
  };
  try {
    post({ result: await JOBS[kind](input as never, control) });
  } catch (error) {
    post({ failure: toFailure(error) });
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof RewardError) return { message: error.message, code: error.code, site: error.site };
  if (error instanceof Refusal) return { message: error.message, code: 'algorithm-refused' };
  return { message: error instanceof RangeError ? error.message : faultText(error) };
}
