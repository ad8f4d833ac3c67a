import type { Owners } from '@contract-lab/solver/model';
import { type Expression, isSetLiteral, isUse, type Reference, type Use } from '../generated/ast.js';
import { structure } from '../syntax/precedence.js';
import { infer } from './compiler/compile.js';
import { Loops } from './compiler/loops.js';
import { compileName, compileReference, isComputed } from './compiler/references.js';
import type { Context } from './context.js';
import { type Binders, conform, type Variables } from './values/types.js';

/** Evaluates an agent or a set to those who are paid. Where agents have several actions, an action stands for its agent. */
export function compilePayees(
  context: Context,
  node: Expression,
  binders: Binders,
  owners?: Owners,
): (variables: Variables) => number[] {
  if (isSetLiteral(node)) {
    const members = node.members.map((member) => {
      const loops = new Loops(context, member.loops, binders);
      return { loops, payee: compilePayee(context, member.agent, loops.binders, owners) };
    });
    return (variables) => {
      const payees = new Set<number>();
      for (const { loops, payee } of members) loops.forEach(variables, () => payees.add(payee(variables)));
      return [...payees];
    };
  }
  if (isUse(node) && namesOne(context, node, binders)) {
    const payee = compilePayee(context, node, binders, owners);
    return (variables) => [payee(variables)];
  }
  const tree = structure(node);
  const set = conform(infer(context, tree, binders), tree, 'set');
  return (variables) => [
    ...new Set(
      set(variables)
        .members()
        .map((agent) => owners?.of[agent] ?? agent),
    ),
  ];
}

const namesOne = ({ definitions }: Context, node: Use, binders: Binders) =>
  !node.called && (isComputed(node, binders) || (node.name !== 'agents' && !definitions.byName.has(node.name)));

function compilePayee(context: Context, node: Reference | Use, binders: Binders, owners?: Owners) {
  if (!owners) return compileReference(context, context.agents, node, binders);
  const name = compileName(context, node, binders);
  const asOwner = compileReference(context, context.owners, node, binders);
  return (variables: Variables) => {
    const action =
      context.owners.find(name(variables)) === undefined ? context.agents.find(name(variables)) : undefined;
    return action === undefined ? asOwner(variables) : owners.of[action];
  };
}
