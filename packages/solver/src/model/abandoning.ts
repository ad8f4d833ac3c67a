/*
 * A single price or value can take minutes, far below any loop that holds a clock. Such work calls `heedClock` as it goes,
 * and is unwound to the attempt whose time is up. So whatever an attempt changes must be whole at each such call, or else be
 * thrown away with it.
 */

/** About five milliseconds, in steps of 25 nanoseconds. Work that pauses as often as a search does is never looked in on. */
export const STEPS_PER_LOOK = 200_000;

/** It passes every handler on its way, and only its own attempt catches it. */
class Attempt {
  constructor(readonly isOverdue: () => boolean) {}
}

/** Those under way, from the outermost. Their work is synchronous, so they nest. */
const attempts: Attempt[] = [];
let stepsLeft = STEPS_PER_LOOK;

/** Undefined if the work was abandoned. */
export function abandonable<T>(work: () => T, isOverdue: () => boolean): T | undefined {
  const attempt = new Attempt(isOverdue);
  if (attempts.push(attempt) === 1) stepsLeft = STEPS_PER_LOOK;
  try {
    return work();
  } catch (thrown) {
    if (thrown !== attempt) throw thrown;
    return undefined;
  } finally {
    attempts.pop();
  }
}

/** Announces about so many steps of work, and does not return if an attempt is overdue. The meter does not count them. */
export function heedClock(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft > 0) return;
  stepsLeft = STEPS_PER_LOOK;
  const overdue = attempts.find(({ isOverdue }) => isOverdue());
  if (overdue) throw overdue;
}
