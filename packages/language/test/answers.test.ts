import { readFileSync } from 'node:fs';
import { createInstance, solve } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import { joinParts } from '@contract-lab/solver/questions';
import { expect, test } from 'vitest';
import { Search } from '../../solver/src/search/core/search.js';
import { runSearch, schedule } from '../../solver/src/search/schedule.js';
import { holdProvers, provePart } from '../../solver/test/provers.js';
import { contract, folderWith } from './command.js';
import { inInstance, meaningOf } from './support.js';

const pathOf = (name) => `packages/language/test/answers/${name}.contract`;
const instanceIn = (name) => meaningOf(readFileSync(pathOf(name), 'utf8')).instance;

test.each([
  ['and-technology', 365863.09],
  ['eighteen-by-chance', 66.78],
  ['entropy', 67.97],
  ['fifteen-agents', 162.26],
  ['one-step-max', 1],
  ['parabola-optimum', 20260.92],
  ['two-threads-equal-pay', 158.01],
])('%s has the optimum %d, and no prover alone claims less', (name, optimum) => {
  const instance = instanceIn(name);
  const { status, value } = solve(instance, { timeLimit: 100 });
  expect(status).toBe('optimal');
  expect(value).toBeCloseTo(optimum, 1);
  holdProvers(instance, value);
});

test('a product of two lines is not called submodular because one slope is unknown', () => {
  const { json } = contract(['check', pathOf('parabola-classes'), '--json']);
  expect(json.diagnostics.map(({ code }) => code)).toContain('false-claim');
});

test('the parts of a search join to a true bound wherever one of them stops', () => {
  const instance = instanceIn('two-threads-equal-pay');
  const partAfter = (index, limit) => provePart(instance, 'coverage', index, limit);
  const whole = [0, 1].map((index) => partAfter(index, Infinity));
  expect(whole[0].split).toBeDefined();
  expect(joinParts(whole)).toMatchObject({ status: 'optimal', valueExact: '13431/85' });
  for (const index of [0, 1]) {
    for (let limit = 0; limit < whole[index].looks; limit += 1 + Math.floor(limit / 12)) {
      const { upperBound } = joinParts(whole.with(index, partAfter(index, limit)));
      expect(upperBound ?? Infinity).toBeGreaterThanOrEqual(13431 / 85);
    }
  }
});

test('a named team above a proved bound is adopted, and the proof is withdrawn as our fault', () => {
  const instance = createInstance({ costs: { ana: 1 }, reward: { kind: 'additive', values: { ana: 10 } } });
  const search = new Search({ ...instance, namedTeams: [[0]] }, new Clock());
  const falseProof = { next: () => ({ done: true, value: -Infinity }) };
  runSearch(search, { provers: [{ name: 'false', supports: [], findsTeams: true, start: () => falseProof }] });
  expect([search.value, search.isSettled, search.bound]).toEqual([9, false, Infinity]);
  expect([...search.warnings].join()).toContain('a fault of Contract Lab');
});

test('with no time at all, the answer is as good as a named team and has the reward of everybody as its bound', () => {
  const body =
    'agent a[i] cost 1 for i in 1..60 team T = { a[59], a[60] } reward formula(S) = 9 * sqrt(sum(i for i in 1..60 if a[i] in S))';
  const { json } = contract(['solve', '-', '--json', '--time-limit', '0'], { input: inInstance(body) });
  const [{ value, upperBound, teams }] = json.results;
  expect(value).toBeGreaterThanOrEqual(teams[0].value);
  expect(upperBound).toBeLessThanOrEqual(9 * Math.sqrt(1830) * (1 + 1e-9));
});

test('a fault of our own is one line, and no stack trace', () => {
  const folder = folderWith({ 'break.cjs': 'process.stdout.write = () => { throw new TypeError("broken"); };' });
  const { status, stderr } = contract(['solve', pathOf('one-step-max'), '--json'], {
    nodeArgs: ['-r', `${folder}/break.cjs`],
  });
  expect([status, stderr]).toEqual([
    1,
    'error: Contract Lab failed, through a fault of its own and not of your input (broken).\n',
  ]);
});

test('a prover that finds its own teams only at its end does not leave a short search with nobody', () => {
  const { instance } = meaningOf(`instance Squads {
    agent a[i] cost 1 + random(1, i) with { squad: mod(i, 5), pace: 1 + random(2, i) } for i in 1..60
    function drag(k) = 1 + k^2 / 200
    reward formula(S) = sum(100 * sum(x.pace for x in S if x.squad == q) / drag(sum(1 for x in S if x.squad == q)) for q in 0..4)
    pay equal
  }`);
  let looks = 25;
  expect(solve(instance, { shouldStop: () => looks-- <= 0 }).value).toBeGreaterThan(1000);
});

test('a large formula has a team before any prover has read it', () => {
  const { instance } = meaningOf(`instance Depots {
    agent a[i] cost 0.1 + random(1, i) / 10 for i in 1..80
    reward formula(S) = sum(max(10 * random(2, x, town) for x in S) for town in 1..70)
  }`);
  const search = new Search(instance, new Clock({ timeLimit: Infinity }));
  const seen = [];
  const reader = { name: 'reader', supports: [], start: () => void seen.push(search.value) };
  const run = schedule(search, { provers: [reader] });
  while (seen.length === 0) run.next();
  expect(seen[0]).toBeGreaterThan(400);
});

test('a search that found no team promises nothing about a longer one', () => {
  const body =
    'agent a[i] cost 1 + random(1, i) for i in 1..60 reward formula(S) = mod(sum(i * i for i in 1..60 if a[i] in S), 97) / 97';
  const { stdout } = contract(['solve', '-', '--time-limit', '0'], { input: inInstance(body) });
  expect(stdout).toContain('No team that does better than nobody was found in');
});

test('a cap on hiring lets a formula with no structure be listed, on too many agents to list them all', () => {
  const { instance } = meaningOf(`instance Rough {
    agent a[i] cost 1 + mod(7 * i, 5) for i in 1..32
    reward formula(S) = mod(sum(i^3 for i in 1..32 if a[i] in S), 1009)
    hire at most 3
  }`);
  const rewardOf = (team) => team.reduce((total, i) => total + i ** 3, 0) % 1009;
  const utilityOf = (team) =>
    team.reduce((left, i) => {
      const marginal = rewardOf(team) - rewardOf(team.filter((other) => other !== i));
      return marginal > 0 ? left - ((1 + ((7 * i) % 5)) / marginal) * rewardOf(team) : -Infinity;
    }, rewardOf(team));
  const bestFrom = (team) => {
    const later = Array.from({ length: team.length < 3 ? 32 - (team.at(-1) ?? 0) : 0 }, (_, k) => 32 - k);
    return Math.max(utilityOf(team), ...later.map((i) => bestFrom([...team, i])));
  };
  const { status, method, value } = solve(instance, { timeLimit: 100 });
  expect([status, method]).toEqual(['optimal', 'enumeration']);
  expect(value).toBeCloseTo(bestFrom([]), 8);
});
