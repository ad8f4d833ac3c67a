import { type Algebra, isOperation } from './algebra.js';
import { isAny, negationOf, type Part, type Shape, singleOf } from './shape.js';

// Conditions on the whole team, put where the rules and the searches expect them.

/** Fewer terms are no burden on any search. */
const MIN_GUARDED = 3;

/** A condition that each term of a sum repeats, as in sum(x.skill for x in S if size(S) <= 5), is taken out of it. */
export function withCommonGuards(algebra: Algebra, total: Shape, site: number): Shape {
  if (total.kind !== 'combination') return total;
  const groups = new Map<string | undefined, Part[]>();
  for (const part of total.parts) {
    const [member, guard, more] = isOperation(part.shape, 'and') ? part.shape.operands : [];
    const key = guard && !more && singleOf(member) ? keyOf(guard) : undefined;
    groups.get(key)?.push(part) ?? groups.set(key, [part]);
  }
  const isCommon = ([key, parts]: [string | undefined, Part[]]) => key !== undefined && parts.length >= MIN_GUARDED;
  if (![...groups].some(isCommon)) return total;
  const operandOf = ({ shape }: Part, k: number) => (isOperation(shape, 'and') ? shape.operands[k] : shape);
  const parts = [...groups].flatMap((group) => {
    const [, terms] = group;
    if (!isCommon(group)) return terms;
    const sum = algebra.combine(terms.map((term) => ({ coefficient: term.coefficient, shape: operandOf(term, 0) })));
    return { coefficient: 1, shape: algebra.product([operandOf(terms[0], 1), sum], site) };
  });
  return algebra.combine([{ coefficient: 1, shape: total.linear }, ...parts]);
}

/** The same for a threshold, or its negation, wherever it is written. */
function keyOf(guard: Shape): string | undefined {
  if (guard.kind === 'threshold') return `${guard.sum.id} ${guard.least}`;
  const negated = negationOf(guard);
  const inner = negated && keyOf(negated);
  return inner && `not ${inner}`;
}

/** In `if size(S) > 0 then 20 + total else 0` only the constant needs the guard, since the total is 0 for nobody. */
export function withoutIdleGuard(algebra: Algebra, guard: Shape, result: Shape): Shape | undefined {
  if (guard.kind !== 'threshold' || !isAny(guard) || result.kind !== 'linear' || !result.sum) return undefined;
  const guarded = new Set(guard.sum.agents);
  if (!result.sum.agents.every((agent) => guarded.has(agent))) return undefined;
  return algebra.combine([
    { coefficient: result.constant, shape: guard },
    { coefficient: 1, shape: { ...result, constant: 0 } },
  ]);
}
