import type { Instance, Owners, Team } from './instance.js';

/** Under a reward that is neither additive nor XOS, a best response lists every subset of an agent's actions. */
export const MAX_ACTIONS = 20;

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

/** The names of those who get shares. */
export const payeesOf = ({ owners, agents }: Instance): readonly string[] => owners?.names ?? agents;

/** Says so if an agent has more actions than this kind of reward allows. */
export function excessOfActions({ owners, reward }: Instance): { owner: number; message: string } | undefined {
  if (!owners || reward.kind === 'additive' || reward.kind === 'xos') return undefined;
  const owner = actionsOf(owners).findIndex(({ length }) => length > MAX_ACTIONS);
  const message = `${owners.names[owner]} passes the limit of ${MAX_ACTIONS} actions for one agent. Only an additive or an XOS reward allows more.`;
  return owner < 0 ? undefined : { owner, message };
}
