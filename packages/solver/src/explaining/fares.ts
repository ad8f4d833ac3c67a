import { equilibriaOf } from '../equilibria/offers.js';
import type { Clock } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import { brokenRule } from '../model/hiring.js';
import type { Instance } from '../model/instance.js';
import { payeesOf } from '../model/owners.js';
import { rulesOf, without } from '../model/rules.js';
import { realAt } from '../numbers/column.js';
import { compareAsMeant, multiply, type Real, subtract, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { unpack } from '../numbers/text.js';
import { allFixedOf, isPricing, type Pricing, price } from '../pricing/price.js';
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
  const [agents, payees] = [new Set(instance.agents), new Map(payeesOf(instance).map((name, payee) => [name, payee]))];
  const planned = agentNumbers(
    instance,
    contract.team.map((agent) => signed.agents[agent]).filter((name) => agents.has(name)),
  );
  const payeesIn = ({ intervals, team }: Pricing) => intervals?.map(({ owner }) => owner) ?? team;
  const shares = new Map<number, Real>();
  for (const [k, payee] of payeesIn(contract).entries()) {
    const own = payees.get(payeesOf(signed)[payee]);
    if (own !== undefined) shares.set(own, contract.alphas[k]);
  }
  const plain = price(without(instance, rulesOf(instance)), planned);
  const holds = (pricing: Pricing) =>
    payeesIn(pricing).every((payee, k) => {
      const [share, most] = [shares.get(payee) ?? 0, pricing.intervals?.[k].most];
      return compareAsMeant(share, pricing.needs[k]) >= 0 && (most === undefined || compareAsMeant(share, most) <= 0);
    });
  const isHeld = isPricing(plain) && holds(plain);
  const team = isHeld
    ? planned
    : agentNumbers(instance, equilibriaOf(instance, shares, clock, 'best').equilibria[0]?.team ?? []);
  const [reward, share] = [rewardFunction(instance).value(team), sum([...shares.values()])];
  const { outsides } = new TeamPay(instance, [...shares.keys()]);
  const welfare = subtract(reward, sum([outsides, ...team.map((agent) => realAt(instance.costs, agent))]));
  const utility = subtract(multiply(subtract(1, share), reward), allFixedOf(contract));
  return {
    works: isHeld && planned.length === contract.team.length,
    allowed:
      compareAsMeant(share, unpack(instance.budget ?? '1')) <= 0 &&
      (instance.payroll === undefined || compareAsMeant(subtract(reward, utility), unpack(instance.payroll)) <= 0) &&
      [planned, team].every((each) => !brokenRule(instance, each)),
    value: toNumber({ reward, welfare, utility }[instance.objective ?? 'utility']),
  };
}
