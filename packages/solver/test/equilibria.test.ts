import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { baselinesOf } from '../src/baselines.js';
import { checkStability, createInstance, findEquilibria, solve } from '../src/index.js';
import { definitions, extreme, names, rewards, runs, tame, variants } from './arbitraries.js';
import { fraction, functionOf, isEquilibrium, largest, optimumOf, subsets, total, without } from './reference.js';

const shares = fc.array(fc.constantFrom(0, 0, '1/10', '1/6', '1/4', '1/2', 1), { minLength: 6, maxLength: 6 });

test.each(Object.keys(rewards))(
  'the equilibria of an offer on %s rewards are those of the definition, best first',
  async (kind) => {
    const property = (definition, list) => {
      const agents = Object.keys(definition.costs);
      const alphas = Object.fromEntries(agents.map((agent, k) => [agent, list[k]]));
      const f = functionOf(definition);
      const { equilibria, complete } = findEquilibria(createInstance(definition), alphas);
      const expected = subsets(agents).filter((team) => isEquilibrium(definition, alphas, team, f));
      expect(complete).toBe(true);
      expect(equilibria.map(({ team }) => team.join()).sort()).toEqual(expected.map((team) => team.join()).sort());
      const kept = fraction(1).sub(total(Object.values(alphas).map(fraction)));
      equilibria.forEach(({ team, utility }, k) => {
        expect(Math.abs(utility - kept.mul(f(team)).valueOf())).toBeLessThanOrEqual(1e-12 * Math.abs(utility));
        expect(utility).toBeLessThanOrEqual(equilibria[Math.max(0, k - 1)].utility + 1e-12 * Math.abs(utility));
      });
    };
    await fc.assert(
      fc.property(fc.oneof(definitions(kind, tame, 6), definitions(kind, extreme, 4)), shares, property),
      runs(100),
    );
  },
);

test.each(Object.keys(rewards))(
  'a solved contract on %s rewards is flagged exactly when it has a strictly worse equilibrium',
  async (kind) => {
    const property = (definition) => {
      const instance = createInstance(definition);
      const { team, share } = solve(instance);
      fc.pre(team.every(({ alphaExact }) => alphaExact !== null) && share < 1);
      const [f, members] = [functionOf(definition), team.map(({ agent }) => agent)];
      const alphas = Object.fromEntries(team.map(({ agent, alphaExact }) => [agent, alphaExact]));
      const staysOut = (agent, set) =>
        fraction(alphas[agent])
          .mul(f([...set, agent]).sub(f(without(set, agent))))
          .lt(fraction(definition.costs[agent]));
      const isStrictlyWorse = (set) =>
        f(set).lt(f(members)) &&
        isEquilibrium(definition, alphas, set, f) &&
        members.every((agent) => set.includes(agent) || staysOut(agent, set));
      const { worseEquilibrium, complete } = checkStability(instance, members);
      expect(complete).toBe(true);
      expect(worseEquilibrium?.strict ?? false).toBe(subsets(members).some(isStrictlyWorse));
      if (worseEquilibrium) expect(isEquilibrium(definition, alphas, worseEquilibrium.team, f)).toBe(true);
    };
    await fc.assert(fc.property(definitions(kind, tame, 5), property), runs(100));
  },
);

test.each([
  [20, true],
  [30, false],
])('with %i paid agents who all need each other, both equilibria are found', (count, complete) => {
  const each = (value) => names('a', count).map((agent) => [agent, value]);
  const instance = createInstance({
    costs: each(1),
    reward: { kind: 'oracle', value: (team) => (team.length === count ? 100 : 0) },
  });
  const found = findEquilibria(instance, each('1/50'), { timeLimit: 100 });
  expect(found.equilibria.map(({ team }) => team.length)).toEqual([count, 0]);
  expect(found.complete).toBe(complete);
});

test.each(Object.keys(rewards))('the baselines of %s rewards agree with enumeration', async (kind) => {
  const property = (definition, variant) => {
    const f = functionOf(definition);
    const {
      firstBest,
      constraints,
      unconstrained = constraints[0],
    } = baselinesOf(createInstance({ ...definition, ...variant }), [], {});
    const welfares = subsets(Object.keys(definition.costs)).map((team) =>
      f(team).sub(total(team.map((agent) => fraction(definition.costs[agent])))),
    );
    expect(firstBest.value).toBeCloseTo(largest(welfares).valueOf(), 9);
    if (unconstrained)
      expect(unconstrained.value).toBeCloseTo(optimumOf({ ...definition, objective: variant.objective }).valueOf(), 7);
  };
  await fc.assert(fc.property(definitions(kind, tame, 5), variants, property), runs(30));
});
