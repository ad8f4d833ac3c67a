import { type AstNode, AstUtils } from 'langium';
import {
  type DataDeclaration,
  type Expression,
  type FunctionDeclaration,
  type Item,
  isInstanceDeclaration,
  isListLiteral,
  type ParamDeclaration,
  type TeamDeclaration,
  type Use,
} from '../../generated/ast.js';
import { nameSpan, shownName } from '../../syntax/names.js';
import { removeFix } from '../fixes.js';
import type { Reporter } from '../reporter.js';
import { ancestorsOf } from '../variants.js';
import type { Occurrence } from './occurrence.js';

export type Definition = ParamDeclaration | TeamDeclaration | DataDeclaration | FunctionDeclaration;

const KINDS = {
  ParamDeclaration: 'param',
  TeamDeclaration: 'team',
  DataDeclaration: 'data',
  FunctionDeclaration: 'function',
} as const;
export const kindOf = (node: Definition) => KINDS[node.$type];
const isDefinition = (item: Item): item is Definition => item.$type in KINDS;

export const isFamily = (node: Definition): boolean =>
  node.$type === 'ParamDeclaration' &&
  (node.indices.length > 0 ||
    node.loops.length > 0 ||
    isListLiteral(node.value) ||
    isKeyed(node) ||
    isListCall(node.value));

/** A table such as `{ 'Sales': 3 }`. */
export const isKeyed = ({ value, indices }: ParamDeclaration): boolean =>
  indices.length === 0 && value.$type === 'SetLiteral' && value.pairs.length > 0 && value.members.length === 0;

/** A call of a built-in function that gives a list, unless a function of one's own hides it. */
export function isListCall(node: Expression): node is Use & { called: true } {
  if (node.$type !== 'Use' || !node.called || (node.name !== 'unique' && node.name !== 'split')) return false;
  const instance = AstUtils.getContainerOfType(node, isInstanceDeclaration);
  return !(instance ? [instance, ...ancestorsOf(instance)] : []).some(({ items }) =>
    items.some((item) => item.$type === 'FunctionDeclaration' && item.name === node.name),
  );
}

/** Parameters, teams, tables and functions. */
export class Definitions {
  readonly byName = new Map<string, Definition>();
  readonly used = new Set<Definition>();
  /** By a scenario's param, the one that it stands in for. */
  readonly replaced = new Map<Definition, Definition>();
  /** Names already reported as unknown. */
  readonly missing = new Set<string>();

  constructor(
    private readonly reporter: Reporter,
    private readonly occurrences: Occurrence[],
  ) {}

  replace(params: ParamDeclaration[]): void {
    for (const param of params) {
      this.replaced.set(param, this.byName.get(param.name) as Definition);
      this.byName.set(param.name, param);
    }
  }

  /** What a name means at a place. In a scenario's own value for a param, it is the declared one. */
  find(name: string, use: AstNode): Definition | undefined {
    const found = this.byName.get(name);
    const declared = found && this.replaced.get(found);
    return declared && AstUtils.hasContainerOfType(use, (node) => node === found) ? declared : found;
  }

  collect(items: Item[]): void {
    for (const node of items.filter(isDefinition)) {
      this.occurrences.push({ kind: kindOf(node), node, declares: true });
      const earlier = this.byName.get(node.name);
      if (!earlier) this.byName.set(node.name, node);
      else {
        this.reporter.report({
          code: 'duplicate',
          span: nameSpan(node),
          message: `${shownName(node.name)} is already the name of a ${kindOf(earlier).replace('data', 'table')}. Remove one, or rename it.`,
          related: [{ span: nameSpan(earlier), message: 'First declared here' }],
          fixes: () => [removeFix(node, `Remove the duplicate ${kindOf(node)}`)],
        });
      }
    }
  }
}
