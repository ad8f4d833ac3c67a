import { CLASS_NAMES, classify, createInstance, solve } from '@contract-lab/solver';
import { implies } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { brokenRule, price } from '@contract-lab/solver/pricing';
import { rewardFunction } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { demandByShape } from '../../solver/src/approximation/formula-demand.js';
import { Enclosure } from '../../solver/src/formula/enclosure.js';
import { Clock } from '../../solver/src/model/clock.js';
import { columnOf } from '../../solver/src/numbers/column.js';
import { hiringRules, runs, variants } from '../../solver/test/arbitraries.js';
import { EVERY_PROVER, proveAlone } from '../../solver/test/provers.js';
import { subsets } from '../../solver/test/reference.js';
import { curves, formulas, nested, shapes } from './formula-arbitraries.js';
import { inInstance, meaningOf } from './support.js';

const AGENTS = [0, 1, 2, 3, 4];
const NAMES = AGENTS.map((agent) => `a[${agent + 1}]`);
const TEAMS = subsets(AGENTS);
const anyFormula = fc.oneof(
  formulas.map((formula) => `abs(${formula})`),
  nested,
);
const costs = fc.array(fc.constantFrom('0', '0.01', '0.1', '0.1', '1/3', '1', '2'), { minLength: 5, maxLength: 5 });

function instanceOf(formula, prices = ['0', '0', '0', '0', '0']) {
  const agents = prices.map((cost, k) => `agent a[${k + 1}] cost ${cost}`).join('\n');
  return meaningOf(inInstance(`${agents}\nteam T = { a[1], a[2], a[3] }\nreward formula(S) = ${formula}`)).instance;
}

function optimumOf(instance) {
  const pricings = TEAMS.filter((team) => !brokenRule(instance, team))
    .map((team) => price(instance, team))
    .filter(({ withinBudget }) => withinBudget);
  return Math.max(...pricings.map(({ value }) => real.toNumber(value)));
}

test.each(Object.entries({ ...shapes, 'few-sums': fc.oneof(anyFormula, curves), marginals: anyFormula }))(
  'the %s search agrees with enumeration, as does every other that applies',
  async (meant, drawn) => {
    let applied = 0;
    const property = (formula, prices, { budget, ...variant }, hiring) => {
      const plain = createInstance({
        costs: NAMES.map((name) => [name, 0]),
        reward: { kind: 'additive', values: {} },
        budget,
        hiring,
      });
      const instance = { ...instanceOf(formula, prices), ...variant, budget: plain.budget, hiring: plain.hiring };
      const optimum = optimumOf(instance);
      for (const { name: method } of EVERY_PROVER) {
        const search = proveAlone(instance, method);
        if (!search) continue;
        const { bound } = search;
        if (method === meant) applied++;
        expect(search.hasTeam || !search.settles(bound) || optimum === -Infinity, method).toBe(true);
        expect(Math.max(bound, search.value) * (1 + 1e-9) + 1e-12, method).toBeGreaterThanOrEqual(optimum);
        // A team that misses the budget by a hair leaves the merging of parts open, and the next search settles it.
        if (method === 'parts' && !search.settles(bound)) continue;
        // So can a band whose share just fills the budget. Without terms of pay, that prover never runs.
        if (method === 'terms' && budget && variant.equalPay && !search.settles(bound)) continue;
        expect(search.settles(bound), method).toBe(true);
        if (optimum === -Infinity) expect(search.hasTeam, method).toBe(false);
        else expect(Math.abs(search.value - optimum), method).toBeLessThanOrEqual(1e-9 * optimum + 1e-12);
      }
    };
    await fc.assert(
      fc.property(drawn, costs, variants, fc.oneof(fc.constant([]), hiringRules(NAMES)), property),
      runs(120),
    );
    expect(applied).toBeGreaterThan(30);
  },
);

test('a class that holds by shape holds by values', async () => {
  const property = async (formula) => {
    const instance = instanceOf(formula);
    const f = rewardFunction(instance);
    const byMask = TEAMS.toSorted((a, b) => maskOf(a) - maskOf(b));
    const table = { kind: 'table', agents: AGENTS, values: columnOf(byMask.map((team) => f.value(team))) };
    const proved = CLASS_NAMES.filter((name) => implies(f.form(), name));
    const { classes } = await classify({ ...instance, reward: table }, { classes: proved, proofs: false });
    expect(proved.filter((name) => classes[name].verdict === 'fails')).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(anyFormula, property), runs(400));
});

