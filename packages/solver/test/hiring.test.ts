import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { approximateAdditive, createInstance, priceTeam, Refusal, solve } from '../src/index.js';
import { rewardFunction } from '../src/rewards/index.js';
import { CursorStack } from '../src/search/core/cursor-stack.js';
import { searchAgents } from '../src/search/core/frontier.js';
import { SubmodularBounder } from '../src/search/core/submodular-bounder.js';
import { definitions, hiringRules, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { proveAlone } from './provers.js';
import { meetsRules, subsets } from './reference.js';

/** −∞ if no team qualifies. */
function optimumOf({ hiring, ...definition }) {
  const free = createInstance(definition);
  const allowed = subsets(free.agents).filter((team) => meetsRules({ hiring }, team));
  return Math.max(
    ...allowed.map((team) => priceTeam(free, team)).map((price) => (price.withinBudget ? price.value : -Infinity)),
  );
}

const ruled = (kind) =>
  fc
    .oneof(definitions(kind, tame, 6), definitions(kind, varied, 6))
    .chain((definition) =>
      fc
        .tuple(variants, hiringRules(Object.keys(definition.costs)))
        .map(([variant, hiring]) => ({ ...definition, ...variant, hiring })),
    );

test.each(Object.keys(rewards))('under hiring rules, the %s search agrees with enumeration', async (kind) => {
  const property = (definition) => {
    const [answer, optimum] = [solve(createInstance(definition)), optimumOf(definition)];
    if (optimum === -Infinity) {
      expect(answer).toMatchObject({ status: 'infeasible', team: [], value: null, utility: null, share: null });
      const texts = createInstance(definition).hiring.map(({ text }) => text);
      const blamed = definition.hiring.filter((_, k) => answer.rulesAtFault.includes(texts[k]));
      expect(optimumOf({ ...definition, hiring: blamed })).toBe(-Infinity);
      return;
    }
    expect(answer.status).toBe('optimal');
    expect(Math.abs(answer.value - optimum)).toBeLessThanOrEqual(1e-9 * optimum);
    const team = answer.team.map(({ agent }) => agent);
    expect(meetsRules(definition, team)).toBe(true);
  };
  await fc.assert(fc.property(ruled(kind), property), runs(250));
});

test("an oracle's submodular search respects hiring rules", async () => {
  const property = (definition) => {
    const instance = createInstance(definition);
    const start = (own) =>
      searchAgents(own, new SubmodularBounder(own, new CursorStack(rewardFunction(instance))), own.twinsOf());
    const search = proveAlone(instance, 'submodular', { start });
    expect(search.isSettled).toBe(true);
    expect(search.hasTeam ? search.value : -Infinity).toBeCloseTo(optimumOf(definition), 8);
  };
  await fc.assert(fc.property(ruled('coverage'), property), runs(150));
});

const many = Array.from({ length: 300 }, (_, k) => `a${k}`);
const crowd = (hiring) =>
  createInstance({
    costs: many.map((name, k) => [name, `${1 + (k % 7)}/100`]),
    reward: { kind: 'additive', values: many.map((name, k) => [name, 10 + k]) },
    hiring,
  });

test('rules that contradict each other are named, and the others are not', () => {
  const quotas = [0, 100, 200].map((first) => ({ atLeast: 2, of: many.slice(first, first + 100) }));
  const { status, rulesAtFault } = solve(crowd([{ atMost: 0, of: ['a5'] }, ...quotas, { atMost: 5 }]));
  expect(status).toBe('infeasible');
  expect(rulesAtFault.map((text) => text.replace(/ of .*/, ''))).toEqual([
    ...quotas.map(() => 'hire at least 2'),
    'hire at most 5',
  ]);
});

test('a search that is stopped before it finds a team does not claim that there is none', () => {
  expect(solve(crowd([{ exactly: 250 }]), { timeLimit: 0 })).toMatchObject({
    status: 'unknown',
    value: null,
    interrupted: 'time-limit',
  });
});

test("the paper's algorithms refuse hiring rules, and a misshapen rule is an error", async () => {
  await expect(approximateAdditive(crowd([{ atMost: 3 }]))).rejects.toThrow(Refusal);
  for (const rule of [
    {},
    { atMost: 1.5 },
    { atMost: 1, of: 'a1' },
    { atMost: 1, of: ['zed'] },
    { most: 1 },
    { exactly: 1, atMost: 2 },
  ])
    expect(() => crowd([rule])).toThrow(RangeError);
});
