import { Clock } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { brokenRule, price } from '@contract-lab/solver/pricing';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { featuresOf } from '../../solver/src/pricing/features.js';
import { Search } from '../../solver/src/search/core/search.js';
import { Pool } from '../../solver/src/search/pool.js';
import { runSearch } from '../../solver/src/search/schedule.js';
import { runs } from '../../solver/test/arbitraries.js';
import { EVERY_PROVER, proveAlone, proverNamed, watch } from '../../solver/test/provers.js';
import { subsets } from '../../solver/test/reference.js';
import { contract } from './command.js';
import { inInstance, meaningOf } from './support.js';

const SKILL = 'sum(x.skill for x in S)';
const formula = (text) => `reward formula(S) = ${text}`;
const covering = (elements, chance, when) =>
  `reward coverage { element e[j] weight 5 + floor(20 * random(seed, 9, j)) for j in 1..${elements}
     a[i] covers { e[j]: ${chance} for j in 1..${elements} if ${when} } for i in 1..n }`;
const ADDITIVE = 'reward additive { x: 3 * x.skill for x in agents }';
const COVERAGE = covering('2 * n', '1', 'random(seed, i, j, 5) < 0.2');
const SQUADS = formula('sum(9 * sqrt(sum(x.skill for x in S if x.squad == q)) for q in 0..2)');
const PAIRS = formula(`${SKILL} + sum(2 for i in 1..n - 1 if a[i] in S and a[i + 1] in S)`);
const PRODUCT = formula(`3 * sqrt(${SKILL}) * (1 + sum(x.p for x in S))`);

/** A reward of each prover's shape. A new prover needs one. */
const REWARDS = {
  'guarantee listing': PAIRS,
  relaxation: PRODUCT,
  'expected instance': COVERAGE,
  scenarios: COVERAGE,
  'scenario listing': PRODUCT,
  terms: ADDITIVE,
  caps: `${ADDITIVE} hire at most 1 + mod(k, 2) of { x for x in agents if x.squad == mod(k, 3) } for k in 1..101`,
  'groups with fixed pay': SQUADS,
  'few-sums with fixed pay': PRODUCT,
  'share ranges': COVERAGE,
  proportions: `${ADDITIVE} hire S where count(x.squad == 0 for x in S) >= 40% * size(S)`,
  'critical-values': ADDITIVE,
  additive: ADDITIVE,
  xos: 'reward xos { clause { x: floor(20 * random(seed, k, x)) for x in agents } for k in 1..3 }',
  parts: SQUADS,
  chain: covering('n + 1', '1', 'j == i or j == i + 1'),
  chances: formula('90 * chance_at_least(2, x.p for x in S)'),
  rankings: formula('4 * top(3, x.skill for x in S) + 20 * top(2, x.p for x in S)'),
  audiences: covering(3, '1/10 + floor(5 * random(seed, i, j)) / 10', '1 == 1'),
  groups: SQUADS,
  slices: SQUADS,
  'boxed groups': formula(
    'sum(min(9 * sum(x.p for x in S if x.squad == q), sum(x.skill for x in S if x.squad == q)) for q in 0..2) * 4',
  ),
  'few-sums': PRODUCT,
  'listed cells': PRODUCT,
  coverage: COVERAGE,
  synergy: PAIRS,
  submodular: SQUADS,
  responses: COVERAGE,
  marginals: PRODUCT,
  enumeration: COVERAGE,
  'plan listing': COVERAGE,
  'small teams': PRODUCT,
};
const ITEMS = {
  budget: 'budget 15%',
  objective: 'maximize welfare',
  'equal pay': 'pay equal',
  margin: 'margin 20%',
  'pay limits': 'pay in steps of 1% pay at most 12%',
  'hiring rules': 'hire at most 4 hire at least 1 of { a[1], a[2] }',
  guarantee: 'guarantee',
  'own pay': 'terms of a[1] { margin 50% } terms of { a[3], a[4] } { pay in steps of 3% }',
  bands: 'terms of { x for x in agents if x.skill > 3 } { pay equal }',
  'fair pay': 'pay fair',
  'fixed pay': 'salary 0.5 terms of x { outside 3 * x.p } for x in { a[1], a[n] }',
  fees: 'terms of a[4] { salary -2 } retain a[2]',
  payroll: 'payroll at most 9',
  conditions: 'hire S where distinct(x.squad for x in S) >= 2',
  scenarios: 'scenario s[k] { param shift = k } for k in 1..3',
};
/** Those that apply only with this feature. */
const NEEDS = {
  'guarantee listing': 'guarantee',
  relaxation: 'guarantee',
  'expected instance': 'scenarios',
  scenarios: 'scenarios',
  'scenario listing': 'scenarios',
  terms: 'fixed pay',
  'groups with fixed pay': 'fixed pay',
  'few-sums with fixed pay': 'fixed pay',
  'share ranges': 'fixed pay',
  'critical-values': 'actions',
  responses: 'actions',
  'plan listing': 'actions',
};

