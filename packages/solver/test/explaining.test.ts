import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createInstance, explain, hasTeam, priceTeam, solve } from '../src/index.js';
import { definitions, extreme, hiringRules, payRules, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { fraction, functionOf, isEquilibrium, meetsRules, scoreOf, subsets, total, without } from './reference.js';

const problems = (kind, kinds = [tame, varied], most = 6) =>
  fc
    .oneof(...kinds.map((numbers) => definitions(kind, numbers, most)))
    .chain((definition) =>
      fc
        .tuple(
          fc.oneof(fc.constant({}), variants),
          fc.oneof({ weight: 2, arbitrary: fc.constant({}) }, payRules),
          fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, hiringRules(Object.keys(definition.costs))),
        )
        .map(([variant, rules, hiring]) => ({ ...definition, ...variant, ...rules, hiring })),
    );

const expectNear = (found, value) => expect(Math.abs(found - value)).toBeLessThanOrEqual(2e-9 * Math.abs(value));

/** Each allowed team with its value, the best first. */
const rankingOf = (definition, f, score = (team) => scoreOf(definition, team, f)?.valueOf()) =>
  subsets(Object.keys(definition.costs))
    .filter((team) => meetsRules(definition, team))
    .map((team) => ({ team, value: score(team) }))
    .filter(({ value }) => value !== undefined)
    .sort((a, b) => b.value - a.value);

function expectTop(definition, instance, top, score = undefined) {
  const f = functionOf(definition);
  const isIdle = (team, agent) =>
    fraction(definition.costs[agent]).equals(0) && f(team).equals(f(without(team, agent)));
  const keyOf = (team) =>
    team.reduce((rest, agent) => (isIdle(rest, agent) ? without(rest, agent) : rest), team).join();
  const ranking = rankingOf(definition, f, score);
  const distinct = ranking.filter(
    ({ team }, k) => ranking.findIndex((other) => keyOf(other.team) === keyOf(team)) === k,
  );
  const { alternatives = [], team } = solve(instance, { top });
  expect(alternatives.length).toBe(Math.min(top, distinct.length));
  expect(new Set(alternatives.map((each) => keyOf(each.team))).size).toBe(alternatives.length);
  expect(alternatives[0]?.team.toSorted() ?? []).toEqual(team.flatMap(({ agent, actions }) => actions ?? agent).sort());
  for (const [k, { value, status }] of alternatives.entries()) {
    expectNear(value, distinct[k].value);
    expect(status).toBe('optimal');
  }
}

test.each(Object.keys(rewards))('the best teams under a %s reward are those of enumeration', async (kind) => {
  const property = (definition, top) => expectTop(definition, createInstance(definition), top);
  await fc.assert(
    fc.property(problems(kind, [tame, varied, extreme], 7), fc.integer({ min: 1, max: 12 }), property),
    runs(200),
  );
});

test.each(['additive', 'xos', 'table', 'coverage'])(
  'with actions or a guarantee, so are those of a %s reward',
  async (kind) => {
    const property = (definition, top, cut) => {
      const own = Object.keys(definition.costs);
      const parts = [own.slice(0, cut), own.slice(cut)].filter(({ length }) => length > 0);
      const change =
        cut === 0 ? { guarantee: true } : { actions: Object.fromEntries(parts.map((some, k) => [`p${k}`, some])) };
      const instance = createInstance({ ...definition, ...change });
      const score = (team) => [priceTeam(instance, team)].find(({ withinBudget }) => withinBudget)?.value;
      expectTop(definition, instance, top, score);
    };
    await fc.assert(
      fc.property(problems(kind, [tame, varied], 5), fc.integer({ min: 1, max: 8 }), fc.nat(5), property),
      runs(150),
    );
  },
);

