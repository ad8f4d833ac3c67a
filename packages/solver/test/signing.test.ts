import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { approximateAdditive, createInstance, priceTeam, Refusal, solve } from '../src/index.js';
import {
  definitions,
  extreme,
  hiringRules,
  names,
  payRules,
  rewards,
  runs,
  tame,
  variants,
  varied,
} from './arbitraries.js';
import { holdProvers } from './provers.js';
import { fraction, functionOf, meetsRules, ONE, paidShares, subsets, valueAt, without } from './reference.js';

const studio = {
  costs: { ana: 1, ben: '1/2', cleo: 1.5 },
  reward: { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4 } },
};
const tableOf = (agents, worth) => ({
  kind: 'table',
  rows: subsets(agents).map((set, mask) => [set, worth(set, mask)]),
});

test.each([
  [{ margin: '10%' }, '958/75'],
  [{ payStep: '1%' }, '324/25'],
  [{ margin: '10%', payStep: '1%' }, '316/25'],
  [{ payAtMost: '9%' }, '11/2'],
  [{ payAtLeast: '20%' }, '48/5'],
])('the studio under %o keeps %s', (rules, utilityExact) => {
  expect(solve(createInstance({ ...studio, ...rules }))).toMatchObject({ status: 'optimal', utilityExact });
});

test('rules that make no sense, and the algorithms that know none, are refused', async () => {
  expect(() => createInstance({ ...studio, payStep: 0 })).toThrow('above 0');
  expect(() => createInstance({ ...studio, payStep: '4%', payAtLeast: '5%', payAtMost: '7%' })).toThrow('No step lies');
  expect(() => createInstance({ ...studio, guarantee: true, actions: { x: ['ana', 'ben'] } })).toThrow('actions');
  for (const rule of [{ margin: 0.1 }, { guarantee: true }])
    await expect(approximateAdditive(createInstance({ ...studio, ...rule }))).rejects.toThrow(Refusal);
});

const withRules = (drawn) =>
  drawn.chain((definition) =>
    fc
      .tuple(variants, payRules, fc.oneof(fc.constant([]), hiringRules(Object.keys(definition.costs))))
      .map(([variant, rules, hiring]) => ({ ...definition, ...variant, ...rules, hiring })),
  );

const bestOf = (definition, scoreOf) =>
  Math.max(
    ...subsets(Object.keys(definition.costs))
      .filter((team) => meetsRules(definition, team))
      .map((team) => scoreOf(team)?.valueOf() ?? -Infinity),
  );

function expectOptimum(answer, optimum) {
  expect(answer.status).toBe(optimum === -Infinity ? 'infeasible' : 'optimal');
  if (optimum > -Infinity) expect(Math.abs(answer.value - optimum)).toBeLessThanOrEqual(1e-9 * optimum);
}

test.each(Object.keys(rewards))(
  'under pay rules, every prover of %s rewards agrees with the definition',
  async (kind) => {
    const property = (definition) => {
      const [instance, f] = [createInstance(definition), functionOf(definition)];
      const optimum = bestOf(definition, (team) => valueAt(definition, team, paidShares(definition, team, f), f));
      expectOptimum(solve(instance), optimum);
      holdProvers(instance, optimum);
    };
    await fc.assert(
      fc.property(
        withRules(fc.oneof(...[tame, varied, extreme].map((numbers) => definitions(kind, numbers, 6)))),
        property,
      ),
      runs(200),
    );
  },
);

