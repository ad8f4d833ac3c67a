import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { coverage, network } from '../bench/families.js';
import { createInstance, solve } from '../src/index.js';
import { Clock } from '../src/model/clock.js';
import { Random } from '../src/model/random.js';
import { twinsAmong } from '../src/pricing/twins.js';
import { CoverageStack } from '../src/rewards/coverage-arrays.js';
import { rewardFunction } from '../src/rewards/index.js';
import { AdditiveBound } from '../src/search/core/additive-bound.js';
import { branchAndBound } from '../src/search/core/branch-and-bound.js';
import { MemberTotals } from '../src/search/core/member-totals.js';
import { RememberingStack } from '../src/search/core/remembering-stack.js';
import { Search } from '../src/search/core/search.js';
import { SubmodularBounder } from '../src/search/core/submodular-bounder.js';
import { Subtree, Twins } from '../src/search/core/subtree.js';
import { NetBound } from '../src/search/coverage/net-bound.js';
import { OverlapBound } from '../src/search/coverage/overlap-bound.js';
import { definitions, extreme, runs, tame, variants, varied } from './arbitraries.js';
import { proveAlone } from './provers.js';
import { functionOf, scoreOf, subsets } from './reference.js';

const BOUNDS = {
  additive: (search, _arrays, _team, marginals) => {
    const bound = new AdditiveBound(search, marginals.length);
    return (subtree, totals) => bound.bound(subtree, totals, marginals);
  },
  overlap: (search, arrays, team, marginals) => {
    const bound = new OverlapBound(search, arrays, team, marginals);
    return (subtree, totals) => bound.bound(subtree, totals);
  },
  net: (search, arrays, team, marginals) => {
    const bound = new NetBound(search, arrays, team, marginals);
    return (subtree, totals) => (NetBound.suits(search.goal) ? bound.bound(subtree, totals) : Infinity);
  },
  'half-inactive overlap': (search, arrays, team, marginals) => {
    const [bound, random] = [new OverlapBound(search, arrays, team, marginals), new Random()];
    return (subtree, totals) => {
      for (const agent of marginals.keys()) if (random.next() < 0.5) bound.likelihoods[agent] = 0;
      return bound.bound(subtree, totals);
    };
  },
};

/** Each client is served by the best member, so the levels of their service are nested elements. */
const facilities = fc
  .tuple(
    fc.array(fc.constantFrom('0', '1/10', '1/4', '1/2', '1'), { minLength: 7, maxLength: 7 }),
    fc.array(fc.array(fc.nat(5), { minLength: 7, maxLength: 7 }), { minLength: 1, maxLength: 4 }),
    fc.array(fc.constantFrom('0', '1', '2', '7'), { minLength: 5, maxLength: 5 }),
  )
  .map(([costs, clients, steps]) => {
    const levels = clients.flatMap((service, client) =>
      steps.map((weight, k) => ({ name: `c${client}l${k}`, weight, service, least: 5 - k })),
    );
    const covers = costs.map((_, agent) => [
      `a${agent}`,
      levels.filter(({ service, least }) => service[agent] >= least).map(({ name }) => name),
    ]);
    return {
      costs: Object.fromEntries(costs.map((cost, agent) => [`a${agent}`, cost])),
      reward: {
        kind: 'coverage',
        weights: Object.fromEntries(levels.map(({ name, weight }) => [name, weight])),
        covers: Object.fromEntries(
          covers.map(([agent, names]) => [agent, Object.fromEntries(names.map((name) => [name, '1']))]),
        ),
      },
    };
  });

describe.each(Object.keys(BOUNDS))('the %s bound', (name) => {
  test.each(['coverage', 'probabilistic', 'nested'])(
    'never falls below the optimum of a %s subtree, nor rules out a team that beats the cutoff',
    async (kind) => {
      const property = (definition, variant, roles, nearness) => {
        const problem = { ...definition, ...variant };
        const instance = createInstance(problem);
        const { arrays } = rewardFunction(instance);
        const agents = [...instance.agents.keys()];
        const members = agents.filter((agent) => roles[agent] === 'in');
        const team = new CoverageStack(arrays);
        for (const member of members) team.push(member);
        const marginals = Float64Array.from(agents, (agent) =>
          members.includes(agent) ? team.marginal(agent) : team.gain(agent),
        );
        const open = agents.filter((agent) => roles[agent] === 'open' && marginals[agent] > 0);

        const f = functionOf(problem);
        const teams = subsets(open).map((extra) => ({
          extra,
          value:
            scoreOf(
              problem,
              [...members, ...extra].map((agent) => instance.agents[agent]),
              f,
            )?.valueOf() ?? -Infinity,
        }));
        const optimum = Math.max(...teams.map(({ value }) => value));
        fc.pre(optimum > 0);

        const search = new Search(instance, new Clock());
        Object.assign(search.incumbent, {
          value: optimum * nearness,
          cutoff: optimum * nearness,
        });
        const subtree = new Subtree(open, agents.length);
        subtree.members.push(...members);
        const totals = new MemberTotals(search);
        totals.measure(members, team.value, marginals);
        const bound = BOUNDS[name](search, arrays, team, marginals);
        // Each call tunes further, so a bound that is too low shows sooner or later.
        for (let call = 0; call < 15; call++)
          expect(bound(subtree, totals)).toBeGreaterThanOrEqual(optimum * (1 - 1e-12));
        const survivors = teams
          .filter(({ value }) => value > search.cutoff * (1 + 1e-12))
          .flatMap(({ extra }) => extra);
        expect(survivors.filter((agent) => !subtree.isUndecided(agent))).toEqual([]);
      };
      const instances =
        kind === 'nested'
          ? facilities
          : fc.oneof(...[tame, varied, extreme].map((numbers) => definitions(kind, numbers, 7)));
      const roles = fc.array(fc.constantFrom('open', 'open', 'open', 'open', 'in', 'out'), {
        minLength: 7,
        maxLength: 7,
      });
      await fc.assert(
        fc.property(
          instances,
          fc.oneof(fc.constant({}), variants),
          roles,
          fc.constantFrom(0.5, 0.9, 0.999999),
          property,
        ),
        runs(400),
      );
    },
  );
});

