import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { LIMITS } from '../../base/limits.js';
import { Fault, fail, spanOf } from '../../base/problems.js';
import { joined } from '../../base/words.js';
import { isParamDeclaration } from '../../generated/ast.js';
import { shownName } from '../../syntax/names.js';
import { type Definition, isFamily } from '../scope/definitions.js';
import type { Scope } from '../scope/scope.js';
import type { DataRows } from '../tables/data-rows.js';
import type { List } from './lists.js';
import type { AgentSet } from './sets.js';

export type DefinedValue = Real | List | AgentSet | DataRows;

/** The values of params, teams and tables. Each is evaluated once, when first needed, so they may come in any order. */
export class DefinedValues {
  private readonly known = new Map<Definition, DefinedValue | undefined>();
  private readonly underWay: Definition[] = [];

  constructor(private readonly scope: Scope) {}

  /** Undefined if it has an error. */
  get(node: Definition): DefinedValue | undefined {
    return this.known.get(node);
  }

  /** The value of a param that holds a single number. */
  param(name: string): Real | undefined {
    const node = this.scope.definitions.byName.get(name);
    return isParamDeclaration(node) && !isFamily(node) ? (this.known.get(node) as Real | undefined) : undefined;
  }

  need(node: Definition, use: AstNode, evaluate: () => DefinedValue): DefinedValue {
    if (!this.known.has(node)) this.known.set(node, this.attempt(node, use, evaluate));
    const value = this.known.get(node);
    if (value === undefined) throw new Fault();
    return value;
  }

  private attempt(node: Definition, use: AstNode, evaluate: () => DefinedValue): DefinedValue | undefined {
    const { scope, underWay } = this;
    if (underWay.includes(node)) {
      const others = underWay.slice(underWay.indexOf(node) + 1).map((other) => shownName(other.name));
      const through = others.length > 0 ? ` through ${joined(others, 5)}` : '';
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
    const value = scope.attempt(evaluate);
    underWay.pop();
    return value;
  }
}
