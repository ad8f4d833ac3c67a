import type { Instance, Team } from '../model/instance.js';
import { chancesOf } from '../model/scenarios.js';
import { multiply, subtract, toNumber } from '../numbers/real.js';
import { exactText } from '../numbers/text.js';
import { rewardFunction } from '../rewards/index.js';
import { allFixedOf, type Pricing } from './price.js';
import { inEach } from './scenario-needs.js';

/** How a contract does if one scenario comes about. */
export interface ScenarioResult {
  name: string;
  /** As a part of 1. */
  weight: number;
  reward: number;
  utility: number;
  utilityExact: string | null;
  /** The members who work in it, or where agents have actions, those that are taken. */
  working: string[];
}

/** Of a reduced instance's team, the agents who work in a scenario. */
export function workingIn({ reduction }: Instance, team: Team, scenario: number): Team {
  if (reduction?.form !== 'actions') return team;
  const { length } = reduction.scenarios.list;
  return team.flatMap((action) => (action % length === scenario ? Math.floor(action / length) : []));
}

export function scenarioResults(instance: Instance, pricing: Pricing): ScenarioResult[] | undefined {
  if (!instance.reduction) return undefined;
  const { scenarios, agents } = instance.reduction;
  const [kept, fixed] = [subtract(1, pricing.share), allFixedOf(pricing)];
  return inEach({ ...instance, agents }, scenarios, (known, k) => {
    const working = workingIn(instance, pricing.team, k);
    const reward = pricing.outcomes?.[k].reward ?? rewardFunction(known).value(working);
    const utility = subtract(multiply(kept, reward), fixed);
    return {
      name: scenarios.list[k].name,
      weight: toNumber(chancesOf(scenarios)[k]),
      reward: toNumber(reward),
      utility: toNumber(utility),
      utilityExact: exactText(utility),
      working: working.map((agent) => agents[agent]),
    };
  });
}
