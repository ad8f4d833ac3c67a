import { type Owners, ownersOf } from '@contract-lab/solver/model';
import { fail } from '../base/problems.js';
import { type AgentDeclaration, isAgentDeclaration } from '../generated/ast.js';
import { Loops } from './compiler/loops.js';
import { compileName, isComputed } from './compiler/references.js';
import type { Context } from './context.js';
import { MANY } from './scope/occurrence.js';
import type { Variables } from './values/types.js';

/** Declares the agents behind the actions, if any agent has its actions listed. One that has a cost is its own action. */
export function declareOwners(context: Context): Owners | undefined {
  const { agents, owners, items } = context;
  context.hasActions =
    agents.declarations.some((declared) => declared.owners) ||
    items.some((item) => isAgentDeclaration(item) && !item.cost);
  if (!context.hasActions) return undefined;
  const byNode = new Map(agents.declarations.map((declared) => [declared.node, declared]));
  const names = agents.declarations.flatMap(
    ({ owners: own, first, count }) => own ?? agents.names.slice(first, first + count),
  );
  const choosers = new Set<string>();
  for (const item of items) {
    const declared = byNode.get(item);
    if (isAgentDeclaration(item) && !item.cost) declareOwner(context, item, choosers);
    else if (declared) {
      owners.declare(item, declared.name, declared.isFamily, () => {
        for (const name of new Set(names.slice(declared.first, declared.first + declared.count))) {
          owners.add(name);
          if (item.$type === 'AgentImport' && item.takesOne) choosers.add(name);
        }
      });
    }
  }
  owners.isOpen = false;
  owners.isIncomplete ||= agents.isIncomplete;
  return ownersOf(
    owners.names,
    names.map((name) => owners.find(name) ?? 0),
    choosers,
  );
}

/** Those who take one of their actions join `choosers`. */
function declareOwner(context: Context, node: AgentDeclaration, choosers: Set<string>): void {
  const { owners } = context;
  const isFamily = node.loops.length > 0;
  const target = isFamily ? MANY : owners.names.length;
  owners.declare(node, node.agent, isFamily, () => {
    const loops = new Loops(context, node.loops, []);
    if (!isComputed(node.agent, loops.binders))
      context.occurrences.push({ kind: 'agent', node: node.agent, declares: true, target, isOwner: true });
    if (node.actions.length === 0)
      fail('no-action', node.agent, 'An agent needs a cost, or at least one action, such as: action design cost 1');
    const name = compileName(context, node.agent, loops.binders);
    const variables: Variables = [];
    // Rows that name the same agent each give them an action.
    const seen = node.agent.attribute && new Set<string>();
    loops.forEach(variables, () => {
      const owner = name(variables);
      if (!seen?.has(owner)) owners.add(owner);
      seen?.add(owner);
      if (node.takesOne) choosers.add(owner);
    });
  });
}
