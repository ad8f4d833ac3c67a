import { fullText, type Real, real } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import { TextJoin } from '../doubts/text-join.js';
import { type NumberValue, Residual, type Truth } from '../residuals.js';
import { conform, isList, numberOrText } from '../values/types.js';
import { aggregate, Fold } from './aggregates.js';
import { type Call, ofType } from './call.js';

// Each is written out in the solver's own operators, in the shape that its class rules and bounds know best.

/** A sum over a count, and 0 for nothing. */
export const mean = aggregate((call) => {
  const {
    context: { residuals },
    node,
  } = call;
  const steps = call.terms(ofType('number'));
  return (variables) => {
    const [total, taken] = [new Fold(call, 'add'), new Fold(call, 'add')];
    steps(variables, (guard, term) => {
      total.take(guard, term(variables));
      taken.take(guard, 1);
    });
    const size = taken.result();
    if (size === 0) return 0;
    const inverse = residuals.apply('reciprocal', [size], node) as NumberValue;
    const average = residuals.apply('multiply', [total.result(), inverse], node) as NumberValue;
    return size instanceof Residual
      ? residuals.build('if', [residuals.apply('==', [size, 0], node), 0, average], node)
      : average;
  };
});

/** A sum of zeros and ones. */
export const count = aggregate((call) => {
  const steps = call.terms((typed, tree) =>
    typed.type === 'set' || typed.type === 'agent' || typed.type === 'rows' || isList(typed)
      ? fail(
          'type-mismatch',
          tree,
          'count takes conditions, as in count(x.skill > 6 for x in S). To count members, write size(…).',
        )
      : conform(typed, tree, 'condition'),
  );
  return (variables) => {
    const total = new Fold(call, 'add');
    steps(variables, (guard, holds) =>
      total.take(call.context.residuals.connect('and', [() => guard, () => holds(variables)], call.node), 1),
    );
    return total.result();
  };
});

/** The sum, over the values, of whether some step with that value is taken. Over a team, that is a coverage function. */
export const distinct = aggregate((call) => {
  const { context, node } = call;
  const spellings = context.watcherAt(node, () => new TextJoin(node));
  const steps = call.terms((typed, tree) => {
    const code = numberOrText(context, typed, tree);
    return (variables): Real | string => {
      // As with `==`, what a workbook stores as text is no number, so the codes 1.1 and 1.10 differ.
      const cell = typed.type === 'cell' ? typed.code(variables) : undefined;
      const value = cell?.isStoredText ? cell.text() : code(variables);
      if (value instanceof Residual)
        fail(
          'type-mismatch',
          tree,
          'distinct counts values that do not depend on the team. Only its loops may, as in distinct(x.dept for x in S).',
        );
      if (typeof value === 'string' && typed.type !== 'agent') spellings.meet(value, cell);
      return value;
    };
  });
  return (variables) => {
    const groups = new Map<string, Group>();
    steps(variables, (guard, term) => {
      const value = term(variables);
      const key = typeof value === 'string' ? value : fullText(value);
      groups.get(key)?.guards.push(guard) ?? groups.set(key, { value, guards: [guard] });
    });
    const total = new Fold(call, 'add');
    for (const { guards } of withoutRounding(call, [...groups.values()]))
      total.take(
        context.residuals.connect(
          'or',
          guards.map((guard) => () => guard),
          node,
        ),
        1,
      );
    return total.result();
  };
});

/** The steps that have one value. */
interface Group {
  value: Real | string;
  guards: Truth[];
}

/** Joins the numbers that differ only by rounding, which `==` also calls equal. */
function withoutRounding({ context, node }: Call, groups: Group[]): Group[] {
  const numbers = groups.filter((group): group is Group & { value: Real } => typeof group.value !== 'string');
  if (numbers.every(({ value }) => real.isExact(value))) return groups;
  const joined: typeof numbers = [];
  for (const group of numbers.sort((a, b) => real.compare(a.value, b.value))) {
    const last = joined.at(-1);
    if (last && context.residuals.apply('==', [last.value, group.value], node))
      last.guards = last.guards.concat(group.guards);
    else joined.push(group);
  }
  return [...groups.filter(({ value }) => typeof value === 'string'), ...joined];
}
