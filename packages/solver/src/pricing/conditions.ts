import { RewardError } from '../formula/evaluate.js';
import { isCap, meetsRule } from '../model/hiring.js';
import type { Condition, Instance, Team } from '../model/instance.js';
import { sign } from '../numbers/real.js';
import { rewardFunction } from '../rewards/index.js';

/** The first hiring rule that a team does not meet. */
export function brokenRule(instance: Instance, team: Team): { text: string } | undefined {
  const broken = instance.hiring?.find((rule) => !meetsRule(rule, team));
  if (broken || !instance.conditions) return broken;
  const members = new Set(team);
  // There may be thousands of caps, each on a few agents.
  return instance.conditions.find((condition) =>
    condition.rule && !condition.payees && isCap(condition.rule)
      ? (condition.rule.agents ?? []).filter((agent) => members.has(agent)).length > condition.rule.most
      : !holds(instance, condition, team),
  );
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
