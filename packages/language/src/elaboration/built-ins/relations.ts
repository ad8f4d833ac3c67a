import type { Operator } from '@contract-lab/solver/model';
import { clipped } from '../../base/words.js';
import { compareMoments, hasShortYear, isSameMoment, parseMoment } from '../../data/moments.js';
import { isTextLiteral, type TextLiteral } from '../../generated/ast.js';
import type { Operation } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import { FilledCells } from '../doubts/filled-cells.js';
import { TextJoin } from '../doubts/text-join.js';
import { TextMatch } from '../doubts/text-match.js';
import type { Truth } from '../residuals.js';
import { SetAlgebra } from '../values/sets.js';
import { type Code, conform, type Typed, type Variables } from '../values/types.js';

/** What `==`, `<` and their like mean for two values, by their types. */
export function relation(context: Context, tree: Operation, first: Typed, second: Typed): Code<'condition'> {
  const { residuals } = context;
  const [[operator], [left, right]] = [tree.operators, tree.operands];
  const equal = operator === '==' || operator === '!=' ? compileEquality(context, tree, first, second) : undefined;
  if (equal) return operator === '==' ? equal : (variables) => residuals.not(equal(variables), tree);
  const [a, b] = compileMoments(tree, [first, second]) ?? [
    conform(first, left, 'number'),
    conform(second, right, 'number'),
  ];
  return (variables) => residuals.apply(operator as Operator, [a(variables), b(variables)], tree) as Truth;
}

/** Undefined for numbers. */
function compileEquality(
  context: Context,
  tree: Operation,
  first: Typed,
  second: Typed,
): Code<'condition'> | undefined {
  const { residuals } = context;
  const [left, right] = tree.operands;
  if (first.type === 'any' || second.type === 'any') return () => false;
  if (first.type === 'set') {
    const [other, algebra] = [conform(second, right, 'set'), new SetAlgebra(context, tree)];
    return (variables) => algebra.equal(first.code(variables), other(variables));
  }
  if (first.type === 'condition') {
    const other = conform(second, right, 'condition');
    return (variables) => {
      const [a, b] = [first.code(variables), other(variables)];
      return typeof a === 'boolean' && typeof b === 'boolean'
        ? a === b
        : residuals.build('if', [a, b, residuals.not(b, tree)], tree);
    };
  }
  const joinOf = () => context.watcherAt(tree.operands[0], () => new TextJoin(tree));
  if (first.type === 'cell' && second.type === 'cell') {
    const join = joinOf();
    return (variables) => {
      const [a, b] = [first.code(variables), second.code(variables)];
      const [x, y] = a.isStoredText && b.isStoredText ? [] : [a.maybeNumber(), b.maybeNumber()];
      if (x === undefined || y === undefined) return join.test(a.text(), b.text(), a, b);
      join.meetColumns(a, b);
      const isEqual = residuals.apply('==', [x, y], tree) as Truth;
      if (isEqual === true && typeof x !== 'number') join.matchAsNumbers(a.text(), b.text());
      return isEqual;
    };
  }
  if (![first, second].some(({ type }) => type === 'text' || type === 'agent')) return undefined;

  const sides = [first, second];
  const [a, b] = sides.map((typed, k): TextCode => {
    if (typed.type === 'agent') return (variables) => context.agents.names[typed.code(variables)];
    if (typed.type === 'cell') return (variables) => typed.code(variables).text();
    if (typed.type === 'text') return typed.code;
    return conform(sides[1 - k], tree.operands[1 - k], typed.type) as never;
  });
  if (first.type === 'agent' && second.type === 'agent') return (variables) => a(variables) === b(variables);
  if (isTextLiteral(left)) return equalsLiteral(context, left, second, b);
  if (isTextLiteral(right)) return equalsLiteral(context, right, first, a);
  const join = joinOf();
  for (const [k, { type }] of sides.entries()) if (type === 'agent') join.meetAgents(k, context.agents.names);
  const joined: Code<'condition'> = (variables) => {
    const [x, y] = [cellOf(first, variables), cellOf(second, variables)];
    return join.test(x ? x.text() : a(variables), y ? y.text() : b(variables), x, y);
  };
  if ((first.type === 'text') === (second.type === 'text')) return joined;

  // Text from a list is compared as if it were written here.
  const [text, other, otherText] = first.type === 'text' ? [a, second, b] : [b, first, a];
  const tests = new Map<string, Code<'condition'>>();
  return (variables) => {
    const value = text(variables);
    let test = tests.get(value);
    if (!test) {
      const literal = context.listedTexts.get(value);
      test = literal ? equalsLiteral(context, literal, other, otherText) : joined;
      tests.set(value, test);
    }
    return test(variables);
  };
}

type TextCode = Code<'text'>;

const cellOf = (typed: Typed, variables: Variables) => (typed.type === 'cell' ? typed.code(variables) : undefined);

function equalsLiteral(context: Context, literal: TextLiteral, other: Typed, textOf: TextCode): Code<'condition'> {
  if (literal.text === '') {
    const filled = context.watcherAt(literal, () => new FilledCells(literal));
    return (variables) => {
      const cell = cellOf(other, variables);
      return (cell ? filled.meet(cell.text(true), cell) : textOf(variables)) === '';
    };
  }
  const match = context.watcherAt(literal, () => new TextMatch(literal));
  if (other.type !== 'cell') return (variables) => match.test(textOf(variables));
  const mark = hasShortYear(literal.text) ? undefined : parseMoment(literal.text);
  return (variables) => {
    const cell = other.code(variables);
    const [text, moment] = [cell.text(), mark && cell.moment()];
    return match.test(mark && typeof moment === 'object' && isSameMoment(moment, mark) ? literal.text : text, cell);
  };
}

/** Undefined unless one side is text such as '2026-01-31' or '12:00', and the other a cell. */
function compileMoments(tree: Operation, sides: Typed[]): ((variables: Variables) => number)[] | undefined {
  const marks = tree.operands.map((side) => (isTextLiteral(side) ? parseMoment(side.text) : undefined));
  const at = marks.findIndex(Boolean);
  const [mark, other] = [marks[at], sides[1 - at]];
  if (!mark || other.type !== 'cell') return undefined;
  const order = (variables: Variables) => {
    const cell = other.code(variables);
    const [text, moment] = [cell.text(), cell.moment()];
    const complaint = mark.date ? 'is not a date such as 2026-01-31.' : 'is not a time such as 14:30.';
    return (
      (typeof moment === 'object' ? compareMoments(moment, mark) : undefined) ??
      cell.fail('data-format', `"${clipped(text)}" ${typeof moment === 'string' ? moment : complaint}`)
    );
  };
  return at === 0 ? [() => 0, order] : [order, () => 0];
}
