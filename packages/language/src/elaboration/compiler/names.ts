import { Fault, fail } from '../../base/problems.js';
import { clipped, nearest } from '../../base/words.js';
import type { Reference, Use } from '../../generated/ast.js';
import { shownName, writeText } from '../../syntax/names.js';
import { structure } from '../../syntax/precedence.js';
import { CONSTANTS } from '../built-ins/constants.js';
import type { Context } from '../context.js';
import { type Definition, isFamily, isKeyed, kindOf } from '../scope/definitions.js';
import { depthOf, type EntryType, entryType } from '../values/list-types.js';
import { List } from '../values/lists.js';
import { type Binders, conform, DESCRIPTIONS, ENTRY_OF, LIST_OF, type Typed, type Variables } from '../values/types.js';
import { unknownName } from '../values/unknown-name.js';
import { compileCall } from './calls.js';
import { infer } from './compile.js';
import { definedValue } from './definitions.js';
import { compileIndices, compileWrittenReference, resolveCell } from './references.js';

/** A name or a call, with the attribute that may follow it. */
export function compileUse(context: Context, node: Use | Reference, binders: Binders): Typed {
  const owner =
    'called' in node && node.called ? compileCall(context, node, binders) : compileValue(context, node, binders);
  const { attribute } = node;
  if (!attribute) return owner;
  context.occurrences.push({ kind: 'attribute', node: attribute, declares: false });
  const { agents } = context;
  const ofAgent = (agent: number) => {
    const cell = agents.declarationOf(agent).cell?.(agent, attribute);
    if (!cell) throw new Fault();
    return cell;
  };
  switch (owner.type) {
    case 'agent':
    case 'any':
      return { type: 'cell', code: (variables) => ofAgent(owner.code(variables)) };
    case 'cell':
      return { type: 'cell', code: (variables) => ofAgent(resolveCell(context, agents, owner.code(variables), node)) };
    case 'row':
      return {
        type: 'cell',
        code(variables) {
          const { rows, row } = owner.code(variables);
          return rows.cell(row, attribute);
        },
      };
    default:
      return fail(
        'type-mismatch',
        node,
        `Only an agent or a row has attributes, but ${shownName(node.name)} is ${DESCRIPTIONS[owner.type]}. Loop over it, as in: for x in S`,
      );
  }
}

/** A variable hides a definition, which hides an agent and a built-in constant. */
function compileValue(context: Context, node: Use | Reference, binders: Binders): Typed {
  const { definitions, occurrences } = context;
  const slot = binders.findLastIndex((binder) => binder.name === node.name);
  const definition = definitions.find(node.name, node);
  const isValueWithoutAttributes = slot >= 0 ? binders[slot].type === 'number' : definition !== undefined;
  const isAgentMeant = node.attribute ? isValueWithoutAttributes || slot < 0 : slot < 0 && !definition;
  const isEverybody = isAgentMeant && node.name === 'agents' && node.indices.length === 0 && !node.attribute;
  // Even beside an agent of that name, `agents` is the set of all.
  if (isAgentMeant && !isEverybody && namesAnAgent(context, node))
    return { type: 'agent', code: compileWrittenReference(context, context.agents, node, binders) };
  if (node.indices.length > 0 && binders[slot]?.type in ENTRY_OF)
    fail(
      'type-mismatch',
      node,
      `Only a param takes an index. Loop over this list, as in for v in ${shownName(node.name)}.`,
    );
  if (node.indices.length > 0 && (slot >= 0 || (definition && !isFamily(definition))))
    fail(
      'type-mismatch',
      node,
      `${shownName(node.name)} takes no index. Only agents, elements, clauses and lists come in families.`,
    );
  if (slot >= 0) {
    occurrences.push({ kind: 'variable', node, declares: false, binder: binders[slot].node });
    return { type: binders[slot].type, code: (variables) => variables[slot] } as Typed;
  }
  if (definition) return compileDefinition(context, definition, node, binders);
  const constant = node.indices.length === 0 && !node.attribute ? CONSTANTS.get(node.name) : undefined;
  return constant ? constant(context, node) : unknownName(context, node, binders);
}

function namesAnAgent({ agents, items }: Context, { name, indices }: Use | Reference): boolean {
  if (indices.length === 0 && agents.find(name) !== undefined) return true;
  if (
    items.some(
      (item) =>
        item.$type === 'AgentDeclaration' &&
        (item.cost ? [item.agent] : item.actions.map(({ action }) => action)).some(
          (own) => own.name === name && !own.attribute,
        ),
    )
  )
    return true;
  return indices.length > 0 && agents.names.some((other) => other.startsWith(`${name}[`));
}

function compileDefinition(context: Context, definition: Definition, node: Use | Reference, binders: Binders): Typed {
  const { definitions } = context;
  const name = shownName(node.name);
  context.occurrences.push({ kind: kindOf(definition), node, declares: false });
  definitions.used.add(definition);
  const value = () => definedValue(context, definition, node);
  if (definition.$type === 'FunctionDeclaration')
    fail('type-mismatch', node, `${name} is a function. Call it, as in ${name}(…).`);
  if (definition.$type !== 'ParamDeclaration' || !isFamily(definition))
    return { type: TYPES[definition.$type], code: value } as Typed;
  const type = entryType(definitions, definition);
  if (isKeyed(definition)) return compileTable(context, node, binders, type, value as () => List);
  if (node.indices.length > 0) {
    const indices = compileIndices(context, node.indices, binders);
    return { type, code: (variables) => (value() as List).at(indices(variables), node) } as Typed;
  }
  if (definition.indices.length + depthOf(definition.value) > 1)
    fail('type-mismatch', node, `${name} is a list with several indices. Read one entry, as in ${name}[i, j].`);
  return { type: LIST_OF[type], code: value } as Typed;
}

/** With a key it gives that key's value, and alone its keys. */
function compileTable(
  context: Context,
  node: Use | Reference,
  binders: Binders,
  type: EntryType,
  table: () => List,
): Typed {
  const name = shownName(node.name);
  if (node.indices.length === 0) return { type: 'texts', code: () => List.of(node, table().entries.keys()) };
  if (node.indices.length > 1) fail('type-mismatch', node, `${name} takes one key, as in ${name}[x.dept].`);
  const tree = structure(node.indices[0]);
  const typed = infer(context, tree, binders);
  const keyOf =
    typed.type === 'agent'
      ? (variables: Variables) => context.agents.names[typed.code(variables)]
      : conform(typed, tree, 'text');
  const code = (variables: Variables) => {
    const [key, { entries }] = [keyOf(variables), table()];
    if (entries.has(key)) return entries.get(key);
    const meant = nearest(key, [...entries.keys()]);
    const cause = `no key ${clipped(writeText(key))} in ${name}. ${meant ? `Did you mean ${writeText(meant)}?` : 'Add it to the table.'}`;
    return typed.type === 'cell'
      ? typed.code(variables).fail('unknown-name', `there is ${cause}`)
      : fail('unknown-name', tree, `There is ${cause}`);
  };
  return { type, code } as Typed;
}

const TYPES = { ParamDeclaration: 'number', TeamDeclaration: 'set', DataDeclaration: 'rows' } as const;
