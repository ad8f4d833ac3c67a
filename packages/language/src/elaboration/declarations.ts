import type { ColumnBuilder, Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import type {
  ActionDeclaration,
  AgentDeclaration,
  DataPath,
  ElementDeclaration,
  Expression,
  Reference,
} from '../generated/ast.js';
import { shownName } from '../syntax/names.js';
import { DeclaredAttributes } from './attributes.js';
import { compileNumber } from './compiler/compile.js';
import { Loops, rehearsed } from './compiler/loops.js';
import { compileName, isComputed } from './compiler/references.js';
import type { Context } from './context.js';
import type { Namespace } from './scope/namespace.js';
import { MANY } from './scope/occurrence.js';
import { DataRows } from './tables/data-rows.js';
import { Import } from './tables/imports.js';
import { checkAmount } from './values/amounts.js';
import type { Variables } from './values/types.js';

/** Fills in the costs or weights of names that have been declared. It runs later, since they may depend on teams. */
export type Amounts = (column: ColumnBuilder) => void;

/** Declares an agent, action or element, or a family of them. An action is repeated by its agent's loops too. */
export function declare(context: Context, node: AgentDeclaration | ActionDeclaration | ElementDeclaration): Amounts {
  const [namespace, reference, amount, noun]: [Namespace, Reference, Expression | undefined, string] =
    node.$type === 'ElementDeclaration'
      ? [context.elements, node.element, node.weight, 'weight']
      : [context.agents, node.$type === 'ActionDeclaration' ? node.action : node.agent, node.cost, 'cost'];
  const owner = node.$type === 'ActionDeclaration' ? node.$container : undefined;
  const loopNodes = [...(owner?.loops ?? []), ...node.loops];
  const isFamily = loopNodes.length > 0;
  const target = isFamily ? MANY : namespace.names.length;
  const owners: string[] = [];
  const variables: Variables = [];
  let loops: Loops;
  const declared = namespace.declare(node, reference, isFamily, () => {
    loops = new Loops(context, loopNodes, []);
    if (!isComputed(reference, loops.binders))
      context.occurrences.push({ kind: namespace.kind, node: reference, declares: true, target });
    const name = compileName(context, reference, loops.binders);
    const ownerName = owner && compileName(context, owner.agent, loops.binders.slice(0, owner.loops.length));
    // The steps are counted when the amounts are filled in.
    rehearsed(context, () => {
      if (isFamily)
        namespace.reserve(
          rehearsed(context, () => loops.rehearse(variables)),
          reference,
        );
      loops.forEach(variables, () => {
        namespace.add(name(variables));
        if (ownerName) owners.push(ownerName(variables));
      });
    });
  });
  if (!declared) return () => {};
  if (owner) declared.owners = owners;
  let compiled: ((variables: Variables) => Real) | undefined;
  const compileAmount = (expression: Expression) => {
    compiled ??= compileNumber(context, expression, loops.binders);
    return compiled;
  };
  let attributes: DeclaredAttributes | undefined;
  if (node.$type !== 'ElementDeclaration' && amount) {
    const own = () => {
      attributes ??= new DeclaredAttributes(context, node, loops, () => compileAmount(amount));
      return attributes;
    };
    declared.cell = (agent, use) => own().cell(agent - declared.first, namespace.names[agent], use);
    if (node.attributes.length > 0) own();
  }
  return (column) => {
    attributes?.check();
    const code = amount && compileAmount(amount);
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
  let owners: string[] | undefined;
  const declared = namespace.declare(node, source, true, () => {
    data = new Import(context, source);
    data.declare(namespace);
    const column = data.owners;
    owners = column && Array.from(column.codes, (code) => column.distinct[code]);
  });
  if (declared) declared.owners = owners;
  let rows: DataRows | undefined;
  if (declared && namespace.kind === 'agent') {
    declared.cell = (agent, use) => {
      rows ??= new DataRows(context, data);
      return rows.cell(agent - declared.first, use);
    };
  }
  return (column) => declared && data.copyNumbers(column, declared.first);
}
