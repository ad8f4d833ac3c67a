import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { approximateAdditive, createInstance, explain, findEquilibria, priceTeam, solve } from '../src/index.js';
import { definitions, extreme, hiringRules, payRules, runs, tame, variants, varied } from './arbitraries.js';
import { contractFor, contractsOf, employ, joined, someTerms, TERMS } from './employment.js';
import { holdProvers } from './provers.js';
import { fraction, functionOf, largest, subsets, total, ZERO } from './reference.js';

const STUDIO = {
  costs: { ana: 1, ben: '1/2', cleo: '3/2' },
  reward: { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4 } },
};
const PROGRAMMER = {
  costs: { her: 20 },
  reward: {
    kind: 'table',
    rows: [
      [[], 120],
      [['her'], 160],
    ],
  },
  outside: 50,
  retain: ['her'],
};
const KINDS = ['additive', 'xos', 'coverage', 'probabilistic', 'table'];

test.each([
  [{ salary: 1 }, 'ana ben', '166/15'],
  [{ salary: 5 }, 'ana', '4'],
  [{ salary: -5 }, 'ana ben cleo', '16'],
  [{ salary: 1, payroll: 3 }, 'ana', '8'],
  [{ outside: 3 }, 'ana ben', '17/2'],
  [{ outside: 3, retain: ['ana', 'ben', 'cleo'] }, 'ana ben', '11/2'],
  [{ terms: [{ of: ['ben'], outside: 5 }] }, 'ana', '9'],
  [{ terms: [{ of: ['ben'], outside: 5 }], retain: ['ben'] }, 'ana ben', '89/10'],
  [{ terms: [{ of: ['ben'], margin: '50%' }] }, 'ana ben', '62/5'],
  [{ terms: [{ of: ['ana', 'ben'], equalPay: true }] }, 'ana ben', '64/5'],
  [{ salary: 30, retain: ['cleo'] }, 'cleo', '-55/2'],
])('the studio with %j', (terms, team, utilityExact) => {
  const solution = solve(createInstance({ ...STUDIO, ...terms }));
  expect(solution).toMatchObject({ status: 'optimal', utilityExact });
  expect(solution.team.map(({ agent }) => agent).join(' ')).toBe(team);
});

test("Dixit and Nalebuff's programmer pays a fee for half of the reward", () => {
  const instance = createInstance({ ...PROGRAMMER, salary: -100 });
  expect(solve(instance)).toMatchObject({ utility: 90, team: [{ alpha: 0.5, fixed: -10, binds: 'outside' }] });
  expect(priceTeam(instance, [])).toMatchObject({ utility: 70, retained: [{ agent: 'her', fixed: 50 }] });
  expect(solve(createInstance(PROGRAMMER))).toMatchObject({ utility: 80, team: [{ surplus: 10, binds: 'incentive' }] });
});

test.each([
  [
    [6, 4],
    ['3/2', '1/10'],
    ['29/4', '13/2', '5'],
  ],
  [
    [468, 585],
    [64, 180],
    ['585', '585', '405'],
  ],
])('values %j and costs %j under free, fair and equal pay', ([a, b], costs, utilities) => {
  const base = { costs: { a: costs[0], b: costs[1] }, reward: { kind: 'additive', values: { a, b } } };
  const rules = [{}, { fairPay: true }, { equalPay: true }];
  expect(rules.map((rule) => solve(createInstance({ ...base, ...rule })).utilityExact)).toEqual(utilities);
});

/** `optimal`, each prover alone, and the top three all agree with enumeration. */
function holdAgainstEnumeration(definition) {
  const all = contractsOf(definition, functionOf(definition));
  const instance = createInstance({ hiring: [], ...definition });
  const solution = solve(instance, { top: 3 });
  const optimum = all[0]?.value.valueOf() ?? -Infinity;
  const size = Math.abs(optimum) + Math.abs(all[0]?.payroll.valueOf() ?? 0);
  holdProvers(instance, optimum, { maxSteps: 1e6 });
  expect(solution.status).toBe(all.length === 0 ? 'infeasible' : 'optimal');
  if (all.length === 0) return;
  expect(Math.abs(solution.value - optimum)).toBeLessThanOrEqual(2e-9 * size);
  const members = solution.team.map(({ agent }) => agent);
  const own = contractFor(definition, members, functionOf(definition));
  expect(solution.team.map(({ fixed }) => fixed)).toEqual(
    own.fixed.map((each) => expect.toSatisfy((fixed) => Math.abs(fixed - each.valueOf()) <= 1e-12 * Math.abs(fixed))),
  );
  // Teams that differ by free agents who add nothing are listed once.
  if (Object.values(definition.costs).some((cost) => fraction(cost).equals(0))) return;
  for (const [k, { value }] of all.slice(0, 3).entries())
    expect(Math.abs(solution.alternatives[k].value - value.valueOf())).toBeLessThanOrEqual(
      2e-9 * Math.max(size, Math.abs(value.valueOf())),
    );
}

const withTerms = (kind, numbers, parts) =>
  definitions(kind, numbers, kind === 'table' ? 4 : 6).chain((base) =>
    fc.tuple(...parts(Object.keys(base.costs))).map((each) => joined(base, ...each)),
  );
const sometimes = (part) => fc.oneof(fc.constant({}), part);
const others = (agents) => [
  sometimes(variants),
  sometimes(payRules.map(({ payAtLeast, ...rules }) => ({ ...rules, payAtLeast: payAtLeast && '1/50' }))),
  sometimes(fc.record({ hiring: hiringRules(agents) })),
];

