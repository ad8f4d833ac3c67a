import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { coverage } from '../bench/families.js';
import {
  approximateAdditive,
  approximateDemand,
  approximateSubmodular,
  approximateXos,
  cheapAgents,
  compare,
  contractFromEstimate,
  contractFromEstimateByValues,
  createInstance,
  createOracles,
  priceTeam,
  Refusal,
  scaleSet,
  solve,
} from '../src/index.js';
import { Random } from '../src/model/random.js';
import { definitions, names, rewards, runs, tame, varied } from './arbitraries.js';
import { functionOf, optimumOf, subsets, without } from './reference.js';

const BETA = 1 - 1 / Math.E;
const SLACK = 1e-9;
const sum = (terms) => terms.reduce((a, b) => a + b, 0);

/** The definition's f on agent numbers, in floats. */
function model(definition) {
  const instance = createInstance(definition);
  const exact = functionOf(definition);
  const named = (team) => team.map((agent) => instance.agents[agent]);
  const f = (team) => exact(named(team)).valueOf();
  const marginal = (agent, team) => f(team) - f(without(team, agent));
  const g = (team) => priceTeam(instance, named(team)).utility ?? -Infinity;
  const solution = solve(instance);
  expect(solution.status).toBe('optimal');
  const best = solution.team.map(({ agent }) => instance.agents.indexOf(agent));
  return {
    instance,
    f,
    marginal,
    g,
    best,
    agents: [...instance.agents.keys()],
    costs: instance.costs.floats,
    oracles: createOracles(instance),
  };
}

/** Many cheap agents of similar worth, so that f(S*) is far above any one of them and Ψ is positive. */
const large = (kind) =>
  fc.nat().map((seed) => {
    const random = new Random(seed);
    const agents = names('a', (kind === 'xos' ? 150 : 260) + random.below(30));
    const each = (value) => Object.fromEntries(agents.map((agent, k) => [agent, value(agent, k)]));
    const costs = each(() => `${random.below(10)}/${kind === 'xos' ? 100 : 800}`);
    if (kind === 'xos')
      return { costs, reward: { kind, clauses: [0, 1, 2].map(() => each(() => 7 + random.below(4))) } };
    const weights = { ...each(() => 8 + random.below(2)), shared: '1/100' };
    return {
      costs,
      reward: { kind, weights, covers: each((agent) => ({ [agent]: 1, shared: random.below(40) === 0 ? 1 : 0 })) },
    };
  });
const small = fc.oneof(
  ...['xos', 'coverage', 'probabilistic'].flatMap((kind) => [definitions(kind, tame, 6), definitions(kind, varied, 6)]),
);
const subsetOf = (team, mask) => team.filter((_, k) => mask & (1 << (k % 30)));
const masks = fc.nat(2 ** 30 - 1);