test.each(['additive', 'xos', 'table', 'coverage'])(
  'with actions and a %s reward, a share stays in its narrowed interval',
  async (kind) => {
    const property = (drawn, cut) => {
      const { margin = 0, payStep, payAtLeast, payAtMost, equalPay, ...rest } = drawn;
      const own = Object.keys(drawn.costs);
      const actions = Object.fromEntries(
        [own.slice(0, cut), own.slice(cut)].filter(({ length }) => length > 0).map((some, k) => [`p${k}`, some]),
      );
      const [plain, f, scale] = [createInstance({ ...rest, actions }), functionOf(drawn), ONE.add(fraction(margin))];
      const scoreOf = (team) => {
        const price = priceTeam(plain, team);
        if (!price.incentivizable) return undefined;
        const shares = paidShares(
          drawn,
          team,
          f,
          price.team.map(({ alphaExact }) => fraction(alphaExact)),
        );
        const fits = shares?.every(
          (share, k) => price.team[k].alphaMaxExact === null || share.mul(scale).lte(price.team[k].alphaMaxExact),
        );
        return fits ? valueAt(drawn, team, shares, f) : undefined;
      };
      const [instance, optimum] = [createInstance({ ...drawn, actions }), bestOf(drawn, scoreOf)];
      expectOptimum(solve(instance), optimum);
      holdProvers(instance, optimum);
    };
    await fc.assert(
      fc.property(withRules(fc.oneof(definitions(kind, tame, 5), definitions(kind, varied, 5))), fc.nat(4), property),
      runs(150),
    );
  },
);

const and = (worth) => ({
  costs: { a: 1, b: 1 },
  reward: tableOf(['a', 'b'], ({ length }) => `${worth * [1, 3, 9][length]}/16`),
});
const abc = ['a', 'b', 'c'];

test.each([
  [and(12), '3/4', [], []],
  [and(24), '15/2', ['1/3', '1/9'], [1, 1]],
  [
    { costs: { a: 1, b: 1, c: 1 }, reward: tableOf(abc, ({ length }) => `100/${2 ** (3 - length)}`) },
    '86',
    ['1/25', '1/50', '2/25'],
    [1, 1, 1],
  ],
  [
    { costs: { a: 4, b: 3, c: 1 }, reward: tableOf(abc, (_, mask) => [0, 8, 15, 39, 7, 18, 21, 60][mask]) },
    '246/7',
    ['1/21', '1/5', '1/6'],
    [1, 1, 1],
  ],
])('a guarantee has its known value (%#)', (definition, utilityExact, shares, sizes) => {
  const solution = solve(createInstance({ ...definition, guarantee: true }));
  expect(solution).toMatchObject({ status: 'optimal', utilityExact });
  expect(solution.team.map(({ alphaExact }) => alphaExact).sort()).toEqual(shares);
  expect(solution.waves.map(({ length }) => length)).toEqual(sizes);
});

/** At the true costs and at those with the margin. An indifferent agent works, and so does a free member. */
function isOnlyEquilibrium(definition, team, shares, f) {
  const free = team.filter((agent) => fraction(definition.costs[agent]).equals(0));
  const paid = team.filter((agent) => !free.includes(agent));
  return [ONE, ONE.add(fraction(definition.margin ?? 0))].every((scale) =>
    subsets(paid).every((some) => {
      const works = (agent) => {
        const others = [...free, ...without(some, agent)];
        return shares[team.indexOf(agent)]
          .mul(f([...others, agent]).sub(f(others)))
          .gte(scale.mul(fraction(definition.costs[agent])));
      };
      return paid.every((agent) => works(agent) === some.includes(agent)) === (some.length === paid.length);
    }),
  );
}

/** Each share rests on one of the agent's thresholds, so a grid of those is exhaustive. */
function guaranteedValue(definition, team, f) {
  const scale = ONE.add(fraction(definition.margin ?? 0));
  const choices = team.map((agent) => {
    const cost = fraction(definition.costs[agent]);
    const marginals = subsets(without(team, agent)).map((others) => f([...others, agent]).sub(f(others)));
    const needs = cost.equals(0)
      ? [cost]
      : marginals.filter((marginal) => marginal.gt(0)).map((marginal) => cost.div(marginal));
    return [...new Set([...needs, ...needs.map((need) => need.div(scale))].map((need) => need.toFraction()))].map(
      fraction,
    );
  });
  const grid = choices.reduce((rows, needs) => rows.flatMap((row) => needs.map((need) => [...row, need])), [[]]);
  const values = grid.flatMap((needs) => {
    const shares = paidShares(definition, team, f, needs);
    const isHarmed = shares?.some((share, k) => share.gt(0) && f(team).lt(f(without(team, team[k]))));
    const value = valueAt(definition, team, shares, f);
    return value && !isHarmed && isOnlyEquilibrium(definition, team, shares, f) ? value.valueOf() : [];
  });
  return Math.max(...values);
}

