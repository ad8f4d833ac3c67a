import { solve } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Search } from '../../solver/src/search/core/search.js';
import { Hunt } from '../../solver/src/search/heuristics/hunt.js';
import { runs } from '../../solver/test/arbitraries.js';
import { EVERY_PROVER, holdProvers, proveAlone } from '../../solver/test/provers.js';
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
    holdProvers(instance, solve(instance).value, { methods: ['slices', 'few-sums', 'listed cells'] });
  };
  await fc.assert(fc.property(reward, fc.constantFrom(0.1, 0.5, 2), fc.nat(9999), goal, property), runs(25));
});

test.each([
  ['few-sums', 6, '30 * min(k / 7 + at(S, k) for k in 0..5)'],
  ['groups', 3, '20 * product(at(S, k)^0.3 for k in 0..2)'],
])('%s narrows the level of equal pay on 150 agents', (method, kinds, reward) => {
  const instance = instanceOf(stations(150, kinds, 0.03, 1, reward));
  const start = (search) => {
    search.offer(hunted(instance, 5e6).best.team);
    return EVERY_PROVER.findLast((prover) => prover.method === method).start(search);
  };
  expect(gapOf(proveAlone(instance, method, { start, maxSteps: 5e7 }))).toBeLessThan(0.08);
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
