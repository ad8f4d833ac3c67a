import type { Member, Solution } from '@contract-lab/solver';
import type { SoundInstance } from '../analysis.js';

const known = new WeakMap<Solution, Map<number, Member>>();

/** A solution's members by agent number. */
export function membersOf({ context }: SoundInstance, solution: Solution): Map<number, Member> {
  const members =
    known.get(solution) ??
    new Map(solution.team.map((member) => [context.agents.find(member.agent) as number, member]));
  known.set(solution, members);
  return members;
}
