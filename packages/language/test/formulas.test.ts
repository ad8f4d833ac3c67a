import { classify, solve } from '@contract-lab/solver';
import { real, showReal } from '@contract-lab/solver/numbers';
import { price } from '@contract-lab/solver/pricing';
import { rewardFunction } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Clock } from '../../solver/src/model/clock.js';
import { Grid } from '../../solver/src/rewards/grid.js';
import { CountScorer } from '../../solver/src/search/core/count-scorer.js';
import { Search } from '../../solver/src/search/core/search.js';
import { boundBox, searchBoxes } from '../../solver/src/search/formula/box-search.js';
import { runs, variants } from '../../solver/test/arbitraries.js';
import { subsets } from '../../solver/test/reference.js';
import { analyseText, inInstance, meaningOf, solveText } from './support.js';

const { number: formulas } = fc.letrec((tie) => {
  const pick = (leaves, ...branches) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'term' }, fc.constantFrom(...leaves), ...branches);
  const form = (write, ...kinds) =>
    fc
      .tuple(...kinds.map((kind) => (Array.isArray(kind) ? fc.constantFrom(...kind) : tie(kind))))
      .map((parts) => write(...parts));
  const infix = (a, operator, b) => `(${a} ${operator} ${b})`;
  const choice = (condition, a, b) => `(if ${condition} then ${a} else ${b})`;
  return {
    set: pick(
      ['S', 'S', 'T', '(S & T)', '(T - S)', '(S - T)', '{ a[2] }'],
      form(infix, 'set', ['&', '|', '-'], 'set'),
      form(
        infix,
        'set',
        ['&', '|', '-'],
        [
          'S',
          '{ a[i] for i in 1..size(S) }',
          '{ a[i] for i in 2..5 if a[i - 1] in S }',
          '(if a[1] in S then T else S)',
        ],
      ),
    ),
    condition: pick(
      ['S == T', 'a[5] in S', 'size(S) >= 2'],
      form(infix, 'number', ['<', '<=', '>', '>=', '==', '!='], 'number'),
      form(infix, 'condition', ['and', 'or', '=='], 'condition'),
      form(infix, 'set', ['==', '!='], 'set'),
      form((condition) => `(not (${condition}))`, 'condition'),
    ).map((text) => `(${text})`),
    number: pick(
      ['size(S)', 'size(S & T)', '(1/10)', '3', '(-2)'],
      form((set) => `size(${set})`, 'set'),
      form(infix, 'number', ['+', '-', '*'], 'number'),
      form((a, b) => `(${a} / (1 + abs(${b})))`, 'number', 'number'),
      form((name, a, b) => `${name}(${a}, ${b})`, ['min', 'max'], 'number', 'number'),
      form((name, a) => `${name}(${a} / 3)`, ['floor', 'ceil', 'abs'], 'number'),
      form((a, exponent) => `(${a} ^ ${exponent})`, 'number', ['2', '3']),
      form(
        (wrap, set) => wrap.replace('#', `size(${set})`),
        ['sqrt(#)', 'log(1 + #)', 'exp(-#)', '((1/2) ^ #)', '(# ^ 0.3)'],
        'set',
      ),
      form(choice, 'condition', 'number', 'number'),
      form((name, set) => `${name}(j - 2 for j in 1..5 if a[j] in ${set})`, ['sum', 'product', 'min', 'max'], 'set'),
      form((set) => `sum(1/k for k in 1..size(${set}))`, 'set'),
    ),
  };
});

const DECLARATIONS = 'agent a[i] cost (i - 1) * (6 - i) / 20 for i in 1..5\nteam T = { a[1], a[2], a[3] }';
const instanceOf = (formula) => meaningOf(inInstance(`${DECLARATIONS}\nreward formula(S) = abs(${formula})`)).instance;
const TEAMS = subsets([0, 1, 2, 3, 4]);
const valueOfTeam = (instance, team) => {
  const pricing = price(instance, team);
  return pricing.withinBudget ? real.toNumber(pricing.value) : -Infinity;
};

