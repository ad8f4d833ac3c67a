import type { Layout } from '../../formula/layout.js';
import { constantOf, type Linear, type Part } from '../../formula/shape.js';
import { toNumber } from '../../numbers/real.js';

/**
 * A rising concave curve of one positive sum, whose slope is convex too: a line, a root, a logarithm, or an exponential or a
 * quotient that saturates. So a member adds less as the total grows, and ever more slowly less.
 */
export interface Curve {
  axis: number;
  slope(total: number): number;
  /** What a member of this weight adds to a team of this total. It is computed without cancellation. */
  marginal(total: number, weight: number): number;
  /** For an exponential, whose marginal is slope(total)·factor(weight). */
  factor?(weight: number): number;
}

/** The formula as a constant and a sum of such curves, if it is one. */
export function curvesOf(layout: Layout): Curve[] | undefined {
  const curves = layout.parts
    .filter(({ shape }) => constantOf(shape) === undefined)
    .map((part) => curveOf(layout, part));
  return curves.length > 0 && curves.every((curve) => curve !== undefined) ? curves : undefined;
}

function curveOf(layout: Layout, { coefficient, shape }: Part): Curve | undefined {
  const inner = shape.kind === 'operation' ? shape.operands[0] : shape;
  if (inner.kind !== 'linear' || !inner.sum?.isPositive) return undefined;
  const axis = layout.indexOf(inner.sum);
  const [height, scale, start] = [coefficient, inner.scale, inner.constant].map(toNumber);
  if (shape.kind !== 'operation') {
    const slope = height * scale;
    return slope > 0 ? { axis, slope: () => slope, marginal: (_, weight) => slope * weight } : undefined;
  }
  const { operator, operands } = shape;
  if (operator === 'exp')
    return height < 0 && scale < 0 ? saturation(axis, -height * Math.exp(start), -scale, inner) : undefined;
  if (!(scale > 0 && start >= 0)) return undefined;
  /** The part of the curve's argument that a member brings. */
  const partOf = (total: number, weight: number) => Math.min(1, (scale * weight) / (start + scale * total));
  if (operator === 'log' && height > 0 && start > 0)
    return {
      axis,
      slope: (total) => (height * scale) / (start + scale * total),
      marginal: (total, weight) => height * Math.log1p((scale * weight) / (start + scale * (total - weight))),
    };
  if (operator === 'reciprocal' && height < 0 && start > 0)
    return {
      axis,
      slope: (total) => (-height * scale) / (start + scale * total) ** 2,
      marginal: (total, weight) => (-height * partOf(total, weight)) / (start + scale * (total - weight)),
    };
  const power =
    operator === 'power' && operands.length === 2
      ? toNumber(constantOf(operands[1]) ?? 1)
      : operator === 'sqrt'
        ? 0.5
        : 1;
  if (!(height > 0 && power > 0 && power < 1)) return undefined;
  const rest = (total: number, weight: number) => start + scale * (total - weight);
  return {
    axis,
    slope: (total) => height * power * scale * (start + scale * total) ** (power - 1),
    marginal:
      power === 0.5
        ? (total, weight) =>
            (height * scale * weight) / (Math.sqrt(start + scale * total) + Math.sqrt(rest(total, weight)))
        : (total, weight) =>
            -height *
            (start + scale * total) ** power *
            Math.expm1(-power * Math.log1p((scale * weight) / rest(total, weight))),
  };
}

function saturation(axis: number, height: number, decay: number, { sum }: Linear): Curve | undefined {
  const slope = (total: number) => height * decay * Math.exp(-decay * total);
  const factor = (weight: number) => Math.expm1(decay * weight) / decay;
  const isInRange = height > 0 && decay * (sum?.high ?? 0) < 300;
  return isInRange ? { axis, slope, factor, marginal: (total, weight) => slope(total) * factor(weight) } : undefined;
}