describe.each([
  ['small', small, 100],
  ['large', large('xos'), 3],
])('the lemmas on %s XOS instances', (_, instances, count) => {
  test('2.1: marginals in T sum to at most f(S)', async () => {
    await fc.assert(
      fc.property(instances, masks, masks, (definition, first, second) => {
        const { f, marginal, agents } = model(definition);
        const T = subsetOf(agents, first | second);
        const S = subsetOf(T, second);
        expect(sum(S.map((agent) => marginal(agent, T)))).toBeLessThanOrEqual(f(S) + SLACK);
      }),
      runs(count),
    );
  });

  test('3.2 and 3.3: the optimum splits over A′, and its costs are small', async () => {
    await fc.assert(
      fc.property(instances, masks, (definition, mask) => {
        const { f, g, best, agents, costs, oracles } = model(definition);
        const cheap = cheapAgents(oracles).agents;
        const bestSingle = Math.max(0, ...agents.map((agent) => g([agent])));
        expect(g(best)).toBeLessThanOrEqual(f(best.filter((agent) => cheap.includes(agent))) + bestSingle + SLACK);
        for (const S of [best, subsetOf(best, mask)])
          expect(sum(S.map((agent) => Math.sqrt(costs[agent])))).toBeLessThanOrEqual(Math.sqrt(f(S)) + SLACK);
      }),
      runs(count),
    );
  });

  test('3.4: with high marginals the principal keeps half', async () => {
    let applied = 0;
    await fc.assert(
      fc.property(instances, masks, (definition, mask) => {
        const { f, g, marginal, agents, costs } = model(definition);
        for (const S of [2, 4, 20].map((size) => subsetOf(agents, mask).slice(0, size))) {
          if (f(S) === 0 || S.some((agent) => marginal(agent, S) < Math.sqrt(2 * costs[agent] * f(S)))) continue;
          applied++;
          expect(g(S)).toBeGreaterThanOrEqual(f(S) / 2 - SLACK);
        }
      }),
      runs(count),
    );
    expect(applied).toBeGreaterThan(0);
  });

  test('3.5: Algorithm 1 scales a set and keeps its marginals', async () => {
    await fc.assert(
      fc.property(instances, fc.nat(99), fc.constantFrom(0.1, 0.5, 0.9, 1), (definition, level, delta) => {
        const { f, marginal, agents: T, oracles } = model(definition);
        fc.pre(f(T) > 0);
        const psi = (f(T) * level) / 100;
        const U = scaleSet(oracles, T, psi, delta);
        expect(f(U)).toBeGreaterThanOrEqual((1 - delta) * psi - SLACK);
        expect(f(U)).toBeLessThanOrEqual(psi + Math.max(...T.map((agent) => f([agent]))) + SLACK);
        for (const agent of U) expect(marginal(agent, U)).toBeGreaterThanOrEqual(delta * marginal(agent, T) - SLACK);
      }),
      runs(count),
    );
  });
});

test.each([
  ['3.6', 'xos', contractFromEstimate, 1],
  ['B.2', 'coverage', contractFromEstimateByValues, BETA ** 2],
])('Lemma %s holds where Ψ is positive and Algorithm 1 runs', async (_, kind, algorithm, factor) => {
  await fc.assert(
    fc.property(large(kind), fc.integer({ min: 85, max: 100 }), (definition, percent) => {
      const { f, g, best, oracles } = model(definition);
      const { agents: cheap, largestValue } = cheapAgents(oracles);
      const estimate = (f(best.filter((agent) => cheap.includes(agent))) * percent) / 100;
      const { psi, demandSet, scaledSet } = algorithm(oracles, estimate);
      expect(psi).toBeGreaterThan(0);
      expect(scaledSet.length).toBeGreaterThan(0);
      expect(scaledSet.length).toBeLessThan(demandSet.length);
      expect(g(scaledSet)).toBeGreaterThanOrEqual((factor * estimate) / 128 - largestValue / 4);
    }),
    runs(5),
  );
});

const priceLists = fc.array(fc.constantFrom(0, 0.5, 1, 2, 3, 7, Infinity), { minLength: 7, maxLength: 7 });

test.each(Object.keys(rewards))('the oracles of %s rewards agree with enumeration, and count', async (kind) => {
  await fc.assert(
    fc.property(definitions(kind, tame, 6), priceLists, masks, (definition, list, mask) => {
      const { f, agents, oracles } = model(definition);
      const prices = list.slice(0, agents.length);
      const profit = (team) => f(team) - sum(team.map((agent) => prices[agent]));
      const { team, isExact } = oracles.demand(prices);
      expect(isExact).toBe(true);
      expect(profit(team)).toBeCloseTo(Math.max(...subsets(agents).map(profit)), 9);
      expect(oracles.value(subsetOf(agents, mask))).toBeCloseTo(f(subsetOf(agents, mask)), 9);
      expect(oracles.queries).toEqual({ value: 1, demand: 1 });
    }),
    runs(60),
  );
});

