import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { LIMITS } from '../base/limits.js';
import { Fault, fail, spanOf } from '../base/problems.js';
import { listed } from '../base/words.js';
import {
  type DataDeclaration,
  type FunctionDeclaration,
  type Item,
  isParamDeclaration,
  isTeamDeclaration,
  type ParamDeclaration,
  type TeamDeclaration,
} from '../generated/ast.js';
import { nameSpan } from '../syntax/names.js';
import type { Context } from './context.js';
import { DataRows } from './data-rows.js';
import { compile } from './expressions/compile.js';
import type { AgentSet } from './expressions/sets.js';
import { isFamily, NumberFamily } from './families.js';
import { removeFix } from './fixes.js';
import { Import } from './imports.js';
import { shownName } from './namespace.js';

export type Definition = ParamDeclaration | TeamDeclaration | DataDeclaration | FunctionDeclaration;
type Value = Real | NumberFamily | AgentSet | DataRows;

const KINDS = {
  ParamDeclaration: 'param',
  TeamDeclaration: 'team',
  DataDeclaration: 'data',
  FunctionDeclaration: 'function',
} as const;
export const kindOf = (node: Definition) => KINDS[node.$type];
const isDefinition = (item: Item): item is Definition => item.$type in KINDS;

/** Parameters, teams, tables and functions. Each is evaluated once, when first needed, so they may come in any order. */
export class Definitions {
  readonly byName = new Map<string, Definition>();
  readonly used = new Set<Definition>();
  /** Names already reported as unknown. */
  readonly missing = new Set<string>();
  readonly values = new Map<Definition, Value | undefined>();
  private readonly underWay: Definition[] = [];

  constructor(private readonly context: Context) {}

  collect(): void {
    for (const node of this.context.items.filter(isDefinition)) {
      this.context.occurrences.push({ kind: kindOf(node), node, declares: true });
      const earlier = this.byName.get(node.name);
      if (!earlier) this.byName.set(node.name, node);
      else {
        this.context.report({
          code: 'duplicate',
          span: nameSpan(node),
          message: `${shownName(node.name)} is already the name of a ${kindOf(earlier).replace('data', 'table')}. Remove one, or rename it.`,
          related: [{ span: nameSpan(earlier), message: 'First declared here' }],
          fixes: () => [removeFix(node, `Remove the duplicate ${kindOf(node)}`)],
        });
      }
    }
  }

  /** Evaluates whatever nothing else has needed. */
  evaluateAll(): void {
    for (const node of this.byName.values())
      if (node.$type !== 'FunctionDeclaration') this.context.attempt(() => this.valueOf(node, node));
  }

  paramValue(name: string): Real | undefined {
    const node = this.byName.get(name);
    return isParamDeclaration(node) && !isFamily(node) ? (this.values.get(node) as Real | undefined) : undefined;
  }

  valueOf(node: Definition, use: AstNode): Value {
    if (!this.values.has(node)) this.values.set(node, this.evaluate(node, use));
    const value = this.values.get(node);
    if (value === undefined) throw new Fault();
    return value;
  }

  private evaluate(node: Definition, use: AstNode): Value | undefined {
    const { context, underWay } = this;
    if (underWay.includes(node)) {
      const others = underWay.slice(underWay.indexOf(node) + 1).map((other) => shownName(other.name));
      const through = others.length > 0 ? ` through ${listed(others, 5)}` : '';
      fail('cycle', use, `${shownName(node.name)} depends on itself${through}. Give it a value that does not.`);
    }
    if (underWay.length >= LIMITS.nesting) {
      fail(
        'limit-nesting',
        spanOf(use),
        `This passes the limit of ${LIMITS.nesting} levels of nesting. Define each param before its use.`,
      );
    }
    underWay.push(node);
    const value = context.attempt(() => {
      if (isTeamDeclaration(node)) return compile(context, node.value, [], 'set')([]);
      if (node.$type === 'DataDeclaration') return new DataRows(context, new Import(context, node.source));
      if (isParamDeclaration(node) && isFamily(node)) return new NumberFamily(context, node);
      const code = compile(context, node.value, [], 'number');
      return context.options.params?.get(node.name) ?? (code([]) as Real);
    });
    underWay.pop();
    return value;
  }
}
