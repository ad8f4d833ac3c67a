import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { classify, createInstance, createOracles, priceTeam, solve } from '../src/index.js';
import { definitions, extreme, names, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { isEquilibrium, optimumOf, scoreOf } from './reference.js';

function expectOptimal(definition) {
  const solution = solve(createInstance(definition));
  const team = solution.team.map((member) => member.agent);
  const optimum = optimumOf(definition);
  expect(solution.status).toBe('optimal');
  expect(scoreOf(definition, team).gte(optimum.mul('0.999999999'))).toBe(true);
  expect(Math.abs(solution.value - optimum.valueOf())).toBeLessThanOrEqual(1e-9 * solution.value);
  if (solution.team.every((member) => member.alphaExact !== null)) {
    const alphas = Object.fromEntries(solution.team.map((member) => [member.agent, member.alphaExact]));
    expect(isEquilibrium(definition, alphas, team)).toBe(true);
  }
}

describe.each(Object.keys(rewards))('%s rewards', (kind) => {
  describe.each(Object.entries({ tame, varied, extreme }))('with %s numbers', (_, numbers) => {
    test('the optimum agrees with enumeration and is an equilibrium', async () => {
      await fc.assert(fc.property(definitions(kind, numbers), expectOptimal), runs(100));
    });

    test('so it does under every budget, objective and pay rule', async () => {
      const property = (definition, variant) => expectOptimal({ ...definition, ...variant });
      await fc.assert(fc.property(definitions(kind, numbers), variants, property), runs(150));
    });
  });

  test('a search stopped at any moment has a valid contract and a true bound', async () => {
    const property = (definition, variant, polls) => {
      const problem = { ...definition, ...variant };
      let left = polls;
      const solution = solve(createInstance(problem), { shouldStop: () => left-- <= 0 });
      const optimum = optimumOf(problem).valueOf();
      const team = solution.team.map((member) => member.agent);
      expect(scoreOf(problem, team).valueOf()).toBeCloseTo(solution.value, 9);
      expect(solution.upperBound ?? Infinity).toBeGreaterThanOrEqual(optimum * (1 - 1e-9));
      if (solution.status === 'optimal') expect(solution.value).toBeCloseTo(optimum, 7);
      else expect(solution.interrupted).toBe('stopped');
    };
    await fc.assert(fc.property(definitions(kind, varied, 8), variants, fc.nat(4), property), runs(60));
  });
});

const studio = createInstance({
  costs: { ana: 1, ben: '1/2', cleo: 1.5, dan: 1 },
  reward: { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4 } },
});

test('reports exact shares and utility', () => {
  const solution = solve(studio);
  expect(solution.team.map(({ agent, alphaExact }) => [agent, alphaExact])).toEqual([
    ['ana', '1/10'],
    ['ben', '1/12'],
  ]);
  expect(solution).toMatchObject({ utilityExact: '196/15', reward: 16, upperBound: 196 / 15 });
});

test('prices any team, or names who cannot be moved', () => {
  expect(priceTeam(studio, ['cleo', 'ben', 'ana'])).toMatchObject({ incentivizable: true, utilityExact: '53/6' });
  expect(priceTeam(studio, ['ana', 'dan'])).toEqual({ incentivizable: false, agent: 'dan', marginal: 0 });
});

test('leaves out a free agent who would cut the marginal of another', () => {
  const covers = { paid: ['big', 'shared'], free: ['shared', 'crumb'] };
  const reward = { kind: 'coverage', weights: { big: 4, shared: 10, crumb: '1/10' }, covers };
  const solution = solve(createInstance({ costs: { paid: 2, free: 0 }, reward }));
  expect(solution.team.map((member) => member.agent)).toEqual(['paid']);
});

test('identical agents do not blow up the search', () => {
  const agents = names('a', 300);
  const each = (value) => agents.map((agent) => [agent, value(agent)]);
  const reward = { kind: 'coverage', weights: { success: 100 }, covers: each(() => ({ success: '1/50' })) };
  expect(solve(createInstance({ costs: each(() => '1/50'), reward })).status).toBe('optimal');
});

test.each([
  [{ costs: { a: -1 }, reward: { kind: 'additive', values: {} } }, 'The cost of a'],
  [{ costs: { a: 1 }, reward: { kind: 'additive', values: { b: 1 } } }, 'Unknown agent "b"'],
  [{ costs: { a: 1 }, reward: { kind: 'additive', values: { a: Number.NaN } } }, 'The value of a'],
  [{ costs: { a: 1 }, reward: { kind: 'xos', clauses: [] } }, 'at least one clause'],
  [{ costs: { a: 1 }, reward: { kind: 'coverage', weights: { e: 1 }, covers: { a: { e: 2 } } } }, 'between 0 and 1'],
  [undefined, 'must be an object'],
  [{ costs: [1, 2], reward: { kind: 'additive', values: {} } }, 'The costs must go by name'],
  [{ reward: { kind: 'additive', values: {} } }, 'The costs must go by name'],
  [{ costs: { a: 1 } }, "The reward's kind must be one of"],
  [{ costs: { a: 1 }, reward: { kind: 'additive' } }, 'The values must go by name'],
  [{ costs: { a: 1 }, reward: { kind: 'additive', value: { a: 1 } } }, 'no field "value"'],
  [{ costs: { a: 1 }, reward: { kind: 'xos', clauses: { design: { a: 1 } } } }, 'a list of at least one clause'],
  [{ costs: { a: 1 }, reward: { kind: 'coverage', covers: { a: ['e'] } } }, 'The weights must go by name'],
  [{ costs: { a: 1 }, reward: { kind: 'coverage', weights: { e: 1 }, covers: { a: 'e' } } }, 'What a covers'],
  [{ costs: { a: 1 }, reward: { kind: 'table', rows: { a: 1 } } }, 'a list of pairs'],
  [{ costs: { a: 1 }, reward: { kind: 'oracle' } }, 'must be functions'],
  [{ costs: { a: 1 }, reward: { kind: 'oracle', value: () => 1, promise: 'XOS' } }, 'The promise must be one of'],
  [{ costs: { a: 1 }, reward: { kind: 'additive', values: {} }, maximize: 'welfare' }, 'no field "maximize"'],
  [{ costs: { a: 1 }, reward: { kind: 'additive', values: {} }, equalPay: 'false' }, 'equalPay must be one of'],
])('rejects a bad definition: %#', (definition, message) => {
  expect(() => createInstance(definition)).toThrow(RangeError);
  expect(() => createInstance(definition)).toThrow(message);
});

test('rejects a name where oracles take a number, and an unknown class', async () => {
  const instance = createInstance({ costs: { ana: 1 }, reward: { kind: 'additive', values: { ana: 10 } } });
  const oracles = createOracles(instance);
  expect([oracles.value([0]), [...oracles.demand([1]).team]]).toEqual([10, [0]]);
  expect(() => oracles.value(['ana'])).toThrow('by number, from 0 to 0');
  expect(() => oracles.cursor().gain(1)).toThrow('by number');
  expect(() => oracles.demand({ ana: 1 })).toThrow('one for each agent');
  await expect(classify(instance, { classes: ['XOS'] })).rejects.toThrow('A class must be one of');
});
