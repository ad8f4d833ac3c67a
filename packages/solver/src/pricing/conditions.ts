import { RewardError } from '../formula/evaluate.js';
import { isCap, meetsRule } from '../model/hiring.js';
import type { Condition, Instance, Team } from '../model/instance.js';
import { sign } from '../numbers/real.js';
import { rewardFunction } from '../rewards/index.js';

/** The first hiring rule that a team does not meet. */
export const brokenRule = (instance: Instance, team: Team): { text: string } | undefined =>
  instance.hiring?.find((rule) => !meetsRule(rule, team)) ?? instance.conditions?.find(breaking(instance, team));

export const countBroken = (instance: Instance, team: Team): number =>
  (instance.hiring ?? []).filter((rule) => !meetsRule(rule, team)).length +
  (instance.conditions ?? []).filter(breaking(instance, team)).length;

function breaking(instance: Instance, team: Team): (condition: Condition) => boolean {
  const members = new Set(team);
  // There may be thousands of caps, each on a few agents.
  return (condition) =>
    condition.rule && !condition.payees && isCap(condition.rule)
      ? (condition.rule.agents ?? []).filter((agent) => members.has(agent)).length > condition.rule.most
      : !holds(instance, condition, team);
}

function holds({ agents, owners }: Instance, { rule, test, payees }: Condition, team: Team): boolean {
  const members = payees && owners ? [...new Set(team.map((action) => owners.of[action]))] : team;
  if (!test) return !rule || meetsRule(rule, members);
  try {
    return sign(rewardFunction({ reward: test, agents: payees ?? agents }).value(members)) > 0;
  } catch (error) {
    if (error instanceof RewardError) return false;
    throw error;
  }
}
