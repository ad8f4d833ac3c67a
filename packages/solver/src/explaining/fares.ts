import { plainEquilibriaOf } from '../equilibria/offers.js';
import { playOut } from '../equilibria/scenario-offers.js';
import type { Clock } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import type { Instance, Scenarios } from '../model/instance.js';
import { payeesOf } from '../model/owners.js';
import { rulesOf, without } from '../model/rules.js';
import { expectation } from '../model/scenarios.js';
import { realAt } from '../numbers/column.js';
import { compareAsMeant, min, multiply, type Real, subtract, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { unpack } from '../numbers/text.js';
import { brokenRule } from '../pricing/conditions.js';
import { allFixedOf, isPricing, type Pricing, price } from '../pricing/price.js';
import { reduced } from '../pricing/reduction.js';
import { workingIn } from '../pricing/scenario-results.js';
import { TeamPay } from '../pricing/team-pay.js';
import { rewardFunction } from '../rewards/index.js';

/** How a contract that was signed for one instance does in another. */
export interface Fare {
  /** Whether its whole team still works. */
  works: boolean;
  /** Whether it still meets the budget, the payroll and the hiring rules, both as planned and with those who do work. */
  allowed: boolean;
  /** The objective, with its team if that works, and otherwise in its best equilibrium. */
  value: number;
}

/** Agents are matched by name. One who is missing in `instance` does not work and is not paid. */
export function fareOf(signed: Instance, contract: Pricing, instance: Instance, clock: Clock): Fare {
  if (instance.scenarios) return fareAcross(signed, contract, instance, clock);
  const agents = new Set(instance.agents);
  const planned = agentNumbers(
    instance,
    contract.team.map((agent) => signed.agents[agent]).filter((name) => agents.has(name)),
  );
  const shares = sharesIn(signed, contract, instance);
  const plain = price(without(instance, rulesOf(instance)), planned);
  const holds = (pricing: Pricing) =>
    payeesIn(pricing).every((payee, k) => {
      const [share, most] = [shares.get(payee) ?? 0, pricing.intervals?.[k].most];
      return compareAsMeant(share, pricing.needs[k]) >= 0 && (most === undefined || compareAsMeant(share, most) <= 0);
    });
  const isHeld = isPricing(plain) && holds(plain);
  const team = isHeld
    ? planned
    : agentNumbers(instance, plainEquilibriaOf(instance, shares, clock, 'best').equilibria[0]?.team ?? []);
  const [reward, share] = [rewardFunction(instance).value(team), sum([...shares.values()])];
  const { outsides } = new TeamPay(instance, [...shares.keys()]);
  const welfare = subtract(reward, sum([outsides, ...team.map((agent) => realAt(instance.costs, agent))]));
  const utility = subtract(multiply(subtract(1, share), reward), allFixedOf(contract));
  return {
    works: isHeld && planned.length === contract.team.length,
    allowed:
      isAffordable(instance, share, subtract(reward, utility)) &&
      [planned, team].every((each) => !brokenRule(instance, each)),
    value: toNumber({ reward, welfare, utility }[instance.objective ?? 'utility']),
  };
}

const payeesIn = ({ intervals, team }: Pricing) => intervals?.map(({ owner }) => owner) ?? team;

function sharesIn(signed: Instance, contract: Pricing, instance: Instance): Map<number, Real> {
  const payees = new Map(payeesOf(instance).map((name, payee) => [name, payee]));
  const shares = new Map<number, Real>();
  for (const [k, payee] of payeesIn(contract).entries()) {
    const own = payees.get(payeesOf(signed)[payee]);
    if (own !== undefined) shares.set(own, contract.alphas[k]);
  }
  return shares;
}

/** Each scenario is played in its best equilibrium. */
function fareAcross(signed: Instance, contract: Pricing, instance: Instance, clock: Clock): Fare {
  const scenarios = instance.scenarios as Scenarios;
  const shares = sharesIn(signed, contract, instance);
  const { played } = playOut(instance, scenarios, shares, clock);
  const [share, { outsides }] = [sum([...shares.values()]), new TeamPay(instance, [...shares.keys()])];
  const utilityAt = (reward: Real) => subtract(multiply(subtract(1, share), reward), allFixedOf(contract));
  const values = played.map(
    ({ reward, cost }) =>
      ({ reward, utility: utilityAt(reward), welfare: subtract(reward, sum([cost, outsides])) })[
        instance.objective ?? 'utility'
      ],
  );
  const reward = expectation(
    scenarios,
    played.map((each) => each.reward),
  );
  const isKept = ({ team }: (typeof played)[0], k: number) => {
    const working = new Set(team.map((agent) => instance.agents[agent]));
    return workingIn(reduced(signed), contract.team, k).every((agent) => working.has(signed.agents[agent]));
  };
  return {
    works: played.every(isKept),
    allowed:
      isAffordable(instance, share, subtract(reward, utilityAt(reward))) &&
      !brokenRule(instance, [...new Set(played.flatMap(({ team }) => team))]),
    value: toNumber(scenarios.isWorst ? values.reduce(min) : expectation(scenarios, values)),
  };
}

const isAffordable = ({ budget = '1', payroll }: Instance, share: Real, pay: Real) =>
  compareAsMeant(share, unpack(budget)) <= 0 && (payroll === undefined || compareAsMeant(pay, unpack(payroll)) <= 0);
