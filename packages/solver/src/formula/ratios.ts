import { sign, toNumber } from '../numbers/real.js';
import { BOUND_ERROR } from '../numbers/rounding.js';
import { asCombination, constantOf, isAny, type Linear, type Shape, singleOf } from './shape.js';

/** A quotient of two weighted sums, with limits that hold for every team whose divisor is not 0. */
export interface Ratio {
  top: Linear;
  bottom: Linear;
  /** The bottom, or the larger of it and a constant, which is how `max(1, size(S))` guards against 0. */
  divisor: Shape;
  least: number;
  most: number;
}

/** Pairs the factors of a product that form such quotients. A mean lies between its members, however wide both sums range. */
export function ratiosIn(factors: readonly Shape[]): { ratios: Ratio[]; rest: Shape[] } {
  const rest = [...factors];
  const ratios: Ratio[] = [];
  for (const factor of factors) {
    if (factor.kind !== 'operation' || factor.operator !== 'reciprocal') continue;
    const [divisor] = factor.operands;
    const bottom = withoutFloor(divisor);
    if (bottom.kind !== 'linear' || !bottom.sum?.isPositive || sign(bottom.scale) <= 0 || sign(bottom.constant) < 0)
      continue;
    const candidates = rest.flatMap((top) =>
      top.kind === 'linear' && top.sum ? { top, bottom, divisor, ...limitsOf(top, bottom, bottom !== divisor) } : [],
    );
    const ratio = candidates.find(({ least, most }) => most - least < Infinity) ?? candidates[0];
    if (!ratio) continue;
    ratios.push(ratio);
    for (const taken of [ratio.top, factor]) rest.splice(rest.indexOf(taken), 1);
  }
  return { ratios, rest };
}

/** Whether `result` is a positive sum over a rising one, with a `guard` that fails only where the first is 0. */
export function isGuardedMean(guard: Shape, result: Shape): boolean {
  const isAnyone = guard.kind === 'threshold' ? isAny(guard) : singleOf(guard)?.absent === 0;
  const { linear, parts } = asCombination(result);
  if (!isAnyone || constantOf(linear) !== 0 || parts.length !== 1 || sign(parts[0].coefficient) <= 0) return false;
  const { shape } = parts[0];
  if (shape.kind !== 'operation' || shape.operator !== 'multiply' || shape.operands.length !== 2) return false;
  const top = ratiosIn(shape.operands).ratios[0]?.top;
  if (!top?.sum?.isPositive || sign(top.scale) <= 0 || sign(top.constant) !== 0) return false;
  const guarded = new Set('sum' in guard ? guard.sum?.agents : []);
  return top.sum.agents.every((agent) => guarded.has(agent));
}

function withoutFloor(divisor: Shape): Shape {
  if (divisor.kind !== 'operation' || divisor.operator !== 'max' || divisor.operands.length !== 2) return divisor;
  const floor = divisor.operands.findIndex((operand) => sign(constantOf(operand) ?? 0) > 0);
  return floor < 0 ? divisor : divisor.operands[1 - floor];
}

/** A floor under the divisor draws the quotient towards 0. */
function limitsOf(top: Linear, bottom: Linear, hasFloor: boolean): { least: number; most: number } {
  const [tops, bottoms] = [top, bottom].map(termsOf);
  // The agents behind an outline's axis are not known here.
  if (tops.size === 1 || bottoms.size === 1) return { least: -Infinity, most: Infinity };
  let [least, most] = hasFloor ? [0, 0] : [Infinity, -Infinity];
  for (const agent of new Set([...tops.keys(), ...bottoms.keys()])) {
    const own = (tops.get(agent) ?? 0) / (bottoms.get(agent) ?? 0);
    if (Number.isNaN(own)) continue;
    least = Math.min(least, own < Infinity ? own - BOUND_ERROR * Math.abs(own) : least);
    most = Math.max(most, own > -Infinity ? own + BOUND_ERROR * Math.abs(own) : most);
  }
  return least <= most ? { least, most } : { least: -Infinity, most: Infinity };
}

/** By agent, with the constant at −1. */
function termsOf({ constant, scale, sum }: Linear): Map<number, number> {
  const terms = new Map(sum?.agents.map((agent, k) => [agent, toNumber(scale) * sum.floats[k]]));
  return terms.set(-1, toNumber(constant));
}
