import { createInstance } from '@contract-lab/solver';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalChance } from '../../solver/src/numbers/normal.js';
import { hiringRules, payRules, runs, variants } from '../../solver/test/arbitraries.js';
import { proveAlone } from '../../solver/test/provers.js';
import { rulesOnTotals } from '../../solver/test/totals.js';
import { inInstance, meaningOf } from './support.js';

// With more agents than the wild formulas have, so that the bounds on the mean and the levels come into play.
const COUNT = 11;
const NAMES = Array.from({ length: COUNT }, (_, k) => `a[${k + 1}]`);
const each = (value) => fc.array(value, { minLength: COUNT, maxLength: COUNT });
const oneOf = (...values) => fc.constantFrom(...values);
const twentieths = (min) => fc.integer({ min, max: 20 }).map((k) => `${k}/20`);

const FORMULAS = {
  chances: fc
    .tuple(
      fc.integer({ min: 2, max: 6 }),
      fc.oneof(each(twentieths(0)), each(twentieths(11)), each(oneOf('0.6', '0.999999', '1e-7', '0.6'))),
      oneOf('0', '0', '1e-8', '1/2'),
      oneOf('', '', '0.3,'),
    )
    .map(([k, p, idle, fixed]) => ({
      params: `param p = [${p}]`,
      formula: `chance_at_least(${k}, ${fixed} if a[i] in S then max(p[i], ${idle}) else ${idle} for i in 1..${COUNT})`,
    })),
  majorities: fc
    .tuple(
      oneOf('(size(S) + 1) / 2', 'size(S) / 2', '2 * size(S) / 3', '1 + size(S) / 4', 'size(S) / 3 - 1', 'size(S) - 1'),
      fc.oneof(each(twentieths(1)), each(twentieths(11)), each(oneOf('0.6', '0.999999', '1e-7', '1'))),
      oneOf('0', '0', '0', '1e-8'),
      oneOf('', '', '0.3,'),
    )
    .map(([k, p, idle, fixed]) => ({
      params: `param p = [${p}]`,
      formula: `chance_at_least(${k}, ${fixed} if a[i] in S then p[i] else ${idle} for i in 1..${COUNT})`,
    })),
  rankings: fc
    .array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.oneof(each(twentieths(0)), each(oneOf(0, 1, 1, '1e-9', 1e4)))), {
      minLength: 1,
      maxLength: 4,
    })
    .map((events) => ({
      params: events.map(([, values], e) => `param v${e} = [${values}]`).join(' '),
      formula: `(${events.map(([k], e) => `top(${k}, v${e}[i] for i in 1..${COUNT} if a[i] in S)`).join(' + ')})`,
    })),
};

test.each(Object.keys(FORMULAS))('the search on %s agrees with enumeration', async (shape) => {
  // The search on majorities takes no free agents.
  const [method, least] = shape === 'majorities' ? ['chances', '1e-30'] : [shape, 0];
  let met = 0;
  const property = ({ params, formula }, costs, scale, goal, hiring, pay) => {
    const agents = costs.map((cost, k) => `agent ${NAMES[k]} cost ${cost} * ${scale}`).join(' ');
    const { instance: plain } = meaningOf(inInstance(`${agents} ${params} reward formula(S) = 1000 * ${formula}`));
    const free = NAMES.map((name) => [name, 0]);
    const rules = createInstance({ costs: free, reward: { kind: 'additive', values: {} }, ...goal, ...pay, hiring });
    const instance = { ...plain, ...goal, budget: rules.budget, hiring: rules.hiring, pay: rules.pay };
    const search = proveAlone(instance, method, { maxSteps: 1e9 });
    if (!search) return;
    met++;
    const truth = proveAlone(instance, 'enumeration', { maxSteps: 1e9 });
    expect([search.isSettled, search.hasTeam, [...search.warnings]]).toEqual([true, truth.hasTeam, []]);
    expect(search.value * (1 + 1e-9)).toBeGreaterThanOrEqual(truth.value);
    if (truth.hasTeam) expect(Math.min(...search.claims) * (1 + 1e-9)).toBeGreaterThanOrEqual(truth.value);
  };
  await fc.assert(
    fc.property(
      FORMULAS[shape],
      each(oneOf(1, 1, 2, 3, 3, 5, 8, 13, least, '1e-9')),
      oneOf(1, 1, 3, 0.1, 0.1, '1e-4'),
      fc.oneof(fc.constant({}), variants),
      fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, hiringRules(NAMES), rulesOnTotals(NAMES)),
      fc.oneof({ weight: 4, arbitrary: fc.constant({}) }, payRules),
      property,
    ),
    { ...runs(60), endOnFailure: true },
  );
  expect(met).toBeGreaterThan(40);
});

test.each([
  [-37, 5.725571222524e-300],
  [-8, 6.220960574272e-16],
  [-2, 0.02275013194818],
  [-1.99, 0.02329546775021],
  [0.5, 0.691462461274],
  [5, 0.9999997133484],
])('the normal distribution at %d', (z, chance) => {
  expect(normalChance(z) / chance).toBeCloseTo(1, 11);
});
