import { RewardError } from '../formula/evaluate.js';
import { heedClock } from '../model/abandoning.js';
import type { Instance, Scenarios, Team } from '../model/instance.js';
import { expectation, knowing } from '../model/scenarios.js';
import { realAt } from '../numbers/column.js';
import { compare, divide, min, type Real, sign } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { rewardFunction } from '../rewards/index.js';
import { type Conflict, type Interval, intervalsOf } from './intervals.js';

// What a team needs if it is to work in every scenario.

/** A team's reward and its members' costs in one scenario. */
export interface Outcome {
  reward: Real;
  cost: Real;
}

/** The scenarios, where everybody always works and they are several. */
export const bindingScenarios = ({ reduction }: Instance): Scenarios | undefined =>
  reduction?.form === 'mean' ? reduction.scenarios : undefined;

/** Does some work in each scenario. A fault of the reward says in which it arose. */
export function inEach<T>(instance: Instance, { list }: Scenarios, work: (known: Instance, k: number) => T): T[] {
  return list.map((scenario, k) => {
    try {
      return work(knowing(instance, scenario), k);
    } catch (error) {
      if (error instanceof RewardError) error.message = `In the scenario ${scenario.name}: ${error.message}`;
      throw error;
    }
  });
}

export const outcomeOf = (known: Instance, team: Team, reward = rewardFunction(known).value(team)): Outcome => ({
  reward,
  cost: sum(team.map((agent) => realAt(known.costs, agent))),
});

const placeOfLargest = (amounts: readonly Real[]) =>
  amounts.reduce<number>((at, amount, k) => (compare(amount, amounts[at]) > 0 ? k : at), 0);

/** The expected marginals, each member's largest need, and the scenario that sets it. Or the member whom some scenario stops. */
export function needsAcross(instance: Instance, scenarios: Scenarios, team: Team) {
  const found = inEach(instance, scenarios, (known) => {
    heedClock(100 * team.length);
    const { value, marginals } = rewardFunction(known).evaluate(team);
    return {
      marginals,
      costs: team.map((agent) => realAt(known.costs, agent)),
      outcome: outcomeOf(known, team, value),
    };
  });
  for (const [scenario, { marginals, costs }] of found.entries()) {
    const at = costs.findIndex((cost, k) => sign(cost) > 0 && sign(marginals[k]) <= 0);
    if (at < 0) continue;
    const reason = `no share makes ${instance.agents[team[at]]} work in the scenario ${scenarios.list[scenario].name}`;
    return { agent: team[at], marginal: marginals[at], reason };
  }
  const needs = team.map((_, k) => {
    heedClock(100 * found.length);
    return found.map(({ costs, marginals }) => (sign(costs[k]) === 0 ? 0 : divide(costs[k], marginals[k])));
  });
  const setBy = needs.map(placeOfLargest);
  const marginals = team.map((_, k) => found.map((each) => each.marginals[k]));
  const outcomes = found.map(({ outcome }) => outcome);
  return {
    reward: expectation(
      scenarios,
      outcomes.map(({ reward }) => reward),
    ),
    marginals: marginals.map((each) => expectation(scenarios, each)),
    leastMarginals: marginals.map((each) => each.reduce(min)),
    needs: needs.map((each, k) => each[setBy[k]]),
    setBy,
    outcomes,
  };
}

/** The same with actions: each agent's intervals must meet. */
export function intervalsAcross(
  instance: Instance,
  scenarios: Scenarios,
  team: Team,
): { intervals: Interval[]; setBy: number[] } | Conflict {
  const found = inEach(instance, scenarios, (known) => intervalsOf(known, team));
  const stopped = found.findIndex((each) => !Array.isArray(each));
  if (stopped >= 0) {
    const conflict = found[stopped] as Conflict;
    return { ...conflict, reason: `in the scenario ${scenarios.list[stopped].name}, ${conflict.reason}` };
  }
  const byAgent = (found[0] as Interval[]).map((_, k) => found.map((each) => (each as Interval[])[k]));
  const setBy = byAgent.map((own) => placeOfLargest(own.map(({ least }) => least)));
  const intervals = byAgent.map((own, k): Interval => {
    const [tightest] = own.filter(({ most }) => most !== undefined).sort((a, b) => compare(a.most ?? 0, b.most ?? 0));
    const expected = (field: 'cost' | 'marginal') =>
      expectation(
        scenarios,
        own.map((each) => each[field]),
      );
    const { most, above } = tightest ?? {};
    return { ...own[setBy[k]], most, above, cost: expected('cost'), marginal: expected('marginal') };
  });
  return { intervals, setBy };
}