test('a formula gives each team what it gives with that team written in place of S', async () => {
  const property = (formula, row) => {
    const written = `team S = { ${TEAMS[row].map((agent) => `a[${agent + 1}]`)} }`;
    const direct = meaningOf(inInstance(`${DECLARATIONS}\n${written}\nreward formula(U) = abs(${formula})`)).instance;
    const [expected, actual] = [
      rewardFunction(direct).value([]),
      rewardFunction(instanceOf(formula)).value(TEAMS[row]),
    ];
    if (real.isExact(expected) && real.isExact(actual)) expect(showReal(actual)).toBe(showReal(expected));
    else expect(real.toNumber(actual)).toBeCloseTo(real.toNumber(expected), 6);
  };
  await fc.assert(fc.property(formulas, fc.nat(31), property), runs(300));
});

test('solving by counts and by boxes agrees with enumeration, and every box bounds its teams', async () => {
  const property = (formula, { objective, equalPay }, corners) => {
    const instance = { ...instanceOf(formula), objective, equalPay };
    const optimum = Math.max(...TEAMS.map((team) => valueOfTeam(instance, team)));
    const isOptimum = (value) => expect(Math.abs(value - optimum)).toBeLessThanOrEqual(1e-9 * optimum + 1e-12);
    isOptimum(solve(instance).value);

    const f = rewardFunction(instance);
    const search = new Search(instance, new Clock());
    expect(searchBoxes(search, f, search.clock)).toBe(-Infinity);
    isOptimum(search.value);

    const scorer = new CountScorer(search, f.types());
    const grid = Grid.ofTypes(scorer.types);
    const [a, b] = corners.map((corner) => grid.counts(corner % grid.size));
    const box = { low: a.map((count, k) => Math.min(count, b[k])), high: a.map((count, k) => Math.max(count, b[k])) };
    for (let index = 0; index < grid.size; index++) {
      const counts = grid.counts(index);
      if (counts.some((count, k) => count < box.low[k] || count > box.high[k])) continue;
      expect(boundBox(f, scorer, box) + 1e-9).toBeGreaterThanOrEqual(valueOfTeam(instance, grid.team(counts)));
    }
  };
  await fc.assert(fc.property(formulas, variants, fc.tuple(fc.nat(), fc.nat()), property), runs(200));
});

test('a comparison in a formula is exact', () => {
  const solution = solveText(
    inInstance('agent a[i] cost 1 for i in 1..4 reward formula(S) = if size(S) * 0.1 == 0.3 then 30 else 0'),
  );
  expect(solution).toMatchObject({ utilityExact: '27', status: 'optimal' });
});

test('thousands of agents in three teams are solved by counts', () => {
  const solution = solveText(
    inInstance(`agent a[i] cost 1/1000 + i / 10^6 for i in 1..3000
      team T = { a[i] for i in 1..1000 }
      team U = { a[i] for i in 1001..2000 }
      reward formula(S) = 10 * min(size(S & T), 300) + 12 * min(size(S & U), 200) + 3 * min(size(S - T - U), 100)`),
  );
  expect(solution).toMatchObject({ status: 'optimal' });
  expect(solution.team.length).toBeGreaterThanOrEqual(500);
});

test('a large formula without symmetry gets a good team and no proof', () => {
  const agents = 'agent a[i] cost 1 + i^2 / 100 for i in 1..60';
  const solution = solveText(inInstance(`${agents} reward formula(S) = sum(20 + 3 * i for i in 1..60 if a[i] in S)`));
  expect(solution).toMatchObject({ status: 'feasible', upperBound: null });
  expect(solution.utility).toBeGreaterThan(
    0.99 * solveText(inInstance(`${agents} reward additive { a[i]: 20 + 3 * i for i in 1..60 }`)).utility,
  );
});

test('symmetry decides the classes of a large formula, and rounding refutes nothing', async () => {
  const verdicts = async (formula) => {
    const { classes } = await classify(
      analyseText(inInstance(`agent a[i] cost 0 for i in 1..200 reward formula(S) = ${formula}`)).instances[0].meaning
        .instance,
    );
    return Object.keys(classes).filter((name) => classes[name].verdict === 'holds');
  };
  expect(await verdicts('min(10, 3 * size(S))')).toEqual([
    'normalized',
    'monotone',
    'gross_substitutes',
    'submodular',
    'xos',
    'subadditive',
  ]);
  expect(await verdicts('sqrt(2) * size(S)')).toHaveLength(9);
  for (const k of [2, 3]) expect(await verdicts(`sqrt(${k}) * sqrt(${k} + size(S)) - ${k}`)).toContain('normalized');
});
