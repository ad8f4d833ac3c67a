import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { contract, folderWith, HARD, NODE } from './command.js';
import { inInstance } from './support.js';

const STUDIO = readFileSync('examples/studio.contract', 'utf8');
const certifying = (text, ...rest) => {
  const cwd = folderWith({ 'm.contract': text });
  const run = (...args) => contract(args, { cwd });
  return { cwd, run, made: run('solve', 'm.contract', '--certificate', 'c.json', ...rest) };
};

test('a certificate is checked by the command, against its model, and by the checker alone', () => {
  const { cwd, run, made } = certifying(STUDIO);
  expect(made.stdout).toContain('Wrote the certificate c.json. It proves the optimum.');
  expect(JSON.parse(readFileSync(join(cwd, 'c.json'), 'utf8'))).toMatchObject({
    format: 1,
    team: ['ana', 'ben'],
    value: '196/15',
    bound: '196/15',
  });
  expect(run('verify', 'c.json', '--model', 'm.contract')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('no team does better'),
  });
  const alone = () => spawnSync(NODE, [resolve('dist/verify.mjs'), 'c.json'], { cwd, encoding: 'utf8' });
  expect(alone()).toMatchObject({ status: 0, stdout: expect.stringContaining('value 196/15') });

  writeFileSync(join(cwd, 'other.contract'), STUDIO.replace('cost 1.5', 'cost 1.6'));
  expect(run('verify', 'c.json', '--model', 'other.contract')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('in the agents'),
  });
  writeFileSync(
    join(cwd, 'c.json'),
    readFileSync(join(cwd, 'c.json'), 'utf8').replace('"cost":"3/2"', '"cost":"1/100"'),
  );
  expect(run('verify', 'c.json')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Rejected: step \d+ fails/),
  });
  expect(alone().status).toBe(1);
  expect(run('verify', 'missing.json').status).toBe(1);
  expect(readFileSync('dist/verify.mjs', 'utf8').match(/^import .*/gm)).toEqual([expect.stringContaining('"node:fs"')]);
});

test('when time runs out, it proves the bound that it reached', () => {
  const { run, made } = certifying(HARD, '--time-limit', '0.5');
  expect(made.stdout).toContain('proves only that');
  expect(run('verify', 'c.json', '--json').json.results[0]).toMatchObject({ valid: true, optimal: false });
});

test.each([
  [
    'agent a[i] cost 1 for i in 1..4 reward formula(S) = 9 * size(S)^2 hire S where sum(x.cost for x in S) < 4',
    undefined,
  ],
  ['agent a[i] cost 1 for i in 1..40 reward formula(S) = max(sum(9 for x in S), 20 * size(S & { a[1] }))', undefined],
  ['agent a[i] cost 1 for i in 1..17 reward formula(S) = 9 * size(S)^3 / (1 + size(S))', 'more than 16 agents'],
  ['agent a[i] cost 1 for i in 1..4 reward formula(S) = 90 * sqrt(size(S))', 'not an exact fraction'],
  ['agent a cost 1 reward additive { a: 9 } salary 1', 'terms of pay'],
])('%s', (body, reason) => {
  const { cwd, run, made } = certifying(inInstance(body));
  expect(existsSync(join(cwd, 'c.json'))).toBe(!reason);
  if (reason) expect(made).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
  else expect(run('verify', 'c.json', '--model', 'm.contract').stdout).toContain('no team does better');
});

test('a file of several instances needs one to be chosen', () => {
  expect(certifying(`${STUDIO}\ninstance B extends Studio {}`).made).toMatchObject({ status: 2, stdout: '' });
});
