import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { LIMITS } from '../../base/limits.js';
import { fail } from '../../base/problems.js';
import { clipped } from '../../base/words.js';
import { isParamDeclaration } from '../../generated/ast.js';
import { nameSpan, writeName } from '../../syntax/names.js';
import type { Cell } from '../scope/cell.js';

export type Entry = Real | string | Cell;

/** The numbers or the texts of a list or an indexed param, by what stands between their brackets. */
export class List {
  readonly entries = new Map<string, Entry>();
  private ordered: Entry[] | undefined;

  constructor(private readonly node: AstNode) {}

  static of(node: AstNode, values: Iterable<Entry>): List {
    const list = new List(node);
    for (const value of values) list.add(`${list.entries.size + 1}`, () => value);
    return list;
  }

  get values(): Entry[] {
    this.ordered ??= [...this.entries.values()];
    return this.ordered;
  }

  add(key: string, entry: () => Entry): void {
    if (this.entries.has(key))
      fail(
        'duplicate',
        nameSpan(this.node),
        `${this.shown(key)} is given more than once. Use indices that differ at each step.`,
      );
    if (this.entries.size === LIMITS.names)
      fail('limit-entries', nameSpan(this.node), 'This passes the limit of 5,000,000 numbers in a list.');
    this.entries.set(key, entry());
  }

  at(key: string, use: AstNode): Entry {
    const value = this.entries.get(key);
    if (value !== undefined) return value;
    const keys = [...this.entries.keys()];
    const extent =
      keys.length > 0
        ? `It runs from ${this.shown(keys[0])} to ${this.shown(keys[keys.length - 1])}.`
        : 'The list is empty.';
    return fail('out-of-range', use, `There is no ${this.shown(key)}. ${extent}`);
  }

  shown(key: string): string {
    return clipped(`${isParamDeclaration(this.node) ? writeName(this.node.name) : ''}[${key.replaceAll(',', ', ')}]`);
  }
}