describe.each(KINDS)('%s', (kind) => {
  test.each(Object.keys(TERMS))('%s alone agrees with its definition', async (item) => {
    const drawn = withTerms(kind, tame, (agents) => [someTerms(agents, [item])]);
    await fc.assert(fc.property(drawn, holdAgainstEnumeration), runs(8));
  });

  test.each(Object.entries({ tame, varied, extreme }))('combinations do, with %s numbers', async (_, numbers) => {
    const drawn = withTerms(kind, numbers, (agents) => [...others(agents), someTerms(agents)]);
    await fc.assert(fc.property(drawn, holdAgainstEnumeration), runs(20));
  });
});

test.each(['additive', 'coverage', 'probabilistic'])('fair pay on %s agrees with its definition', async (kind) => {
  const fair = fc.constant({ fairPay: true, equalPay: false });
  const drawn = withTerms(kind, tame, (agents) => [...others(agents), sometimes(someTerms(agents)), fair]);
  await fc.assert(fc.property(drawn, holdAgainstEnumeration), runs(25));
});

test('with actions, a member pays the cost of those that they take', async () => {
  const drawn = definitions('xos', varied, 5).chain((base) => {
    const all = Object.keys(base.costs);
    const actions = { p: all.slice(0, 2), ...(all.length > 2 && { q: all.slice(2) }) };
    return someTerms(Object.keys(actions), ['salary', 'outside', 'retain', 'payroll']).map((terms) => ({
      ...base,
      ...terms,
      actions,
      hiring: [],
    }));
  });
  const property = fc.property(drawn, (definition) => {
    const [f, { actions, costs }] = [functionOf(definition), definition];
    const costOf = (set) => total(set.map((action) => fraction(costs[action])));
    const values = subsets(Object.keys(costs)).flatMap((team) => {
      const members = Object.keys(actions).filter((owner) => actions[owner].some((action) => team.includes(action)));
      const taken = members.map((owner) => actions[owner].filter((action) => team.includes(action)));
      const needs = members.map((owner, k) => {
        const rest = team.filter((action) => !actions[owner].includes(action));
        const rivals = subsets(actions[owner]).map((set) => [
          f(team).sub(f([...rest, ...set])),
          costOf(taken[k]).sub(costOf(set)),
        ]);
        const need = largest(rivals.map(([gain, cost]) => (gain.gt(0) ? cost.div(gain) : ZERO)));
        return rivals.every(([gain, cost]) => need.mul(gain).gte(cost)) ? need : undefined;
      });
      if (needs.includes(undefined)) return [];
      return (
        employ(definition, members, needs, taken.map(costOf), f(team), Object.keys(actions))?.value.valueOf() ?? []
      );
    });
    const solution = solve(createInstance(definition));
    expect(solution.value).toEqual(values.length > 0 ? expect.closeTo(Math.max(...values), 7) : null);
    holdProvers(createInstance(definition), Math.max(...values));
  });
  await fc.assert(property, runs(40));
});

test('under a guarantee, the answer is the best of every team priced in full', async () => {
  const drawn = withTerms('table', varied, (agents) => [
    someTerms(agents),
    fc.constant({ guarantee: true, hiring: [] }),
  ]);
  const property = fc.property(drawn, (definition) => {
    const instance = createInstance(definition);
    const prices = subsets(instance.agents).map((team) => priceTeam(instance, team));
    const values = prices.filter(({ withinBudget }) => withinBudget).map(({ value }) => value);
    expect(solve(instance).value).toEqual(values.length > 0 ? expect.closeTo(Math.max(...values), 7) : null);
  });
  await fc.assert(property, runs(40));
});

test('an explanation gives the best with and without each agent, and ranges within which the team stays best', async () => {
  const drawn = withTerms('xos', varied, (agents) => [someTerms(agents, ['salary', 'outside', 'retain', 'bands'])]);
  const property = fc.property(drawn, (definition) => {
    const bestOf = (given) => contractsOf(given, functionOf(given));
    const { agents, team } = explain(createInstance(definition));
    for (const { agent, member, valueWith, valueWithout, costLow, costHigh, cost } of agents) {
      const other = bestOf(definition).find((each) => each.team.includes(agent) !== member);
      expect(member ? valueWithout : valueWith).toEqual(other ? expect.closeTo(other.value.valueOf(), 6) : null);
      if (!member) continue;
      for (const end of [costLow, costHigh].filter(Number.isFinite)) {
        const moved = { ...definition, costs: { ...definition.costs, [agent]: (0.9 * end + 0.1 * cost).toFixed(9) } };
        const own = contractFor(
          moved,
          team.map((each) => each.agent),
          functionOf(moved),
        );
        expect(own.value.valueOf()).toBeCloseTo(bestOf(moved)[0].value.valueOf(), 5);
      }
    }
  });
  await fc.assert(property, runs(25));
});

test("an offer's fixed pay follows from the same rule", () => {
  const instance = createInstance({ ...STUDIO, outside: 3 });
  expect(findEquilibria(instance, { ana: '1/10', ben: '1/12' }).equilibria[0]).toMatchObject({ utilityExact: '17/2' });
});

test('what cannot be combined is refused, with its reason', async () => {
  await expect(approximateAdditive(createInstance({ ...STUDIO, salary: 1 }))).rejects.toThrow('salaries');
  expect(() => createInstance({ ...STUDIO, outside: -1 })).toThrow('outside option');
  expect(() => createInstance({ ...STUDIO, fairPay: true, actions: { p: ['ana', 'ben'] } })).toThrow('Fair pay');
  const twice = [1, 2].map((salary) => ({ of: ['ana'], salary }));
  expect(() => createInstance({ ...STUDIO, terms: twice })).toThrow('twice');
  const rows = subsets(['ana', 'ben']).map((set) => [set, set.length ** 2]);
  expect(() => solve(createInstance({ ...STUDIO, reward: { kind: 'table', rows }, fairPay: true }))).toThrow(
    'submodular',
  );
});