test.each(Object.keys(rewards))('where each agent stands under a %s reward agrees with enumeration', async (kind) => {
  const property = (definition) => {
    const result = explain(createInstance(definition), { timeLimit: 100 });
    if (!hasTeam(result)) return;
    const [f, team] = [functionOf(definition), result.team.map(({ agent }) => agent)];
    const ranking = rankingOf(definition, f);
    for (const { agent, cost, valueWith, valueWithout, costLow, costHigh, proved } of result.agents) {
      expect(proved).toBe(true);
      for (const [found, isIn] of [
        [valueWith, true],
        [valueWithout, false],
      ]) {
        const best = ranking.find((each) => each.team.includes(agent) === isIn);
        if (best) expectNear(found, best.value);
        else expect(found).toBeNull();
      }
      const staysAt = (moved) => {
        const other = { ...definition, costs: { ...definition.costs, [agent]: moved.toFixed(12) } };
        return scoreOf(other, team, f)?.valueOf() >= rankingOf(other, f)[0]?.value * (1 - 1e-11);
      };
      const high = costHigh ?? cost + 100;
      expect(costLow <= cost && cost <= high).toBe(true);
      if (high > costLow)
        for (const part of [1e-6, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-6])
          expect(staysAt(costLow + part * (high - costLow))).toBe(true);
      if (costLow > 2e-7) expect(staysAt(costLow * (1 - 1e-6) - 1e-7)).toBe(false);
      if (costHigh !== null) expect(staysAt(costHigh * (1 + 1e-6) + 1e-7)).toBe(false);
    }
  };
  await fc.assert(fc.property(problems(kind, [tame, varied], 5), property), runs(60));
});

test.each(Object.keys(rewards))(
  'the splits and the constraints of a %s reward agree with enumeration',
  async (kind) => {
    const property = (definition) => {
      const result = explain(createInstance(definition), { timeLimit: 100 });
      if (!hasTeam(result) || result.team.length === 0) return;
      const [f, team] = [functionOf(definition), result.team.map(({ agent }) => agent)];
      const ordersOf = (rest) =>
        rest.length === 0
          ? [[]]
          : rest.flatMap((agent) => ordersOf(without(rest, agent)).map((order) => [agent, ...order]));
      const added = (order, at) => f(order.slice(0, at + 1)).sub(f(order.slice(0, at)));
      const weights = {
        equal: team.map(() => fraction(1)),
        cost: team.map((agent) => fraction(definition.costs[agent])),
        shapley: team
          .map((agent) => total(ordersOf(team).map((order) => added(order, order.indexOf(agent)))))
          .map((value) => (value.gt(0) ? value : fraction(0))),
      };
      for (const { name, shares, utility, proved } of result.splits) {
        const amounts = total(weights[name]).gt(0) ? weights[name] : weights.equal;
        const alphas = Object.fromEntries(
          team.map((agent, k) => [agent, amounts[k].div(total(amounts)).mul(result.shareExact).toFraction()]),
        );
        for (const agent of team) expect(shares[agent]).toBeCloseTo(fraction(alphas[agent]).valueOf(), 10);
        const stable = subsets(Object.keys(definition.costs)).filter((some) =>
          isEquilibrium(definition, alphas, some, f),
        );
        expect([proved, utility]).toEqual([
          true,
          expect.closeTo((1 - result.share) * Math.max(...stable.map((some) => f(some).valueOf())), 7),
        ]);
      }
      const lifted = {
        budget: 'budget',
        'equal pay': 'equalPay',
        margin: 'margin',
        'steps of pay': 'payStep',
        'least share': 'payAtLeast',
        'most share': 'payAtMost',
        'hiring rules': 'hiring',
      };
      for (const { name, value } of result.constraints.filter(({ name }) => name in lifted))
        expectNear(value, Math.max(result.value, rankingOf({ ...definition, [lifted[name]]: undefined }, f)[0].value));
    };
    await fc.assert(fc.property(problems(kind, [tame, varied], 5), property), runs(50));
  },
);

test('without time, every figure is marked, and a wrong top is refused', () => {
  const agents = Array.from({ length: 40 }, (_, k) => [`a${k}`, 1 + (k % 7)]);
  const instance = createInstance({
    costs: agents,
    reward: { kind: 'additive', values: agents.map(([name], k) => [name, 90 + k]) },
  });
  expect(explain(instance, { timeLimit: 0 }).agents.map(({ proved }) => proved)).toEqual(agents.map(() => false));
  expect(() => solve(instance, { top: 0 })).toThrow('top must be');
});
