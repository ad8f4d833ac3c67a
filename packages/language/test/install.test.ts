import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, NODE } from './command.js';

test('the packed tarball gives a working command and a typed library', () => {
  const [, program] = /```ts\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'));
  const folder = folderWith({ 'package.json': '{ "type": "module" }', 'use.ts': program });
  // The build is fresh, and the other tests are running it, so packing must not build again.
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_config_(local_prefix|allow)/.test(name)),
    ),
    CONTRACT_SETUP: '1',
  };
  const run = (cwd, ...args) => execFileSync(NODE, args, { cwd, env, encoding: 'utf8' });
  const npm = (cwd, ...args) =>
    execFileSync('npm', args, { cwd, env, encoding: 'utf8', shell: process.platform === 'win32' });

  const tarball = npm('.', 'pack', '--silent', '--pack-destination', folder).trim();
  npm(folder, 'install', '--prefer-offline', '--no-audit', `./${tarball}`);
  const installed = join(folder, 'node_modules/contract-lab');
  const command = join(installed, JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8')).bin.contract);
  expect(run(folder, command, 'solve', join(installed, 'examples/studio.contract'))).toContain('196/15');
  expect(run(folder, command, 'classify', join(installed, 'examples/classes.contract'))).toContain('fractional cover');

  const tsc = resolve('node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'], {
    cwd: folder,
  });
  expect(run(folder, 'use.js')).toBe('optimal 196/15\nana 1/10\nben 1/12\nholds\n');
});
