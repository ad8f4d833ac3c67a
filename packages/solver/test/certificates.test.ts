import { readdirSync, readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify, createInstance, Refusal, solve, verify } from '../src/index.js';
import { definitions, extreme, hiringRules, names, runs, tame, variants, varied } from './arbitraries.js';
import { contractsOf } from './employment.js';
import { fraction, functionOf } from './reference.js';

const KINDS = ['additive', 'xos', 'coverage', 'probabilistic', 'table'];
const STUDIO = {
  costs: { ana: 1, ben: '1/2', cleo: 1.5 },
  reward: { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4 } },
};
const cheap = {
  cost: fc.integer({ min: 1, max: 30 }).map((cost) => `${cost}/40`),
  value: fc.integer({ min: 0, max: 30 }),
};

const inScope = (kind, numbers) =>
  definitions(kind, numbers, kind === 'table' ? 5 : 8).chain((base) =>
    fc
      .tuple(
        variants,
        fc.constantFrom(undefined, '1/4'),
        fc.oneof(fc.constant([]), hiringRules(Object.keys(base.costs))),
      )
      .map(([{ objective, budget }, margin, hiring]) => ({ ...base, objective, budget, margin, hiring })),
  );

const contractsIn = (definition) => contractsOf(definition, functionOf(definition));
const isWorse = (value, optimum) => value.mul(fraction('1.000000001')).lt(optimum);

/** Every place in a JSON value, as a path. */
const pathsIn = (value, path = []) =>
  typeof value === 'object' && value !== null
    ? [path, ...Object.keys(value).flatMap((key) => pathsIn(value[key], [...path, key]))]
    : [path];

function changed(certificate, path, change) {
  const copy = structuredClone(certificate);
  const holder = path.slice(0, -1).reduce((value, key) => value[key], copy);
  const replacement = change(holder[path.at(-1)]);
  if (replacement === undefined && Array.isArray(holder)) holder.splice(Number(path.at(-1)), 1);
  else holder[path.at(-1)] = replacement;
  return copy;
}

const TWEAKS = [
  () => undefined,
  (value) => (typeof value === 'number' ? value + 1 : '0'),
  (value) => (typeof value === 'number' ? -value : '-1'),
  (value) => (typeof value === 'number' ? 3 * value : `${value}000`),
  (value) => (typeof value === 'string' ? `1/${'9'.repeat(40)}` : { close: {} }),
  (value) => (value?.narrow ? { narrow: { ...value.narrow, keep: [] } } : { list: 0 }),
];

describe.each(KINDS)('%s', (kind) => {
  test.each(Object.entries({ tame, cheap, varied, extreme }))(
    'every optimum is certified, with %s numbers',
    async (_, numbers) => {
      const property = fc.property(inScope(kind, numbers), (definition) => {
        const instance = createInstance(definition);
        const { status, team } = solve(instance);
        fc.pre(status === 'optimal');
        const members = team.map(({ agent }) => agent);
        const verdict = verify(certify(instance, { team: members }).certificate);
        expect(verdict).toMatchObject({ valid: true, optimal: true, team: members });
        expect(isWorse(fraction(verdict.value), contractsIn(definition)[0].value)).toBe(false);
      });
      await fc.assert(property, runs(25));
    },
  );

  test('no certificate for a worse team is accepted, however it was made', async () => {
    const drawn = [
      fc.oneof(inScope(kind, cheap), inScope(kind, tame)),
      fc.nat(),
      fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 30, maxLength: 30 }),
    ];
    const property = fc.property(...drawn, (definition, pick, moves) => {
      const all = contractsIn(definition);
      const worse = all.filter(({ value }) => isWorse(value, all[0].value));
      fc.pre(worse.length > 0);
      const [instance, rival] = [createInstance(definition), worse[pick % 2 ? 0 : pick % worse.length]];
      const forged = [0, 10].map((timeLimit) =>
        JSON.parse(certify(instance, { team: rival.team, timeLimit }).certificate),
      );
      for (const certificate of forged) {
        expect(verify(JSON.stringify(certificate)).valid).toBe(true);
        expect(isWorse(fraction(certificate.bound), all[0].value)).toBe(false);
        const value = rival.value.toFraction();
        const claim = { ...certificate, team: rival.team, value, bound: value };
        expect(verify(JSON.stringify(claim)).valid).toBe(false);
        const paths = pathsIn(claim.proof, ['proof']);
        for (const [place, tweak] of moves)
          expect(
            verify(JSON.stringify(changed(claim, paths[place % paths.length], TWEAKS[tweak % TWEAKS.length]))).valid,
          ).toBe(false);
      }
    });
    await fc.assert(property, runs(20));
  });

  // A step that the certifier would never write must be as safe as one that it does.
  test('no multipliers close a node that holds a team above the bound', async () => {
    const multiplier = fc.oneof(
      fc.constant('0'),
      fc.nat(4000).map((top) => `${top}/20`),
    );
    const numbers = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 70, maxLength: 70 });
    const hints = fc.tuple(multiplier, multiplier, multiplier, numbers(1, 1e6), numbers(-2e5, 15e5));
    const property = fc.property(
      inScope(kind, cheap),
      hints,
      (definition, [rate, smaller, price, tangents, prices]) => {
        const all = contractsIn(definition);
        const rival = all.find(({ value }) => isWorse(value, all[0].value));
        fc.pre(rival !== undefined);
        const { instance, proof } = JSON.parse(certify(createInstance(definition)).certificate);
        const pricesFor = (element) => {
          const chances = instance.reward.covers.flat().filter(([each]) => each === element);
          return chances.length <= 6 || chances.every(([, chance]) => chance === '1') ? chances.length : 0;
        };
        const count = instance.reward.weights?.reduce((sum, _, element) => sum + pricesFor(element), 0);
        const close = {
          rate,
          smaller,
          rules: instance.rules.map(() => price),
          ...(count && { tangents: tangents.slice(0, instance.agents.length), prices: prices.slice(0, count) }),
        };
        const { length } = instance.reward.clauses ?? [];
        const steps = length > 1 ? [{ clauses: length }, ...Array(length).fill({ close })] : [{ close }];
        const value = rival.value.toFraction();
        const claim = { format: 1, instance, team: rival.team, value, bound: value, proof: { ...proof, steps } };
        expect(verify(JSON.stringify(claim)).reason).toMatch(/leave room for a team above the bound/);
      },
    );
    await fc.assert(property, runs(30));
  });
});

