import {
  approximateAdditive,
  approximateSubmodular,
  approximateXos,
  classify,
  createInstance,
  findEquilibria,
  priceTeam,
} from '@contract-lab/solver';
import { real } from '@contract-lab/solver/numbers';
import { rewardFunction } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { names, runs } from '../../solver/test/arbitraries.js';
import { inInstance, meaningOf } from './support.js';

const instanceOf = (size, reward) =>
  meaningOf(inInstance(`agent a[i] cost 0 for i in 1..${size} reward ${reward}`)).instance;

/** Each is a coverage function of k = size(S) / scale, beside a way to compute it that does not cancel. */
const CURVES = [
  ['1 - exp(-#)', (k) => -Math.expm1(-k)],
  ['log(1 + #)', Math.log1p],
  ['sqrt(2 + #) - sqrt(2)', (k) => k / (Math.sqrt(2 + k) + Math.SQRT2)],
  ['(1 + #)^0.3 - 1', (k) => Math.expm1(0.3 * Math.log1p(k))],
  ['1 - 1 / exp(#)', (k) => -Math.expm1(-k)],
  ['log(exp(#))', (k) => k],
];

test('a rounded value is within its error of the true one, and refutes no true claim', async () => {
  const property = async ([curve, truth], scale, size) => {
    const instance = instanceOf(size, `formula(S) = ${curve.replace('#', `size(S) / ${scale}`)}`);
    const value = rewardFunction(instance).value([0, 1]);
    expect(Math.abs(real.toNumber(value) - truth(2 / scale))).toBeLessThanOrEqual(
      real.errorOf(value) + 4e-16 * truth(2 / scale),
    );
    // Copied into a table, it is judged by its values alone.
    const values = Array.from({ length: 32 }, (_, mask) => {
      const members = [1, 2, 3, 4, 5].filter((k) => mask & (1 << (k - 1)));
      return `{ ${members.map((k) => `a[${k}]`)} }: abs(${curve.replace('#', `${members.length} / ${scale}`)})`;
    });
    for (const each of [instance, instanceOf(5, `table { ${values.slice(1).join(' ')} }`)]) {
      const { classes } = await classify(each, { proofs: false });
      for (const name of ['normalized', 'monotone', 'coverage', 'submodular', 'xos', 'subadditive'])
        expect(classes[name].verdict, `${name}: ${classes[name].reason}`).not.toBe('fails');
    }
  };
  const scales = fc.constantFrom(1, 7, 200, 1000, 1e5, 1e8, 1e12);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...CURVES), scales, fc.integer({ min: 3, max: 14 }), property),
    runs(100),
  );
});

test('a false claim is still refuted where its witness exceeds the error', async () => {
  const { classes } = await classify(instanceOf(6, 'formula(S) = exp(size(S) / 1000) - 1'));
  expect(classes.submodular.verdict).toBe('fails');
});

test('the logarithm of a product is additive', async () => {
  const { classes } = await classify(
    instanceOf(8, 'formula(S) = log(product(1 + i / 100000 for i in 1..8 if a[i] in S))'),
  );
  expect(classes.additive.verdict).toBe('holds');
});

test('where everyone is indifferent every team is an equilibrium, at any magnitudes', async () => {
  const property = (parts) => {
    const agents = names('a', parts.length);
    const byAgent = (write) => Object.fromEntries(agents.map((agent, k) => [agent, write(...parts[k])]));
    const instance = createInstance({
      costs: byAgent((digit, power, divisor) => `${digit}e${power}/${divisor}`),
      reward: { kind: 'additive', values: byAgent((digit, power) => `${digit}e${power}`) },
    });
    const { equilibria, complete } = findEquilibria(
      instance,
      byAgent((_, __, divisor) => `1/${divisor}`),
    );
    expect([equilibria.length, complete, equilibria.at(-1).team]).toEqual([2 ** parts.length, true, []]);
  };
  const part = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -40, max: 40 }), fc.constantFrom(7, 10, 20));
  await fc.assert(fc.property(fc.array(part, { minLength: 3, maxLength: 6 }), property), runs(300));
});

test.each([approximateAdditive, approximateSubmodular, approximateXos])(
  '%o sees a margin in the last digit',
  async (run) => {
    const reward = { kind: 'additive', values: { a: 10n ** 17n, b: 10n ** 18n } };
    const solution = await run(createInstance({ costs: { a: 10n ** 17n - 1n, b: 10n ** 18n }, reward }));
    expect(solution).toMatchObject({ utilityExact: '1', status: 'feasible' });
    expect(solution.upperBound).toBeGreaterThanOrEqual(1);
  },
);

test.each([
  'floor(log(10^size(S)) / log(10))',
  'ceil(sqrt(2)^2 * size(S) / 2)',
  'floor((size(S)^3)^(1/3))',
  'sum(1 for k in 1..6 if log(10^size(S)) / log(10) >= k)',
  'sum(k for k in 1..6 if sqrt(size(S))^2 == k)',
])('%s is the size, whatever its last digits', (formula) => {
  const text = inInstance(`agent a[i] cost 1/100 for i in 1..6 reward formula(S) = ${formula}`);
  const { instance } = meaningOf(text);
  const rewards = instance.agents.map((_, k) => priceTeam(instance, instance.agents.slice(0, k + 1)).reward);
  expect(rewards).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a sum of fractions is exact until its denominator is too long to show', () => {
  const rewardOfAll = (count) => {
    const body = `agent a[i] cost 0 with { w: 1 / (1e9 + i) } for i in 1..${count}\nreward formula(S) = min(1, sum(x.w for x in S))`;
    const { instance } = meaningOf(inInstance(body));
    return priceTeam(instance, instance.agents);
  };
  expect(rewardOfAll(2).rewardExact).toBe('2000000003/1000000003000000002');
  const total = Array.from({ length: 60 }, (_, k) => 1 / (1e9 + k + 1)).reduce((a, b) => a + b);
  expect(rewardOfAll(60).rewardExact).toBeNull();
  expect(rewardOfAll(60).reward / total).toBeCloseTo(1, 13);
});
