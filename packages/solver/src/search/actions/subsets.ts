import type { Team } from '../../model/instance.js';
import { Plans } from '../../model/plans.js';

/** Branching lists every plan of each agent, and goes one level deeper for each agent. */
export const MAX_BRANCHED_ACTIONS = 10;
export const MAX_BRANCHED_AGENTS = 2000;

export const canBranch = (agents: Plans[]): boolean =>
  agents.length <= MAX_BRANCHED_AGENTS &&
  agents.every(({ takesOne, actions }) => takesOne || actions.length <= MAX_BRANCHED_ACTIONS);

/** The empty one first. */
export const subsetsOf = (actions: Team): Team[] => new Plans(actions).all();