test('Lemma B.1: the distorted greedy is a β-approximate demand set, by value queries alone', async () => {
  await fc.assert(
    fc.property(fc.oneof(definitions('coverage'), definitions('probabilistic')), priceLists, (definition, list) => {
      const { f, agents, oracles } = model(definition);
      const prices = list.slice(0, agents.length);
      const priceOf = (team) => sum(team.map((agent) => prices[agent]));
      const S = approximateDemand(oracles, prices);
      expect(f(S) - priceOf(S)).toBeGreaterThanOrEqual(
        Math.max(...subsets(agents).map((T) => BETA * f(T) - priceOf(T))) - SLACK,
      );
      expect(oracles.queries.demand).toBe(0);
    }),
    runs(100),
  );
});

test.each([
  ['xos', approximateXos, 1 / (256 * 1.5 + 2)],
  ['coverage', approximateSubmodular, BETA ** 2 / (256 * 1.5 + 2 * BETA ** 2)],
])(
  'Algorithm 3 keeps its guarantee on %s rewards, and beats every single agent on large ones',
  async (kind, algorithm, guarantee) => {
    await fc.assert(
      fc.asyncProperty(definitions(kind), async (definition) => {
        const solution = await algorithm(createInstance(definition), { xi: 1.5 });
        expect(solution.guarantee).toBeCloseTo(guarantee, 12);
        expect(solution.upperBound).toBeGreaterThanOrEqual(optimumOf(definition).valueOf());
      }),
      runs(50),
    );
    await fc.assert(
      fc.asyncProperty(large(kind), async (definition) => {
        const instance = createInstance(definition);
        const solution = await algorithm(instance, { xi: 1.5 });
        expect(solution.trace.some(({ psi, scaledSet }) => psi > 0 && scaledSet.length > 1)).toBe(true);
        expect(solution.utility).toBeCloseTo(Math.max(...solution.trace.map(({ utility }) => utility)), 9);
        expect(solution.utility).toBeGreaterThanOrEqual(guarantee * solve(instance).utility);
        expect(solution.queries.demand).toBe(kind === 'xos' ? solution.trace.length : 0);
      }),
      runs(4),
    );
  },
);

test('the FPTAS reaches 1 − ε', async () => {
  const instances = fc.oneof(definitions('additive'), definitions('additive', varied, 40));
  await fc.assert(
    fc.asyncProperty(instances, fc.constantFrom(0.9, 0.5, 0.1, 0.01), async (definition, epsilon) => {
      const instance = createInstance(definition);
      expect((await approximateAdditive(instance, { epsilon })).utility).toBeGreaterThanOrEqual(
        (1 - epsilon) * solve(instance).utility - SLACK,
      );
    }),
    runs(200),
  );
});

describe('PARTITION with 200 weights up to 10,000', () => {
  const optimum = (weights) => {
    const total = sum(weights);
    const each = (value) => weights.map((weight, k) => [`w${k}`, value(weight)]);
    const solution = solve(
      createInstance({ costs: each((w) => `${w * w}/${total}`), reward: { kind: 'additive', values: each((w) => w) } }),
      { timeLimit: 100 },
    );
    expect(solution.status).toBe('optimal');
    return Math.abs(solution.reward - total / 2);
  };
  const draw = (random, count, step) =>
    Array.from({ length: count }, () => step * (1 + random.below(10_000 / step - 1)));

  test('a yes instance splits exactly', () => {
    const weights = draw(new Random(1), 199, 1);
    expect(optimum([...weights, 2 + (sum(weights) % 2)])).toBe(0);
  });

  test('a no instance is one short', () => {
    const weights = draw(new Random(2), 199, 2);
    expect(optimum([...weights, sum(weights) % 4 === 0 ? 2 : 4])).toBe(1);
  });
});

const costs = { ana: 1, ben: 1, cleo: 1 };
const complements = { kind: 'oracle', value: (team) => 10 * team.length ** 2 };