test('a remembered marginal is that of the present team, and is not asked for twice', async () => {
  const agentCount = 24;
  const moves = fc.array(fc.tuple(fc.constantFrom('push', 'push', 'pop', 'ask'), fc.nat(agentCount - 1)), {
    size: 'large',
  });
  await fc.assert(
    fc.property(moves, (steps) => {
      const members = [];
      let asked = 0;
      const figureOf = (agent) => members.reduce((total, member) => total + 2 ** member, agent / agentCount);
      const answer = (agent) => {
        asked++;
        return figureOf(agent);
      };
      const bare = { push: (agent) => members.push(agent), pop: () => members.pop(), gain: answer, marginal: answer };
      const stack = new RememberingStack(bare, agentCount);
      const ask = (agent) => (members.includes(agent) ? stack.marginal(agent) : stack.gain(agent));
      for (const [move, agent] of steps) {
        if (move === 'pop' && members.length > 0) stack.pop(members.at(-1));
        if (move === 'push' && !members.includes(agent)) stack.push(agent);
        for (let other = 0; other <= agent; other++) expect(ask(other)).toBe(figureOf(other));
        if (members.includes(agent)) continue;
        stack.push(agent);
        ask(0);
        stack.pop(agent);
        const before = asked;
        expect(ask(0)).toBe(figureOf(0));
        expect(asked).toBe(before);
      }
    }),
    runs(50),
  );
});

/** Textbook branch and bound, with the additive bound alone. */
function searchPlainly(instance) {
  const f = rewardFunction(instance);
  const everyone = new Subtree([...instance.agents.keys()], instance.agents.length);
  const start = (own) =>
    branchAndBound(
      own,
      new SubmodularBounder(own, new CoverageStack(f.arrays)),
      everyone,
      new Twins(instance, twinsAmong(instance, f.types())),
    );
  const { isSettled, value } = proveAlone(instance, 'coverage', { start, maxSteps: Infinity });
  return { status: isSettled ? 'optimal' : 'feasible', value };
}

test('beyond enumeration, the search agrees with the plain one, and with itself on a second run', async () => {
  const goals = fc.constantFrom(
    {},
    {},
    { budget: '1/4' },
    { objective: 'reward', budget: '1/2' },
    { objective: 'welfare', budget: '1/3' },
    { equalPay: true },
  );
  const property = (seed, size, skew, isUnsure, goal) => {
    const family = size === 0 ? network(40, 3, 0.1, 0.01) : coverage(36, size, skew, 25, isUnsure);
    const instance = { ...family(new Random(seed)), ...goal };
    const [solution, plain] = [solve(instance, { timeLimit: 100 }), searchPlainly(instance)];
    expect([solution.status, plain.status]).toEqual(['optimal', 'optimal']);
    expect(solution.value).toBeCloseTo(plain.value, 8);
    expect(solve(instance, { timeLimit: 100 }).team).toEqual(solution.team);
  };
  await fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0, 25, 60, 200), fc.constantFrom(0, 0.7), fc.boolean(), goals, property),
    runs(100),
  );
});

test('a search of heavy overlap reports only true bounds, wherever it is stopped', async () => {
  let stopped = 0;
  const property = (seed, isUnsure, part) => {
    const instance = coverage(isUnsure ? 40 : 70, 100, 0, 25, isUnsure)(new Random(seed));
    let looks = 0;
    const optimum = solve(instance, { timeLimit: 100, shouldStop: () => looks++ < 0 }).value;
    let left = Math.floor(part * looks);
    const { upperBound, status } = solve(instance, { timeLimit: 100, shouldStop: () => left-- <= 0 });
    expect(upperBound ?? Infinity).toBeGreaterThanOrEqual(optimum * (1 - 1e-9));
    stopped += Number(status === 'feasible');
  };
  await fc.assert(fc.property(fc.nat(), fc.boolean(), fc.constantFrom(0.2, 0.5, 0.7, 0.9, 0.97), property), runs(40));
  expect(stopped).toBeGreaterThan(0);
});
