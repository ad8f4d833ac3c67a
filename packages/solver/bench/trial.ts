import { spawnSync } from 'node:child_process';
import { Random } from '../src/model/random.js';
import { solve } from '../src/solve.js';
import { ALL } from './families.js';
import { peakMegabytes } from './peak-memory.js';
import { median, timed } from './report.js';

export interface Trial {
  value: number;
  isProved: boolean;
  /** The first run in a fresh process, and the median of the repeats. */
  firstSeconds: number;
  seconds: number;
  megabytes: number;
}

export const TRIAL_FLAG = '--trial';
const MAX_REPEATS = 15;
const REPEAT_SECONDS = 2;

/** Runs the search on one case in a process of its own, so that neither memory nor compiled code carries over. */
export function trial(name: string, seed: number, timeLimit: number): Trial {
  const args = [process.argv[1], TRIAL_FLAG, name, String(seed), String(timeLimit)];
  const { stdout, stderr, status, error } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: 1000 * (1.5 * timeLimit + 10),
    killSignal: 'SIGKILL',
  });
  if (error) return { value: 0, isProved: false, firstSeconds: timeLimit, seconds: timeLimit, megabytes: Number.NaN };
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export async function runTrial([name, seed, limit]: string[]): Promise<void> {
  const instance = ALL[name](new Random(Number(seed)));
  const timeLimit = Number(limit);
  const run = () => {
    // A copy, so that no run finds the reward already prepared.
    const fresh = { ...instance, reward: { ...instance.reward } };
    const { value, status } = solve(fresh, { timeLimit });
    return { value, isProved: status === 'optimal' };
  };
  const first = await timed(run);
  const megabytes = peakMegabytes();
  const times = [first.seconds];
  while (times.length < MAX_REPEATS && times.reduce((a, b) => a + b) < REPEAT_SECONDS)
    times.push((await timed(run)).seconds);
  const [firstSeconds, seconds] = [first.seconds, median(times)].map((taken) =>
    first.result.isProved ? taken : timeLimit,
  );
  console.log(JSON.stringify({ ...first.result, firstSeconds, seconds, megabytes } satisfies Trial));
}
