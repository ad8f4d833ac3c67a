import type { HiringRule, Instance, Team } from './instance.js';

/** Each rule is a row of a small linear program, which is solved at every node of a search. */
export const MAX_HIRING_RULES = 100;

const memberships = new WeakMap<HiringRule, Set<number>>();

export function counts(rule: HiringRule, agent: number): boolean {
  if (!rule.agents) return true;
  const members = memberships.get(rule) ?? new Set(rule.agents);
  memberships.set(rule, members);
  return members.has(agent);
}

/** The first hiring rule that a team does not meet. */
export function brokenRule({ hiring = [] }: Instance, team: Team): HiringRule | undefined {
  return hiring.find((rule) => {
    const count = team.reduce((total, agent) => total + Number(counts(rule, agent)), 0);
    return count < rule.least || count > rule.most;
  });
}

export const hasRules = ({ hiring }: Instance): boolean => hiring !== undefined && hiring.length > 0;
