import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, realpathSync, utimesSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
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

test('a bundled copy of the library decides XOS without highs.wasm, and uses it once told where it is', () => {
  const program = `import { classify, createInstance, locateHighs } from ${JSON.stringify(resolve('dist/solver/index.js'))};
    const value = (team) => Math.ceil(team.length / 2);
    const instance = createInstance({ costs: { a: 1, b: 1, c: 1 }, reward: { kind: 'oracle', value } });
    let loads = 0;
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = (...args) => (loads++, instantiate(...args));
    console.log((await classify(instance)).classes.xos.witness.kind, loads);
    locateHighs(${JSON.stringify(resolve('dist/highs.wasm'))});
    console.log((await classify(instance)).classes.xos.witness.kind, loads);`;
  const outfile = join(folderWith({}), 'bundle.mjs');
  buildSync({ stdin: { contents: program, resolveDir: '.' }, outfile, bundle: true, platform: 'node', format: 'esm' });
  expect(execFileSync(NODE, [outfile], { encoding: 'utf8' })).toBe('fractional-cover 0\nfractional-cover 1\n');
});

test('set-up works where the user allows some scripts, and spares the Node that runs it', () => {
  const cwd = folderWith({
    'package.json': JSON.stringify({ scripts: { postinstall: 'npm install --prefix inner --no-audit' } }),
    'inner/package.json': '{}',
    npmrc: 'allow-scripts=esbuild',
    'package-lock.json': '{ "lockfileVersion": 3, "packages": {} }',
    'node_modules/.package-lock.json': '{}',
  });
  const node = join(cwd, 'node_modules/.node', basename(NODE));
  cpSync(realpathSync(NODE), node);
  utimesSync(join(cwd, 'node_modules/.package-lock.json'), 0, 0);
  const inherited = Object.entries(process.env).filter(([name]) => name !== 'npm_config_local_prefix');
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_allow_scripts: 'esbuild',
    npm_config_userconfig: join(cwd, 'npmrc'),
  };
  execFileSync(node, [resolve('scripts/setup.mjs')], { cwd, env, stdio: 'pipe' });
  expect(existsSync(node)).toBe(true);
});