test('an algorithm refuses a reward outside its class, or a variant of the problem', async () => {
  await expect(approximateXos(createInstance({ costs, reward: complements }))).rejects.toThrow(
    /not XOS: .* apart but 40 together/,
  );
  const budgeted = createInstance({ costs, reward: { kind: 'additive', values: { ana: 4 } }, budget: '1/2' });
  await expect(approximateAdditive(budgeted)).rejects.toBeInstanceOf(Refusal);
  const { results, refusals } = await compare(createInstance({ costs, reward: complements }));
  expect(results).toMatchObject([{ algorithm: 'exact', utilityExact: '423/5', shareOfOptimum: 1 }]);
  expect(refusals).toHaveLength(3);
});

describe("a caller's own function", () => {
  const many = names('a', 60).map((agent) => [agent, '1/10']);
  const value = (team) => Math.sqrt(sum(team.map((agent) => 100 + Number(agent.slice(1)))));

  test('has no guarantee while its class is undecided', async () => {
    const solution = await approximateSubmodular(createInstance({ costs: many, reward: { kind: 'oracle', value } }));
    expect(solution).toMatchObject({ guarantee: null, upperBound: null, caveat: expect.stringContaining('undecided') });
  });

  test('gets a bound from the paper once it is promised to be XOS', () => {
    const demand = (prices) => [...prices].flatMap(([agent, price]) => (price < 5 ? agent : []));
    const reward = { kind: 'oracle', value: (team) => 5 * team.length, demand, promise: 'xos' };
    // With so thin a margin, the reward of everybody bounds less than the paper does.
    const dear = many.map(([agent]) => [agent, '4.99']);
    const solution = solve(createInstance({ costs: dear, reward }), { timeLimit: 100 });
    expect(solution.status).toBe('feasible');
    expect(solution.upperBound).toBeCloseTo(solution.utility * (256 * 1.1 + 2), 6);
  });

  test('can bring its own demand oracle, and can be stopped', async () => {
    const demand = (prices) => [...prices].flatMap(([agent, price]) => (price < 5 ? agent : []));
    const instance = createInstance({
      costs: many,
      reward: { kind: 'oracle', value: (team) => 5 * team.length, demand, promise: 'xos' },
    });
    expect((await approximateXos(instance)).trace[0].demandSet).toHaveLength(60);
    expect(await approximateXos(instance, { shouldStop: () => true })).toMatchObject({
      guarantee: null,
      interrupted: 'stopped',
    });
  });
});

test("Algorithm 1's shortcut for XOS names a member with the least ratio", async () => {
  await fc.assert(
    fc.property(definitions('xos', varied, 12), (definition) => {
      const instance = createInstance(definition);
      const members = new Set(instance.agents.keys());
      const units = Float64Array.from(members, (agent) => 1 + ((agent * 7) % 5));
      const cursor = createOracles(instance).cursor([...members]);
      const weakest = cursor.ranking([...members], units);
      const ratio = (agent) => cursor.loss(agent) / units[agent];
      while (members.size > 0) {
        const agent = weakest();
        expect(ratio(agent)).toBeCloseTo(Math.min(...[...members].map(ratio)), 9);
        expect(members.delete(agent)).toBe(true);
        cursor.remove(agent);
      }
    }),
    runs(100),
  );
});

test('a demand query that runs out of time still gives Algorithm 2 what Lemma 3.6 needs', () => {
  const instance = coverage(400, 3000, 0, 400)(new Random(1));
  const oracles = createOracles(instance);
  const { largestValue } = cheapAgents(oracles);
  const estimate = 80 * largestValue;
  const { isDemandExact, scaledSet } = contractFromEstimate(oracles, estimate, 0);
  expect(isDemandExact).toBe(false);
  expect(
    priceTeam(
      instance,
      scaledSet.map((agent) => instance.agents[agent]),
    ).utility,
  ).toBeGreaterThanOrEqual(estimate / 128 - largestValue / 4);
});
