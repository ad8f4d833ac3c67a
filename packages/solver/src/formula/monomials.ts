import { type Real, sign, toNumber } from '../numbers/real.js';
import { constantOf, isAll, type Shape } from './shape.js';

/** A weight that a team earns if it holds all of these agents. */
export interface Monomial {
  agents: readonly number[];
  weight: number;
}

const MAX_MONOMIALS = 1_000_000;

/** A shape as a sum of monomials, if none with two or more agents has a negative weight. */
export function monomialsOf(shape: Shape): Monomial[] | undefined {
  const merged = new Map<string, Monomial>();
  const all = expand(shape);
  for (const { agents, weight } of all ?? [])
    merged.set(agents.join(), { agents, weight: weight + (merged.get(agents.join())?.weight ?? 0) });
  // A negative term that a positive one cancels would leave its rounding behind.
  return all?.every(({ agents, weight }) => weight >= 0 || agents.length === 0) ? [...merged.values()] : undefined;
}

function expand(shape: Shape): Monomial[] | undefined {
  const scaled = (factor: Real, terms?: Monomial[]) =>
    terms?.map(({ agents, weight }) => ({ agents, weight: toNumber(factor) * weight }));
  if (shape.kind === 'linear') {
    const terms = shape.sum?.agents.map((agent, k) => ({ agents: [agent], weight: shape.sum?.floats[k] as number }));
    return [
      ...(sign(shape.constant) === 0 ? [] : [{ agents: [], weight: toNumber(shape.constant) }]),
      ...(scaled(shape.scale, terms) ?? []),
    ];
  }
  if (shape.kind === 'threshold') return isAll(shape) ? [{ agents: shape.sum.agents, weight: 1 }] : undefined;
  if (shape.kind === 'combination') {
    const parts = [expand(shape.linear), ...shape.parts.map((part) => scaled(part.coefficient, expand(part.shape)))];
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  const isSquare = shape.operator === 'power' && constantOf(shape.operands[1]) === 2;
  if (shape.operator !== 'multiply' && shape.operator !== 'and' && !isSquare) return undefined;
  return (isSquare ? [shape.operands[0], shape.operands[0]] : shape.operands).map(expand).reduce((left, right) => {
    if (!left || !right || left.length * right.length > MAX_MONOMIALS) return undefined;
    return left.flatMap((u) =>
      right.map((v) => ({
        agents: [...new Set([...u.agents, ...v.agents])].sort((a, b) => a - b),
        weight: u.weight * v.weight,
      })),
    );
  });
}
