import { solve } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Search } from '../../solver/src/search/core/search.js';
import { Hunt } from '../../solver/src/search/heuristics/hunt.js';
import { runs } from '../../solver/test/arbitraries.js';
import { holdProvers, proveAlone } from '../../solver/test/provers.js';
import { inInstance, meaningOf } from './support.js';

// Shapes on which a search can stand still. The budgets are in steps, so they are the same on every machine.

const instanceOf = (body) => meaningOf(inInstance(body)).instance;
const gapOf = ({ value, bound }) => 1 - value / bound;

function hunted(instance, steps) {
  const search = new Search(instance, new Clock({ timeLimit: Infinity }));
  const hunt = new Hunt(search, 0);
  while (search.meter.steps < steps) {
    search.meter.beginSlice();
    hunt.advance();
  }
  search.priceSuggestion(true);
  return search;
}

const stations = (count, kinds, cost, seed, reward) => `
  agent a[i] cost ${cost} * floor(8 * random(${seed}, i, 1)) / 4
    with { rate: 1 + floor(12 * random(${seed}, i, 2)) / 4, station: mod(i, ${kinds}) } for i in 1..${count}
  function at(T, k) = sum(x.rate for x in T if x.station == k)
  reward formula(S) = ${reward}
  pay equal`;

test('under equal pay, slices and listed cells keep the best team', async () => {
  const reward = fc.constantFrom(
    '30 * min(at(S, k) for k in 0..2)',
    '30 * min(2 * k + at(S, k) for k in 0..2)',
    '20 * product(at(S, k)^0.4 for k in 0..2)',
    '200 * product(1 - exp(-at(S, k) / 3) for k in 0..2)',
    'sum(min(40 + 20 * k, 3 * at(S, k)^2) for k in 0..2)',
    'sum(40 * sqrt(at(S, k)) for k in 0..2)',
  );
  const goal = fc.constantFrom('', 'budget 20%', 'budget 30% maximize reward', 'budget 40% maximize welfare');
  const property = (formula, cost, seed, items) => {
    const instance = instanceOf(`${stations(12, 3, cost, seed, formula)} ${items}`);
    holdProvers(instance, solve(instance).value, { names: ['slices', 'few-sums', 'listed cells'] });
  };
  await fc.assert(fc.property(reward, fc.constantFrom(0.1, 0.5, 2), fc.nat(9999), goal, property), runs(25));
});

test('boxes of large groups keep the best team', async () => {
  const market = fc.constantFrom(
    'if v == 0 then 0 else v * (1 - exp(-u / v))',
    'u^0.4 * v^0.5',
    'u * v / (1 + u + v)',
    '3 * u / (1 + (v / 3)^2)',
    'min(u, 2 * v) + abs(u - v) / 9',
  );
  const join = fc.constantFrom(
    '50 * sum(M)',
    '9 * product(1 + M)',
    '90 * min(M)',
    '70 * sqrt(sum(M))',
    '300 * sum(M)^2 / (9 + sum(M)^2)',
  );
  const second = fc.constantFrom('x.other', 'x.other * sqrt(2)', 'x.other^9');
  const items = fc.constantFrom(
    '',
    'budget 20% maximize reward',
    'budget 40% maximize welfare',
    'pay equal',
    'pay in steps of 2%',
    'hire at most 4',
    'hire at least 7',
    'hire S where sum(x.rate - 2 for x in S) <= 0',
  );
  let proved = 0;
  const property = (part, whole, weight, cost, seed, item) => {
    const markets = `market(sum(x.rate for x in S if x.place == k), sum(${weight} for x in S if x.place == k)) for k in 0..1`;
    const instance = instanceOf(`
      agent a[i] cost ${cost} * floor(8 * random(${seed}, i, 1)) / 4
        with { rate: floor(4 * random(${seed}, i, 2)), other: floor(8 * random(${seed}, i, 3)) / 2, place: mod(i, 2) } for i in 1..10
      function market(u, v) = ${part}
      reward formula(S) = ${whole.replaceAll('M', markets)} ${item}`);
    const { status, value } = solve(instance);
    proved += holdProvers(instance, status === 'infeasible' ? -Infinity : value, { names: ['boxed groups'] }).length;
  };
  await fc.assert(
    fc.property(market, join, second, fc.constantFrom(0.1, 1, 4), fc.nat(9999), items, property),
    runs(40),
  );
  expect(proved).toBeGreaterThan(20);
});

test.each([
  ['few-sums', 6, '30 * min(k / 7 + at(S, k) for k in 0..5)'],
  ['groups', 3, '20 * product(at(S, k)^0.3 for k in 0..2)'],
])('%s narrows the level of equal pay on 150 agents', (method, kinds, reward) => {
  const instance = instanceOf(stations(150, kinds, 0.03, 1, reward));
  const prepare = (search) => search.offer(hunted(instance, 5e6).best.team);
  expect(gapOf(proveAlone(instance, method, { prepare, maxSteps: 5e7 }))).toBeLessThan(0.08);
});

test('a sum that explains no error is not cut for ever', () => {
  const instance = instanceOf(`
    agent a[i] cost 0.5 + random(901, i)
      with { mu: 2 + 8 * random(902, i), sigma: 2 + 10 * random(903, i), beta: 3 * random(904, i) } for i in 1..60
    function risk(T) = sqrt(25 + sum(x.sigma^2 for x in T) + sum(x.beta for x in T)^2)
    reward formula(S) = 1000 * normcdf((sum(x.mu for x in S) - 90) / risk(S))`);
  expect(proveAlone(instance, 'few-sums', { maxSteps: 8e7 }).isSettled).toBe(true);
});

test('a majority of 60 is proved, and an entropy whose shares are guarded by max gets a bound', () => {
  const agents =
    'agent a[i] cost 0.1 + random(1, i) / 3 with { p: 0.55 + random(2, i) / 4, field: mod(i, 4) } for i in 1..60';
  const jury = `${agents} reward formula(S) = 100 * chance_at_least((size(S) + 1) / 2, x.p for x in S)`;
  expect(proveAlone(instanceOf(jury), 'chances').isSettled).toBe(true);
  const entropy = `${agents}
    function part(T, d) = count(x.field == d for x in T) / max(1, size(T))
    reward formula(S) = -100 * sum(part(S, d) * log(part(S, d)) for d in 0..3 if part(S, d) > 0)`;
  expect(solve(instanceOf(entropy), { timeLimit: 0 }).upperBound).toBeCloseTo(400 / Math.E);
});

test('the heuristic alone comes close to the proved optimum of a weakest link', () => {
  const instance = instanceOf(`
    agent a[i] cost 0.5 + random(3, i, 1) with { rate: 2 + 6 * random(3, i, 2), station: mod(i, 4) } for i in 1..48
    reward formula(S) = 10 * min(sum(x.rate for x in S if x.station == k) for k in 0..3)
    pay equal`);
  const { status, value } = solve(instance, { timeLimit: 100 });
  expect(status).toBe('optimal');
  expect(hunted(instance, 3e7).value).toBeGreaterThan(0.98 * value);
});
