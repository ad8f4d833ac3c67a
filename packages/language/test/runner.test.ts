import { Worker } from 'node:worker_threads';
import { createInstance } from '@contract-lab/solver';
import { expect, onTestFinished, test } from 'vitest';
import { listenTo } from '../src/node/host.js';
import { Runner } from '../src/runs/runner.js';
import { WORKER } from './command.js';
import { eventually } from './lsp-client.js';

const input = { instance: createInstance({ costs: { a: 1 }, reward: { kind: 'additive', values: { a: 3 } } }) };

/** The first worker runs this script, and the later ones are real. */
function runnerStartingWith(script) {
  const workers = [];
  const runner = new Runner({
    startWorker(listener) {
      workers.push(workers.length > 0 ? new Worker(WORKER) : new Worker(script, { eval: true }));
      return listenTo(workers.at(-1), listener);
    },
  });
  onTestFinished(() => runner.dispose());
  return { runner, workers };
}

test.each(['process.exit(3)', 'throw new Error("boom")'])(
  'a worker that dies by %s fails its job, and the next job works',
  async (script) => {
    const { runner } = runnerStartingWith(script);
    const [first, second] = [runner.start('solve', input), runner.start('solve', input)];
    await expect(first.result).rejects.toThrow('worker died');
    expect((await second.result).solution.utility).toBe(2);
  },
);

test('a cancelled job that does not listen has its worker ended', async () => {
  const { runner, workers } = runnerStartingWith('for (;;);');
  runner.start('solve', input).cancel();
  expect((await runner.start('solve', input).result).solution.utility).toBe(2);
  await eventually(() => workers[0].threadId).toBe(-1);
});
