import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import {
  checkStability,
  classify,
  compare,
  explain,
  findEquilibria,
  hasTeam,
  priceTeam,
  solve,
} from '../../solver/src/index.js';
import { heedClock } from '../../solver/src/model/abandoning.js';
import { GRACE } from '../../solver/src/model/clock.js';
import { memberNames } from '../../solver/src/pricing/contract.js';
import { Meter } from '../../solver/src/search/core/meter.js';
import { runs } from '../../solver/test/arbitraries.js';
import { promptPrice } from '../src/analysis/team-prices.js';
import { teamPriceText } from '../src/presentation/results.js';
import { inInstance, meaningOf } from './support.js';

// Here each piece of work looks at the clock and has no grace, so a small instance can be abandoned at any point.
const work = vi.hoisted(() => ({ steps: 0 }));
vi.mock('../../solver/src/model/abandoning.js', async (original) => {
  const actual = await original();
  const heedClock = (steps) => {
    work.steps += steps;
    actual.heedClock(Infinity);
  };
  return { ...actual, heedClock };
});
Object.assign(GRACE, { usual: 0, answer: 0 });
const { spend } = Meter.prototype;
Meter.prototype.spend = function (steps) {
  spend.call(this, steps);
  heedClock(0);
};

const agents = (n) =>
  `agent a[i] cost floor(4 * random(seed, i)) / 8 with { skill: 1 + floor(5 * random(seed, i, 1)), p: (1 + floor(8 * random(seed, i, 2))) / 10 } for i in 1..${n}`;
const SKILL = 'sum(x.skill for x in S)';
const LEVELS =
  'agent a[i] one of { action w[i, j] cost j^2 * (1 + floor(3 * random(seed, i, j))) / 8 for j in 1..3 } for i in 1..2';
const MODELS = {
  additive: `${agents(6)} reward additive { x: x.skill for x in agents } pay in steps of 5%`,
  chance: `${agents(6)} reward formula(S) = 30 * chance_at_least(3, x.p for x in S)`,
  top: `${agents(6)} reward formula(S) = top(3, x.skill for x in S)`,
  guarantee: `${agents(5)} reward formula(S) = ${SKILL}^2 / 10 guarantee`,
  hiring: `${agents(6)} reward formula(S) = 3 * sqrt(${SKILL}) hire at least 4 hire S where ${SKILL} <= 12`,
  levels: `${LEVELS} reward formula(S) = 5 * sqrt(sum(j for i in 1..2 for j in 1..3 if w[i, j] in S))`,
};

const instanceOf = (model, seed = 1) => meaningOf(inInstance(`param seed = ${seed} ${model}`)).instance;

/** Asks to the end, and then on a fresh instance with a stop part of the way, and then on that one to the end again. */
async function cutShort(model, ask, check) {
  const property = async (seed, parts) => {
    let looks = 0;
    const whole = await ask(instanceOf(model, seed), { timeLimit: 1000, shouldStop: () => ++looks < 0 });
    const instance = instanceOf(model, seed);
    for (const part of parts) {
      let left = looks ** (part / 1000) - 1;
      check(await ask(instance, { timeLimit: 1000, shouldStop: () => left-- <= 0 }), whole, instance);
    }
    expect(timeless(await ask(instance, { timeLimit: 1000 }))).toEqual(timeless(whole));
  };
  const parts = fc.array(fc.nat(1000), { minLength: 8, maxLength: 8 });
  await fc.assert(fc.asyncProperty(fc.nat(1000), parts, property), runs(4));
}

const timeless = (result) => JSON.stringify(result, (key, value) => (key === 'seconds' ? 0 : value));
const expectNear = (found, value) => expect(Math.abs(found - value)).toBeLessThanOrEqual(1e-6 * Math.abs(value) + 1e-9);

function expectTrue(answer, whole, instance) {
  if (answer.status === 'infeasible') expect(whole.status).toBe('infeasible');
  if (!hasTeam(whole)) return expect(hasTeam(answer)).toBe(false);
  expect(answer.upperBound ?? Infinity).toBeGreaterThanOrEqual(whole.value * (1 - 1e-9));
  if (answer.status === 'optimal') expectNear(answer.value, whole.value);
  if (hasTeam(answer)) expect(priceTeam(instance, memberNames(answer)).value).toBe(answer.value);
}

test.each(Object.keys(MODELS))('an explanation that is cut short claims nothing false: %s', (name) =>
  cutShort(MODELS[name], explain, (answer, whole, instance) => {
    expectTrue(answer, whole, instance);
    if (!hasTeam(answer)) return;
    for (const [k, { status, value }] of answer.alternatives.entries())
      if (status === 'optimal') expectNear(value, whole.alternatives[k].value);
    for (const [k, { proved, valueWith, valueWithout }] of answer.agents.entries()) {
      if (!proved) continue;
      expectNear(valueWith, whole.agents[k].valueWith);
      expectNear(valueWithout, whole.agents[k].valueWithout);
    }
    for (const [k, { proved, value }] of answer.constraints.entries())
      if (proved) expectNear(value, whole.constraints[k].value);
    for (const [k, { proved, utility }] of answer.splits.entries())
      if (proved) expectNear(utility, whole.splits[k].utility);
  }),
);

test.each(Object.keys(MODELS))('nor does a search: %s', (name) => cutShort(MODELS[name], solve, expectTrue));

test("nor do the paper's algorithms", () =>
  cutShort(MODELS.top, compare, ({ results }, whole, instance) => {
    for (const answer of results) expectTrue(answer, whole.results[0], instance);
  }));

test.each(['chance', 'levels'])('nor does a list of equilibria: %s', (name) =>
  cutShort(
    MODELS[name],
    (instance, limits) => findEquilibria(instance, { 'a[1]': '1/4', 'a[2]': '1/3' }, limits),
    (found, whole) => {
      if (found.complete)
        expect([found.equilibria.length, found.shirkers]).toEqual([whole.equilibria.length, whole.shirkers]);
      for (const { team } of found.equilibria) expect(whole.equilibria.map((each) => each.team)).toContainEqual(team);
    },
  ),
);

test('nor does the check for a worse equilibrium', () =>
  cutShort(
    MODELS.chance,
    (instance, limits) => checkStability(instance, instance.agents, limits),
    (found, whole) => found.complete && expect(found).toEqual(whole),
  ));

test('nor do the class checks', () =>
  cutShort(MODELS.chance, classify, ({ classes }, whole) => {
    for (const [name, { verdict }] of Object.entries(classes))
      expect(['undecided', whole.classes[name].verdict]).toContain(verdict);
  }));

test('a team that takes too long to price is said to be so', () => {
  const instance = instanceOf(MODELS.chance);
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 500));
  const price = promptPrice(instance, [0, 1, 2, 3]);
  clock.mockRestore();
  expect(teamPriceText(price)).toBe('not priced in time');
});

test("the work on one agent's levels grows about as their number does", () => {
  const stepsFor = (n) => {
    const instance = instanceOf(
      `agent a one of { action w[k] cost k^2 / ${n} for k in 1..${n} } reward additive { w[k]: 3 * k for k in 1..${n} }`,
    );
    work.steps = 0;
    const { status, team, criticalValues } = solve(instance, { timeLimit: 1000 });
    expect([status, team[0].actions, criticalValues.length]).toEqual(['optimal', [`w[${0.75 * n}]`], n]);
    return work.steps;
  };
  expect(stepsFor(4000)).toBeLessThan(15 * stepsFor(400));
});
