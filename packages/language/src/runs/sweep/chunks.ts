import { memberNames } from '@contract-lab/solver/pricing';
import { isProved } from './points.js';
import type { Sweep } from './sweep.js';
import { joinStretches } from './transitions.js';

/** Undefined if two neighbours differ on the value that they share, as at a tie or an error. One thread must then decide. */
export function joinChunks([first, ...rest]: Sweep[], isStopped = false): Sweep | undefined {
  let whole = first;
  const key = (point: Sweep['points'][0]) => JSON.stringify([point.value === null, memberNames(point)]);
  for (const chunk of rest) {
    const [last, next] = [whole.points.at(-1), chunk.points.at(0)];
    // Two searches that ran out of time need not agree.
    const isSeamless =
      last !== undefined &&
      last.at === next?.at &&
      (key(last) === key(next) || !isProved({ solution: last }) || !isProved({ solution: next }));
    // A stopped sweep keeps the stretch from its start that has no hole.
    if (whole.interrupted || ((isStopped || chunk.interrupted) && !isSeamless))
      return { ...whole, interrupted: 'stopped' };
    if (!isSeamless) return undefined;
    whole = {
      ...chunk,
      points: [...whole.points, ...chunk.points.slice(1)],
      transitions: [...whole.transitions, ...chunk.transitions],
      sides: [...whole.sides, ...chunk.sides],
      unlocated: joinStretches([...whole.unlocated, ...chunk.unlocated]),
      skipped: [...whole.skipped, ...chunk.skipped],
      ...(whole.problem && { problem: whole.problem }),
    };
  }
  return isStopped ? { ...whole, interrupted: 'stopped' } : whole;
}
