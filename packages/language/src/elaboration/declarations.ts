import type { ColumnBuilder } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import type { AgentDeclaration, DataPath, ElementDeclaration, Expression, Reference } from '../generated/ast.js';
import { type Context, checkAmount, MANY } from './context.js';
import { compileNumber } from './expressions/compile.js';
import { Import } from './imports.js';
import { Loops, rehearsed } from './loops.js';
import { type Namespace, shownName } from './namespace.js';
import { compileName } from './references.js';

/** Fills in the costs or weights of names that have been declared. It runs later, since they may depend on teams. */
export type Amounts = (column: ColumnBuilder) => void;

/** Declares an agent or element, or a family of them. */
export function declare(context: Context, node: AgentDeclaration | ElementDeclaration): Amounts {
  const [namespace, reference, amount, noun]: [Namespace, Reference, Expression | undefined, string] =
    node.$type === 'AgentDeclaration'
      ? [context.agents, node.agent, node.cost, 'cost']
      : [context.elements, node.element, node.weight, 'weight'];
  const isFamily = node.loops.length > 0;
  context.occurrences.push({
    kind: namespace.kind,
    node: reference,
    declares: true,
    target: isFamily ? MANY : namespace.names.length,
  });

  const variables: number[] = [];
  let loops: Loops;
  const declared = namespace.declare(node, reference, isFamily, () => {
    loops = new Loops(context, node.loops, []);
    const name = compileName(context, reference, loops.binders);
    // The steps are counted when the amounts are filled in.
    rehearsed(context, () => {
      if (isFamily)
        namespace.reserve(
          rehearsed(context, () => loops.rehearse(variables)),
          reference,
        );
      loops.forEach(variables, () => namespace.add(name(variables)));
    });
  });
  return (column) => {
    if (!declared) return;
    const code = amount && compileNumber(context, amount, loops.binders);
    let number = declared.first;
    const what = () => `The ${noun} of ${shownName(namespace.names[number])}`;
    loops.forEach(variables, () => {
      column.set(number, amount && code ? checkAmount(code(variables), amount, what) : 1);
      number++;
    });
  };
}

/** Declares the agents or the elements of a data file. */
export function declareImported(context: Context, namespace: Namespace, node: AstNode, source: DataPath): Amounts {
  let data: Import;
  const declared = namespace.declare(node, source, true, () => {
    data = new Import(context, source);
    data.declare(namespace);
  });
  return (column) => declared && data.copyNumbers(column, declared.first);
}
