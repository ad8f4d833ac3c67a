import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkStability, createInstance, explain, findEquilibria, priceTeam, solve } from '../src/index.js';
import { Clock } from '../src/model/clock.js';
import { Search } from '../src/search/core/search.js';
import { runSearch } from '../src/search/schedule.js';
import { definitions, extreme, hiringRules, payRules, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { holdProvers } from './provers.js';
import { fraction, functionOf, largest, meetsRules, ONE, paidShares, subsets, total, valueAt } from './reference.js';
import { meetsTotals, rulesOnTotals } from './totals.js';

/** The model from its definition, over every deviation that an agent can make. */
function reference(definition) {
  const { costs, actions, margin = 0, hiring = [] } = definition;
  const f = functionOf(definition);
  const c = (set) => total(set.map((name) => fraction(costs[name])));
  const agents = Object.values(actions).map((listed) => ({
    own: listed.oneOf ?? listed,
    plans: listed.oneOf ? [[], ...listed.oneOf.map((name) => [name])] : subsets(listed),
  }));
  const sets = agents.reduce((all, { plans }) => all.flatMap((set) => plans.map((plan) => [...set, ...plan])), [[]]);
  const deviations = (set, { own, plans }) =>
    plans.map((plan) => ({
      lost: f(set).sub(f([...set.filter((name) => !own.includes(name)), ...plan])),
      saved: c(set.filter((name) => own.includes(name))).sub(c(plan)),
    }));
  const holds = (set, agent, alpha) => deviations(set, agent).every(({ lost, saved }) => alpha.mul(lost).gte(saved));
  const working = (set) => agents.filter(({ own }) => own.some((name) => set.includes(name)));
  const needsOf = (set) =>
    working(set).map((agent) =>
      largest(deviations(set, agent).flatMap(({ lost, saved }) => (lost.gt(0) ? saved.div(lost) : []))),
    );
  const worthOf = (set) => {
    const needs = needsOf(set);
    const shares = paidShares(definition, [], f, needs);
    const scale = ONE.add(fraction(margin));
    const isHeld = working(set).every(
      (agent, k) => shares && holds(set, agent, needs[k]) && holds(set, agent, shares[k].mul(scale)),
    );
    const [totals, counts] = [true, false].map((side) => hiring.filter((rule) => 'weights' in rule === side));
    const isAllowed = isHeld && meetsTotals(totals, set) && meetsRules({ hiring: counts }, set);
    return (isAllowed && valueAt(definition, set, shares, f)?.valueOf()) ?? false;
  };
  const values = () =>
    sets
      .map(worthOf)
      .filter((value) => value !== false)
      .sort((a, b) => b - a);
  return { agents, sets, f, c, holds, needsOf, worthOf, values };
}

const withLevels = (kind, { agents = 3, numbers = [tame, varied], isPlain = false } = {}) =>
  fc.oneof(...numbers.map((each) => definitions(kind, each, 6))).chain((definition) => {
    const names = Object.keys(definition.costs);
    const owners = fc.array(fc.nat(agents - 1), { minLength: names.length, maxLength: names.length });
    const hiring = fc.oneof(fc.constant([]), fc.constant([]), hiringRules(names), rulesOnTotals(names));
    const rules = [variants, fc.oneof(fc.constant({}), payRules), fc.record({ hiring })];
    return fc.tuple(owners, ...(isPlain ? [] : rules)).map(([drawn, ...extras]) => {
      // The third agent takes any subset, so that both kinds meet.
      const actions = [...new Set(drawn)].map((owner) => {
        const own = names.filter((_, k) => drawn[k] === owner);
        return [`p${owner}`, owner === 2 ? own : { oneOf: own }];
      });
      return Object.assign({ ...definition, actions: Object.fromEntries(actions) }, ...extras);
    });
  });
const KINDS = Object.keys(rewards);
const anyKind = (options) => fc.oneof(...KINDS.map((kind) => withLevels(kind, options)));
const near = (value) => expect.closeTo(value, 7);

test('every set of levels is priced as its deviations demand, and two levels of one agent are not', async () => {
  const property = (definition) => {
    const [instance, model] = [createInstance(definition), reference(definition)];
    for (const set of subsets(instance.agents)) {
      const price = priceTeam(instance, set);
      const possible = model.sets.find((other) => `${other.toSorted()}` === `${set}`);
      const value = price.withinBudget === true && !price.brokenRule && price.value;
      if (!possible) expect(price.reason).toContain('takes at most one action');
      else expect(value).toEqual(value === false ? model.worthOf(set) : near(model.worthOf(set)));
    }
  };
  await fc.assert(fc.property(anyKind(), property), runs(100));
});

test.each(KINDS)('each prover agrees with enumeration on levels under %s rewards', async (kind) => {
  const property = (definition) => {
    const [optimum = -Infinity] = reference(definition).values();
    expect(holdProvers(createInstance(definition), optimum).join()).toMatch(/enumeration|plan listing/);
    expect(solve(createInstance(definition)).status).toBe(optimum < 0 ? 'infeasible' : 'optimal');
  };
  await fc.assert(fc.property(withLevels(kind, { numbers: [tame, varied, extreme] }), property), runs(120));
});

test('the runners-up and the first best take one level each', async () => {
  const property = (drawn) => {
    // Teams that differ only by idle free actions are one entry.
    const costs = Object.entries(drawn.costs).map(([name, cost]) => [name, /^0/.test(cost) ? '1/100' : cost]);
    const definition = { ...drawn, costs: Object.fromEntries(costs) };
    const { sets, f, c, values } = reference(definition);
    const { alternatives = [], constraints } = explain(createInstance(definition), { top: 4 });
    expect(alternatives.map(({ value }) => value)).toEqual(values().slice(0, 4).map(near));
    const firstBest = Math.max(...sets.map((set) => f(set).sub(c(set)).valueOf()));
    if (constraints) expect(constraints.at(-1)).toMatchObject({ value: near(firstBest), proved: true });
  };
  await fc.assert(fc.property(anyKind(), property), runs(60));
});

test('an offer lists the equilibria over levels', async () => {
  const property = (definition, drawn) => {
    const { agents, sets, holds } = reference(definition);
    const expected = sets.filter((set) => agents.every((agent, k) => holds(set, agent, fraction(drawn[k]))));
    const offer = Object.keys(definition.actions).map((agent, k) => [agent, drawn[k]]);
    const { equilibria, complete } = findEquilibria(createInstance(definition), offer);
    expect([complete, equilibria.map(({ team }) => team.toSorted()).sort()]).toEqual([
      true,
      expected.map((set) => set.toSorted()).sort(),
    ]);
  };
  const shares = fc.array(fc.constantFrom('0', '1/10', '1/4', '1/3', '1/2'), { minLength: 3, maxLength: 3 });
  await fc.assert(fc.property(anyKind({ isPlain: true }), shares, property), runs(100));
});

test("one agent's critical values are where their best level changes", async () => {
  const property = (definition) => {
    const { sets, needsOf, worthOf } = reference(definition);
    const starts = sets.filter((set) => worthOf(set) !== false).flatMap(needsOf);
    const { criticalValues } = solve(createInstance(definition));
    expect(criticalValues.map(({ alphaExact }) => alphaExact).sort()).toEqual(
      [...new Set(starts.filter((alpha) => alpha.gt(0)).map((alpha) => alpha.toFraction()))].sort(),
    );
  };
  await fc.assert(fc.property(anyKind({ agents: 1, isPlain: true }), property), runs(100));
});

/** Each agent's level l costs l²/200, and the oracle sees the levels alone. */
function ladders(agents, levels, value) {
  const own = Array.from({ length: agents }, (_, k) => Array.from({ length: levels }, (_, l) => `${k}:${l + 1}`));
  const levelOf = (name) => Number(name.split(':')[1]);
  return createInstance({
    costs: own.flat().map((name) => [name, `${levelOf(name) ** 2}/200`]),
    actions: own.map((oneOf, k) => [`p${k}`, { oneOf }]),
    reward: {
      kind: 'oracle',
      value: (team) => value(team.map(levelOf), new Set(team.map((name) => name.split(':')[0])).size),
    },
  });
}

test('levels are not limited to 20, and are listed by plan', () => {
  const instance = ladders(2, 30, ([a = 0, b = 0]) => a + b + Math.floor((a * b) / 20));
  const { status, method, team } = solve(instance);
  expect([status, method]).toEqual(['optimal', 'enumeration']);
  expect(
    checkStability(
      instance,
      team.flatMap(({ actions }) => actions),
    ).complete,
  ).toBe(true);
});

test('the heuristic alone finds the best levels, and never tries two of one agent', () => {
  const instance = ladders(4, 6, (levels, working) => {
    expect(levels).toHaveLength(working);
    return levels.reduce((sum, level) => sum + level, 0);
  });
  const search = new Search(instance, new Clock({ timeLimit: Infinity, shouldStop: () => search.meter.steps > 4e6 }));
  runSearch(search, { provers: [] });
  expect(search.value).toBeCloseTo(solve(instance).value, 9);
});

test('a table needs no row with two levels of one agent, but all the others', () => {
  const table = (rows) =>
    createInstance({
      costs: { low: 1, high: 3 },
      actions: { ana: { oneOf: ['low', 'high'] } },
      reward: { kind: 'table', rows },
    });
  expect(
    solve(
      table([
        [['low'], 10],
        [['high'], 20],
      ]),
    ),
  ).toMatchObject({ utility: 16, shareExact: '1/5' });
  expect(() =>
    table([
      [['low'], 10],
      [['low', 'high'], 20],
    ]),
  ).toThrow('lacks 1 of its rows');
});

test.each([[{ oneOf: [] }], [{ oneOf: 'x' }], [{ oneOf: ['x'], or: ['y'] }], [{ anyOf: ['x'] }], [null]])(
  'the choice %j is refused',
  (ana) => {
    const reward = { kind: 'additive', values: {} };
    expect(() => createInstance({ costs: { x: 1, y: 1 }, actions: { ana }, reward })).toThrow(RangeError);
  },
);
