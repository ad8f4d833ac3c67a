import type { Operator } from '@contract-lab/solver/model';
import { fail, spanOf } from '../../base/problems.js';
import { clipped } from '../../base/words.js';
import { compareMoments, isSameMoment, parseMoment } from '../../data/moments.js';
import { isTextLiteral, isUse } from '../../generated/ast.js';
import { writeText } from '../../syntax/names.js';
import type { Operation, Tree } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import { TextJoin } from '../doubts/text-join.js';
import { TextMatch } from '../doubts/text-match.js';
import { sourceOf } from '../fixes.js';
import type { Truth } from '../residuals.js';
import { SetAlgebra } from '../values/sets.js';
import { type Binders, type Code, conform, type Typed, type Variables } from '../values/types.js';
import { expect, infer } from './compile.js';
import { compileReference } from './references.js';

export function compileComparison(context: Context, tree: Operation, binders: Binders): Typed {
  const { residuals } = context;
  const [[operator], [left, right]] = [tree.operators, tree.operands];
  const condition = (code: Code<'condition'>): Typed => ({ type: 'condition', code });
  if (tree.operators.length > 1)
    fail('type-mismatch', tree, "Comparisons cannot be chained. Join them with 'and', as in 1 < i and i < n.");

  if (operator === 'in') {
    if (isTextLiteral(left)) conform(infer(context, left, binders), left, 'agent');
    if (!isUse(left)) fail('type-mismatch', left, "Expected an agent before 'in', as in ana in S.");
    const agent = compileReference(context, context.agents, left, binders);
    const [set, algebra] = [expect(context, right, binders, 'set'), new SetAlgebra(context, tree)];
    return condition((variables) => algebra.contains(set(variables), agent(variables)));
  }

  const [first, second] = [inferBeside(context, left, right, binders), inferBeside(context, right, left, binders)];
  const equal = operator === '==' || operator === '!=' ? compileEquality(context, tree, first, second) : undefined;
  if (equal) return condition(operator === '==' ? equal : (variables) => residuals.not(equal(variables), tree));
  const [a, b] = compileMoments(tree, [first, second]) ?? [
    conform(first, left, 'number'),
    conform(second, right, 'number'),
  ];
  return condition((variables) => residuals.apply(operator as Operator, [a(variables), b(variables)], tree) as Truth);
}

/** An unknown name that is compared with an attribute was probably meant as text. */
function inferBeside(context: Context, tree: Tree, other: Tree, binders: Binders): Typed {
  if (isUse(tree) && isUse(other) && other.attribute && !tree.called && !tree.attribute && tree.indices.length === 0) {
    const { name } = tree;
    const { definitions, agents } = context;
    const isKnown =
      binders.some((binder) => binder.name === name) || definitions.byName.has(name) || agents.find(name) !== undefined;
    const text = writeText(name);
    if (!isKnown && /^(true|false)$/i.test(name))
      fail(
        'unknown-name',
        tree,
        `An attribute of TRUE and FALSE is a condition itself. Write it alone, or after 'not'.`,
      );
    if (!isKnown && !agents.isIncomplete) {
      fail(
        'unknown-name',
        tree,
        `Nothing is named ${sourceOf(tree).slice(spanOf(tree).offset, spanOf(tree).end)}. Text takes single quotes: ${text}.`,
        {
          fixes: () => [{ title: `Write ${text}`, edits: [{ ...spanOf(tree), text }] }],
        },
      );
    }
  }
  return infer(context, tree, binders);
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
  const joinOf = () => watcherAt(context, tree.operands[0], () => new TextJoin(tree));
  if (first.type === 'cell' && second.type === 'cell') {
    const join = joinOf();
    return (variables) => {
      const [a, b] = [first.code(variables), second.code(variables)];
      const [x, y] = a.isStoredText && b.isStoredText ? [] : [a.maybeNumber(), b.maybeNumber()];
      if (x === undefined || y === undefined) return join.test(a.text(), b.text());
      const isEqual = residuals.apply('==', [x, y], tree) as Truth;
      if (isEqual === true && typeof x !== 'number') join.matchAsNumbers(a.text(), b.text());
      return isEqual;
    };
  }
  if (![first, second].some(({ type }) => type === 'text' || type === 'agent')) return undefined;

  const literal = [left, right].find(isTextLiteral);
  const [a, b] = [first, second].map((typed, k): Code<'text'> => {
    if (typed.type === 'agent') return (variables) => context.agents.names[typed.code(variables)];
    if (typed.type === 'cell') return (variables) => typed.code(variables).text(literal?.text === '');
    if (typed.type === 'text') return typed.code;
    return conform([first, second][1 - k], tree.operands[1 - k], typed.type) as never;
  });
  if (literal?.text === '' || (first.type === 'agent' && second.type === 'agent'))
    return (variables) => a(variables) === b(variables);
  if (!literal) {
    const join = joinOf();
    return (variables) => join.test(a(variables), b(variables));
  }
  const [match, other] = [watcherAt(context, literal, () => new TextMatch(literal)), literal === left ? b : a];
  const [mark, cell] = [parseMoment(literal.text), literal === left ? second : first];
  if (!mark || cell.type !== 'cell') return (variables) => match.test(other(variables));
  return (variables) => {
    const [text, moment] = [other(variables), cell.code(variables).moment()];
    return match.test(typeof moment === 'object' && isSameMoment(moment, mark) ? literal.text : text);
  };
}

/** A function's body is compiled for each use, but each comparison in it has one watcher. */
function watcherAt<T extends TextMatch | TextJoin>(context: Context, node: Tree, create: () => T): T {
  const watcher = (context.textMatches.get(node) as T | undefined) ?? create();
  context.textMatches.set(node, watcher);
  return watcher;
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
