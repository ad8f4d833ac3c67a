import { readFileSync } from 'node:fs';
import { solve } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { brokenRule, isPricing, price } from '@contract-lab/solver/pricing';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { twinsAmong } from '../../solver/src/pricing/twins.js';
import { rewardFunction } from '../../solver/src/rewards/index.js';
import { Pool } from '../../solver/src/search/pool.js';
import { runs } from '../../solver/test/arbitraries.js';
import { EVERY_PROVER } from '../../solver/test/provers.js';
import { subsets } from '../../solver/test/reference.js';
import { inInstance, meaningOf } from './support.js';

const instanceIn = (name) =>
  meaningOf(readFileSync(`packages/language/test/answers/${name}.contract`, 'utf8')).instance;

test('under a guarantee, a free twin does not stand in for a paid one', () => {
  const { status, team, utilityExact } = solve(instanceIn('guarantee-free-twin'));
  expect([status, utilityExact, team.map(({ agent }) => agent)]).toEqual(['optimal', '863/9', ['ana', 'ben', 'paid']]);
});

test('the best teams include those with twins that only a simpler form of the reward shows', () => {
  const { alternatives } = solve(instanceIn('top-lowered-coverage-twins'), { top: 6 });
  expect(alternatives[5]).toMatchObject({ team: ['a[2]', 'b[2]'], value: 94, status: 'optimal' });
});

const REWARDS = [
  'sum(x.p for x in S)',
  'max(sum(x.p for x in S), sum(x.q for x in S))',
  'max(x.p for x in S) + max(x.q for x in S)',
  'top(2, x.p for x in S) + top(1, x.q for x in S)',
  '100 * chance_at_least(2, x.p / 60 for x in S)',
  '10 * sqrt(sum(x.p for x in S))',
  'sum(x.p for x in S) * sum(x.q for x in S) / 20',
  'max(5 * count(a0 in S), 5 * min(1, size(S - { a0, a1 }))) + count(a0 in S and a1 in S) * (5 + 90 * min(1, size(S - { a0, a1 })))',
  '20 * size(S) * (7 - size(S)) + 30 * count(a0 in S and a1 in S)',
  '10 * size(S) + 80 * count(size(S) >= 3)',
];
const FEATURES = ['guarantee', 'pay equal', 'pay in steps of 5%', 'pay at least 2%', 'margin 20%', 'budget 30%'].concat(
  ['maximize welfare', 'hire at most 3', 'hire at least 1 of { a1, a2 }'],
);
const agent = fc.tuple(fc.constantFrom(0, 0.1, 0.1, 0.3, 1, 2), fc.constantFrom('p: 50, q: 10', 'p: 10, q: 50'));
const models = fc
  .tuple(
    fc.array(agent, { minLength: 4, maxLength: 6 }),
    fc.constantFrom(...REWARDS),
    fc.subarray(FEATURES, { maxLength: 3 }),
    fc.boolean(),
  )
  .map(([agents, reward, features, isSafe]) =>
    inInstance(
      [
        ...agents.map(([cost, values], k) => `agent a${k} cost ${cost} with { ${values} }`),
        `reward formula(S) = ${reward}`,
        ...new Set(isSafe ? ['guarantee', ...features] : features),
      ].join('\n'),
    ),
  );

function allowed(instance, team) {
  const pricing = brokenRule(instance, team) ? undefined : price(instance, team);
  return pricing && isPricing(pricing) && pricing.withinBudget ? pricing : undefined;
}
const valueIn = (instance, team) => {
  const pricing = allowed(instance, team);
  return pricing ? real.toNumber(pricing.value) : -Infinity;
};

test('in every team, a cheaper twin does as well as a dearer', async () => {
  let swaps = 0;
  const property = (text) => {
    const { instance } = meaningOf(text);
    const pairs = twinsAmong(instance, rewardFunction(instance).types()).flatMap((line) =>
      line.slice(1).map((dearer, k) => [line[k], dearer]),
    );
    const teams = subsets([...instance.agents.keys()]);
    const values = teams.map((team) => valueIn(instance, team));
    for (const [mask, team] of teams.entries())
      for (const [cheaper, dearer] of pairs.filter(([a, b]) => !team.includes(a) && team.includes(b))) {
        swaps++;
        expect(values[mask - 2 ** dearer + 2 ** cheaper] * (1 + 1e-12)).toBeGreaterThanOrEqual(values[mask]);
      }
  };
  await fc.assert(fc.property(models, property), runs(120));
  expect(swaps).toBeGreaterThan(1000);
});

test('among twins, the best teams agree with enumeration, whichever prover lists them', async () => {
  const property = (text, top) => {
    const { instance } = meaningOf(text);
    const newPool = () => new Pool(instance, new Clock({ timeLimit: Infinity }), top);
    const [keys, byKey] = [newPool(), new Map()];
    const all = subsets([...instance.agents.keys()]).flatMap((team) => allowed(instance, team) ?? []);
    for (const pricing of all.sort((a, b) => real.compare(a.value, b.value))) byKey.set(keys.keyOf(pricing), pricing);
    const values = [...byKey.values()].map(({ value }) => real.toNumber(value)).sort((a, b) => b - a);
    const expected = values.slice(0, top).map((value) => expect.closeTo(value, 6));
    const answer = solve(instance, { top });
    expect(answer.status).toBe(all.length > 0 ? 'optimal' : 'infeasible');
    if (all.length === 0) return;
    expect(solve(instance).value).toEqual(expected[0]);
    expect(answer.alternatives.map(({ value }) => value)).toEqual(expected);
    for (const prover of EVERY_PROVER) {
      const pool = newPool();
      if (pool.fill(all[0], undefined, [prover]) > pool.cutoff) continue;
      expect(
        pool.entries.map(({ pricing }) => real.toNumber(pricing.value)),
        prover.name,
      ).toEqual(expected);
    }
  };
  await fc.assert(fc.property(models, fc.integer({ min: 2, max: 9 }), property), runs(100));
});
