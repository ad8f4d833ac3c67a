import type { Team } from '@contract-lab/solver';
import { LIMITS } from '../base/limits.js';
import type { Clause, CoversLine, HireDeclaration, ParamDeclaration, TableRow, TextLiteral } from '../generated/ast.js';
import type { Compared } from './doubts/compared.js';
import type { FilledCells } from './doubts/filled-cells.js';
import type { TextJoin } from './doubts/text-join.js';
import { TextMatch } from './doubts/text-match.js';
import { Residuals } from './residuals.js';
import { Scope } from './scope/scope.js';
import { DefinedValues } from './values/defined-values.js';
import { Functions } from './values/functions.js';
import type { Binders, Variables } from './values/types.js';

/** The params that a scenario sets, and the steps of its loops, which they may read. */
export interface Setting {
  params: ParamDeclaration[];
  binders: Binders;
  variables: Variables;
}

type Watcher = TextMatch | TextJoin | FilledCells;

/** The state of one instance's elaboration: its scope, and what the compiler has made of it so far. */
export class Context extends Scope {
  readonly values = new DefinedValues(this);
  readonly functions = new Functions(this);
  readonly residuals = new Residuals();
  readonly textMatches = new Map<object, Watcher>();
  /** Where each text in a list is written, for the warning that nothing equals it. */
  readonly listedTexts = new Map<string, TextLiteral>();
  /** The source of the parts of the reward and of the hiring rules, by their numbers. */
  readonly origins: {
    clauses: Clause[];
    covers: Map<number, CoversLine>;
    rules: HireDeclaration[];
    rowOf?(team: Team): TableRow | undefined;
  } = {
    clauses: [],
    rules: [],
    covers: new Map(),
  };
  /** Where the instance is elaborated for one of its scenarios. */
  setting?: Setting;
  /** How many arguments of `random` were fractions. */
  fractionalSeeds = 0;

  /** Runs work that may be repeated at any time. It has limits of its own, and no earlier fault silences one of its own. */
  apart<T>(steps: number, work: () => T): T {
    const { residuals } = this;
    const [spent, seeds, arithmetic, isInFormula] = [
      this.steps,
      this.fractionalSeeds,
      residuals.work,
      residuals.isInFormula,
    ];
    [this.steps, residuals.work] = [LIMITS.entries - steps, 0];
    this.agents.reported.clear();
    try {
      return work();
    } finally {
      [this.steps, this.fractionalSeeds, residuals.work, residuals.isInFormula] = [
        spent,
        seeds,
        arithmetic,
        isInFormula,
      ];
    }
  }

  /** Raises the doubts about all the text that was compared. */
  doubtTexts(): void {
    const watchers = [...this.textMatches.values()];
    const matches = new Map<string, Compared[]>();
    for (const { node, values } of watchers.filter((watcher) => watcher instanceof TextMatch))
      matches.get(node.text)?.push(values) ?? matches.set(node.text, [values]);
    const isNamed = (text: string, values: Compared) =>
      this.listedTexts.has(text) ||
      (matches.get(text) ?? []).some((other) => values.columns.length === 0 || other.sharesColumnWith(values));
    for (const watcher of watchers) watcher.report(this, isNamed);
  }

  /** A function's body is compiled for each use, but each comparison in it has one watcher. */
  watcherAt<T extends Watcher>(node: object, create: () => T): T {
    const watcher = (this.textMatches.get(node) as T | undefined) ?? create();
    this.textMatches.set(node, watcher);
    return watcher;
  }
}
