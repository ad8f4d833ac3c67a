import { CLASS_NAMES, createInstance, solve } from '@contract-lab/solver';
import { Clock, implies } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { brokenRule, price, teamPrice } from '@contract-lab/solver/pricing';
import { rewardFunction } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Grid } from '../../solver/src/rewards/grid.js';
import { cheapBound } from '../../solver/src/search/cheap-bound.js';
import { Search } from '../../solver/src/search/core/search.js';
import { tabulation } from '../../solver/src/search/listing/reward-table.js';
import { Pool } from '../../solver/src/search/pool.js';
import { payRules, runs } from '../../solver/test/arbitraries.js';
import { EVERY_PROVER, holdProvers, proveAlone, watch } from '../../solver/test/provers.js';
import { add, subtract } from './wild/ball.js';
import { costsFor, forProblems, instanceOf, reference, wildProblems } from './wild/problems.js';

const SLACK = 1 + 2e-9;

test('no prover ever claims less than the optimum of the formula as written', async () => {
  const proved = [];
  await forProblems([4, 6, 7], 250, (instance, { optimum, scores, teams }) => {
    proved.push(...new Set(holdProvers(instance, optimum, { reachable: Infinity })));
    expect(cheapBound(new Search(instance, new Clock())) * SLACK).toBeGreaterThanOrEqual(optimum);
    const best = optimum > 0 && price(instance, teams[scores.indexOf(optimum)]);
    const [first, second] = best ? solve(instance, { top: 2 }).alternatives : [];
    // Among tied teams, a prover may cut any but one.
    if (!(second?.value < optimum * (1 - 1e-6) && first.value <= optimum * SLACK)) return;
    for (const { name } of EVERY_PROVER)
      proveAlone(instance, name, { maxSteps: 1e6, prepare: (own) => watch(own, best) });
  });
  for (const name of ['enumeration', 'small teams', 'few-sums', 'listed cells', 'marginals', 'groups'])
    expect(proved.filter((each) => each === name).length, name).toBeGreaterThan(100);
});

test('under pay rules, no prover claims less than the best team as it is priced', async () => {
  const drawn = fc.oneof(wildProblems(4), wildProblems(6));
  let held = 0;
  const property = (problem, rules) => {
    const costs = costsFor(problem);
    const truth = reference(problem, costs);
    const plain = truth && instanceOf(problem, costs);
    if (!plain) return;
    const instance = {
      ...plain,
      pay: createInstance({ costs: {}, reward: { kind: 'additive', values: {} }, ...rules }).pay,
    };
    const prices = truth.teams.map((team) => teamPrice(instance, team));
    const optimum = Math.max(
      ...prices.map((price) => (price.withinBudget && !price.brokenRule ? price.value : -Infinity)),
    );
    // Where rounding decides a marginal, the definition has no sure value to hold a price against.
    if (!(optimum <= truth.optimum * SLACK)) return;
    holdProvers(instance, optimum, { reachable: Infinity });
    held++;
  };
  await fc.assert(fc.property(drawn, payRules, property), { ...runs(120), endOnFailure: true });
  expect(held).toBeGreaterThan(50);
});

test('with each prover alone, the list of the best teams misses none that it has ruled out', async () => {
  const property = (problem, top) => {
    const costs = costsFor(problem).map((cost) => (cost === '0' ? '1e-3' : cost));
    const truth = reference(problem, costs);
    const instance = truth && instanceOf(problem, costs);
    const allowed = instance
      ? truth.teams
          .filter((team) => !brokenRule(instance, team))
          .map((team) => price(instance, team))
          .filter(({ withinBudget }) => withinBudget)
      : [];
    const values = allowed.map(({ value }) => real.toNumber(value)).sort((a, b) => b - a);
    if (!(values[0] <= truth?.optimum * SLACK)) return;
    for (const prover of EVERY_PROVER) {
      let looks = 1000;
      const pool = new Pool(instance, new Clock({ timeLimit: Infinity, shouldStop: () => looks-- < 0 }), top);
      const bound = pool.fill(allowed[0], undefined, [prover]);
      const found = pool.entries.map(({ pricing }) => real.toNumber(pricing.value));
      for (const [k, value] of values.slice(0, top).entries())
        expect(Math.max(found[k] ?? -1, bound) * (1 + 1e-7), prover.name).toBeGreaterThanOrEqual(value);
    }
  };
  await fc.assert(fc.property(wildProblems(6), fc.integer({ min: 2, max: 9 }), property), {
    ...runs(80),
    endOnFailure: true,
  });
});

