import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUNDLE, folderWith, NODE } from './command.js';

const STUDIO = resolve('examples/studio.contract');
const isWindows = process.platform === 'win32';
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((path) => path.replaceAll('\\', '/'));

function expectSolved(variables, cwd) {
  const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: undefined, XDG_CACHE_HOME: undefined, ...variables };
  // A call that hangs would block the test runner's own timer.
  const answer = spawnSync(NODE, [BUNDLE, 'solve', STUDIO], { env, cwd, encoding: 'utf8', timeout: 100_000 });
  expect(answer).toMatchObject({ status: 0, stdout: expect.stringContaining('196/15'), stderr: '' });
}

/** A cache that one call has written. */
function warmCache() {
  const XDG_CACHE_HOME = folderWith({});
  const solve = () => expectSolved({ XDG_CACHE_HOME });
  solve();
  const folder = join(XDG_CACHE_HOME, 'contract-lab');
  const [name, ...others] = readdirSync(folder);
  expect(others).toEqual([]);
  return { file: join(folder, name), solve };
}

/** Only a cache that was accepted is left as it is. */
function expectAccepted({ file, solve }) {
  const { mtimeMs } = statSync(file);
  solve();
  expect(statSync(file).mtimeMs).toBe(mtimeMs);
  expect(readdirSync(dirname(file))).toEqual([basename(file)]);
}

const flipped = (bytes, at) => bytes.fill(bytes[at] ^ 1, at, at + 1);

test.each([
  ['its second half zeroed', (bytes) => bytes.fill(0, bytes.length >> 1)],
  ['all but its start zeroed', (bytes) => bytes.fill(0, 4096)],
  ['all its code zeroed', (bytes) => bytes.fill(0, bytes.indexOf('\n') + 1)],
  ['one bit flipped', (bytes) => flipped(bytes, bytes.length >> 2)],
  ['its end cut off', (bytes) => bytes.subarray(0, -2)],
  ['no code', (bytes) => bytes.subarray(0, bytes.indexOf('\n') + 1)],
  ['the stamp of another build', (bytes) => flipped(bytes, bytes.indexOf('\n') - 1)],
])('a cache with %s is replaced', (_, damage) => {
  const cache = warmCache();
  const damaged = damage(readFileSync(cache.file));
  writeFileSync(cache.file, damaged);
  cache.solve();
  expect(readFileSync(cache.file).equals(damaged)).toBe(false);
  expectAccepted(cache);
});

test('a cache that cannot be written leaves nothing behind, and old drafts are cleared', () => {
  const cache = warmCache();
  const { file, solve } = cache;
  rmSync(file);
  mkdirSync(file);
  solve();
  expect(filesIn(dirname(file))).toEqual([basename(file)]);

  rmSync(file, { recursive: true });
  writeFileSync(`${file}.4711`, 'draft');
  solve();
  expectAccepted(cache);
});

test('NODE_DISABLE_COMPILE_CACHE turns it off', () => {
  const XDG_CACHE_HOME = folderWith({});
  expectSolved({ XDG_CACHE_HOME, NODE_DISABLE_COMPILE_CACHE: '1' });
  expect(filesIn(XDG_CACHE_HOME)).toEqual([]);
});

describe.skipIf(isWindows)('on a POSIX system', () => {
  test.each(['', 'cache'])('an XDG_CACHE_HOME of "%s" gives way to the home folder', (XDG_CACHE_HOME) => {
    const [HOME, cwd] = [folderWith({}), folderWith({})];
    expectSolved({ HOME, XDG_CACHE_HOME }, cwd);
    expect(filesIn(cwd)).toEqual([]);
    expect(filesIn(join(HOME, '.cache/contract-lab'))).toHaveLength(1);
  });

  test.each(['', 'home'])('a HOME of "%s" puts nothing in the working directory', (HOME) => {
    const cwd = folderWith({});
    expectSolved({ HOME }, cwd);
    expect(filesIn(cwd)).toEqual([]);
  });

  test('a pipe or a link in its place is replaced, and the link’s target is spared', () => {
    const cache = warmCache();
    const target = join(folderWith({ notes: 'mine' }), 'notes');
    for (const put of [(file) => execFileSync('mkfifo', [file]), (file) => symlinkSync(target, file)]) {
      rmSync(cache.file);
      put(cache.file);
      cache.solve();
      expectAccepted(cache);
    }
    expect(readFileSync(target, 'utf8')).toBe('mine');
  });

  test.runIf(process.geteuid?.() === 0)('another user’s cache is not used', () => {
    const { file, solve } = warmCache();
    chownSync(file, 1, 1);
    solve();
    expect(statSync(file).uid).toBe(0);
  });
});