/** By feature, those that it gives way to. */
const CLASHES = {
  actions: ['guarantee', 'fair pay'],
  guarantee: ['actions', 'fair pay', 'scenarios'],
  scenarios: ['fair pay'],
  'equal pay': ['fair pay'],
};

function instanceFor(name, features, n, seed) {
  const cost = `(if i <= ${features.includes('free agents') ? 2 : 0} then 0 else (1 + floor(12 * random(seed, i)) + shift * mod(i, 2)) / 20)`;
  const declared = (word) =>
    `${word} a[i] cost ${cost} with { skill: 1 + floor(9 * random(seed, i, 1)), p: (1 + floor(8 * random(seed, i, 2))) / 10, squad: mod(i, 3) }`;
  const each = name === 'critical-values' ? n : 2;
  const agents = features.includes('actions')
    ? `agent o[k] { ${declared('action')} for i in ${each} * k - ${each - 1}..${each} * k } for k in 1..${n / each}`
    : `${declared('agent')} for i in 1..n`;
  const items = features.flatMap((feature) => ITEMS[feature] ?? []);
  const isKept = !features.includes('fair pay') || REWARDS[name] === ADDITIVE;
  const reward = isKept ? REWARDS[name] : name === 'small teams' ? SQUADS : COVERAGE;
  const body = [`param n = ${n} param seed = ${seed} param shift = 0`, agents, reward, ...items].join('\n');
  return meaningOf(inInstance(body)).instance;
}

const newPool = (instance, size) => new Pool(instance, new Clock({ timeLimit: Infinity }), size);

/** The best teams, by pricing every one. Past eight agents a listing in floating point picks those to price. */
function bestTeams(instance, count) {
  if (instance.agents.length <= 8)
    return subsets([...instance.agents.keys()])
      .flatMap((team) => (brokenRule(instance, team) ? [] : price(instance, team)))
      .filter(({ withinBudget }) => withinBudget)
      .sort((a, b) => real.compare(b.value, a.value));
  const pool = newPool(instance, count);
  pool.fill(
    pool.best,
    undefined,
    ['enumeration', 'scenario listing', 'plan listing', 'guarantee listing'].map(proverNamed),
  );
  return pool.entries.map(({ pricing }) => pricing);
}

const valueIn = (pricing) => (pricing ? real.toNumber(pricing.value) : -Infinity);

/** Whether the prover proves the instance. Either way, nothing that it says is false. */
function proves(name, instance, isTopK, seen) {
  const best = bestTeams(instance, 3);
  const optimum = valueIn(best[0]);
  if (isTopK) {
    const pool = newPool(instance, 3);
    const bound = pool.fill(best[0] ?? pool.best, undefined, [proverNamed(name)]);
    const values = [...new Map(best.toReversed().map((pricing) => [pool.keyOf(pricing), valueIn(pricing)])).values()];
    for (const [k, value] of values
      .sort((a, b) => b - a)
      .slice(0, 3)
      .entries())
      expect(Math.max(valueIn(pool.entries[k]?.pricing), bound) * (1 + 2e-9)).toBeGreaterThanOrEqual(value);
    return bound <= pool.cutoff;
  }
  const search = proveAlone(instance, name, { maxSteps: 3e7 });
  if (!search) return false;
  expect(Math.min(...search.claims) * (1 + 2e-9)).toBeGreaterThanOrEqual(optimum);
  // Among tied teams, a prover may cut any but one.
  if (optimum > 0 && valueIn(best[1]) < optimum * (1 - 1e-6))
    proveAlone(instance, name, { maxSteps: 3e6, prepare: (own) => seen.push(watch(own, best[0])) });
  return search.isSettled;
}

