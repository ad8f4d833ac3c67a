import type { Clock } from '../model/clock.js';
import type { Team } from '../model/instance.js';
import type { Real } from '../numbers/real.js';
import { MAX_PROOF_SIZE, OUT_OF_TIME, type Outcome, type Proof, TOO_LONG } from './outcome.js';
import type { Values } from './values.js';

/**
 * A normalized f can be written in exactly one way with an element for each set T, covered by just the agents of T.
 * f(all) − f(all ∖ U) is the weight of the elements with T ⊆ U, so Möbius inversion gives the weights, and f is coverage
 * when none is negative. On counts, the inversion is repeated differences along each axis.
 */
export function checkCoverage(f: Values, clock: Clock): Outcome {
  const { grid } = f;
  const scaled = f.scaled();
  if (!scaled) return TOO_LONG;
  const last = grid.size - 1;
  const weights = scaled.values.map((_, index) => scaled.values[last] - scaled.values[last - index]);
  for (const [axis, stride] of grid.strides.entries()) {
    const block = stride * (grid.sizes[axis] + 1);
    for (let order = 1; order <= grid.sizes[axis]; order++) {
      if (clock.expired()) return OUT_OF_TIME;
      for (let start = 0; start < grid.size; start += block) {
        for (let index = start + block - 1; index >= start + order * stride; index--)
          weights[index] -= weights[index - stride];
      }
    }
  }

  const sizeOf = (index: number) => grid.counts(index).reduce((a, b) => a + b, 0);
  const noiseAt = (index: number) => (scaled.noise === 0n ? 0n : scaled.noise << BigInt(sizeOf(index)));
  const negative = weights.findIndex((weight, index) => weight < 0n && weight < -noiseAt(index));
  if (negative >= 0)
    return {
      flaw: {
        kind: 'negative-weight',
        team: grid.team(grid.counts(negative)),
        weight: scaled.unscale(weights[negative]),
      },
    };
  const isDrowned = (weight: bigint, index: number) =>
    noiseAt(index) * 10n ** 9n > scaled.values[last] && weight <= noiseAt(index);
  if (scaled.noise > 0n && scaled.values[last] > 0n && weights.some(isDrowned)) {
    return { undecided: 'its values are not exact, and rounding hides the sign of a weight' };
  }

  const proof = (): Proof | undefined => {
    const elements: { team: Team; weight: Real }[] = [];
    for (const [index, weight] of weights.entries()) {
      if (weight <= 0n || weight <= noiseAt(index)) continue;
      for (const team of grid.teamsLike(grid.counts(index))) {
        if (elements.push({ team, weight: scaled.unscale(weight) }) > MAX_PROOF_SIZE) return undefined;
      }
    }
    return { elements };
  };
  return { holds: true, proof };
}
