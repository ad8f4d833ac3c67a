import { memberNames } from '@contract-lab/solver/pricing';
import type { Sweep } from './sweep.js';

/** Undefined if two neighbours differ on the value that they share, as at a tie or an error. One thread must then decide. */
export function joinChunks([first, ...rest]: Sweep[], isStopped = false): Sweep | undefined {
  let whole = first;
  const key = (point?: Sweep['points'][0]) =>
    point && JSON.stringify([point.at, point.value === null, memberNames(point)]);
  for (const chunk of rest) {
    const isSeamless =
      chunk.points.length > 0 &&
      key(whole.points.at(-1)) === key(chunk.points[0]) &&
      `${whole.declared?.team}` === `${chunk.declared?.team}`;
    // A stopped sweep keeps the stretch from its start that has no hole.
    if (whole.interrupted || ((isStopped || chunk.interrupted) && !isSeamless))
      return { ...whole, interrupted: 'stopped' };
    if (!isSeamless) return undefined;
    whole = {
      ...chunk,
      points: [...whole.points, ...chunk.points.slice(1)],
      transitions: [...whole.transitions, ...chunk.transitions],
      sides: [...whole.sides, ...chunk.sides],
      skipped: [...whole.skipped, ...chunk.skipped],
      ...(whole.problem && { problem: whole.problem }),
    };
  }
  return isStopped ? { ...whole, interrupted: 'stopped' } : whole;
}
