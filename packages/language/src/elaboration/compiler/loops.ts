import { real } from '@contract-lab/solver/numbers';
import { LIMITS, TOO_DEEP } from '../../base/limits.js';
import { fail } from '../../base/problems.js';
import type { Expression, Loop } from '../../generated/ast.js';
import { structure } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import { type NumberValue, Residual, type Truth } from '../residuals.js';
import { type Lookup, lookupFor } from '../values/join-index.js';
import { SetAlgebra } from '../values/sets.js';
import type { Binders, Code, Type, Values, Variables } from '../values/types.js';
import { conform, ENTRY_OF, isList } from '../values/types.js';
import { compile, infer, inferIn } from './compile.js';

/** The values that one `for` takes. */
interface Steps {
  count: number;
  valueAt(step: number): Values[Type];
  /** In a formula, for which teams the step is taken. Absent if for all. */
  guardsAt?(step: number): (() => Truth)[];
}

interface Level {
  node: Loop;
  slot: number;
  /** With `lookup`, it may leave out steps that the filter would. */
  steps(variables: Variables, lookup?: Lookup): Steps;
  condition?: Code<'condition'>;
  lookup?: Lookup;
  /** The first run visits every step, so that a fault in any of them is met. */
  hasRun?: boolean;
}

/** A shorter loop is not worth an index. */
const MIN_INDEXED = 8;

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
      const [type, steps] = node.high
        ? overRange(context, node, node.high, binders)
        : overValues(context, node, binders);
      binders = [...binders, { node, name: node.name, type }];
      context.occurrences.push({ kind: 'variable', node, declares: true, binder: node });
      const condition = node.condition && compile(context, node.condition, binders, 'condition');
      const lookup =
        node.condition && !node.high
          ? lookupFor(context, structure(node.condition), binders, inferIn(context))
          : undefined;
      this.levels.push({ node, slot: binders.length - 1, steps, condition, lookup });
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
    if (last.lookup) return 0;
    let kept = 0;
    this.run(0, this.levels.length - 1, variables, true, () => {
      const { count } = this.stepsOf(last, variables);
      if (!last.condition) kept += count;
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
    const { count, valueAt, guardsAt } = this.stepsOf(level, variables);
    const holds = () => !condition || condition(variables);
    for (let step = 0; step < count; step++) {
      variables[slot] = valueAt(step);
      const kept =
        guard === true && !guardsAt
          ? holds()
          : residuals.connect('and', [() => guard, ...(guardsAt?.(step) ?? []), holds], node);
      if (kept === true) this.run(depth + 1, stop, variables, kept, visit);
      else if (kept !== false) residuals.guarded(true, () => this.run(depth + 1, stop, variables, kept, visit));
    }
  }

  private stepsOf(level: Level, variables: Variables): Steps {
    const steps = level.steps(variables, level.hasRun ? level.lookup : undefined);
    level.hasRun ||= steps.count >= MIN_INDEXED;
    this.context.spend(steps.count, level.node);
    return steps;
  }
}

/** An end that depends on S is replaced by the farthest it can be, and each step is then guarded. */
function overRange(context: Context, node: Loop, last: Expression, binders: Binders): [Type, Level['steps']] {
  const { residuals } = context;
  const [lowEnd, highEnd] = [node.low, last].map((end, side) => {
    const code = compile(context, end, binders, 'number');
    return (variables: Variables): [NumberValue, number] => {
      const raw = code(variables);
      if (typeof raw === 'number') return [raw, raw];
      if (!(raw instanceof Residual) && Math.abs(real.toNumber(raw)) > Number.MAX_SAFE_INTEGER)
        context.spend(Infinity, end);
      const value = residuals.apply('whole', [raw], end) as NumberValue;
      const farthest = residuals.interval(value)[side];
      return Number.isFinite(farthest)
        ? [value, farthest]
        : fail('out-of-range', end, 'Cannot tell how far this range may run. Limit it with min(…) or max(…).');
    };
  });
  const steps = (variables: Variables): Steps => {
    const [[low, first], [high, final]] = [lowEnd(variables), highEnd(variables)];
    const guardsAt = (step: number) => [
      () => residuals.apply('<=', [low, first + step], node) as Truth,
      () => residuals.apply('<=', [first + step, high], node) as Truth,
    ];
    const isFixed = !(low instanceof Residual) && !(high instanceof Residual);
    return {
      count: Math.max(0, final - first + 1),
      valueAt: (step) => first + step,
      guardsAt: isFixed ? undefined : guardsAt,
    };
  };
  return ['number', steps];
}

/** Over the rows of a table, the entries of a list, or the members of a set. Whoever may be in the set gets a step, guarded by whether they are. */
function overValues(context: Context, node: Loop, binders: Binders): [Type, Level['steps']] {
  const tree = structure(node.low);
  const typed = infer(context, tree, binders);
  if (typed.type === 'rows') {
    return [
      'row',
      (variables, lookup) => {
        const rows = typed.code(variables);
        const [size, valueAt] = [rows.table.lines.length, (row: number) => ({ rows, row })];
        const found = lookup?.({ id: rows, size, valueAt }, variables);
        return found ? { count: found.length, valueAt: (step) => valueAt(found[step]) } : { count: size, valueAt };
      },
    ];
  }
  if (isList(typed)) {
    return [
      ENTRY_OF[typed.type],
      (variables) => {
        const { values } = typed.code(variables);
        return { count: values.length, valueAt: (step) => values[step] };
      },
    ];
  }
  if (typed.type === 'number')
    fail(
      'type-mismatch',
      tree,
      'A loop runs over a range such as 1..n, a list, a set of agents, or the rows of a table.',
    );
  const [code, algebra] = [conform(typed, tree, 'set'), new SetAlgebra(context, node)];
  const steps = (variables: Variables, lookup?: Lookup): Steps => {
    const set = code(variables);
    const all = { id: context.agents, size: context.agents.names.length, valueAt: (agent: number) => agent };
    const agents = algebra.candidates(set, set.isFewerThan(MIN_INDEXED) ? undefined : lookup?.(all, variables));
    return {
      count: agents.length,
      valueAt: (step) => agents[step],
      guardsAt: (step) => [() => algebra.contains(set, agents[step])],
    };
  };
  return [typed.type === 'any' ? 'any' : 'agent', steps];
}

/** Runs a rehearsal and gives back the steps that it counted, since the real run counts them again. */
export function rehearsed<T>(context: Context, rehearsal: () => T): T {
  const { steps } = context;
  const result = rehearsal();
  context.steps = steps;
  return result;
}
