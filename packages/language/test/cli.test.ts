import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { BUNDLE, contract, folderWith, HARD, NODE, startContract } from './command.js';

const STUDIO = 'examples/studio.contract';
const BAD = 'instance Bad {\n  agent a cost -1\n  reward additive { a: 2 }\n}\n';
const GOOD = 'instance Good { param v = 2 agent a cost 1 reward additive { a: v } }';

test('solve --json has the documented fields', () => {
  const { status, json } = contract(['solve', STUDIO, '--json']);
  expect(status).toBe(0);
  expect(json).toMatchObject({
    diagnostics: [],
    results: [
      {
        instance: 'Studio',
        algorithm: 'exact',
        status: 'optimal',
        team: [
          { agent: 'ana', cost: 1, marginal: 10, alpha: 0.1, alphaExact: '1/10', payment: 1.6 },
          { agent: 'ben', cost: 0.5, marginal: 6, alpha: 1 / 12, alphaExact: '1/12', payment: 4 / 3 },
        ],
        reward: 16,
        utility: 196 / 15,
        utilityExact: '196/15',
        objective: 'utility',
        value: 196 / 15,
        upperBound: 196 / 15,
        seconds: expect.any(Number),
        teams: [{ name: 'solo', members: ['ana'], utility: 9 }],
      },
    ],
  });
});

test('a pipe gets the result without colour', () => {
  const { stdout, stderr } = contract(['solve', STUDIO]);
  expect(stdout).toContain('utility 196/15 ≈ 13.07');
  expect(stdout + stderr).not.toContain('\x1b');
});

test('an error shows its place and a caret, and the other instances are still solved', () => {
  const { status, stdout, stderr } = contract(['solve', '-'], { input: BAD + GOOD });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^<stdin>:2:16: error: The cost of a.*\n 2 \| {3}agent a cost -1\n {3}\| {16}\^\^\n$/);
  expect(stdout).toContain('Good');
});

test('with errors, --json is still one object', () => {
  const { status, json } = contract(['check', '-', 'missing.contract', '--json'], { input: BAD });
  expect(status).toBe(1);
  expect(json.diagnostics).toMatchObject([
    { severity: 'error', code: 'unreadable-file', file: 'missing.contract' },
    { severity: 'error', code: 'negative', line: 2, column: 16 },
  ]);
});

test('--instance picks one and --set replaces a parameter', () => {
  const { status, json } = contract(['solve', '-', '--instance', 'Good', '--set', 'v=7/2', '--json'], {
    input: BAD + GOOD,
  });
  expect(status).toBe(0);
  expect(json.results).toMatchObject([{ utilityExact: '5/2' }]);
});

test.each([
  [[]],
  [['solve']],
  [['dissolve', STUDIO]],
  [['solve', STUDIO, '--time-limit', 'soon']],
  [['solve', STUDIO, '--instance', 'Nope']],
  [['solve', STUDIO, '--set', 'n=1']],
  [['solve', STUDIO, '--set', 'n']],
])('a wrong call exits with 2: %j', (args) => {
  expect(contract(args)).toMatchObject({ status: 2, stdout: '' });
});

test('a time limit reached is a success with a bound', () => {
  const { status, json } = contract(['solve', '-', '--time-limit', '0.3', '--json'], { input: HARD });
  expect(status).toBe(0);
  expect(json.results[0]).toMatchObject({ status: 'feasible', interrupted: 'time-limit' });
  expect(json.results[0].upperBound).toBeGreaterThan(json.results[0].utility);
});

test.skipIf(process.platform === 'win32')('Ctrl-C prints the best so far and exits with 130', async () => {
  const child = startContract(['solve', '-', '--time-limit', '600']);
  child.stdin.end(`${GOOD}\n${HARD}`);
  await once(child.stdout, 'readable');
  await setTimeout(500);
  child.kill('SIGINT');
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect(status).toBe(130);
  expect(output).toMatch(/Hard {2}feasible \(stopped\)/);
  expect(output).toMatch(
    /The best found is [\d.]+, and at most [\d.]+ is possible.*\n {2}The team last improved after/,
  );
});

test.skipIf(process.platform === 'win32')('Ctrl-C is heard in the middle of one long price', async () => {
  const child = startContract(['solve', '-', '--time-limit', '600', '--threads', '1']);
  child.stdin.end(`${GOOD}
    instance Slow {
      agent a[i] cost (0.2 + random(1, i)) / 100 with { p: 0.1 + 0.6 * random(3, i) } for i in 1..5000
      reward formula(S) = 1e6 * chance_at_least(1000, x.p for x in S)
    }`);
  await once(child.stdout, 'readable');
  await setTimeout(3000);
  child.kill('SIGINT');
  const ended = Promise.all([text(child.stdout), once(child, 'exit')]);
  expect(await Promise.race([ended, setTimeout(8000, 'still running')])).toEqual([
    expect.stringMatching(/Slow {2}feasible \(stopped\)/),
    [130, null],
  ]);
});

test('patterns and folders are expanded, as a Windows shell does not', () => {
  const text = 'instance A { agent a cost 1 reward additive { a: 2 } }';
  const cwd = folderWith({ 'a.contract': text, 'b.contract': text, 'in/c.contract': text, 'in/d.csv': '', 'no/x': '' });
  const checked = (path) => contract(['check', path], { cwd }).stderr;
  expect(['*.contract', 'in', '.'].map(checked)).toEqual(
    ['2 instances', '1 instance', '3 instances'].map((some) => `No problems in ${some}.\n`),
  );
  expect(checked('*.none')).toContain('no such file');
  expect(checked('no')).toContain('holds no .contract file');
});

test.runIf(existsSync('/dev/full'))('output that cannot be written is an error', () => {
  const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
  const { status, stderr } = spawnSync(NODE, [BUNDLE, 'solve', 'examples/studio.contract', '--json'], { stdio });
  closeSync(stdio[1]);
  expect([status, String(stderr)]).toEqual([1, 'error: cannot write the output: the disk is full.\n']);
});

test('an option that the algorithm ignores says so', () => {
  const ignored = (...args) =>
    contract(['solve', 'examples/studio.contract', '--json', ...args]).json.diagnostics.map(
      ({ message }) => message.split(' ')[0],
    );
  expect(ignored('--epsilon', '0.1', '--trace').sort()).toEqual(['--epsilon', '--trace']);
  expect(ignored('--algorithm', 'fptas', '--epsilon', '0.2', '--xi', '2')).toEqual(['--xi']);
});

test('the built command proves every example, workbooks among them', () => {
  const { status, json } = contract(['solve', 'examples', '--json']);
  expect(json.results.filter((result) => result.status !== 'optimal')).toEqual([]);
  expect([status, json.results.some(({ instance }) => instance === 'Lean')]).toEqual([0, true]);
});
