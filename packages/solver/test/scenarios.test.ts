import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { approximateXos, classify, createInstance, explain, findEquilibria, priceTeam, solve } from '../src/index.js';
import { extreme, hiringRules, names, payRules, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { employ, joined, someTerms } from './employment.js';
import { holdProvers } from './provers.js';
import { fraction, functionOf, largest, meetsRules, subsets, total, without, ZERO } from './reference.js';

const values = (ana) => ({ kind: 'additive', values: { ana, ben: 6, cleo: 4 } });
const studio = (slump, rest = {}) =>
  createInstance({
    costs: { ana: 1, ben: '1/2', cleo: 1.5 },
    reward: values(10),
    scenarios: [
      { name: 'slump', weight: '25%', reward: values(slump) },
      { name: 'usual', weight: '75%' },
    ],
    ...rest,
  });

test.each([
  [5, {}, ['1/5', '1/12'], '2537/240'],
  [5, { worst: true }, ['1/5', '1/12'], '473/60'],
  [5, { allowShirking: true }, ['1/10', '1/12'], '441/40'],
  [2, {}, ['1/2', '1/12'], '35/6'],
  [2, { worst: true }, ['1/12'], '11/2'],
])('the studio with a slump to %d and %j', (slump, rest, shares, valueExact) => {
  const solution = solve(studio(slump, rest));
  expect(solution).toMatchObject({ status: 'optimal', valueExact });
  expect(solution.team.map(({ alphaExact }) => alphaExact)).toEqual(shares);
});

test('an answer says who works where, and an explanation what foresight is worth', () => {
  expect(solve(studio(5, { allowShirking: true }))).toMatchObject({
    team: [{ agent: 'ana', setBy: 'usual', rests: ['slump'] }, { rests: [] }],
    scenarios: [
      { name: 'slump', weight: 0.25, reward: 6, working: ['ben'] },
      { name: 'usual', weight: 0.75, reward: 16, working: ['ana', 'ben'] },
    ],
  });
  const { scenarios, foresight, agents } = explain(studio(5));
  expect(foresight).toBeCloseTo(565 / 48 - 2537 / 240, 9);
  expect(scenarios[0]).toMatchObject({
    best: expect.closeTo(473 / 60),
    declared: { utility: expect.closeTo(4.9), working: ['ben'] },
  });
  expect(agents[0]).toMatchObject({ valueWithout: 5.5, proved: true });
  const offer = findEquilibria(studio(5), { ana: '1/10', ben: '1/12' });
  expect(offer.equilibria[0].utilityExact).toBe('441/40');
  expect(offer.scenarios.map(({ working }) => working)).toEqual([['ben'], ['ana', 'ben']]);
});

const mean = (cases, amounts) => total(cases.map(({ chance }, k) => chance.mul(amounts[k])));
const least = (amounts) => amounts.reduce((a, b) => (b.lt(a) ? b : a));

/** The value of a plan, which is a team for each scenario. Undefined if no shares induce it. */
function valueOfPlan(definition, cases, plan) {
  const team = Object.keys(definition.costs).filter((agent) => plan.some((own) => own.includes(agent)));
  if (!meetsRules(definition, team)) return undefined;
  const marginalIn = ({ f }, own, agent) => f([...without(own, agent), agent]).sub(f(without(own, agent)));
  const costIn = ({ costs }, agent) => fraction(costs[agent]);
  const needs = team.map((agent) =>
    largest(
      cases.map((each, k) =>
        plan[k].includes(agent) && marginalIn(each, plan[k], agent).gt(0)
          ? costIn(each, agent).div(marginalIn(each, plan[k], agent))
          : ZERO,
      ),
    ),
  );
  const spent = cases.map((each, k) => team.map((agent) => (plan[k].includes(agent) ? costIn(each, agent) : ZERO)));
  const results = cases.map(({ f }, k) => f(plan[k]));
  const costs = team.map((_, member) =>
    mean(
      cases,
      spent.map((own) => own[member]),
    ),
  );
  const contract = employ(definition, team, needs, costs, mean(cases, results));
  const isEquilibrium = (each, k) =>
    team.every((agent, member) => {
      const gain = contract.shares[member].mul(marginalIn(each, plan[k], agent)).sub(costIn(each, agent));
      return plan[k].includes(agent) ? gain.gte(0) : gain.lte(0);
    });
  if (!contract || !cases.every(isEquilibrium)) return undefined;
  if (!definition.worst) return contract.value.valueOf();
  const kept = fraction(1).sub(total(contract.shares));
  const changes = results.map((reward, k) => {
    const more = reward.sub(mean(cases, results));
    const welfare = more.sub(total(spent[k])).add(total(costs));
    return { reward: more, utility: kept.mul(more), welfare }[definition.objective ?? 'utility'];
  });
  return contract.value.add(least(changes)).valueOf();
}

function holdAgainstEnumeration(definition) {
  const weights = definition.scenarios.map(({ weight }) => fraction(weight));
  const cases = definition.scenarios.map((each, k) => ({
    ...each,
    f: functionOf(each),
    chance: weights[k].div(total(weights)),
  }));
  const teams = subsets(Object.keys(definition.costs));
  const plans = definition.allowShirking
    ? cases.reduce((all) => all.flatMap((plan) => teams.map((team) => [...plan, team])), [[]])
    : teams.map((team) => cases.map(() => team));
  const all = plans.flatMap((plan) => valueOfPlan(definition, cases, plan) ?? []).sort((a, b) => b - a);
  const instance = createInstance({ hiring: [], ...definition });
  const solution = solve(instance, { top: 3 });
  holdProvers(instance, all[0] ?? -Infinity, { maxSteps: 1e6 });
  expect(solution.status).toBe(all.length > 0 ? 'optimal' : 'infeasible');
  const isFree = cases.some(({ costs }) => Object.values(costs).some((cost) => fraction(cost).equals(0)));
  for (const [k, value] of all.slice(0, isFree ? 1 : 3).entries())
    expect(Math.abs(solution.alternatives[k].value - value)).toBeLessThanOrEqual(
      2e-9 * (Math.abs(value) + Math.abs(solution.payroll)),
    );
}

const sometimes = (part) => fc.oneof(fc.constant({}), part);

const uncertain = (kind, numbers, { agents: most, scenarios, form, rules = payRules }) =>
  fc.integer({ min: 1, max: most }).chain((count) => {
    const agents = names('a', count);
    const scenario = fc.record({
      weight: fc.constantFrom(1, 1, 3, '1/10'),
      costs: fc.record(Object.fromEntries(agents.map((agent) => [agent, numbers.cost]))),
      reward: rewards[kind](agents, numbers.value),
    });
    const others = [
      variants,
      rules,
      fc.record({ hiring: hiringRules(agents) }),
      someTerms(agents, ['salary', 'outside', 'retain', 'bands']),
    ];
    return fc
      .tuple(fc.array(scenario, { minLength: 1, maxLength: scenarios }), ...others.map(sometimes))
      .map(([list, ...parts]) => ({
        ...joined({ costs: list[0].costs, reward: list[0].reward }, ...parts),
        scenarios: list.map((each, k) => ({ ...each, name: `s${k}` })),
        ...form,
      }));
  });

/** Costs that are low enough for a team to hold in every scenario. */
const cheap = {
  cost: fc.integer({ min: 1, max: 20 }).map((cost) => `${cost}/40`),
  value: fc.integer({ min: 4, max: 30 }),
};
const FORMS = {
  expected: { agents: 5, scenarios: 3 },
  worst: { agents: 5, scenarios: 3, form: { worst: true } },
  // A margin also protects those who rest, which the reference does not know.
  shirking: {
    agents: 3,
    scenarios: 2,
    form: { allowShirking: true },
    rules: payRules.map((rules) => ({ ...rules, margin: undefined })),
  },
};

describe.each(['additive', 'xos', 'coverage', 'probabilistic', 'table'])('%s', (kind) => {
  test.each(Object.keys(FORMS))('the %s form agrees with enumeration', async (form) => {
    for (const numbers of [tame, cheap, varied, extreme])
      await fc.assert(fc.property(uncertain(kind, numbers, FORMS[form]), holdAgainstEnumeration), runs(7));
  });

  test('one scenario alone gives exactly the plain answer', async () => {
    const property = fc.property(uncertain(kind, tame, { agents: 5, scenarios: 1 }), ({ scenarios, ...plain }) => {
      const figures = ({ status, valueExact, team }) => [
        status,
        valueExact,
        team.map((each) => [each.agent, each.alphaExact]),
      ];
      for (const form of [{}, { worst: true }, { allowShirking: true }])
        expect(figures(solve(createInstance({ ...plain, scenarios, ...form })))).toEqual(
          figures(solve(createInstance(plain))),
        );
    });
    await fc.assert(property, runs(10));
  });
});

test('with actions, a share must hold the same plan in every scenario', () => {
  const sold = (sell) => ({ kind: 'additive', values: { draw: 10, sell } });
  const instance = createInstance({
    costs: { draw: 1, sell: 1 },
    actions: { ana: ['draw', 'sell'] },
    reward: sold(4),
    scenarios: [{ name: 'low' }, { name: 'high', reward: sold(20) }],
  });
  expect(priceTeam(instance, ['draw'])).toMatchObject({
    incentivizable: false,
    reason: expect.stringContaining('high'),
  });
  expect(solve(instance)).toMatchObject({
    status: 'optimal',
    utilityExact: '33/2',
    team: [{ alpha: 0.25, setBy: 'low' }],
  });
});

test('a class holds only if it does in every scenario', async () => {
  const rows = subsets(['ana', 'ben']).map((set) => [set, set.length ** 2]);
  const { classes } = await classify(
    studio(5, { scenarios: [{ name: 'usual' }, { name: 'boom', reward: { kind: 'table', rows } }] }),
  );
  expect(classes.monotone.verdict).toBe('holds');
  expect(classes.submodular).toMatchObject({
    verdict: 'fails',
    reason: expect.stringContaining('in the scenario boom'),
  });
});

test('what cannot go with scenarios is refused', async () => {
  await expect(approximateXos(studio(5))).rejects.toThrow('scenarios');
  for (const rest of [{ worst: true }, { guarantee: true }, { actions: { p: ['ana', 'ben'] } }])
    expect(() => studio(5, { allowShirking: true, ...rest })).toThrow('Shirking');
  expect(() => studio(5, { fairPay: true })).toThrow('Fair pay');
  expect(() => studio(5, { scenarios: names('s', 1001).map((name) => ({ name })) })).toThrow('limit');
});
