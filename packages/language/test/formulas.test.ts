import { approximateAdditive, approximateSubmodular, approximateXos, classify, solve } from '@contract-lab/solver';
import { real, showReal } from '@contract-lab/solver/numbers';
import { rewardFunction } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { subsets } from '../../solver/test/reference.js';
import { formulas } from './formula-arbitraries.js';
import { analyseText, inInstance, meaningOf, solveText } from './support.js';

const DECLARATIONS = 'agent a[i] cost (i - 1) * (6 - i) / 20 for i in 1..5\nteam T = { a[1], a[2], a[3] }';
const instanceOf = (formula) => meaningOf(inInstance(`${DECLARATIONS}\nreward formula(S) = abs(${formula})`)).instance;
const TEAMS = subsets([0, 1, 2, 3, 4]);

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

test('a plain sum gets the additive search, however it is spelled', () => {
  const agents = 'agent a[i] cost 1 + i^2 / 100 for i in 1..60';
  const { utilityExact } = solveText(inInstance(`${agents} reward additive { a[i]: 20 + 3 * i for i in 1..60 }`));
  for (const formula of [
    'sum(20 + 3 * i for i in 1..60 if a[i] in S)',
    '20 * size(S) + 3 * sum(if a[i] in S then i else 0 for i in 1..60)',
    'sum((40 + 6 * i) * size(S & { a[i] }) for i in 1..60) / 2',
  ]) {
    const solution = solveText(inInstance(`${agents} reward formula(S) = ${formula}`));
    expect(solution).toMatchObject({ status: 'optimal', method: 'additive', utilityExact });
  }
});

test('a vote is proved, though every team below the quota is worth nothing', () => {
  const vote = 'if sum(i for i in 1..25 if a[i] in S) >= 160 then 100 else 0';
  const solution = solveText(inInstance(`agent a[i] cost i/100 for i in 1..25 reward formula(S) = ${vote}`));
  expect(solution).toMatchObject({ status: 'optimal', utilityExact: '492/5' });
});

test('square roots over 8 departments of 20 equal agents are proved', () => {
  const solution = solveText(
    inInstance(`agent a[d, i] cost 1/10 for d in 1..8 for i in 1..20
      reward formula(S) = sum((10 + d) * sqrt(sum(1 for i in 1..20 if a[d, i] in S)) for d in 1..8)`),
  );
  expect(solution).toMatchObject({ status: 'optimal', method: 'parts' });
});

test('a formula that no search suits still gets a finite bound', () => {
  const { instance } = meaningOf(
    inInstance(`agent a[i] cost i / 1000 for i in 1..60
      reward formula(S) = sum(abs(sum(i * k - 7 * floor(i * k / 7) - 3 for i in k..k + 30 if a[i] in S)) for k in 1..30)`),
  );
  const { upperBound, value } = solve(instance, { timeLimit: 0.2 });
  expect(upperBound).toBeGreaterThanOrEqual(value);
  expect(upperBound).toBeLessThan(1e4);
});

test('a counterexample is looked for where the proof by shape breaks', () => {
  const text = inInstance(`agent a[i] cost 1 for i in 1..400
    reward formula(S) = sqrt(sum(i for i in 1..400 if a[i] in S)) + (if a[17] in S and a[333] in S and a[90] in S then 1 else 0)`);
  const { instance } = meaningOf(text);
  return classify(instance, { classes: ['submodular'] }).then(({ classes: { submodular } }) => {
    expect(submodular.verdict).toBe('fails');
    const { offset, end } = analyseText(text).instances[0].context.residuals.sites[submodular.breaksAt.site];
    expect(text.slice(offset, end)).toContain('a[17] in S and a[333] in S and a[90] in S');
    expect(text.slice(offset, end)).not.toContain('sqrt');
  });
});

test("the paper's algorithms keep their guarantees on a large formula", async () => {
  const part = (step) => `sqrt(sum(1 + ${step} * i - 9 * floor(${step} * i / 9) for i in 1..60 if a[i] in S))`;
  const of = (formula) =>
    meaningOf(inInstance(`agent a[i] cost i / 10^7 for i in 1..60 reward formula(S) = ${formula}`)).instance;
  for (const [algorithm, formula] of [
    [approximateAdditive, 'sum(i for i in 1..60 if a[i] in S)'],
    [approximateSubmodular, part(2)],
    [approximateXos, `max(${part(2)}, ${part(5)})`],
  ]) {
    const { guarantee, value } = await algorithm(of(formula), { xi: 4, timeLimit: 60 });
    expect(guarantee).toBeGreaterThan(0);
    expect(value).toBeGreaterThanOrEqual(guarantee * solve(of(formula)).value);
  }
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
