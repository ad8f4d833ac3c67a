import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { solve } from '@contract-lab/solver';
import { expect, test } from 'vitest';
import { coverage } from '../../solver/bench/families.js';
import { Random } from '../../solver/src/model/random.js';
import { cpuQuota } from '../src/node/cpu-quota.js';
import { listenTo } from '../src/node/host.js';
import { Runner } from '../src/runs/runner.js';
import { gridOf } from '../src/runs/sweep/range.js';
import { Threads, threadCount } from '../src/runs/threads.js';
import { HARD } from './command.js';
import { inInstance } from './support.js';

async function onThreads(count, kind, input, meanwhile = () => {}) {
  const runner = new Runner({ startWorker: (listener) => listenTo(new Worker('./dist/worker.cjs'), listener) }, count);
  const running = new Threads(runner, count, 0).start(kind, input);
  await meanwhile(running);
  return running.result.finally(() => runner.dispose());
}

test.each([
  ['changes of team', 'v * sqrt(sum(i for i in 1..6 if a[i] in S))', '1..60'],
  ['an error at a shared value', 'v * size(S) + 0 / (v - 16)', '1..31'],
  ['a tie at a shared value', 'min(v, 16) * min(1, size(S)) + max(0, v - 16) * size(S & { a[2] })', '1..31'],
])('a sweep with %s gives on two threads what it gives on one', async (_, formula, range) => {
  const text = inInstance(`param v = 1 agent a[i] cost 1 + floor(i / 3) for i in 1..6 reward formula(S) = ${formula}`);
  const input = { text, data: new Map(), instance: 'Test', param: 'v', grid: gridOf(range), timeLimit: 10 };
  const [one, two] = await Promise.all([1, 2].map((count) => onThreads(count, 'sweep', input)));
  const untimed = (sweep) => ({ ...sweep, points: sweep.points.map(({ seconds, ...point }) => point) });
  expect(one.transitions.length).toBeGreaterThan(0);
  expect(untimed(two)).toEqual(untimed(one));
});

test.each([{}, { equalPay: true }])(
  'a search on two threads proves what one thread proves, under %j',
  async (rules) => {
    const instance = {
      ...(rules.equalPay ? coverage(70, 140, 0, 30) : coverage(160, 240, 0, 28))(new Random(2)),
      ...rules,
      hiring: [],
    };
    const { solution, split } = await onThreads(2, 'solve', { instance, timeLimit: 100 });
    expect(split).toBeDefined();
    expect(solution).toMatchObject({ status: 'optimal', valueExact: solve(instance, { timeLimit: 100 }).valueExact });
  },
);

test('Stop reaches every part, and leaves a team and a bound', async () => {
  const input = { instance: { ...coverage(600, 500, 0, 40)(new Random(1)), hiring: [] }, timeLimit: 600 };
  const { solution } = await onThreads(2, 'solve', input, (running) => setTimeout(2000).then(running.stop));
  expect(solution).toMatchObject({ status: 'feasible', interrupted: 'stopped' });
  expect(solution.upperBound).toBeGreaterThan(solution.value);
});

test('a stopped sweep starts no worker for the chunks that were waiting', async () => {
  let workers = 0;
  const startWorker = (listener) => {
    workers++;
    return listenTo(new Worker('./dist/worker.cjs'), listener);
  };
  const runner = new Runner({ startWorker }, 2);
  const text = HARD.replace('{', '{ param unused = 1');
  const input = { text, data: new Map(), instance: 'Hard', param: 'unused', grid: gridOf('1..100'), timeLimit: 600 };
  const running = new Threads(runner, 2, 0).start('sweep', input, () => running.stop());
  expect(await running.result.finally(() => runner.dispose())).toMatchObject({ interrupted: 'stopped' });
  expect(workers).toBe(1);
});

test.each([
  [{}, Infinity],
  [{ '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/cpu.max': 'max 100000\n' }, Infinity],
  [{ '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/cpu.max': '150000 100000\n' }, 1.5],
  [
    { '/proc/self/cgroup': '0::/a/b', '/sys/fs/cgroup/a/b/cpu.max': '400 100', '/sys/fs/cgroup/a/cpu.max': '200 100' },
    2,
  ],
  ...[
    ['50000', 0.5],
    ['-1', Infinity],
  ].map(([quota, cores]) => [
    {
      '/proc/self/cgroup': '5:memory:/docker/x\n4:cpu,cpuacct:/docker/x\n',
      '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': `${quota}\n`,
      '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000\n',
    },
    cores,
  ]),
])("a container's CPU quota is read from %j", (files, cores) => {
  expect(cpuQuota((path) => files[path] ?? '')).toBe(cores);
});

test('the memory caps the number of threads', () => {
  const host = { cores: 8, memoryBytes: 2 * 2 ** 30 };
  expect([threadCount(host), threadCount(host, 1), threadCount({ ...host, memoryBytes: 2 ** 36 })]).toEqual([2, 1, 8]);
});
