import type { Clock } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import type { Instance, Scenarios, Team } from '../model/instance.js';
import { chancesOf, expectation, knowing } from '../model/scenarios.js';
import { realAt } from '../numbers/column.js';
import { add, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { exactText } from '../numbers/text.js';
import { outcomeOf } from '../pricing/scenario-needs.js';
import type { ScenarioResult } from '../pricing/scenario-results.js';
import { TeamPay } from '../pricing/team-pay.js';
import { type Equilibria, plainEquilibriaOf } from './offers.js';

/** Who works in each scenario at these shares, in the principal's best equilibrium. */
export function playOut(instance: Instance, scenarios: Scenarios, alphas: ReadonlyMap<number, Real>, clock: Clock) {
  let complete = true;
  const played = scenarios.list.map((scenario, k) => {
    const known = { ...knowing(instance, scenario), fixedPay: undefined };
    const found = plainEquilibriaOf(known, alphas, clock.share(scenarios.list.length - k), 'best');
    complete &&= found.complete && found.equilibria.length > 0;
    const team = agentNumbers(instance, found.equilibria[0]?.team ?? []);
    return { team, ...outcomeOf(known, team) };
  });
  return { played, complete };
}

/** Fixed pay is signed before the scenario is known, so it rests on the expected reward and costs. */
function fixedPayOf(
  instance: Instance,
  scenarios: Scenarios,
  alphas: ReadonlyMap<number, Real>,
  teams: Team[],
  reward: Real,
) {
  if (!instance.fixedPay) return 0;
  const costs = new Map<number, Real>([...alphas].flatMap(([payee, alpha]) => (sign(alpha) > 0 ? [[payee, 0]] : [])));
  for (const [k, chance] of chancesOf(scenarios).entries())
    for (const agent of teams[k]) {
      const payee = instance.owners?.of[agent] ?? agent;
      costs.set(payee, add(costs.get(payee) ?? 0, multiply(chance, realAt(scenarios.list[k].costs, agent))));
    }
  return new TeamPay(instance, [...costs.keys()]).fixedUnder(alphas, [...costs.values()], reward);
}

/** Its one equilibrium has all who ever work, and the expected utility. */
export function offerAcross(
  instance: Instance,
  scenarios: Scenarios,
  alphas: ReadonlyMap<number, Real>,
  clock: Clock,
): Equilibria {
  const { played, complete } = playOut(instance, scenarios, alphas, clock);
  const teams = played.map(({ team }) => team);
  const reward = expectation(
    scenarios,
    played.map((each) => each.reward),
  );
  const [kept, fixed] = [
    subtract(1, sum([...alphas.values()])),
    fixedPayOf(instance, scenarios, alphas, teams, reward),
  ];
  const utilityAt = (amount: Real) => {
    const utility = subtract(multiply(kept, amount), fixed);
    return { utility: toNumber(utility), utilityExact: exactText(utility) };
  };
  const namesOf = (team: Team) => team.toSorted((a, b) => a - b).map((agent) => instance.agents[agent]);
  const results = played.map(
    (each, k): ScenarioResult => ({
      name: scenarios.list[k].name,
      weight: toNumber(chancesOf(scenarios)[k]),
      reward: toNumber(each.reward),
      ...utilityAt(each.reward),
      working: namesOf(each.team),
    }),
  );
  const team = namesOf([...new Set(teams.flat())]);
  return { equilibria: [{ team, ...utilityAt(reward) }], complete, shirkers: [], scenarios: results };
}