test('every way to evaluate a formula agrees with the formula as written', async () => {
  await forProblems([4, 6], 200, (instance, { teams, rewards }) => {
    const f = rewardFunction(instance);
    const grid = Grid.ofTypes(instance.agents.map((_, agent) => [agent]));
    const filling = tabulation(f, Infinity).fill(grid);
    let table = filling.next();
    while (!table.done) table = filling.next();
    for (const [mask, team] of teams.entries()) {
      const [value, { x, radius }] = [f.value(team), rewards[mask]];
      expect(Math.abs(real.toNumber(value) - x)).toBeLessThanOrEqual(10 * (radius + real.errorOf(value)));
      expect(table.value.low[mask]).toBeLessThanOrEqual(x + radius);
      expect(table.value.high[mask]).toBeGreaterThanOrEqual(x - radius);
    }
  });
});

const LAWS = {
  monotone: (f, a, b) => subtract(f[a | b], f[a]),
  submodular: (f, a, b) => subtract(add(f[a], f[b]), add(f[a | b], f[a & b])),
  supermodular: (f, a, b) => subtract(add(f[a | b], f[a & b]), add(f[a], f[b])),
  subadditive: (f, a, b) => subtract(add(f[a], f[b]), f[a | b]),
};

test('a class that holds by shape holds for the formula as written', async () => {
  const proved = new Set();
  await forProblems([4], 500, (instance, { rewards }) => {
    for (const name of CLASS_NAMES.filter((each) => LAWS[each] && implies(rewardFunction(instance).form(), each))) {
      proved.add(name);
      const margins = rewards.flatMap((_, a) => rewards.map((_, b) => LAWS[name](rewards, a, b)));
      expect(Math.min(...margins.map(({ x, radius }) => x + 10 * radius)), name).toBeGreaterThanOrEqual(0);
    }
  });
  expect(proved.size).toBe(4);
});

test('past enumeration, no answer contradicts that of a smaller, scaled, reordered or stopped search', async () => {
  const COUNT = 27;
  const solveFor = (instance, looks) => {
    let left = looks;
    const {
      value,
      upperBound,
      warnings = [],
      status,
    } = solve(instance, { timeLimit: 100, shouldStop: () => left-- <= 0 });
    expect(warnings.join()).not.toContain('withdrawn');
    return { value: value ?? -1, bound: status === 'infeasible' ? -1 : (upperBound ?? Infinity) };
  };
  let met = 0;
  const property = (drawn, looks) => {
    const problem = { ...drawn, hiring: [] };
    const costs = costsFor(problem);
    const order = [...costs.keys()];
    const scaled = { ...problem, formula: { text: `1024 * ${problem.formula.text}` } };
    const [whole, reordered, larger] = [
      instanceOf(problem, costs),
      instanceOf(problem, costs, order.toReversed()),
      instanceOf(
        scaled,
        costs.map((cost) => `1024 * ${cost}`),
      ),
    ];
    if (!whole || !reordered || !larger) return;
    const fewer = { ...whole, hiring: [{ agents: [0], least: 0, most: 0, text: '' }] };
    const answers = [solveFor(whole, 60), solveFor(whole, looks), solveFor(reordered, 60), solveFor(larger, 60)];
    answers[3] = { value: answers[3].value / 1024, bound: answers[3].bound / 1024 };
    const best = Math.max(solveFor(fewer, 60).value, ...answers.map(({ value }) => value));
    // Rounded marginals move a little with the order of their terms.
    for (const { bound } of answers) expect(bound * (1 + 1e-7)).toBeGreaterThanOrEqual(best);
    met++;
  };
  await fc.assert(fc.property(wildProblems(COUNT), fc.nat(50), property), { ...runs(16), endOnFailure: true });
  expect(met).toBeGreaterThan(8);
});