/** These merge or list, and make no cuts that a test could see. At these sizes `relaxation` lists too. */
const UNWATCHED =
  /listing|enumeration|small teams|critical-values|parts|chain|responses|relaxation|share ranges|expected|caps/;

test.each(EVERY_PROVER)('$name proves instances with each feature that it declares', async ({ name, supports }) => {
  const always = NEEDS[name] ? [NEEDS[name]] : [];
  const seen = [];
  const attempt = (features, n, seed) => {
    const all = [...new Set([...always, ...features])].filter(
      (each) => !CLASHES[each]?.some((other) => features.includes(other)),
    );
    return proves(name, instanceFor(name, all, n, seed), all.includes('top K'), seen);
  };
  const seeds = await fc.sample(fc.nat(1e6), runs(3));
  // Only the search on ranges of shares sets charges, so its own cases try them.
  const features = [...supports.filter((feature) => feature !== 'charges'), 'free agents'];
  const isPossible = (feature) => !CLASHES[always[0]]?.includes(feature);
  const unproved = features.filter(
    (feature) => isPossible(feature) && !seeds.map((seed) => attempt([feature], 6, seed)).includes(true),
  );
  expect(unproved).toEqual([]);
  expect(
    seeds.some((seed) => attempt([], always.includes('guarantee') || name === 'plan listing' ? 10 : 16, seed)),
  ).toBe(true);
  const drawn = [fc.subarray(features), fc.constantFrom(4, 6, 8), fc.nat(1e6)];
  await fc.assert(
    fc.property(...drawn, (...given) => void attempt(...given)),
    { ...runs(12), endOnFailure: true },
  );
  if (!UNWATCHED.test(name)) expect(seen.some(({ cuts }) => cuts > 0)).toBe(true);
});

test('a cut that removes the known optimum is caught, though the answer would be right', () => {
  const instance = instanceFor('coverage', [], 8, 1);
  const [best] = bestTeams(instance, 1);
  const prepare = (search) => {
    watch(search, best);
    const score = search.goal.score.bind(search.goal);
    search.goal.score = (gain, share) => score(gain, share) / 2;
  };
  expect(() => proveAlone(instance, 'coverage', { prepare })).toThrow('This cut leaves a bound');
});

test('a prover is kept out by a feature that it does not list', () => {
  const instance = instanceFor('additive', ['margin', 'budget'], 6, 1);
  expect(featuresOf(instance)).toEqual(['budget', 'margin']);
  const started = [];
  const spy = (name, supports) => ({ name, supports, start: () => void started.push(name) });
  const provers = [spy('naive', ['budget']), spy('aware', ['budget', 'margin'])];
  runSearch(new Search(instance, new Clock()), { provers, heuristics: false });
  expect(started).toEqual(['aware']);
});

test('--stats says what each prover did, in the table and in the JSON', () => {
  const input = inInstance('agent a[i] cost 1 for i in 1..30 reward additive { a[i]: 10 + i for i in 1..30 }');
  const [{ stats, value }] = contract(['solve', '-', '--stats', '--json'], { input }).json.results;
  expect(stats).toEqual([{ prover: 'additive', steps: expect.any(Number), bound: expect.closeTo(value, 6), teams: 1 }]);
  expect(stats[0].steps).toBeGreaterThan(0);
  expect(contract(['solve', '-', '--stats'], { input }).stdout).toMatch(
    /prover +steps +bound +teams found\n +additive +[\d,]+ +[\d.]+ +1/,
  );
  expect(contract(['solve', '-', '--json'], { input }).json.results[0].stats).toBeUndefined();
});
