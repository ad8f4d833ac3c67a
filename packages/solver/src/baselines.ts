import { DemandSearch } from './approximation/demand.js';
import { Clock, type Limits } from './model/clock.js';
import type { Instance } from './model/instance.js';
import { rulesOf, without } from './model/rules.js';
import { realAt } from './numbers/column.js';
import { subtract, toNumber } from './numbers/real.js';
import { sum } from './numbers/sum.js';
import { reduced } from './pricing/reduction.js';
import { TeamPay } from './pricing/team-pay.js';
import { rewardFunction } from './rewards/index.js';
import { Search } from './search/core/search.js';
import { runSearch } from './search/schedule.js';
import { solve } from './solve.js';

export interface Baseline {
  value: number;
  size: number;
  /** Otherwise it is only the best that was found. */
  isProved: boolean;
  upperBound: number | null;
}

/** What to hold a solution against. */
export interface Baselines {
  /** The same problem without each of its constraints in turn. */
  constraints: (Baseline & { name: string })[];
  /** Without them all, if it has several. */
  unconstrained?: Baseline;
  /** The most utility with no constraint at all, if the objective is another. */
  utility?: Baseline;
  /** The most welfare, were effort observable and needed no incentive. */
  firstBest: Baseline;
}

/** Where time ran out before any team was priced. */
const UNKNOWN: Baseline = { value: 0, size: 0, isProved: false, upperBound: null };

/** `start` is a team that the searches may begin from. They share the time limit. */
export function baselinesOf(instance: Instance, start: readonly string[], limits: Limits): Baselines {
  const clock = new Clock(limits);
  const rules = rulesOf(instance);
  const constraints = [...new Set(rules.map(({ name }) => name))];
  const isUtility = (instance.objective ?? 'utility') === 'utility';
  let left = constraints.length + Number(constraints.length > 1) + Number(!isUtility);
  const optimum = (changed: Instance): Baseline => {
    const options = { ...limits, timeLimit: clock.remaining / left--, start };
    const answer = clock.attempt(() => solve(changed, options));
    if (!answer) return UNKNOWN;
    const { value, team, status, upperBound } = answer;
    return { value: value ?? 0, size: team.length, isProved: status === 'optimal', upperBound };
  };
  const [free, expected] = [without(instance, rules), reduced(instance)];
  const lifting = (kind: string) =>
    without(
      instance,
      rules.filter(({ name }) => name === kind),
    );
  return {
    firstBest:
      clock.attempt(() =>
        (expected.owners?.takesOne || (expected.owners && expected.fixedPay) ? firstBestOfLevels : firstBestOf)(
          expected,
          clock,
        ),
      ) ?? UNKNOWN,
    constraints: constraints.map((name) => ({ name, ...optimum(lifting(name)) })),
    unconstrained: constraints.length > 1 ? optimum(free) : undefined,
    utility: isUtility ? undefined : optimum({ ...free, objective: 'utility' }),
  };
}

/** The demand set when each agent's price is their cost and their outside option. */
function firstBestOf(instance: Instance, clock: Clock): Baseline {
  const f = rewardFunction(instance);
  const { costs, fixedPay } = instance;
  const prices = costs.floats.map(
    (cost, agent) => cost + (fixedPay && !fixedPay.retained?.[agent] ? fixedPay.outsides.floats[agent] : 0),
  );
  const direct = f.demand?.(prices);
  const { team, isExact } = direct
    ? { team: direct, isExact: true }
    : new DemandSearch(instance, clock).run(prices, clock.remaining / 5);
  const { outsides } = new TeamPay(instance, team);
  const value = toNumber(subtract(f.value(team), sum([outsides, ...team.map((agent) => realAt(costs, agent))])));
  return { value, size: team.length, isProved: isExact, upperBound: isExact ? value : null };
}

/** A demand set may hold two levels of one agent. But a share of 1 holds everyone at the first best, so a budget of n allows it. */
function firstBestOfLevels({ name, agents, costs, reward, owners, fixedPay }: Instance, clock: Clock): Baseline {
  const free: Instance = {
    name,
    agents,
    costs,
    reward,
    owners,
    fixedPay,
    objective: 'welfare',
    budget: String(agents.length + 1),
  };
  const search = new Search(free, clock.share(5));
  runSearch(search);
  const { value, best, isSettled, upperBound } = search;
  return { value, size: best.team.length, isProved: isSettled, upperBound: isSettled ? value : upperBound };
}
