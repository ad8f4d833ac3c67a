import * as fc from 'fast-check';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { CLASS_NAMES, classify, createInstance } from '../src/index.js';
import { definitions, extreme, names, rewards, runs, tame } from './arbitraries.js';
import { fraction, functionOf, largest, subsets, total, without } from './reference.js';

const highs = await loadHighs();
const union = (a, b) => [...new Set([...a, ...b])];
const common = (a, b) => a.filter((agent) => b.includes(agent));

/** The weight of the element that exactly `team` covers, by inclusion and exclusion. */
const mobius = (f, agents, team) =>
  total(
    subsets(team).map((part) =>
      f([...part, ...agents.filter((agent) => !team.includes(agent))]).mul(part.length % 2 ? 1 : -1),
    ),
  );

/** The whole covering program at once. Floats are enough for the tame numbers that it is used on. */
function cheapestCover(f, team) {
  const parts = subsets(team).slice(1);
  const rows = team.map(
    (agent) => `${parts.flatMap((part, k) => (part.includes(agent) ? `y${k}` : [])).join(' + ')} >= 1`,
  );
  const objective = parts.map((part, k) => `${f(part).valueOf()} y${k}`).join(' + ');
  return highs.solve(`Minimize\n${objective}\nSubject To\n${rows.join('\n')}\nEnd`).ObjectiveValue;
}

function byDefinition(f, agents) {
  const sets = subsets(agents);
  const forPairs = (holds) => sets.every((a) => sets.every((b) => holds(a, b)));
  const normalized = f([]).equals(0);
  const monotone = forPairs((a, b) => f(union(a, b)).gte(f(a)));
  const gap = (a, b) =>
    f(a)
      .add(f(b))
      .sub(f(union(a, b)))
      .sub(f(common(a, b)));
  // The exchange property of M♮-concavity, which is a different test from the solver's.
  const exchanges = (a, b) =>
    a
      .filter((i) => !b.includes(i))
      .every((i) =>
        [[], ...b.filter((j) => !a.includes(j)).map((j) => [j])].some((back) =>
          f([...without(a, i), ...back])
            .add(f([...without(b, back[0]), i]))
            .gte(f(a).add(f(b))),
        ),
      );
  return {
    normalized: () => normalized,
    monotone: () => monotone,
    additive: () => monotone && sets.every((set) => f(set).equals(total(set.map((agent) => f([agent]))))),
    gross_substitutes: () => forPairs(exchanges),
    coverage: () => normalized && sets.slice(1).every((set) => mobius(f, agents, set).gte(0)),
    submodular: () => forPairs((a, b) => gap(a, b).gte(0)),
    supermodular: () => forPairs((a, b) => gap(a, b).lte(0)),
    subadditive: () =>
      forPairs((a, b) =>
        f(a)
          .add(f(b))
          .gte(f(union(a, b))),
      ),
    xos: () => normalized && monotone && sets.slice(1).every((set) => cheapestCover(f, set) > f(set).valueOf() - 1e-6),
  };
}

const REFUTES = {
  'not-normalized': ['normalized', 'additive', 'coverage', 'xos'],
  'not-monotone': ['monotone', 'additive', 'coverage', 'xos'],
  'rising-marginal': ['submodular', 'gross_substitutes', 'coverage', 'additive'],
  'falling-marginal': ['supermodular', 'additive'],
  triple: ['gross_substitutes', 'additive'],
  pair: ['subadditive', 'xos', 'submodular', 'gross_substitutes', 'coverage', 'additive'],
  'fractional-cover': ['xos', 'coverage', 'additive'],
  'negative-weight': ['coverage', 'additive'],
};

function isValidWitness(f, agents, { kind, agents: [i, j, k], sets }) {
  const [first, second] = sets.map(({ team }) => team);
  const adds = (agent, team) => f([...team, agent]).sub(f(team));
  switch (kind) {
    case 'not-normalized':
      return !f([]).equals(0);
    case 'not-monotone':
      return !first.includes(i) && adds(i, first).lt(0);
    case 'rising-marginal':
    case 'falling-marginal':
      return (
        new Set([...first, i, j]).size === first.length + 2 &&
        adds(i, [...first, j]).compare(adds(i, first)) === (kind === 'rising-marginal' ? 1 : -1)
      );
    case 'triple': {
      const base = without(second, k);
      const split = (a, b, c) => f([...base, a, b]).add(f([...base, c]));
      return (
        new Set([...base, i, j, k]).size === base.length + 3 &&
        split(i, j, k).gt(largest([split(i, k, j), split(j, k, i)]))
      );
    }
    case 'pair':
      return f(union(first, second)).gt(f(first).add(f(second)));
    case 'negative-weight':
      return mobius(f, agents, first).lt(0) && mobius(f, agents, first).equals(sets[0].weightExact);
    default: {
      const cover = sets.slice(1).map(({ team, weightExact }) => ({ team, weight: fraction(weightExact) }));
      const covers = (agent) =>
        total(cover.filter(({ team }) => team.includes(agent)).map(({ weight }) => weight)).gte(1);
      return (
        cover.every(({ weight }) => weight.gt(0)) &&
        first.every(covers) &&
        total(cover.map(({ team, weight }) => weight.mul(f(team)))).lt(f(first))
      );
    }
  }
}

