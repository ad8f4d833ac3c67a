import { type Answer, hasTeam, type RuledInstance, solve } from '@contract-lab/solver';
import { type Real, real } from '@contract-lab/solver/numbers';
import { brokenRule, isPricing, memberNames, plannedTeam, price, reduced } from '@contract-lab/solver/pricing';
import { RewardError } from '@contract-lab/solver/rewards';
import type { Problem } from '../../base/problems.js';

/** An instance for each value of a parameter. */
export interface Family {
  timeLimit: number;
  /** The instance with the parameter set to a value, or its first error. */
  elaborate(value: Real): RuledInstance | Problem;
  /** Places a fault of the reward that only solving finds. */
  place(error: RewardError): Problem;
  shouldStop(): boolean;
}

export interface Point {
  at: Real;
  instance: RuledInstance;
  solution: Answer;
}

/** Starting from the neighbour's team keeps it while it is optimal, so that a tie never looks like a change. */
export function solveAt(family: Family, at: Real, neighbour?: Point): Point | Problem {
  const instance = family.elaborate(at);
  if ('code' in instance) return instance;
  const known = new Set(instance.agents);
  const start = neighbour && memberNames(neighbour.solution).filter((name) => known.has(name));
  try {
    return {
      at,
      instance,
      solution: solve(instance, { timeLimit: family.timeLimit, shouldStop: family.shouldStop, start }),
    };
  } catch (error) {
    if (error instanceof RewardError) return family.place(error);
    throw error;
  }
}

export const isProved = ({ solution: { status } }: { solution: Pick<Answer, 'status'> }) =>
  status === 'optimal' || status === 'infeasible';

export const isSameTeam = ({ solution: a }: Point, { solution: b }: Point) =>
  hasTeam(a) === hasTeam(b) && memberNames(a).join('\n') === memberNames(b).join('\n');

/** A team's exact contract in an instance, if it is allowed there. */
export function pricingIn(instance: RuledInstance, { solution }: Point) {
  const known = new Set(instance.agents);
  if (!hasTeam(solution) || !memberNames(solution).every((name) => known.has(name))) return undefined;
  const [model, members] = [reduced(instance), plannedTeam(instance, solution)];
  if (brokenRule(model, members)) return undefined;
  try {
    const pricing = price(model, members);
    return isPricing(pricing) && pricing.withinBudget ? pricing : undefined;
  } catch (error) {
    if (error instanceof RewardError) return undefined;
    throw error;
  }
}

/** The sign of how much better the rival's team does at a point than the point's own. The search cannot see this finely. */
export function advantage(rival: Point, point: Point): number {
  const [theirs, ours] = [rival, point].map((each) => pricingIn(point.instance, each)?.value);
  return theirs === undefined || ours === undefined ? -1 : real.sureSign(real.subtract(theirs, ours));
}
