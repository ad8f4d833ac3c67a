import * as fc from 'fast-check';
import { subsets } from './reference.js';

/** Few distinct values, so that ties, zeros and free agents are common. */
export const tame = {
  cost: fc.constantFrom(0, 0, '1/10', '1/10', '1/4', '1/3', '1/2', 1, 1, 2, 5),
  value: fc.constantFrom(0, 1, 2, 2, 3, 4, 4, 6, 10, '7/3'),
};
export const varied = {
  cost: fc.integer({ min: 0, max: 60 }).map((cost) => `${cost}/10`),
  value: fc.integer({ min: 0, max: 40 }),
};
const magnitude = fc.oneof(
  fc.constantFrom(0, '1e-12', '1e15', '999999999999999', '999999999999999.999', '1', '0.999999999999'),
  fc
    .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -12, max: 14 }))
    .map(([digit, power]) => `${digit}e${power}`),
);
export const extreme = { cost: magnitude, value: magnitude };

export const names = (prefix, count) => Array.from({ length: count }, (_, k) => `${prefix}${k}`);
const record = (keys, value) => fc.record(Object.fromEntries(keys.map((key) => [key, value])));
const sometimes = (value) => fc.oneof(fc.constant(0), value);

const covering = (chance) => (agents, value) =>
  fc.integer({ min: 1, max: 8 }).chain((count) =>
    fc.record({
      kind: fc.constant('coverage'),
      weights: record(names('e', count), value),
      covers: record(agents, record(names('e', count), chance)),
    }),
  );

export const rewards = {
  additive: (agents, value) => fc.record({ kind: fc.constant('additive'), values: record(agents, value) }),
  xos: (agents, value) =>
    fc.record({
      kind: fc.constant('xos'),
      clauses: fc.array(fc.oneof(record(agents, value), record(agents, sometimes(value))), {
        minLength: 1,
        maxLength: 5,
      }),
    }),
  table: (agents, value) =>
    fc
      .tuple(
        fc.oneof({ weight: 4, arbitrary: fc.constant(0) }, value),
        fc.array(value, { minLength: 2 ** agents.length, maxLength: 2 ** agents.length }),
      )
      .map(([empty, values]) => ({
        kind: 'table',
        rows: subsets(agents).map((set, k) => [set, k === 0 ? empty : values[k]]),
      })),
  coverage: covering(fc.constantFrom(0, 0, 1)),
  probabilistic: covering(fc.constantFrom(0, 0, 0, 1, '1/2', '1/10', '0.999999999999')),
};

export const variants = fc.record({
  objective: fc.constantFrom('utility', 'reward', 'welfare'),
  budget: fc.constantFrom(undefined, 0, '1/10', '1/4', '1/3', '1/2', '3/4', '0.499999999999999999'),
  equalPay: fc.boolean(),
});

export const definitions = (kind, numbers = tame, maxAgents = 7) =>
  fc.integer({ min: 1, max: maxAgents }).chain((count) => {
    const agents = names('a', count);
    return fc.record({ costs: record(agents, numbers.cost), reward: rewards[kind](agents, numbers.value) });
  });

/** `FC_RUNS` multiplies the number of cases and `FC_SEED` changes them, for a longer hunt. `FC_SHRINK` shrinks a failure. */
export const runs = (count) => ({
  seed: Number(process.env.FC_SEED ?? 2023),
  numRuns: count * Number(process.env.FC_RUNS ?? 1),
  // Shrinking a case that runs a search to its limit would take hours.
  endOnFailure: process.env.FC_SHRINK === undefined,
});

export const hiringRules = (agents) =>
  fc.array(
    fc
      .tuple(
        fc.constantFrom('atLeast', 'atMost', 'exactly'),
        fc.nat(3),
        fc.option(fc.subarray(agents), { nil: undefined, freq: 2 }),
      )
      .map(([kind, count, of]) => ({ [kind]: count, of })),
    { minLength: 1, maxLength: 3 },
  );

export const payRules = fc.record({
  margin: fc.constantFrom(undefined, undefined, '1/10', 1),
  payStep: fc.constantFrom(undefined, undefined, '1/100', '1/20', '1/6'),
  payAtLeast: fc.constantFrom(undefined, undefined, '1/50', '1/8'),
  payAtMost: fc.constantFrom(undefined, undefined, '1/6', '1/3'),
});