/** Every verdict is decided and borne out by its witness or proof; those in `compared` also by the definition. */
async function expectSound(definition, compared = CLASS_NAMES) {
  const agents = Object.keys(definition.costs);
  const f = functionOf(definition);
  const { classes } = await classify(createInstance(definition), { timeLimit: 100 });
  const truth = compared.length > 0 && byDefinition(f, agents);
  for (const name of compared) expect([name, classes[name].verdict]).toEqual([name, truth[name]() ? 'holds' : 'fails']);
  for (const [name, { verdict, witness }] of Object.entries(classes)) {
    expect([name, verdict]).not.toEqual([name, 'undecided']);
    if (verdict !== 'fails') continue;
    expect(REFUTES[witness.kind]).toContain(name);
    expect(isValidWitness(f, agents, witness), JSON.stringify(witness)).toBe(true);
  }
  if (definition.reward.kind !== 'table') return classes;
  const weightOf = (parts) => total(parts.map(({ weightExact }) => fraction(weightExact)));
  const { xos, coverage } = classes;
  for (const set of subsets(agents)) {
    if (xos.verdict === 'holds')
      expect(
        largest(xos.clauses.map((clause) => weightOf(clause.filter(({ agent }) => set.includes(agent))))).equals(
          f(set),
        ),
      ).toBe(true);
    if (coverage.verdict === 'holds')
      expect(
        weightOf(coverage.elements.filter(({ coveredBy }) => common(coveredBy, set).length > 0)).equals(f(set)),
      ).toBe(true);
  }
  expect([...(xos.clauses?.flat() ?? []), ...(coverage.elements ?? [])].every(({ weight }) => weight > 0)).toBe(true);
  return classes;
}

const tableOf = (agents, f) => ({
  costs: Object.fromEntries(agents.map((agent) => [agent, 1])),
  reward: { kind: 'table', rows: subsets(agents).map((set) => [set, fraction(f(set)).toFraction()]) },
});
const bySize = (values) => tableOf(names('a', values.length - 1), (set) => values[set.length]);

describe.each(Object.keys(rewards))('%s rewards', (kind) => {
  test('every verdict agrees with the definition', async () => {
    await fc.assert(
      fc.asyncProperty(
        definitions(kind, tame, 4),
        async (definition) =>
          void (await expectSound(
            definition,
            kind === 'probabilistic' ? CLASS_NAMES.filter((name) => name !== 'xos') : CLASS_NAMES,
          )),
      ),
      runs(40),
    );
  });

  test('so it does as a table with one value nudged by a hair, among numbers of any size', async () => {
    const property = async (definition, row, nudge) => {
      const agents = Object.keys(definition.costs);
      const [f, sets] = [functionOf(definition), subsets(agents)];
      const table = tableOf(agents, (set) =>
        f(set)
          .add(fraction(set.join() === sets[row % sets.length].join() ? nudge : 0))
          .abs()
          .toFraction(),
      );
      await expectSound(
        table,
        CLASS_NAMES.filter((name) => name !== 'xos'),
      );
    };
    const numbers = fc.oneof(definitions(kind, tame, 5), definitions(kind, extreme, 4));
    await fc.assert(
      fc.asyncProperty(numbers, fc.nat(), fc.constantFrom(0, '1e-20', '-1e-20', '1/2'), property),
      runs(40),
    );
  });
});

test('monotone rewards with few types get the right verdicts', async () => {
  const property = async (split, steps) => {
    const agents = names('a', 5);
    const value = (x, y) =>
      x < 0 || y < 0 || x + y === 0
        ? 0
        : Math.max(value(x - 1, y), value(x, y - 1)) + steps[6 * x + y] + (x + y === 1 ? 3 : 0);
    const inFirst = (set) => common(set, agents.slice(0, split)).length;
    await expectSound(tableOf(agents, (set) => value(inFirst(set), set.length - inFirst(set))));
  };
  await fc.assert(
    fc.asyncProperty(fc.nat(5), fc.array(fc.nat(2), { minLength: 36, maxLength: 36 }), property),
    runs(40),
  );
});

test('the separating examples', async () => {
  const xos = await expectSound(bySize([0, 1, 1, '3/2']));
  expect(xos.xos.verdict).toBe('holds');
  expect(xos.submodular.reason).toBe('a2 adds 0 to {a0} but 1/2 to {a0, a1}');
  const subadditive = await expectSound(bySize([0, 1, 1, 2]));
  expect(subadditive.subadditive.verdict).toBe('holds');
  expect(subadditive.xos.witness.sets.slice(1).map(({ team, weightExact }) => [team.length, weightExact])).toEqual(
    Array(3).fill([2, '1/2']),
  );
  expect((await expectSound(bySize([0, 1, 1, '1.500000000000000000001']), [])).xos.verdict).toBe('fails');
});

test('a large reward is refuted by search, with valid witnesses', async () => {
  const agents = names('a', 300);
  const clauses = [0, 1, 2].map((k) =>
    Object.fromEntries(agents.flatMap((agent, i) => (i % 3 === k ? [[agent, i + 1]] : []))),
  );
  await expectSound(
    { costs: Object.fromEntries(agents.map((agent) => [agent, 1])), reward: { kind: 'xos', clauses } },
    [],
  );
});

test('a stopped check is undecided, not guessed', async () => {
  const { classes } = await classify(
    createInstance(tableOf(names('a', 10), (set) => set.join('').length ** 2 + (set[0]?.[1] ?? 0) * 1)),
    { shouldStop: () => true },
  );
  expect(classes.supermodular).toMatchObject({ verdict: 'undecided', reason: expect.stringContaining('time limit') });
});
