import type { Clock } from '../model/clock.js';
import type { Grid } from '../rewards/grid.js';
import { HOLDS, OUT_OF_TIME, type Outcome } from './outcome.js';
import type { Values } from './values.js';

/** How many ways there are to split a team of the grid in two. */
export const countSplits = (grid: Grid): number =>
  grid.sizes.reduce((all, size) => (all * (size + 1) * (size + 2)) / 2, 1);

/**
 * f(A) + f(B) ≥ f(A ∪ B). For a monotone f the disjoint pairs are enough. Otherwise B may also hold part of A, so it is
 * taken to be the least valuable set between the rest and the union.
 */
export function checkSubadditive(f: Values, clock: Clock, isMonotone: boolean): Outcome {
  const { grid } = f;
  const parts = new Int32Array(grid.size);
  const partners = isMonotone ? parts : new Int32Array(grid.size);
  for (let union = 0, counts = grid.counts(0); union < grid.size; union++, grid.advance(counts)) {
    if (union % 16 === 15 && clock.expired()) return OUT_OF_TIME;
    const length = grid.below(counts, parts);
    if (!isMonotone) leastAbove(f, counts, parts.subarray(0, length), partners);
    for (let p = 0, end = isMonotone ? length / 2 : length; p < end; p++) {
      const partner = partners[length - 1 - p];
      if (!f.exceeds(union, -1, parts[p], partner)) continue;
      // One set takes each axis from the front of the union, the other from its back.
      const second = grid
        .counts(partner)
        .flatMap((count, axis) =>
          Array.from({ length: count }, (_, k) => grid.step(axis, counts[axis] - 1 - k)).flat(),
        );
      return { flaw: { kind: 'pair', first: grid.team(grid.counts(parts[p])), second } };
    }
  }
  return HOLDS;
}

/** For each part of a union, the least valuable set that holds it and lies within the union. */
function leastAbove(f: Values, counts: number[], parts: Int32Array, least: Int32Array): void {
  const { floats } = f;
  least.set(parts);
  let stride = 1;
  for (const count of counts) {
    const block = stride * (count + 1);
    for (let start = 0; count > 0 && start < parts.length; start += block) {
      for (let p = start + block - stride - 1; p >= start; p--) {
        const excess = floats[least[p]] - floats[least[p + stride]];
        if (excess > 0 || (excess === 0 && f.exceeds(least[p], -1, least[p + stride], -1)))
          least[p] = least[p + stride];
      }
    }
    stride = block;
  }
}
