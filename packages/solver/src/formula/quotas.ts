import { add, multiply, type Real, sign, subtract } from '../numbers/real.js';
import { type Algebra, isOperation } from './algebra.js';
import { constant, negationOf, type Part, type Shape, type Sum, singleOf } from './shape.js';

/**
 * The best k members, written as "each member with fewer than k better ones". For a count C without the member x,
 * x·[C < k] = min(k, C + x) − min(k, C). Down a ranking these telescope into a sum of capped counts, which is submodular by
 * its shape. Where they do not, as with ties, the sum is left as it is.
 */
export function withCappedCounts(algebra: Algebra, total: Shape): Shape {
  if (total.kind !== 'combination') return total;
  const capped = new Map<string, { sum: Sum; cap: number; coefficient: Real }>();
  const rest: Part[] = [{ coefficient: 1, shape: total.linear }];
  const count = (agents: readonly number[], cap: number, coefficient: Real) => {
    const linear = algebra.linear(0, new Map(agents.map((agent) => [agent, 1])));
    if (!linear.sum || agents.length <= cap) return void rest.push({ coefficient, shape: linear });
    const key = `${linear.sum.id} ${cap}`;
    capped.set(key, { sum: linear.sum, cap, coefficient: add(capped.get(key)?.coefficient ?? 0, coefficient) });
  };
  for (const part of total.parts) {
    const rank = rankIn(part.shape);
    if (!rank) rest.push(part);
    else {
      count([...rank.better, rank.agent], rank.cap, part.coefficient);
      count(rank.better, rank.cap, multiply(-1, part.coefficient));
    }
  }
  const counts = [...capped.values()];
  if (counts.length < 2 || counts.some(({ coefficient }) => sign(coefficient) < 0)) return total;
  const parts = counts.map(({ sum, cap, coefficient }): Part => {
    const operands: Shape[] = [constant(cap), { kind: 'linear', constant: 0, scale: 1, sum }];
    return { coefficient, shape: { kind: 'operation', operator: 'min', operands } };
  });
  return algebra.combine([...rest, ...parts]);
}

/** A part that says that one agent works, and fewer than `cap` of some others do. */
function rankIn(shape: Shape): { agent: number; better: readonly number[]; cap: number } | undefined {
  const [member, guard, more] = isOperation(shape, 'and') ? shape.operands : [];
  const [single, quota] = [member && singleOf(member), guard && negationOf(guard)];
  if (
    more ||
    !single ||
    sign(single.absent) !== 0 ||
    sign(subtract(single.present, 1)) !== 0 ||
    quota?.kind !== 'threshold'
  )
    return undefined;
  const { agents, floats } = quota.sum;
  const isCount = floats.every((weight) => weight === 1) && !agents.includes(single.agent);
  return isCount ? { agent: single.agent, better: agents, cap: quota.least } : undefined;
}
