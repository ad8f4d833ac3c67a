import { createInstance, type InstanceDefinition } from '../src/index.js';
import type { Random } from '../src/model/random.js';
import type { Family } from './families.js';

// Modest coverage instances of ordinary shapes.

type Reach = [element: number, percent: number][];

const range = (length: number) => Array.from({ length }, (_, k) => k);
const between = (random: Random, low: number, high: number) => low + random.below(high - low + 1);

const shape =
  (
    [agents, elements]: number[],
    [cents, weights]: [number, number][],
    reachOf: (random: Random, agent: number) => Reach,
    rules: Partial<InstanceDefinition> = {},
  ): Family =>
  (random) =>
    createInstance({
      ...rules,
      costs: range(agents).map((k) => [`a${k}`, `${between(random, ...cents)}/100`]),
      reward: {
        kind: 'coverage',
        weights: range(elements).map((k) => [`e${k}`, between(random, ...weights)]),
        covers: range(agents).map((k) => [
          `a${k}`,
          reachOf(random, k).map(([element, percent]) => [`e${element}`, `${percent}%`] as const),
        ]),
      },
    });

const segments = (n: number) =>
  shape(
    [n, 5],
    [
      [5, 15],
      [10, 50],
    ],
    (random) => range(5).map((element) => [element, between(random, 1, 15)]),
  );
const roles = (n: number) =>
  shape(
    [n, n / 4],
    [
      [5, 15],
      [5, 20],
    ],
    (random, agent) => [[agent >> 2, between(random, 50, 90)]],
  );
const sparse = (rules: Partial<InstanceDefinition>) =>
  shape(
    [100, 200],
    [
      [50, 150],
      [1, 10],
    ],
    (random) => random.sample(range(200), 10).map((element) => [element, 100]),
    rules,
  );

/** Each agent's price is in proportion to their chance, so none stands out. */
const fairlyPriced: Family = (random) => {
  const chances = range(200).map((k) => [`a${k}`, between(random, 200, 600)] as const);
  return createInstance({
    costs: chances.map(([name, chance]) => [name, `${chance}/4000`]),
    reward: {
      kind: 'coverage',
      weights: { e: 100 },
      covers: chances.map(([name, chance]) => [name, { e: `${chance}/10000` }]),
    },
  });
};

export const EVERYDAY: Record<string, Family> = {
  'segments-40': segments(40),
  'segments-200': segments(200),
  'fair-priced-or-200': fairlyPriced,
  'roles-120': roles(120),
  'roles-2000': roles(2000),
  'chances-80': shape(
    [80, 40],
    [
      [25, 75],
      [1, 10],
    ],
    (random) => random.sample(range(40), 10).map((element) => [element, 10 * between(random, 2, 8)]),
  ),
  'equal-pay-100': sparse({ equalPay: true }),
  'welfare-100': sparse({ objective: 'welfare' }),
  'ring-100': shape(
    [100, 100],
    [
      [1, 1],
      [1, 1],
    ],
    (_, agent) => range(3).map((k) => [(agent + k) % 100, 100]),
  ),
};
