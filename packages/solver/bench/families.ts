import { createInstance, type Instance, type RewardDefinition } from '../src/index.js';
import type { Random } from '../src/model/random.js';

// Seeded families of instances. `team` sets the costs so that about that many agents are worth hiring.

const between = (random: Random, low: number, high: number) => low + random.below(high - low + 1);
const range = (length: number) => Array.from({ length }, (_, k) => k);
const costFor = (random: Random, value: number, team: number) =>
  Math.max(1e-6, (value * (0.5 + random.next())) / (1.3 * team));
const byAgent = <T>(values: T[]) => values.map((value, k) => [`a${k}`, value] as const);
const build = (costs: number[], reward: RewardDefinition) =>
  createInstance({ costs: byAgent(costs.map((cost) => cost.toFixed(6))), reward });

export type Family = (random: Random) => Instance;

export const additive =
  (n: number, team: number): Family =>
  (random) => {
    const values = range(n).map(() => between(random, 1, 1000));
    return build(
      values.map((value) => costFor(random, value, team)),
      { kind: 'additive', values: byAgent(values) },
    );
  };

/** Shares track values, as in strongly correlated knapsacks. */
export const correlated =
  (n: number, team: number): Family =>
  (random) => {
    const weights = range(n).map(() => between(random, 1, 1000));
    return build(
      weights.map((weight) => ((weight + 100) * weight) / (100 * team)),
      { kind: 'additive', values: byAgent(weights.map((weight) => weight + 100)) },
    );
  };

export const xos =
  (n: number, count: number, width: number, team: number): Family =>
  (random) => {
    const agents = range(n);
    const clauses = range(count).map(() =>
      random.sample(agents, width).map((k) => [`a${k}`, between(random, 1, 100)] as const),
    );
    return build(
      agents.map(() => costFor(random, 70, team)),
      { kind: 'xos', clauses },
    );
  };

/** Clauses that nearly agree, and so cut each other's marginals. */
export const rivals =
  (n: number, count: number, spread: number, team: number): Family =>
  (random) => {
    const base = range(n).map(() => between(random, 200, 1000));
    const clauses = range(count).map(() =>
      byAgent(base.map((value) => Math.round(value * (1 + spread * (2 * random.next() - 1))))),
    );
    return build(
      base.map((value) => costFor(random, value, team)),
      { kind: 'xos', clauses },
    );
  };

/** Each agent reaches 3 to 20 elements; with `skew`, mostly the same popular ones; with `isUnsure`, each by chance. */
export const coverage =
  (n: number, size: number, skew: number, team: number, isUnsure = false): Family =>
  (random) => {
    const weights = range(size).map(() => between(random, 1, 20));
    let total = 0;
    const cumulative = range(size).map((element) => {
      total += (element + 1) ** -skew;
      return total;
    });
    const draw = () => {
      let [low, high] = [0, size - 1];
      for (const target = random.next() * total; low < high; ) {
        if (cumulative[(low + high) >> 1] < target) low = ((low + high) >> 1) + 1;
        else high = (low + high) >> 1;
      }
      return low;
    };
    const reach = range(n).map(() =>
      [...new Set(range(between(random, 3, 20)).map(draw))].map((element) => [
        element,
        isUnsure ? between(random, 1, 9) / 10 : 1,
      ]),
    );
    const costs = reach.map((pairs) =>
      costFor(
        random,
        pairs.reduce((sum, [element, chance]) => sum + weights[element] * chance, 0),
        team,
      ),
    );
    const covers = byAgent(reach.map((pairs) => pairs.map(([element, chance]) => [`e${element}`, chance] as const)));
    return build(costs, {
      kind: 'coverage',
      weights: weights.map((weight, element) => [`e${element}`, weight]),
      covers,
    });
  };

/** A network grown by preferential attachment, in which each node reaches itself and its neighbours. */
export const network =
  (n: number, links: number, fee: number, rate: number): Family =>
  (random) => {
    const reach = range(n).map((node) => new Set([node]));
    const ends = [0];
    for (let node = 1; node < n; node++) {
      for (const other of random.sample(ends, links)) {
        reach[node].add(other);
        reach[other].add(node);
        ends.push(node, other);
      }
    }
    const covers = byAgent(reach.map((nodes) => [...nodes].map((node) => `e${node}`)));
    return build(
      reach.map(({ size }) => fee + rate * size),
      { kind: 'coverage', weights: range(n).map((node) => [`e${node}`, 1]), covers },
    );
  };

export const ORDINARY: Record<string, Family> = {
  'additive-1k': additive(1000, 50),
  'additive-10k': additive(10_000, 500),
  'additive-100k': additive(100_000, 5000),
  'correlated-10k': correlated(10_000, 5000),
  'xos-100': xos(100, 10, 40, 12),
  'xos-1k': xos(1000, 50, 200, 40),
  'xos-10k': xos(10_000, 100, 500, 100),
  'rivals-200': rivals(200, 100, 0.3, 20),
  'rivals-1k': rivals(1000, 30, 0.05, 60),
  'coverage-100': coverage(100, 400, 0, 15),
  'coverage-200-skewed': coverage(200, 1000, 0.7, 20),
  'coverage-500-skewed': coverage(500, 2500, 0.7, 25),
  'coverage-5k': coverage(5000, 30_000, 0, 50),
  'network-1k': network(1000, 8, 1, 0.02),
};

export const FRONTIER: Record<string, Family> = {
  'frontier-1k-skewed': coverage(1000, 5000, 0.7, 30),
  'frontier-200-dense': coverage(200, 300, 0, 30),
  'frontier-300-dense': coverage(300, 400, 0, 40),
};

export const ALL: Record<string, Family> = {
  ...ORDINARY,
  ...FRONTIER,
  'coverage-500': coverage(500, 3000, 0, 50),
  'probabilities-1k': coverage(1000, 6000, 0, 40, true),
  'overlap-2k': coverage(2000, 1500, 0, 62),
};

export const GROWTH = [
  ['additive-10k', 'additive-100k'],
  ['xos-1k', 'xos-10k'],
  ['coverage-500', 'coverage-5k'],
];
