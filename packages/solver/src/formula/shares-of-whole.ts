import { type Real, sign } from '../numbers/real.js';
import { asCombination, type Combination, type Shape } from './shape.js';

/** x / (weight·x + rest), as in a contest or a Hill curve. Intervals would let its two x range apart. */
export interface ShareOfWhole {
  own: Shape;
  weight: Real;
  rest: Combination;
  /** 1 / (weight·x + rest). */
  reciprocal: Shape;
}

export function shareOfWholeIn(
  factors: readonly Shape[],
  isSame: (a: Shape, b: Shape) => boolean,
): ShareOfWhole | undefined {
  for (const reciprocal of factors) {
    if (reciprocal.kind !== 'operation' || reciprocal.operator !== 'reciprocal') continue;
    const whole = asCombination(reciprocal.operands[0]);
    for (const part of whole.parts) {
      const own =
        sign(part.coefficient) > 0 && factors.find((factor) => factor !== reciprocal && isSame(factor, part.shape));
      const rest = { ...whole, parts: whole.parts.filter((other) => other !== part) };
      if (own) return { own, weight: part.coefficient, rest, reciprocal };
    }
  }
  return undefined;
}
