import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { LIMITS } from '../base/limits.js';
import { fail } from '../base/problems.js';
import { clipped } from '../base/words.js';
import { type Expression, isListLiteral, type ParamDeclaration } from '../generated/ast.js';
import { nameSpan, writeName } from '../syntax/names.js';
import type { Context } from './context.js';
import type { Definition } from './definitions.js';
import { doubtCommas } from './expressions/commas.js';
import { compileNumber } from './expressions/compile.js';
import type { Binders, Variables } from './expressions/types.js';
import { Loops } from './loops.js';
import { compileIndices } from './references.js';

export const isFamily = (node: Definition): boolean =>
  node.$type === 'ParamDeclaration' && (node.indices.length > 0 || node.loops.length > 0 || isListLiteral(node.value));

/** The numbers of an indexed param or a list, by what stands between their brackets. */
export class NumberFamily {
  readonly numbers = new Map<string, Real>();

  constructor(
    context: Context,
    private readonly node: ParamDeclaration,
  ) {
    const name = writeName(node.name);
    if (node.indices.length === 0 && node.loops.length > 0)
      fail(
        'type-mismatch',
        nameSpan(node),
        `A param with a loop needs an index, as in ${name}[${writeName(node.loops[0].name)}]. For a total, write sum(…).`,
      );
    const loops = new Loops(context, node.loops, []);
    const indices = node.indices.length > 0 ? compileIndices(context, node.indices, loops.binders) : () => '';
    const fill = this.compile(context, node.value, loops.binders);
    const variables: Variables = [];
    loops.forEach(variables, () => fill(indices(variables), variables));
  }

  at(key: string, use: AstNode): Real {
    const value = this.numbers.get(key);
    if (value !== undefined) return value;
    const keys = [...this.numbers.keys()];
    const extent =
      keys.length > 0
        ? `It runs from ${this.shown(keys[0])} to ${this.shown(keys[keys.length - 1])}.`
        : 'The list is empty.';
    return fail('out-of-range', use, `There is no ${this.shown(key)}. ${extent}`);
  }

  shown(key: string): string {
    return clipped(`${writeName(this.node.name)}[${key.replaceAll(',', ', ')}]`);
  }

  /** Each level of a list adds an index, counted from 1. */
  private compile(context: Context, node: Expression, binders: Binders): (key: string, variables: Variables) => void {
    if (!isListLiteral(node)) {
      const code = compileNumber(context, node, binders);
      return (key, variables) => {
        if (this.numbers.has(key))
          fail(
            'duplicate',
            nameSpan(this.node),
            `${this.shown(key)} is given more than once. Use indices that differ at each step.`,
          );
        if (this.numbers.size === LIMITS.names)
          fail('limit-entries', nameSpan(this.node), 'This passes the limit of 5,000,000 numbers in a list.');
        this.numbers.set(key, code(variables));
      };
    }
    doubtCommas(context, node, node.arguments);
    const items = node.arguments.map((item) => {
      const loops = new Loops(context, item.loops, binders);
      return { loops, fill: this.compile(context, item.value, loops.binders) };
    });
    return (key, variables) => {
      let position = 0;
      context.spend(items.length, node);
      for (const { loops, fill } of items)
        loops.forEach(variables, () => fill(`${key}${key && ','}${++position}`, variables));
    };
  }
}