test.each(['table', 'xos', 'probabilistic'])(
  'a guarantee of a %s reward is the cheapest on the whole grid',
  async (kind) => {
    const property = (drawn) => {
      // A margin doubles the grid on each axis.
      const definition = Object.keys(drawn.costs).length > 3 ? { ...drawn, margin: undefined } : drawn;
      const f = functionOf(definition);
      expectOptimum(
        solve(createInstance({ ...definition, guarantee: true })),
        bestOf(definition, (team) => guaranteedValue(definition, team, f)),
      );
    };
    const cheap = { ...varied, cost: fc.integer({ min: 0, max: 12 }).map((cost) => `${cost}/10`) };
    const drawn = fc.oneof(definitions(kind, tame, 3), definitions(kind, cheap, 3), definitions(kind, cheap, 4));
    await fc.assert(fc.property(fc.oneof(drawn, withRules(drawn)), property), runs(120));
  },
);

test('under a supermodular reward, the best order is found among many agents', async () => {
  const agents = names('a', 8);
  const numbers = fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 8, maxLength: 8 });
  const property = (weights, costs, rules) => {
    const reward = tableOf(
      agents,
      (set) => 10 * (1 + set.reduce((sum, agent) => sum + weights[agents.indexOf(agent)], 0)) ** 2,
    );
    const definition = { costs: Object.fromEntries(agents.map((agent, k) => [agent, 1 + costs[k]])), reward, ...rules };
    const f = functionOf(definition);
    const least = new Map([['', fraction(0)]]);
    const scoreOf = (team) => {
      const totals = team.flatMap((agent) => {
        const [others, marginal] = [without(team, agent), f(team).sub(f(without(team, agent)))];
        const own = marginal.gt(0) && paidShares(definition, [], f, [fraction(definition.costs[agent]).div(marginal)]);
        return (own && least.get(others.join())?.add(own[0])) || [];
      });
      if (totals.length > 0)
        least.set(
          team.join(),
          totals.reduce((a, b) => (b.lt(a) ? b : a)),
        );
      return least.has(team.join()) ? valueAt(definition, team, [least.get(team.join())], f) : undefined;
    };
    expectOptimum(solve(createInstance({ ...definition, guarantee: true })), bestOf(definition, scoreOf));
  };
  await fc.assert(fc.property(numbers, numbers, payRules, property), runs(25));
});

test('a team too large for the search still gets shares that are safe', async () => {
  const agents = names('a', 13);
  const clause = fc.array(fc.integer({ min: 5, max: 12 }), { minLength: 13, maxLength: 13 });
  let safe = 0;
  const property = (clauses) => {
    const reward = {
      kind: 'xos',
      clauses: clauses.map((values) => agents.map((agent, k) => [agent, values[k]])).map(Object.fromEntries),
    };
    const definition = { costs: Object.fromEntries(agents.map((agent) => [agent, '1/10'])), reward };
    const price = priceTeam(createInstance({ ...definition, guarantee: true }), agents);
    if (!price.incentivizable) return;
    safe++;
    expect(
      isOnlyEquilibrium(
        definition,
        agents,
        price.team.map(({ alphaExact }) => fraction(alphaExact)),
        functionOf(definition),
      ),
    ).toBe(true);
  };
  await fc.assert(fc.property(fc.array(clause, { minLength: 2, maxLength: 3 }), property), runs(3));
  expect(safe).toBeGreaterThan(0);
});
