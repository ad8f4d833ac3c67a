import { type AstNode, AstUtils } from 'langium';
import {
  type DataDeclaration,
  type FunctionDeclaration,
  type Item,
  isListLiteral,
  type ParamDeclaration,
  type TeamDeclaration,
} from '../../generated/ast.js';
import { nameSpan, shownName } from '../../syntax/names.js';
import { removeFix } from '../fixes.js';
import type { Reporter } from '../reporter.js';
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
  node.$type === 'ParamDeclaration' && (node.indices.length > 0 || node.loops.length > 0 || isListLiteral(node.value));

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
