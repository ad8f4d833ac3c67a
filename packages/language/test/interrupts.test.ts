import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { folderWith, NODE } from './command.js';

/** The watcher is up once a press is heard while the main thread never rests. A press before that is lost on it. */
const PRELUDE = `
  import { Worker } from 'node:worker_threads';
  import { writeSync } from 'node:fs';
  import { Interrupts } from './packages/language/src/cli/interrupts.ts';
  const interrupts = new Interrupts(() => {});
  const press = () => process.kill(process.pid, 'SIGINT');
  const spin = (ms) => { for (const end = Date.now() + ms; Date.now() < end && !interrupts.isPressed; ); };
  const pressOnce = () => { while (!interrupts.isPressed) { press(); spin(1500); } writeSync(1, 'heard'); };
  interrupts.listen();
  spin(300);`;

describe.skipIf(process.platform === 'win32')('a second Ctrl-C', () => {
  test.each([
    ['ends a main thread that never rests', 'pressOnce(); press(); for (;;);', 'heard'],
    [
      'ends a worker that never rests',
      "new Worker('for (;;);', { eval: true }); pressOnce(); press(); for (;;);",
      'heard',
    ],
    [
      'lets a write finish',
      `pressOnce(); interrupts.hold(() => { press(); for (const end = Date.now() + 100; Date.now() < end; ); writeSync(1, ', whole'); }); for (;;);`,
      'heard, whole',
    ],
  ])('%s', (_, script, stdout) => {
    const outfile = join(folderWith({}), 'busy.cjs');
    buildSync({
      stdin: { contents: PRELUDE + script, resolveDir: process.cwd() },
      bundle: true,
      platform: 'node',
      outfile,
    });
    const run = spawnSync(NODE, [outfile], { encoding: 'utf8', timeout: 30_000, killSignal: 'SIGKILL' });
    expect(run).toMatchObject({ status: 130, stdout, stderr: '' });
  });
});
