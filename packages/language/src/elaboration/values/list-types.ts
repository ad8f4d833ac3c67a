import { LIMITS } from '../../base/limits.js';
import { type Expression, isListLiteral, type Loop, type ParamDeclaration } from '../../generated/ast.js';
import { type Definitions, isFamily, isKeyed, isListCall } from '../scope/definitions.js';
import type { Binders } from './types.js';

// A list is evaluated at its first use, when the agents that it names exist. Its type is needed earlier, so it is read
// from how the first entry is written.

/** Whether each variable is text, or a list of it. The innermost comes last. */
type Known = readonly (readonly [name: string, isText: boolean])[];

export type EntryType = 'number' | 'text' | 'cell';

export function entryType(
  definitions: Definitions,
  node: Expression | ParamDeclaration,
  binders: Binders = [],
): EntryType {
  const value = node.$type === 'ParamDeclaration' ? node.value : node;
  if (isListCall(value) && value.name === 'unique') return 'cell';
  const params = new Map<ParamDeclaration, boolean>();
  const after = (loops: Loop[], outer: Known) => {
    const known = [...outer];
    for (const { name, low } of loops) known.push([name, isText(low, known)]);
    return known;
  };

  const isText = (part: Expression | ParamDeclaration, known: Known): boolean => {
    switch (part.$type) {
      case 'ParamDeclaration':
        // One that depends on itself, or on too many others, is reported when it is evaluated.
        if (!params.has(part) && params.size < LIMITS.nesting) {
          params.set(part, false);
          params.set(part, isFamily(part) && isText(part.value, after(part.loops, [])));
        }
        return params.get(part) === true;
      case 'ListLiteral':
        return isText(part.arguments[0].value, after(part.arguments[0].loops, known));
      case 'SetLiteral':
        return part.pairs.length > 0 && isText(part.pairs[0].value, known);
      case 'Let':
        return isText(part.body, [...known, [part.binding.name, isText(part.value, known)]]);
      case 'Group':
        return isText(part.inner, known);
      case 'Conditional':
        return [...part.results, part.otherwise].some((result) => isText(result, known));
      case 'Use': {
        if (part.called || part.attribute) return isListCall(part) && part.name === 'split';
        const definition = definitions.byName.get(part.name);
        const variable = known.findLast(([name]) => name === part.name);
        if (variable || definition?.$type !== 'ParamDeclaration') return variable?.[1] === true;
        return (isKeyed(definition) && part.indices.length === 0) || isText(definition, []);
      }
      default:
        return part.$type === 'TextLiteral';
    }
  };
  return isText(
    node,
    binders.map(({ name, type }) => [name, type === 'text' || type === 'texts']),
  )
    ? 'text'
    : 'number';
}

/** How many indices an entry has. */
export const depthOf = (node: Expression): number =>
  isListLiteral(node)
    ? 1 + node.arguments.reduce((most, { value }) => Math.max(most, depthOf(value)), 0)
    : Number(isListCall(node));
