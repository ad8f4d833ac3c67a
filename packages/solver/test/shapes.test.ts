import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { EVERYDAY } from '../bench/everyday.js';
import { coverage } from '../bench/families.js';
import { createInstance, priceTeam, solve } from '../src/index.js';
import { Clock } from '../src/model/clock.js';
import { Random } from '../src/model/random.js';
import { rewardFunction } from '../src/rewards/index.js';
import { loadClause } from '../src/search/additive/additive-search.js';
import { searchHalves } from '../src/search/additive/halves.js';
import { Relaxation } from '../src/search/core/relaxation.js';
import { Search } from '../src/search/core/search.js';
import { searchCoverage } from '../src/search/coverage/coverage-search.js';
import { joinParts } from '../src/solve.js';
import { definitions, extreme, hiringRules, names, runs, tame, variants, varied } from './arbitraries.js';
import { proveAlone, provePart } from './provers.js';
import { subsets } from './reference.js';

const optimumOf = (instance) =>
  Math.max(
    ...subsets(instance.agents)
      .map((team) => priceTeam(instance, team))
      .map((price) => (price.withinBudget ? price.value : 0)),
  );

/** A search may leave a team open that misses the budget by a hair, but its bound must hold. Returns whether it was settled. */
function check(search, bound) {
  const optimum = optimumOf(search.instance);
  expect(Math.max(bound, search.value) * (1 + 1e-9)).toBeGreaterThanOrEqual(optimum);
  expect(search.value).toBeLessThanOrEqual(optimum);
  return search.settles(bound);
}

test.each(['parts', 'chain', 'audiences'])(
  'the %s search of a coverage reward agrees with enumeration',
  async (method) => {
    let [applied, settled] = [0, 0];
    const property = (definition, variant) => {
      const search = proveAlone(createInstance({ ...definition, ...variant }), method);
      if (!search) return;
      applied++;
      settled += Number(check(search, search.bound));
    };
    const drawn = fc.oneof(
      ...[tame, varied].flatMap((numbers) => ['coverage', 'probabilistic'].map((kind) => definitions(kind, numbers))),
    );
    await fc.assert(fc.property(drawn, variants, property), runs(400));
    expect(settled).toBeGreaterThan(Math.max(30, 0.95 * applied));
  },
);

test('meeting in the middle agrees with enumeration', async () => {
  const property = (definition, { budget }, objective) => {
    const search = new Search(createInstance({ ...definition, budget, objective }), new Clock());
    const { floats: values } = search.instance.reward.values;
    const items = new Relaxation(search.goal, values.length);
    check(
      search,
      searchHalves(search, items, loadClause(search, { agents: Int32Array.from(values.keys()), values }, items)),
    );
  };
  const drawn = fc.oneof(...[tame, varied, extreme].map((numbers) => definitions('additive', numbers)));
  await fc.assert(fc.property(drawn, variants, fc.constantFrom('reward', 'welfare'), property), runs(300));
});

const additive = (values, costOf, rest) => {
  const agents = names('a', values.length);
  const by = (amount) => agents.map((name, k) => [name, amount(values[k])]);
  return createInstance({
    costs: by(costOf),
    reward: { kind: 'additive', values: by(String) },
    objective: 'reward',
    ...rest,
  });
};

test('thirty shares that miss the budget by a hair leave twenty-nine', () => {
  const values = Array.from({ length: 100 }, (_, k) => 1000 + k);
  const { status, team } = solve(additive(values, (value) => `${BigInt(value) * 3333333333334n}e-14`));
  expect([status, team.length]).toEqual(['optimal', 29]);
});

test('a subset sum of 40 is proved under a budget', () => {
  const random = new Random(3);
  const values = Array.from({ length: 40 }, () => 1e6 * (1 + random.below(1e6)) + random.below(1e6));
  const total = values.reduce((a, b) => a + b);
  const solution = solve(
    additive(values, (value) => `${BigInt(value) ** 2n}/${total}`, { budget: '2/5' }),
    { timeLimit: 60 },
  );
  expect(solution.status).toBe('optimal');
  expect(solution.value / total).toBeCloseTo(0.4, 8);
});

test('the priced coverage search agrees with enumeration, without the quick pass before it', async () => {
  const property = (definition, variant, hiring) => {
    const instance = createInstance({ ...definition, ...variant, hiring: hiring.map(({ of, ...rule }) => rule) });
    const search = proveAlone(instance, 'coverage', {
      start: (own) => searchCoverage(own, rewardFunction(instance), 0),
    });
    const allowed = subsets(instance.agents)
      .map((team) => priceTeam(instance, team))
      .filter((price) => price.withinBudget && !price.brokenRule);
    expect(search.isSettled).toBe(true);
    expect(search.hasTeam ? search.value : -Infinity).toBeCloseTo(Math.max(...allowed.map(({ value }) => value)), 7);
  };
  const drawn = fc.oneof(
    ...[tame, varied].flatMap((numbers) => ['coverage', 'probabilistic'].map((kind) => definitions(kind, numbers, 8))),
  );
  await fc.assert(fc.property(drawn, variants, fc.oneof(fc.constant([]), hiringRules([])), property), runs(300));
});

test('branching on totals agrees with the general search where many agents crowd a few elements', () => {
  for (let seed = 1; seed <= 6; seed++) {
    const random = new Random(seed);
    const [agents, elements] = [names('a', 18), names('e', 3)];
    const instance = createInstance({
      costs: agents.map((name) => [name, `${random.below(15)}/100`]),
      reward: {
        kind: 'coverage',
        weights: elements.map((name) => [name, 10 + random.below(40)]),
        covers: agents.map((name) => [name, elements.map((element) => [element, `${random.below(25)}%`])]),
      },
    });
    const [byTotals, general] = ['audiences', 'coverage'].map((method) => {
      const search = proveAlone(instance, method, { maxSteps: Infinity });
      expect(search.isSettled).toBe(true);
      return search.value;
    });
    expect(byTotals).toBeCloseTo(general, 7);
  }
});

test.each([
  ['coverage', coverage(160, 240, 0, 28), 2],
  ['audiences', EVERYDAY['segments-200'], 4],
  ['coverage', EVERYDAY['chances-80'], 8],
])('the parts of a split search of %s join to the optimum of the whole', (name, family, seed) => {
  const instance = family(new Random(seed));
  const whole = solve(instance, { timeLimit: 100 });
  const parts = [0, 1].map((index) => provePart(instance, name, index));
  expect(parts[0].split).toBeDefined();
  expect(joinParts(parts)).toMatchObject({ status: 'optimal', valueExact: whole.valueExact });
  const stray = { ...parts[1], split: { ...parts[1].split, fingerprint: 0 } };
  expect(joinParts([parts[0], stray])).toMatchObject({
    status: 'feasible',
    upperBound: Math.min(parts[0].split.bound, stray.split.bound),
  });
});
