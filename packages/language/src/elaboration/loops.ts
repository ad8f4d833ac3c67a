import { real } from '@contract-lab/solver/numbers';
import { LIMITS, TOO_DEEP } from '../base/limits.js';
import { fail } from '../base/problems.js';
import type { Expression, Loop } from '../generated/ast.js';
import type { Binders, Context } from './context.js';
import { type Code, compile, type Variables } from './expressions/compile.js';
import { type NumberValue, Residual, type Truth } from './expressions/residuals.js';

interface Level {
  node: Loop;
  slot: number;
  low: Code<'number'>;
  high: Code<'number'>;
  condition?: Code<'condition'>;
}

/** The `for` clauses after one item, outermost first. */
export class Loops {
  /** What the item itself can see. */
  readonly binders: Binders;
  private readonly levels: Level[] = [];

  constructor(
    private readonly context: Context,
    nodes: Loop[],
    outer: Binders,
  ) {
    let binders = outer;
    for (const node of nodes) {
      if (binders.length >= LIMITS.nesting) fail('limit-nesting', node, TOO_DEEP);
      const [low, high] = [node.low, node.high].map((end) => compile(context, end, binders, 'number'));
      binders = [...binders, node];
      context.occurrences.push({ kind: 'variable', node, declares: true, binder: node });
      const condition = node.condition && compile(context, node.condition, binders, 'condition');
      this.levels.push({ node, slot: binders.length - 1, low, high, condition });
    }
    this.binders = binders;
  }

  /** Visits each kept step. In a formula, `guard` says for which teams the step is kept. */
  forEach(variables: Variables, visit: (guard: Truth) => void): void {
    if (this.levels.length > 1) rehearsed(this.context, () => this.rehearse(variables));
    this.run(0, this.levels.length, variables, true, visit);
  }

  /**
   * Walks the loops without making anything, so that a limit is met before the memory is spent. Returns how many steps
   * are sure to be kept. `inner` rehearses the loops inside the item.
   */
  rehearse(variables: Variables, inner?: () => void): number {
    const last = this.levels.at(-1);
    if (!last || inner) {
      this.forEach(variables, inner ?? (() => {}));
      return 0;
    }
    let kept = 0;
    this.run(0, this.levels.length - 1, variables, true, () => {
      const { first, final } = this.range(last, variables);
      if (!last.condition) kept += Math.max(0, final - first + 1);
    });
    return kept;
  }

  private run(depth: number, stop: number, variables: Variables, guard: Truth, visit: (guard: Truth) => void): void {
    if (depth === stop) {
      visit(guard);
      return;
    }
    const { residuals } = this.context;
    const level = this.levels[depth];
    const { node, slot, condition } = level;
    const { low, high, first, final } = this.range(level, variables);
    const isFixed = guard === true && !(low instanceof Residual) && !(high instanceof Residual);
    for (let step = first; step <= final; step++) {
      variables[slot] = step;
      const kept = isFixed
        ? !condition || condition(variables)
        : residuals.connect(
            'and',
            [
              () => guard,
              () => residuals.apply('<=', [low, step], node) as Truth,
              () => residuals.apply('<=', [step, high], node) as Truth,
              () => !condition || condition(variables),
            ],
            node,
          );
      if (kept === true) this.run(depth + 1, stop, variables, kept, visit);
      else if (kept !== false) residuals.guarded(true, () => this.run(depth + 1, stop, variables, kept, visit));
    }
  }

  /** An end that depends on S is replaced by the farthest it can be, and each step is then guarded. */
  private range(level: Level, variables: Variables) {
    const { residuals } = this.context;
    const end = (code: Code<'number'>, node: Expression, side: 0 | 1): [NumberValue, number] => {
      const raw = code(variables);
      if (typeof raw === 'number') return [raw, raw];
      if (!(raw instanceof Residual) && Math.abs(real.toNumber(raw)) > Number.MAX_SAFE_INTEGER)
        this.context.spend(Infinity, node);
      const value = residuals.apply('whole', [raw], node) as NumberValue;
      const farthest = residuals.interval(value)[side];
      return Number.isFinite(farthest)
        ? [value, farthest]
        : fail('out-of-range', node, 'Cannot tell how far this range may run. Limit it with min(…) or max(…).');
    };
    const [low, first] = end(level.low, level.node.low, 0);
    const [high, final] = end(level.high, level.node.high, 1);
    this.context.spend(Math.max(0, final - first + 1), level.node);
    return { low, high, first, final };
  }
}

/** Runs a rehearsal and gives back the steps that it counted, since the real run counts them again. */
export function rehearsed<T>(context: Context, rehearsal: () => T): T {
  const { steps } = context;
  const result = rehearsal();
  context.steps = steps;
  return result;
}
