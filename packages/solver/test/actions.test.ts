import * as fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { approximateXos, checkStability, createInstance, findEquilibria, priceTeam, solve } from '../src/index.js';
import { fullText } from '../src/numbers/text.js';
import { rewardFunction } from '../src/rewards/index.js';
import { actionListing } from '../src/search/actions/listing.js';
import { definitions, hiringRules, rewards, runs, tame, variants, varied } from './arbitraries.js';
import { proveAlone } from './provers.js';
import { subsets } from './reference.js';

const ZERO = new Fraction(0);
const total = (terms) => terms.reduce((a, b) => a.add(b), ZERO);

/** The model from its definition, over every deviation. */
function reference({ costs, actions, reward, objective, budget = 1, equalPay, hiring = [] }) {
  const names = Object.keys(costs);
  const values = rewardFunction(createInstance({ costs, reward }));
  const f = (set) => new Fraction(fullText(values.value(set.map((name) => names.indexOf(name)))));
  const c = (set) => total(set.map((name) => new Fraction(costs[name])));
  const deviations = (set, own) =>
    subsets(own).map((other) => ({
      lost: f(set).sub(f([...set.filter((name) => !own.includes(name)), ...other])),
      saved: c(set.filter((name) => own.includes(name))).sub(c(other)),
    }));
  const holds = (set, own, alpha) => deviations(set, own).every(({ lost, saved }) => alpha.mul(lost).gte(saved));
  const ends = (set, own, way) =>
    deviations(set, own).flatMap(({ lost, saved }) => (way * lost.compare(0) > 0 ? saved.div(lost) : []));
  const most = (terms) => terms.reduce((a, b) => (b.gt(a) ? b : a), ZERO);
  const price = (set) => {
    const members = Object.entries(actions).filter(([, own]) => own.some((name) => set.includes(name)));
    const least = members.map(([, own]) => most(ends(set, own, 1)));
    const alphas = equalPay ? least.map(() => most(least)) : least;
    if (!members.every(([, own], k) => holds(set, own, alphas[k]))) return undefined;
    const shares = members.map(([agent, own], k) => [
      agent,
      alphas[k].toFraction(),
      ends(set, own, -1)
        .sort((a, b) => a.compare(b))[0]
        ?.toFraction() ?? null,
    ]);
    const value = { utility: f(set).mul(total(alphas).neg().add(1)), reward: f(set), welfare: f(set).sub(c(set)) }[
      objective
    ];
    const isAllowed =
      total(alphas).lte(budget) &&
      hiring.every(({ of = names, atLeast = 0, atMost = 99, exactly }) => {
        const { length } = set.filter((name) => of.includes(name));
        return atLeast <= length && length <= atMost && (exactly ?? length) === length;
      });
    return { shares: shares.sort(), value: isAllowed ? value.valueOf() : -Infinity };
  };
  const sets = subsets(names);
  return { sets, f, c, price, holds, optimum: () => Math.max(...sets.map((set) => price(set)?.value ?? -Infinity)) };
}

const withActions = (kind, agents = 3) =>
  fc.oneof(definitions(kind, tame, 5), definitions(kind, varied, 5)).chain((definition) => {
    const names = Object.keys(definition.costs);
    const owners = fc.array(fc.nat(agents - 1), { minLength: names.length, maxLength: names.length });
    return fc
      .tuple(owners, variants, fc.oneof(fc.constant([]), fc.constant([]), hiringRules(names)))
      .map(([drawn, variant, hiring]) => {
        const actions = Object.fromEntries(
          [...new Set(drawn)].map((owner) => [`p${owner}`, names.filter((_, k) => drawn[k] === owner)]),
        );
        return { ...definition, ...variant, hiring, actions };
      });
  });
const KINDS = Object.keys(rewards);
const anyKind = (agents) => fc.oneof(...KINDS.map((kind) => withActions(kind, agents)));

test('every set of actions is priced as its deviations demand', async () => {
  const property = (definition) => {
    const [instance, model] = [createInstance(definition), reference(definition)];
    for (const set of model.sets) {
      const price = priceTeam(instance, set);
      const shares = price.team
        ?.map(({ agent, alphaExact, alphaMaxExact }) => [agent, alphaExact, alphaMaxExact])
        .sort();
      expect(shares).toEqual(model.price(set)?.shares);
      if (!price.incentivizable) expect(price.reason).toContain(price.agent);
    }
  };
  await fc.assert(fc.property(anyKind(), property), runs(100));
});

test.each(KINDS)('each search for actions agrees with enumeration on %s rewards', async (kind) => {
  const property = (definition) => {
    const [instance, optimum] = [createInstance(definition), reference(definition).optimum()];
    expect(solve(instance).value ?? -Infinity).toBeCloseTo(optimum, 7);
    for (const method of ['critical-values', 'additive', 'xos', 'enumeration', 'plan listing', 'responses']) {
      const search = proveAlone(instance, method);
      const bound = search?.bound;
      if (bound === undefined) continue;
      expect(search.settles(bound), method).toBe(true);
      expect(search.hasTeam ? search.value : -Infinity, method).toBeCloseTo(optimum, 7);
    }
  };
  await fc.assert(fc.property(withActions(kind), property), runs(80));
});

