import { agentNumbers } from '../model/create-instance.js';
import { brokenRule } from '../model/hiring.js';
import type { Instance, Objective, Team } from '../model/instance.js';
import { multiply, toNumber } from '../numbers/real.js';
import { exactText } from '../numbers/text.js';
import { isPricing, type Pricing, price } from './price.js';

/** A team with its shares. Each `…Exact` is a fraction, or null when an input is not rational or it passes 200 digits. */
export interface Contract {
  /** In declaration order. */
  team: Member[];
  reward: number;
  rewardExact: string | null;
  /** Σα. */
  share: number;
  shareExact: string | null;
  utility: number;
  utilityExact: string | null;
  welfare: number;
  objective: Objective;
  /** The objective's value. */
  value: number;
  valueExact: string | null;
}

export interface Member {
  agent: string;
  cost: number;
  /** f(S) − f(S∖i). */
  marginal: number;
  alpha: number;
  alphaExact: string | null;
  /** α·f(S). */
  payment: number;
}

/** A team's cheapest contract, or the member who cannot be made to work. */
export type TeamPrice =
  | ({
      incentivizable: true;
      withinBudget: boolean /** The first hiring rule that it does not meet. */;
      brokenRule?: string;
    } & Contract)
  | { incentivizable: false; agent: string; marginal: number };

/** Prices any set of agents exactly, from the definition. */
export function priceTeam(instance: Instance, members: Iterable<string>): TeamPrice {
  return teamPrice(instance, agentNumbers(instance, members));
}

export function teamPrice(instance: Instance, team: Team): TeamPrice {
  const result = price(instance, team);
  const broken = brokenRule(instance, team);
  return isPricing(result)
    ? {
        incentivizable: true,
        withinBudget: result.withinBudget,
        ...(broken && { brokenRule: broken.text }),
        ...toContract(instance, result),
      }
    : { incentivizable: false, agent: instance.agents[result.agent], marginal: toNumber(result.marginal) };
}

export function toContract(instance: Instance, pricing: Pricing): Contract {
  return {
    team: pricing.team.map((agent, k) => ({
      agent: instance.agents[agent],
      cost: instance.costs.floats[agent],
      marginal: toNumber(pricing.marginals[k]),
      alpha: toNumber(pricing.alphas[k]),
      alphaExact: exactText(pricing.alphas[k]),
      payment: toNumber(multiply(pricing.alphas[k], pricing.reward)),
    })),
    reward: toNumber(pricing.reward),
    rewardExact: exactText(pricing.reward),
    share: toNumber(pricing.share),
    shareExact: exactText(pricing.share),
    utility: toNumber(pricing.utility),
    utilityExact: exactText(pricing.utility),
    welfare: toNumber(pricing.welfare),
    objective: instance.objective ?? 'utility',
    value: toNumber(pricing.value),
    valueExact: exactText(pricing.value),
  };
}

export const memberNames = (contract: { team: readonly { agent: string }[] }): string[] =>
  contract.team.map((member) => member.agent);