const maskOf = (team) => team.reduce((mask, agent) => mask + 2 ** agent, 0);

test('a box encloses the reward of each of its teams, and the marginal of each member', async () => {
  const property = (formula, members, others) => {
    const f = rewardFunction(instanceOf(formula));
    const open = others.filter((agent) => !members.includes(agent));
    const enclosure = new Enclosure(f.reading.program);
    enclosure.setBox(enclosure.boxOf(members, open));
    for (const team of subsets(open).map((more) => [...members, ...more])) {
      const { value, marginals } = f.evaluate(team);
      const [reward, noise] = [real.toNumber(value), real.isExact(value) ? 0 : 1e-12 * (1 + real.toNumber(value))];
      expect(enclosure.low - noise).toBeLessThanOrEqual(reward);
      expect(enclosure.high + noise).toBeGreaterThanOrEqual(reward);
      for (const [k, agent] of team.entries()) {
        // An exact reward may lose a rounded one without the member.
        const rounding = real.isExact(marginals[k]) ? 0 : real.errorOf(marginals[k]);
        expect(enclosure.step(agent) + Math.max(noise, rounding)).toBeGreaterThanOrEqual(real.toNumber(marginals[k]));
      }
    }
  };
  await fc.assert(fc.property(anyFormula, fc.subarray(AGENTS), fc.subarray(AGENTS), property), runs(300));
});

test('a demand set found by shape is as good as any', async () => {
  const prices = fc.array(fc.constantFrom(0, 0.5, 1, 2, 7, Infinity), { minLength: 5, maxLength: 5 });
  const property = (formula, asked) => {
    const instance = instanceOf(formula);
    const f = rewardFunction(instance);
    const surplus = (team) => team.reduce((left, agent) => left - asked[agent], real.toNumber(f.value(team)));
    const { team, isExact } = demandByShape(instance, f, asked, [], new Clock());
    expect(isExact).toBe(true);
    expect(surplus(team) * (1 + 1e-9) + 1e-9).toBeGreaterThanOrEqual(Math.max(...TEAMS.map(surplus)));
  };
  await fc.assert(fc.property(nested, prices, property), runs(60));
});

test('an oracle that promises to be submodular gets the submodular search', () => {
  const agents = Array.from({ length: 30 }, (_, k) => k + 1);
  const { method, status, value } = solve(
    createInstance({
      costs: agents.map((i) => [`${i}`, `${i}/20`]),
      reward: {
        kind: 'oracle',
        promise: 'submodular',
        value: (team) =>
          Math.min(
            90,
            team.reduce((sum, i) => sum + Number(i) + 5, 0),
          ),
      },
    }),
  );
  const text =
    'agent a[i] cost i/20 for i in 1..30 reward formula(S) = min(90, sum(i + 5 for i in 1..30 if a[i] in S))';
  expect({ method, status }).toEqual({ method: 'submodular', status: 'optimal' });
  expect(value).toBeCloseTo(solve(meaningOf(inInstance(text)).instance).value, 9);
});

test('on curves of a few sums, branching on totals agrees with enumeration where boxes have room to shrink', async () => {
  const curve = fc.constantFrom(
    '40 * sqrt(X)',
    '30 * (2 + X)^0.3',
    '9 * X^0.7',
    '60 * log(1 + X)',
    '200 * (1 - exp(-X / 30))',
    '200 * X / (20 + X)',
    'X',
  );
  const property = (parts, seed, step, { budget, ...variant }) => {
    const sums = parts.map((part, k) =>
      part.replaceAll('X', `sum(${step} * floor(25 * random(${seed}, i, ${k})^2) for i in 1..12 if a[i] in S)`),
    );
    const body = `agent a[i] cost floor(9 * random(${seed}, i)) / 8 for i in 1..12 reward formula(S) = ${sums.join(' + ')}`;
    const instance = {
      ...meaningOf(inInstance(`${body} ${budget === undefined ? '' : `budget ${budget}`}`)).instance,
      ...variant,
    };
    const search = proveAlone(instance, 'few-sums', { maxSteps: Infinity });
    expect(search.isSettled).toBe(true);
    expect(search.value).toBeCloseTo(solve(instance).value, 6);
  };
  await fc.assert(
    fc.property(
      fc.array(curve, { minLength: 1, maxLength: 3 }),
      fc.nat(9999),
      fc.constantFrom('1', 'sqrt(2)'),
      variants,
      property,
    ),
    runs(60),
  );
});
