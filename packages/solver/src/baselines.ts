import { isPlainProblem } from './approximation/approximate.js';
import { DemandSearch } from './approximation/demand.js';
import { Clock, type Limits } from './model/clock.js';
import { hasRules } from './model/hiring.js';
import type { Instance } from './model/instance.js';
import { realAt } from './numbers/column.js';
import { subtract, toNumber } from './numbers/real.js';
import { sum } from './numbers/sum.js';
import { rewardFunction } from './rewards/index.js';
import { solve } from './solve.js';

export interface Baseline {
  value: number;
  size: number;
  /** Otherwise it is only the best that was found. */
  isProved: boolean;
}

/** What to hold a solution against. */
export interface Baselines {
  /** The same problem without its hiring rules, if it has any. */
  unruled?: Baseline;
  /** The same objective without the hiring rules, the budget and equal pay, if the instance has one of the last two. */
  unconstrained?: Baseline;
  /** The most utility with no constraint at all, if the objective is another. */
  utility?: Baseline;
  /** The most welfare, were effort observable and needed no incentive. */
  firstBest: Baseline;
}

/** `start` is a team that the unconstrained searches may begin from. */
export function baselinesOf(instance: Instance, start: readonly string[], limits: Limits): Baselines {
  const optimum = (variant: Instance): Baseline => {
    const { value, team, status } = solve(variant, { ...limits, start });
    return { value, size: team.length, isProved: status === 'optimal' };
  };
  const free = { ...instance, budget: undefined, equalPay: false, hiring: undefined };
  const clock = new Clock(limits);
  const f = rewardFunction(instance);
  // The first best is the demand set when each agent's price is their cost.
  const direct = f.demand?.(instance.costs.floats);
  const { team, isExact } = direct
    ? { team: direct, isExact: true }
    : new DemandSearch(instance, clock).run(instance.costs.floats, clock.remaining / 5);
  const welfare = subtract(f.value(team), sum(team.map((agent) => realAt(instance.costs, agent))));
  return {
    firstBest: { value: toNumber(welfare), size: team.length, isProved: isExact },
    unruled: hasRules(instance) ? optimum({ ...instance, hiring: undefined, owners: undefined }) : undefined,
    unconstrained: isPlainProblem({ ...instance, objective: 'utility', hiring: undefined }) ? undefined : optimum(free),
    utility: isPlainProblem({ ...free, owners: undefined }) ? undefined : optimum({ ...free, objective: 'utility' }),
  };
}