test('the reader refuses any damage with a reason, and never throws', async () => {
  const reward = { kind: 'coverage', weights: { e: 9, f: 4 }, covers: { ana: ['e'], ben: { e: '1/2', f: 1 } } };
  const { certificate } = certify(createInstance({ ...STUDIO, reward, hiring: [{ atMost: 1 }] }));
  const paths = pathsIn(JSON.parse(certificate)).slice(1);
  const damaged = fc.oneof(
    fc
      .tuple(fc.constantFrom(...paths), fc.jsonValue())
      .map(([path, value]) => JSON.stringify(changed(JSON.parse(certificate), path, () => value))),
    fc
      .tuple(fc.nat(certificate.length), fc.nat(9), fc.string())
      .map(([at, cut, text]) => certificate.slice(0, at) + text + certificate.slice(at + cut)),
    fc.json(),
  );
  const property = fc.property(damaged, (text) => {
    const verdict = verify(text);
    expect(verdict.valid ? verdict.value : verdict.reason).toMatch(/\w/);
  });
  await fc.assert(property, runs(1500));
  expect(verify(certificate.slice(0, -9)).reason).toBe('the file is not JSON, or is cut short');
  expect(verify(certificate.replace('"cost":"1"', `"cost":"${'1'.repeat(300_000)}"`)).reason).toBe(
    'a cost has too many digits',
  );
  expect(verify(certificate.replace('"objective"', '"salary":"1","objective"')).reason).toContain(
    'unknown field "salary"',
  );
  expect(verify(`${'['.repeat(1e5)}${']'.repeat(1e5)}`).valid).toBe(false);
});

test('alike agents are split by their number', () => {
  const agents = names('a', 300);
  const each = (amount) => Object.fromEntries(agents.map((agent) => [agent, amount]));
  const verdict = verify(
    certify(createInstance({ costs: each('3/70'), reward: { kind: 'additive', values: each(9) }, margin: '1%' }))
      .certificate,
  );
  expect(verdict).toMatchObject({ valid: true, optimal: true });
  expect(verdict.steps).toBeLessThan(10);
});

test.each([
  [{ salary: 1 }, 'terms of pay'],
  [{ equalPay: true }, 'equal pay'],
  [{ payStep: '1%' }, 'steps or limits of pay'],
  [{ scenarios: [{ name: 'only' }] }, 'scenarios'],
  [{ reward: { kind: 'oracle', value: (team) => team.length } }, 'function'],
  [{ hiring: [{ atLeast: 4 }] }, 'no team'],
])('%j is refused', (rest, reason) => {
  const attempt = () => certify(createInstance({ ...STUDIO, ...rest }));
  expect(attempt).toThrow(Refusal);
  expect(attempt).toThrow(reason);
});

test('the checker stays small', () => {
  const sources = readdirSync('packages/checker/src').map((name) =>
    readFileSync(`packages/checker/src/${name}`, 'utf8'),
  );
  expect(sources.join('').split('\n').length).toBeLessThan(1000);
});