test('an offer lists the equilibria over whole subsets', async () => {
  const property = (definition, drawn) => {
    const model = reference(definition);
    const agents = Object.entries(definition.actions);
    const expected = model.sets.filter((set) =>
      agents.every(([, own], k) => model.holds(set, own, new Fraction(drawn[k]))),
    );
    const { equilibria, complete } = findEquilibria(
      createInstance(definition),
      agents.map(([agent], k) => [agent, drawn[k]]),
    );
    expect([complete, equilibria.map(({ team }) => team.toSorted()).sort()]).toEqual([
      true,
      expected.map((set) => set.toSorted()).sort(),
    ]);
  };
  const shares = fc.array(fc.constantFrom('0', '1/10', '1/4', '1/3', '1/2'), { minLength: 3, maxLength: 3 });
  await fc.assert(fc.property(anyKind(), shares, property), runs(100));
});

test("one agent's critical values are where their best response changes", async () => {
  const property = (definition) => {
    const model = reference({ ...definition, objective: 'utility' });
    const starts = model.sets
      .flatMap((set) => model.price(set)?.shares[0]?.[1] ?? [])
      .filter((alpha) => alpha !== '0' && new Fraction(alpha).lte(1));
    const { criticalValues } = solve(createInstance({ ...definition, hiring: undefined }));
    expect(criticalValues.map(({ alphaExact }) => alphaExact).sort()).toEqual([...new Set(starts)].sort());
  };
  await fc.assert(fc.property(anyKind(1), property), runs(100));
});

test('one action each gives the answers of plain agents', async () => {
  const property = ({ actions: _, ...plain }) => {
    const actions = Object.keys(plain.costs).map((name) => [name, [name]]);
    const [before, split] = [createInstance(plain), createInstance({ ...plain, actions })];
    // A message may give its example in terms of actions.
    const { message: _message, warnings: _warnings, ...answer } = solve(before);
    expect(solve(split)).toMatchObject({ ...answer, seconds: expect.any(Number) });
    const search = proveAlone(split, 'enumeration', {
      start: (own) => actionListing(own, rewardFunction(split)).start(),
    });
    expect(search.value).toBeCloseTo(solve(before).value ?? 0, 7);
  };
  await fc.assert(fc.property(anyKind(), property), runs(150));
});

test('two agents who need each other also have a strict equilibrium in which neither acts', async () => {
  const reward = { kind: 'oracle', value: (team) => (team.includes('x') && team.includes('z') ? 10 * team.length : 0) };
  const instance = createInstance({ costs: { x: 1, y: 1, z: 1 }, actions: { ana: ['x', 'y'] }, reward });
  expect(checkStability(instance, ['x', 'y', 'z'])).toMatchObject({
    worseEquilibrium: { team: [], strict: true },
    complete: true,
  });
  await expect(approximateXos(instance)).rejects.toThrow('choose among actions');
});

test.each([[{ ana: ['x'], ben: ['x'] }], [{ ana: ['w'] }], [{ ana: [] }], [{ x: ['y'] }]])(
  'the actions %j are refused',
  (actions) => {
    expect(() => createInstance({ costs: { x: 1, y: 1 }, actions, reward: { kind: 'additive', values: {} } })).toThrow(
      RangeError,
    );
  },
);

test('a long list of plans under chances, which is scanned in floating point, gives what its table gives', async () => {
  const names = Array.from({ length: 11 }, (_, k) => `x${k}`);
  const each = (value) => fc.array(value, { minLength: names.length, maxLength: names.length });
  const reach = fc.dictionary(fc.constantFrom('e', 'f', 'g'), fc.constantFrom('1/2', '1/2', '0.7', '0.999', '1e-6', 1));
  const property = (costs, covers, weight) => {
    const byAction = (values) => names.map((name, k) => [name, values[k]]);
    const given = { costs: byAction(costs), actions: { ana: names } };
    const instance = createInstance({
      ...given,
      reward: { kind: 'coverage', weights: { e: 10, f: 10, g: weight }, covers: byAction(covers) },
    });
    const f = rewardFunction(instance);
    const rows = subsets([...names.keys()]).map((team) => [team.map((k) => names[k]), fullText(f.value(team))]);
    const [byChance, byTable] = [instance, createInstance({ ...given, reward: { kind: 'table', rows } })].map((one) => {
      const { valueExact, criticalValues } = solve(one, { timeLimit: 100 });
      return [valueExact, criticalValues.map(({ alphaExact, utilityExact }) => [alphaExact, utilityExact])];
    });
    expect(byChance).toEqual(byTable);
  };
  const costs = each(fc.constantFrom(0, '0.1', '0.1', '0.3', 1, '1e-9'));
  await fc.assert(fc.property(costs, each(reach), fc.constantFrom(10, '1e-8', '1e9'), property), runs(12));
});
