import { Fault, fail } from '../../base/problems.js';
import { truthOf } from '../../base/text.js';
import { nearest } from '../../base/words.js';
import { isMissingValue } from '../../data/doubts/missing.js';
import { type Expression, isSetMember, isUse, type Reference, type Use } from '../../generated/ast.js';
import { shownName, writeName } from '../../syntax/names.js';
import { structure } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import { FilledCells } from '../doubts/filled-cells.js';
import type { NumberValue } from '../residuals.js';
import type { Cell } from '../scope/cell.js';
import type { Namespace } from '../scope/namespace.js';
import { MANY, type Occurrence } from '../scope/occurrence.js';
import { type Binders, conform, type Variables } from '../values/types.js';
import { infer } from './compile.js';
import { compileUse } from './names.js';

/** Whether a name comes from a cell or a variable. A variable that counts never hides an agent of its name. */
export function isComputed(node: Reference | Use, binders: Binders): boolean {
  if (node.attribute || ('called' in node && node.called)) return true;
  const type = node.indices.length === 0 ? binders.findLast(({ name }) => name === node.name)?.type : undefined;
  return type === 'agent' || type === 'cell' || type === 'text' || type === 'row' || type === 'any';
}

/** Evaluates indices to what stands between the brackets: whole numbers, text, or the names of agents. */
export function compileIndices(
  context: Context,
  nodes: Expression[],
  binders: Binders,
): (variables: Variables) => string {
  const indices = nodes.map((index) => {
    const tree = structure(index);
    const typed = infer(context, tree, binders);
    if (typed.type === 'agent') return (variables: Variables) => context.agents.names[typed.code(variables)];
    if (typed.type === 'text') return typed.code;
    const code =
      typed.type === 'cell' ? (variables: Variables) => indexIn(typed.code(variables)) : conform(typed, tree, 'number');
    return (variables: Variables) => {
      const value = code(variables);
      if (typeof value === 'string') return value;
      const whole = typeof value === 'number' ? value : context.residuals.apply('whole', [value], index);
      return typeof whole === 'number'
        ? `${whole}`
        : fail(
            'type-mismatch',
            index,
            'An index must be a whole number that does not depend on the team. To choose by the team, filter a loop, as in sum(w[k] for k in 1..n if k == size(S)).',
          );
    };
  });
  return indices.length === 1 ? indices[0] : (variables) => indices.map((index) => index(variables)).join(',');
}

/** A cell that can be read as a number is one, also 007 and TRUE. */
function indexIn(cell: Cell): NumberValue | string {
  const number = cell.maybeNumber();
  if (number !== undefined) return number;
  const text = cell.text();
  if (!/\d/.test(text) && truthOf(text) === undefined && !isMissingValue(text)) return text;
  try {
    return cell.number();
  } catch (error) {
    if (error instanceof Fault && /\p{L}/u.test(text) && !isMissingValue(text)) return text;
    throw error;
  }
}

/** Evaluates a name with its indices, to `ana` or `a[3]`, or to the name that a cell or a variable holds. */
export function compileName(
  context: Context,
  node: Reference | Use,
  binders: Binders,
): (variables: Variables) => string {
  if (!isComputed(node, binders)) return compileWritten(context, node, binders);
  const typed = compileUse(context, node, binders);
  if (typed.type === 'agent') return (variables) => context.agents.names[typed.code(variables)];
  if (typed.type !== 'cell') return conform(typed, node, 'text');
  const filled = context.watcherAt(node, () => new FilledCells(node));
  return (variables) => {
    const cell = typed.code(variables);
    return filled.meet(nameIn(context, cell), cell);
  };
}

function compileWritten(context: Context, node: Reference | Use, binders: Binders): (variables: Variables) => string {
  if (node.indices.length === 0) return () => node.name;
  const indices = compileIndices(context, node.indices, binders);
  return (variables) => `${node.name}[${indices(variables)}]`;
}

/** Evaluates a reference to the number of an agent or element. */
export function compileReference(
  context: Context,
  namespace: Namespace,
  node: Reference | Use,
  binders: Binders,
): (variables: Variables) => number {
  if (!isComputed(node, binders)) return compileWrittenReference(context, namespace, node, binders);
  const typed = compileUse(context, node, binders);
  if (typed.type === 'cell') return (variables) => resolveCell(context, namespace, typed.code(variables), node);
  if (typed.type === 'text') return (variables) => namespace.resolve(typed.code(variables), node);
  const agent = conform(typed, node, 'agent');
  return namespace === context.agents
    ? agent
    : (variables) => namespace.resolve(context.agents.names[agent(variables)], node);
}

/** The same for the name as it is written, whatever attribute follows it. */
export function compileWrittenReference(
  context: Context,
  namespace: Namespace,
  node: Reference | Use,
  binders: Binders,
) {
  const occurrence: Occurrence = {
    kind: namespace.kind,
    node,
    declares: false,
    target: undefined,
    isOwner: namespace === context.owners,
  };
  context.occurrences.push(occurrence);
  const name = compileWritten(context, node, binders);
  return (variables: Variables): number => {
    const number = namespace.resolve(name(variables), node);
    occurrence.target = (occurrence.target ?? number) === number ? number : MANY;
    return number;
  };
}

export function resolveCell(context: Context, namespace: Namespace, cell: Cell, at: Reference | Use): number {
  const name = nameIn(context, cell);
  if (namespace.isOpen) context.watcherAt(at, () => new FilledCells(at)).meet(name, cell);
  const number = namespace.isOpen ? namespace.resolve(name, at) : namespace.find(name);
  if (number !== undefined) return number;
  if (namespace.isIncomplete) throw new Fault();
  const meant = nearest(name, namespace.names);
  const guess = meant ? `Did you mean ${shownName(meant)}?` : '';
  const advice = isCounted(at)
    ? `A set holds only agents. To count different values, write distinct(x.${writeName(at.attribute?.name ?? 'dept')} for x in S). ${guess}`.trim()
    : guess ||
      (cell.path === undefined && namespace === context.agents && isSetMember(at.$container)
        ? 'A set holds only agents. To ask whether a value occurs, write any(x.dept == d for x in S).'
        : 'Declare it, or remove the row.');
  return cell.fail('unknown-name', `there is no ${namespace.kind} ${shownName(name)}. ${advice}`);
}

/** Whether it is the member in `size({ x.dept for x in S })`. */
function isCounted({ $container: member }: Reference | Use): boolean {
  const call = isSetMember(member) && member.$container.$container.$container;
  return isUse(call) && call.called && call.name === 'size';
}

function nameIn(context: Context, cell: Cell): string {
  const name = cell.text();
  if (cell.path !== undefined) context.namesInCells.set(name, cell.path);
  return name;
}
