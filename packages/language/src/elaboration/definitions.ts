import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { LIMITS } from '../base/limits.js';
import { Fault, fail, spanOf } from '../base/problems.js';
import { listed } from '../base/words.js';
import {
  isParamDeclaration,
  isTeamDeclaration,
  type ParamDeclaration,
  type TeamDeclaration,
} from '../generated/ast.js';
import { nameSpan } from '../syntax/names.js';
import type { Context } from './context.js';
import { compile } from './expressions/compile.js';
import type { AgentSet } from './expressions/sets.js';
import { removeFix } from './fixes.js';
import { shownName } from './namespace.js';

export type Definition = ParamDeclaration | TeamDeclaration;

export const kindOf = (node: Definition) => (isParamDeclaration(node) ? 'param' : 'team');

/** Parameters and teams. Each is evaluated once, when first needed, so they may come in any order. */
export class Definitions {
  readonly byName = new Map<string, Definition>();
  readonly used = new Set<Definition>();
  /** Names already reported as unknown. */
  readonly missing = new Set<string>();
  readonly values = new Map<Definition, Real | AgentSet | undefined>();
  private readonly underWay: Definition[] = [];

  constructor(private readonly context: Context) {}

  collect(): void {
    for (const node of this.context.node.items) {
      if (!isParamDeclaration(node) && !isTeamDeclaration(node)) continue;
      this.context.occurrences.push({ kind: kindOf(node), node, declares: true });
      const earlier = this.byName.get(node.name);
      if (!earlier) this.byName.set(node.name, node);
      else {
        this.context.report({
          code: 'duplicate',
          span: nameSpan(node),
          message: `${shownName(node.name)} is already the name of a ${kindOf(earlier)}. Remove one, or rename it.`,
          related: [{ span: nameSpan(earlier), message: 'First declared here' }],
          fixes: () => [removeFix(node, `Remove the duplicate ${kindOf(node)}`)],
        });
      }
    }
  }

  /** Evaluates whatever nothing else has needed. */
  evaluateAll(): void {
    for (const node of this.byName.values()) this.context.attempt(() => this.valueOf(node, node));
  }

  paramValue(name: string): Real | undefined {
    const node = this.byName.get(name);
    return isParamDeclaration(node) ? (this.values.get(node) as Real | undefined) : undefined;
  }

  valueOf(node: Definition, use: AstNode): Real | AgentSet {
    if (!this.values.has(node)) this.values.set(node, this.evaluate(node, use));
    const value = this.values.get(node);
    if (value === undefined) throw new Fault();
    return value;
  }

  private evaluate(node: Definition, use: AstNode): Real | AgentSet | undefined {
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
      const code = compile(context, node.value, [], 'number');
      return context.options.params?.get(node.name) ?? (code([]) as Real);
    });
    underWay.pop();
    return value;
  }
}
