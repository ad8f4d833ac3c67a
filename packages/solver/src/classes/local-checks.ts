import type { Clock } from '../model/clock.js';
import { type Flaw, HOLDS, OUT_OF_TIME, type Outcome } from './outcome.js';
import type { Values } from './values.js';

// The classes that are decided by adding one, two or three agents to each team.

/** Visits every team, with the axes on which it can still grow. */
function scan(
  { grid }: Values,
  clock: Clock,
  visit: (index: number, open: number[], counts: number[]) => Flaw | undefined,
): Outcome {
  const open: number[] = [];
  for (let index = 0, counts = grid.counts(0); index < grid.size; index++, grid.advance(counts)) {
    if (index % 256 === 255 && clock.expired()) return OUT_OF_TIME;
    open.length = 0;
    for (let axis = 0; axis < counts.length; axis++) if (counts[axis] < grid.sizes[axis]) open.push(axis);
    const flaw = visit(index, open, counts);
    if (flaw) return { flaw };
  }
  return HOLDS;
}

/** Different agents outside a team, one from each of these axes. */
function outsiders({ grid }: Values, counts: number[], axes: number[]): number[] {
  const next = [...counts];
  return axes.map((axis) => grid.step(axis, next[axis]++)[0]);
}

export function checkMonotone(f: Values, clock: Clock): Outcome {
  const { grid } = f;
  return scan(f, clock, (index, open, counts) => {
    for (const i of open) {
      if (f.exceeds(index, -1, index + grid.strides[i], -1)) {
        return { kind: 'not-monotone', base: grid.team(counts), agent: outsiders(f, counts, [i])[0] };
      }
    }
    return undefined;
  });
}

/** Looks for f(i | S + j) above f(i | S), which refutes submodular, or below it, which refutes supermodular. */
export function checkMarginals(f: Values, clock: Clock, kind: 'rising-marginal' | 'falling-marginal'): Outcome {
  const { grid } = f;
  const { strides, sizes } = grid;
  return scan(f, clock, (index, open, counts) => {
    for (let y = 0; y < open.length; y++) {
      for (let x = 0; x <= y; x++) {
        const i = open[y];
        const j = open[x];
        if (i === j && counts[i] + 2 > sizes[i]) continue;
        const withI = index + strides[i];
        const withJ = index + strides[j];
        const both = withI + strides[j];
        if (kind === 'rising-marginal' ? f.exceeds(both, index, withI, withJ) : f.exceeds(withI, withJ, both, index)) {
          const [other, agent] = outsiders(f, counts, [j, i]);
          return { kind, base: grid.team(counts), agent, other };
        }
      }
    }
    return undefined;
  });
}

/**
 * A submodular f is gross substitutes when, for all S, i, j, k, the largest of the three sums like
 * f(S + i + j) + f(S + k) is reached at least twice (Reijnierse, van Gellekom and Potters).
 */
export function checkTriples(f: Values, clock: Clock): Outcome {
  const { grid } = f;
  const { strides, sizes } = grid;
  const standsOut = (index: number, i: number, j: number, k: number) => {
    const pair = index + strides[i] + strides[j];
    const withK = index + strides[k];
    return (
      f.exceeds(pair, withK, withK + strides[i], index + strides[j]) &&
      f.exceeds(pair, withK, withK + strides[j], index + strides[i])
    );
  };
  return scan(f, clock, (index, open, counts) => {
    for (const k of open) {
      for (const j of open) {
        // With i or j of k's type, two of the sums are the same one.
        if (j === k) continue;
        for (const i of open) {
          if (i > j) break;
          if (i === k || (i === j && counts[i] + 2 > sizes[i]) || !standsOut(index, i, j, k)) continue;
          return {
            kind: 'triple',
            base: grid.team(counts),
            agents: outsiders(f, counts, [i, j, k]) as [number, number, number],
          };
        }
      }
    }
    return undefined;
  });
}
