import type { Team } from '../../model/instance.js';

/** Branching lists every subset of each agent's actions, and goes one level deeper for each agent. */
export const MAX_BRANCHED_ACTIONS = 10;
export const MAX_BRANCHED_AGENTS = 2000;

export const canBranch = (actions: Team[]): boolean =>
  actions.length <= MAX_BRANCHED_AGENTS && actions.every(({ length }) => length <= MAX_BRANCHED_ACTIONS);

/** The empty one first. */
export const subsetsOf = (actions: Team): Team[] =>
  Array.from({ length: 2 ** actions.length }, (_, mask) => actions.filter((_, k) => mask & (1 << k)));
