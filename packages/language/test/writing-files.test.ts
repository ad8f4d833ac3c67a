import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BUNDLE, contract, folderWith, NODE } from './command.js';
import { connect } from './lsp-client.js';

const MODEL = `instance A { param v = 9 agent a cost 1 reward additive { a: v } }
instance B { agents from "t.csv" reward additive from "t.csv" }\n`;
const FILES = { 'm.txt': MODEL, 't.csv': 'agent,cost,value\nana,1,10\n', 'sub/old': 'old' };
const REPORT = ['report', 'm.txt', '--instance', 'A', '--out'];
const SWEEP = ['sweep', 'm.txt', '--param', 'v=1..3', '--svg'];

const read = (...path) => fs.readFileSync(join(...path), 'utf8');
const contents = (cwd) =>
  fs
    .readdirSync(cwd, { recursive: true })
    .map((name) => [name, fs.statSync(join(cwd, name)).isFile() && read(cwd, name)]);
const inShell = (script, args, cwd) =>
  spawnSync('sh', ['-c', script, 'sh', NODE, BUNDLE, ...args], { cwd, encoding: 'utf8' });

describe.skipIf(process.platform === 'win32')('writing a file', () => {
  function withLinks() {
    const cwd = folderWith(FILES);
    fs.symlinkSync('t.csv', join(cwd, 'soft'));
    fs.linkSync(join(cwd, 'm.txt'), join(cwd, 'hard'));
    fs.writeFileSync(join(cwd, 'locked'), 'old', { mode: 0o444 });
    return cwd;
  }

  test.each([
    [REPORT, 'sub/../t.csv', 'it is a data file of m.txt'],
    [SWEEP, 'soft', 'it is a data file of m.txt'],
    [SWEEP, 'hard', 'it is the model m.txt'],
    [REPORT, 'sub', 'it is a folder'],
    [SWEEP, 'none/x.svg', 'there is no such folder'],
    [REPORT, 'locked', 'it is read-only'],
    [REPORT, 'x.PDF', 'print it'],
  ])('%j %s is a wrong call', (args, path, reason) => {
    const cwd = withLinks();
    const before = contents(cwd);
    expect(contract([...args, path], { cwd })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(reason),
    });
    expect(contents(cwd)).toEqual(before);
  });

  test.each([
    [['format', 'long.contract'], false],
    [['format', 'long.contract'], true],
    [['format', 'wide.contract'], true],
    [[...REPORT, 'sub/old'], false],
    [[...SWEEP, 'sub/old'], true],
    [[...SWEEP, 'new.svg'], false],
  ])('%j changes nothing when it fails half way (hard link: %s)', (args, isLinked) => {
    const cwd = folderWith({
      ...FILES,
      'long.contract': MODEL.repeat(40),
      'wide.contract': MODEL.replaceAll(' ', ' '.repeat(20)).repeat(40),
    });
    if (isLinked) fs.linkSync(join(cwd, args.at(-1)), join(cwd, 'twin'));
    const before = contents(cwd);
    expect(inShell('ulimit -f 1; exec "$@"', args, cwd)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('limit on the size'),
    });
    expect(contents(cwd)).toEqual(before);
  });

  test('the data of a faulty line is spared too', () => {
    const cwd = folderWith({ ...FILES, 'm.txt': MODEL.replaceAll('from "t.csv"', 'form "t.csv"') });
    expect(contract([...REPORT, 't.csv'], { cwd }).status).toBe(2);
    expect(read(cwd, 't.csv')).toBe(FILES['t.csv']);
  });

  test('keeps links, permissions and the owner', () => {
    const cwd = folderWith({ a: MODEL, b: MODEL, ...FILES });
    const at = (name) => join(cwd, name);
    fs.chmodSync(at('a'), 0o640);
    if (process.getuid() === 0) fs.chownSync(at('a'), 1234, 1234);
    const { mode, uid, gid } = fs.statSync(at('a'));
    fs.symlinkSync('a', at('soft'));
    fs.linkSync(at('b'), at('hard'));
    fs.symlinkSync('../made.svg', at('sub/dangling'));
    contract(['format', 'soft', 'hard'], { cwd });
    contract([...SWEEP, 'sub/dangling'], { cwd });
    const formatted = contract(['format', '-'], { input: MODEL }).stdout;
    expect(formatted).not.toBe(MODEL);
    expect([read(cwd, 'a'), read(cwd, 'b')]).toEqual([formatted, formatted]);
    expect(fs.statSync(at('a'))).toMatchObject({ mode, uid, gid });
    expect(read(cwd, 'made.svg')).toContain('</svg>');
  });

  test.each([
    ['"$@" /dev/stdout', /^<!doctype.*<\/html>\s*$/is],
    ['"$@" /dev/stdout >> sub/old; cat sub/old', /^old<!doctype.*<\/html>\s*$/is],
    ['"$@" /dev/fd/3 3>> sub/old > /dev/null; cat sub/old', /^old<!doctype.*<\/html>\s*$/is],
    ['mkfifo pipe; cat pipe & "$@" pipe > /dev/null; wait', /^<!doctype.*<\/html>\s*$/is],
    ['"$@" /dev/null', /^Wrote/],
  ])('reaches a stream: %s', (script, output) => {
    expect(inShell(script, REPORT, folderWith(FILES)).stdout).toMatch(output);
  });

  test.each(['SIGINT', 'SIGTERM'])('%s in the middle of a write leaves a whole file and no draft', (signal) => {
    const hook = `const fs = require('node:fs'); const { fsyncSync } = fs;
      fs.fsyncSync = (descriptor) => { process.kill(process.pid, '${signal}'); fsyncSync(descriptor); };`;
    const cwd = folderWith({ 'hook.cjs': hook, a: MODEL, b: MODEL });
    expect(spawnSync(NODE, ['-r', './hook.cjs', BUNDLE, 'format', 'a', 'b'], { cwd }).signal).toBe(signal);
    const formatted = contract(['format', '-'], { input: MODEL }).stdout;
    expect(Object.fromEntries(contents(cwd))).toEqual({ 'hook.cjs': hook, a: formatted, b: MODEL });
  });

  test("the editor's exports follow the same rules", async () => {
    const cwd = withLinks();
    const uriOf = (name) => pathToFileURL(join(cwd, name)).href;
    const { open, connection } = await connect();
    const { uri } = open(MODEL, uriOf('m.contract'));
    const save = (target) => connection.sendRequest('contract/save', { uri, target, text: 'new' });
    const before = contents(cwd);
    for (const name of ['t.csv', 'soft']) await expect(save(uriOf(name))).rejects.toThrow('one of its data files');
    await expect(save(uriOf('locked'))).rejects.toThrow('read-only');
    await expect(save(uri)).rejects.toThrow("a model's name");
    expect(contents(cwd)).toEqual(before);
    expect([await save(uriOf('sub/old')), read(cwd, 'sub/old')]).toEqual([true, 'new']);
    expect(await save('memory:/x.csv')).toBe(false);
  });
});
