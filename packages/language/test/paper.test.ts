import { readFileSync } from 'node:fs';
import { solve } from '@contract-lab/solver';
import { expect, test } from 'vitest';
import { contract } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { meaningOf } from './support.js';

const example = (name) => readFileSync(`examples/paper/${name}.contract`, 'utf8');
const gap = (n) => (5 + Math.sqrt(n)) * (1 / 2 - 1 / n);
const hidden = (n) => 5 / 4 + 5 / (2 * n);

test.each([
  ['subadditive-gap', 16, gap],
  ['subadditive-gap', 64, gap],
  ['subadditive-gap', 4900, gap],
  ['hidden-team', 16, hidden],
  ['hidden-team', 256, hidden],
])('%s at n = %i is proved at its closed form', (name, n, closedForm) => {
  const solution = solve(meaningOf(example(name), { params: new Map([['n', n]]) }).instance, { timeLimit: 100 });
  expect(solution.status).toBe('optimal');
  expect(solution.utility).toBeCloseTo(closedForm(n), 10);
  expect(solution.team.map(({ agent }) => agent)).toEqual(Array.from({ length: n / 2 + 1 }, (_, k) => `a[${k + 1}]`));
});

test('--algorithm reports the guarantee, the queries and the trace', () => {
  const [result] = contract([
    'solve',
    'examples/paper/scaling.contract',
    '--algorithm',
    'submodular',
    '--xi',
    '2',
    '--json',
  ]).json.results;
  expect(result).toMatchObject({ algorithm: 'submodular', status: 'feasible', queries: { demand: 0 } });
  expect(result.upperBound).toBeCloseTo(result.utility / result.guarantee, 6);
  expect(result.trace).toHaveLength(11);
});

test('an algorithm outside its class is an error with the reason', () => {
  const { status, stderr } = contract(['solve', 'examples/paper/hidden-team.contract', '--algorithm', 'submodular']);
  expect(status).toBe(1);
  expect(stderr).toMatch(/The reward is not submodular: a\[\d+\] adds/);
});

test('compare and its lens put the algorithms beside the optimum', async () => {
  const { results } = contract(['compare', 'examples/paper/hidden-team.contract', '--json']).json;
  expect(results.map(({ algorithm }) => algorithm)).toEqual(['exact', 'xos']);
  expect(results[1].shareOfOptimum).toBeCloseTo((19 / 16 - 5 / 288) / (45 / 32), 12);
  const document = (await connect()).open(example('hidden-team'));
  await document.click('Compare');
  await eventually(document.lenses).toContain('xos 83% of the optimum');
});
