import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { approximateAdditive, createInstance, explain, priceTeam, Refusal, solve } from '../src/index.js';
import { approximate } from '../src/numbers/real.js';
import { CoverageStack } from '../src/rewards/coverage-arrays.js';
import { rewardFunction } from '../src/rewards/index.js';
import { searchAgents } from '../src/search/core/frontier.js';
import { SubmodularBounder } from '../src/search/core/submodular-bounder.js';
import { OverlapBound } from '../src/search/coverage/overlap-bound.js';
import { definitions, payRules, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { holdProvers, proveAlone } from './provers.js';
import { fraction, subsets } from './reference.js';
import { meetsTotals, rulesOnTotals } from './totals.js';

/** Of the teams that qualify, best first. */
function valuesOf({ hiring, ...definition }) {
  const free = createInstance(definition);
  return subsets(free.agents)
    .filter((team) => meetsTotals(hiring, team))
    .map((team) => priceTeam(free, team))
    .flatMap(({ withinBudget, value }) => (withinBudget ? value : []))
    .sort((a, b) => b - a);
}

const ruled = (kind, extras = () => fc.constant({}), size = 6) =>
  fc.oneof(definitions(kind, tame, size), definitions(kind, varied, size)).chain((definition) => {
    const names = Object.keys(definition.costs);
    return fc
      .tuple(fc.oneof(fc.constant({}), variants), rulesOnTotals(names), extras(names))
      .map(([variant, hiring, extra]) => ({ ...definition, ...variant, ...extra, hiring }));
  });
const KINDS = Object.keys(rewards);
const anyKind = (extras) => fc.oneof(...KINDS.map((kind) => ruled(kind, extras)));

const inPairs = (names) =>
  fc.constant({
    actions: names.flatMap((_, k) => (k % 2 === 0 ? [[`p${k}`, names.slice(k, k + 2)]] : [])),
  });

test('a team breaks a rule on a total just when its exact total does', async () => {
  const property = (definition) => {
    const instance = createInstance({ ...definition, costs: Object.keys(definition.costs).map((name) => [name, 0]) });
    for (const team of subsets(instance.agents))
      expect(priceTeam(instance, team).brokenRule === undefined).toBe(meetsTotals(definition.hiring, team));
  };
  await fc.assert(fc.property(ruled('additive'), property), runs(200));
});

test.each(KINDS)('under rules on totals, each prover of %s rewards agrees with enumeration', async (kind) => {
  const property = (definition) => {
    const [instance, [optimum = -Infinity]] = [createInstance(definition), valuesOf(definition)];
    expect(holdProvers(instance, optimum).join()).toMatch(/enumeration|plan listing/);
    const { status, value, rulesAtFault } = solve(instance);
    expect([status, value ?? -Infinity]).toEqual([optimum < 0 ? 'infeasible' : 'optimal', expect.closeTo(optimum, 7)]);
    const blamed = definition.hiring.filter((_, k) => rulesAtFault?.includes(instance.hiring[k].text));
    if (optimum < 0) expect(valuesOf({ ...definition, hiring: blamed })).toEqual([]);
  };
  const extras = (names) => fc.oneof(fc.constant({}), payRules, inPairs(names));
  await fc.assert(fc.property(ruled(kind, extras), property), runs(120));
});

/** The coverage search without its annealer, whose teams would hide a false cut, and without its additive bound. */
class OverlapAlone extends SubmodularBounder {
  constructor(search, arrays) {
    const team = new CoverageStack(arrays);
    super(search, team);
    this.overlap = new OverlapBound(search, arrays, team, this.marginals);
  }

  relax(subtree) {
    if (this.totals.share > this.search.goal.room) return -Infinity;
    for (const agent of subtree.undecided.slice(0, subtree.count))
      if (this.search.costs[agent] > this.marginals[agent]) subtree.decide(agent);
    return subtree.count > 0 ? this.overlap.bound(subtree, this.totals) : -Infinity;
  }
}

test.each(['coverage', 'probabilistic'])('the prices of rules leave the bound on %s valid', async (kind) => {
  const property = (definition) => {
    // Cheaper agents make larger teams, which overlap.
    const costs = Object.entries(definition.costs).map(([name, cost]) => [name, fraction(cost).div(10).toFraction()]);
    const instance = createInstance({ ...definition, costs });
    const [optimum = -Infinity] = valuesOf({ ...definition, costs });
    if (!(optimum > 0)) return;
    const start = (search) => {
      search.mustBeat(search.best, approximate(optimum * 0.9999));
      return searchAgents(search, new OverlapAlone(search, rewardFunction(instance).arrays), search.twinsOf());
    };
    expect(proveAlone(instance, 'coverage', { start }).value * (1 + 2e-9)).toBeGreaterThanOrEqual(optimum);
  };
  await fc.assert(fc.property(ruled(kind, undefined, 9), property), runs(100));
});

test('the runners-up, and a guarantee, respect rules on totals', async () => {
  const property = (definition) => {
    // Teams that differ only by idle free agents are one entry.
    const costs = Object.entries(definition.costs).map(([name, cost]) => [name, /^0/.test(cost) ? '1/100' : cost]);
    const values = valuesOf({ ...definition, costs }).slice(0, 4);
    const { alternatives = [] } = solve(createInstance({ ...definition, costs }), { top: 4 });
    expect(alternatives.map(({ value }) => value)).toEqual(values.map((value) => expect.closeTo(value, 7)));
  };
  const extras = () => fc.record({ guarantee: fc.boolean() });
  await fc.assert(fc.property(anyKind(extras), property), runs(150));
});

const studio = (hiring) =>
  createInstance({
    costs: { ana: 1, ben: 1, cleo: 1 },
    reward: { kind: 'additive', values: { ana: 20, ben: 12, cleo: 11 } },
    hiring,
  });

test('an explanation says what a payroll cap costs', async () => {
  const instance = studio([{ weights: { ana: 300, ben: 150.5, cleo: '299/2' }, atMost: 300 }]);
  const { team, constraints } = explain(instance);
  expect(team.map(({ agent }) => agent)).toEqual(['ana']);
  expect(constraints[0]).toMatchObject({ name: 'hiring rules', value: solve(studio([])).value, proved: true });
  expect(priceTeam(instance, ['ben', 'cleo']).brokenRule).toBeUndefined();
  expect(priceTeam(instance, ['ana', 'ben']).brokenRule).toBe(
    'hire a total of at most 300 from {ana: 300, ben: 150.5, cleo: 299/2}',
  );
  await expect(approximateAdditive(instance)).rejects.toThrow(Refusal);
});

test.each([
  [{ weights: { ana: 1 } }, 'needs either'],
  [{ weights: { ana: 1 }, of: ['ana'], atMost: 1 }, 'not both'],
  [{ weights: [1, 2], atMost: 1 }, 'must go by name'],
  [{ weights: { zed: 1 }, atMost: 1 }, 'Unknown agent'],
  [{ weights: { ana: 'much' }, atMost: 1 }, 'The weight of ana must be a number'],
  [{ weights: { ana: '1e200' }, atMost: 1 }, '1e100'],
  [{ weights: { ana: 1 }, atMost: Number.NaN }, 'atMost must be a number'],
])('the rule %j is refused', (rule, words) => {
  expect(() => studio([rule])).toThrow(words);
});
