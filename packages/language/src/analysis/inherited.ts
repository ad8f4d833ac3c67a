import { isError, type Problem, SEVERITIES, spanOf } from '../base/problems.js';
import type { Context } from '../elaboration/context.js';
import { ancestorsOf } from '../elaboration/variants.js';
import { shownName } from '../syntax/names.js';
import type { ContractParse } from '../syntax/parser.js';

const keyOf = ({ code, span, message }: Problem) => `${code} ${span.offset} ${message}`;

/** An instance's problems, without those that an instance it extends already shows, or a variant of it answers. */
export function ownProblems(
  { context, relatives }: { context: Context; relatives: { context: Context }[] },
  { broken }: ContractParse,
  contexts: ReadonlyMap<object, Context>,
): Problem[] {
  const { node } = context;
  const isUsedByRelative = ({ span }: Problem) =>
    relatives.some((other) =>
      [...other.context.definitions.used].some(
        (used) => spanOf(used).offset <= span.offset && span.end <= spanOf(used).end,
      ),
    );
  const problems =
    relatives.length === 1
      ? context.problems
      : context.problems.filter((problem) => problem.code !== 'unused' || !isUsedByRelative(problem));
  if (!node.parent) return problems;

  const ancestors = ancestorsOf(node);
  const shown = new Set(ancestors.flatMap((each) => contexts.get(each)?.problems.map(keyOf) ?? []));
  if (
    ancestors.some((each) => broken.has(each)) ||
    problems.some((problem) => isError(problem) && shown.has(keyOf(problem)))
  )
    return [
      {
        code: 'faulty-parent',
        span: spanOf(node.parent),
        message: `${shownName(node.parent.name)} has errors. Fix them first.`,
      },
    ];
  return problems
    .filter(
      (problem) => context.owns(problem.span) || (SEVERITIES[problem.code] !== 'hint' && !shown.has(keyOf(problem))),
    )
    .map((problem) => context.claim(problem));
}
