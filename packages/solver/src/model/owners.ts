import type { Instance, Owners, Team } from './instance.js';

/** Under a reward that is neither additive nor XOS, a best response lists every subset of an agent's actions. */
export const MAX_ACTIONS = 20;

/** `of` goes by action, and `choosers` names those who take at most one. */
export function ownersOf(names: readonly string[], of: readonly number[], choosers: ReadonlySet<string>): Owners {
  const takesOne = choosers.size > 0 && Uint8Array.from(names, (name) => Number(choosers.has(name)));
  return { names, of: Int32Array.from(of), ...(takesOne && { takesOne }) };
}

const lists = new WeakMap<Owners, Team[]>();

/** By agent, their actions in declaration order. */
export function actionsOf(owners: Owners): Team[] {
  const known = lists.get(owners);
  if (known) return known;
  const actions = owners.names.map((): number[] => []);
  for (const [action, owner] of owners.of.entries()) actions[owner].push(action);
  lists.set(owners, actions);
  return actions;
}

/** Whether some agent has several actions. */
export const hasChoices = ({ owners }: Instance): boolean =>
  owners !== undefined && actionsOf(owners).some(({ length }) => length > 1);

/** A set of actions by agent, in the agents' order. */
export function byOwner({ of }: Owners, team: Team): [owner: number, actions: number[]][] {
  const groups = new Map<number, number[]>();
  for (const action of team) groups.get(of[action])?.push(action) ?? groups.set(of[action], [action]);
  return [...groups].sort(([a], [b]) => a - b);
}

export const takesOne = (owners: Owners | undefined, owner: number): boolean => owners?.takesOne?.[owner] === 1;

/** The actions without any that their agent cannot take beside an earlier one. */
export function oneLevelEach(owners: Owners | undefined, actions: Team): Team {
  if (!owners?.takesOne) return actions;
  const seen = new Set<number>();
  return actions.filter((action) => {
    const owner = owners.of[action];
    return !takesOne(owners, owner) || (!seen.has(owner) && seen.add(owner));
  });
}

/** Whether no agent takes two of their levels. */
export const isPossible = (owners: Owners | undefined, team: Team): boolean =>
  oneLevelEach(owners, team).length === team.length;

/** The names of those who get shares. */
export const payeesOf = ({ owners, agents }: Instance): readonly string[] => owners?.names ?? agents;

/** Says so if an agent has more actions than this kind of reward allows. */
export function excessOfActions({ owners, reward }: Instance): { owner: number; message: string } | undefined {
  if (!owners || reward.kind === 'additive' || reward.kind === 'xos') return undefined;
  const owner = actionsOf(owners).findIndex(({ length }, k) => length > MAX_ACTIONS && !takesOne(owners, k));
  const message = `${owners.names[owner]} passes the limit of ${MAX_ACTIONS} actions for one agent. Only an additive or an XOS reward allows more, or an agent who takes one of them.`;
  return owner < 0 ? undefined : { owner, message };
}
