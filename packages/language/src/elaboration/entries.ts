import { type Rows, RowsBuilder } from '@contract-lab/solver/numbers';
import { lastAtMost } from '../base/bisect.js';
import { fail, spanOf } from '../base/problems.js';
import type { Entry, Target } from '../generated/ast.js';
import { shownName } from '../syntax/names.js';
import { compileNumber } from './compiler/compile.js';
import { Loops } from './compiler/loops.js';
import { compileReference } from './compiler/references.js';
import type { Context } from './context.js';
import { removeFix } from './fixes.js';
import type { Namespace } from './scope/namespace.js';
import { checkAmount } from './values/amounts.js';
import type { Binders, Variables } from './values/types.js';

export interface EntryRules {
  /** What the entries name. */
  namespace: Namespace;
  /** Values may not pass 1. */
  areShares: boolean;
  /** Such as `The value of ana`. */
  describe(row: number, name: string): string;
  /** Such as `this clause`. */
  place(row: number): string;
}

const referenceOf = (node: Entry | Target) => (node.$type === 'Entry' ? node.agent : node.element);

/** Gathers lists of `name: value` entries into a sparse matrix, one row for each list. */
export class EntryTable {
  private readonly rows = new RowsBuilder();
  /** The entry that made each run of cells, to place a duplicate by. */
  private readonly origins: (Entry | Target)[] = [];
  private readonly originStarts: number[] = [];

  constructor(
    private readonly context: Context,
    private readonly rules: EntryRules,
  ) {}

  /** Compiles a list once. An entry that fails is reported and left out, and the rest still run. */
  compile(nodes: (Entry | Target)[], binders: Binders) {
    const { context } = this;
    const entries = nodes.flatMap((node) => context.attempt(() => this.compileEntry(node, binders)) ?? []);
    return {
      rehearse(variables: Variables) {
        for (const entry of entries) entry.rehearse(variables);
      },
      fill(row: number, variables: Variables) {
        for (const entry of entries) {
          if (!entry.hasFailed) entry.hasFailed = !context.attempt(() => entry.fill(row, variables));
        }
      },
    };
  }

  get length(): number {
    return this.rows.length;
  }

  build(height: number): Rows {
    const { context, rules } = this;
    const reported = new Set<Entry | Target>();
    return this.rows.build(height, rules.namespace.names.length, (cell, firstCell, row, column) => {
      const node = this.originOf(cell);
      if (reported.has(node)) return;
      reported.add(node);
      const first = this.originOf(firstCell);
      const start = `${shownName(rules.namespace.names[column])} appears twice in ${rules.place(row)}.`;
      const message = `${start} ${first === node ? 'The loop names it at more than one step.' : 'Keep one of the two.'}`;
      context.attempt(() =>
        fail('duplicate', referenceOf(node), message, {
          related: first === node ? undefined : [{ span: spanOf(first), message: 'It first appears here' }],
          fixes: () => (first === node || node.loops.length > 0 ? [] : [removeFix(node, 'Remove the duplicate entry')]),
        }),
      );
    });
  }

  private compileEntry(node: Entry | Target, outer: Binders) {
    const { context, rules, rows } = this;
    const loops = new Loops(context, node.loops, outer);
    const column = compileReference(context, rules.namespace, referenceOf(node), loops.binders);
    const amount = node.$type === 'Entry' ? node.value : node.probability;
    const code = amount && compileNumber(context, amount, loops.binders);
    const isPlain = node.loops.length === 0;
    return {
      hasFailed: false,
      rehearse: (variables: Variables) => (isPlain ? context.spend(1, node) : loops.rehearse(variables)),
      fill: (row: number, variables: Variables) => {
        if (isPlain) context.spend(1, node);
        if (this.origins.at(-1) !== node) {
          this.origins.push(node);
          this.originStarts.push(rows.length);
        }
        loops.forEach(variables, () => {
          const number = column(variables);
          const what = () => rules.describe(row, shownName(rules.namespace.names[number]));
          rows.add(row, number, amount && code ? checkAmount(code(variables), amount, what, rules.areShares) : 1);
        });
        return true;
      },
    };
  }

  private originOf(cell: number): Entry | Target {
    return this.origins[lastAtMost(this.origins.length, (k) => this.originStarts[k], cell)];
  }
}
