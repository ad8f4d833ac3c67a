// Every shown number that someone may copy into a model is rounded here, to the side on which what is said of it stays true.

export type Direction = 1 | -1;

/** A rounded number may stand for one that is this much larger. */
export const DOUBT = 1e-12;

/** To so many significant digits, upward or with `direction` −1 downward, after moving the point by `shift` places. */
export function rounded(
  value: number,
  exact: string | null,
  digits: number,
  direction: Direction = 1,
  shift = 0,
): number {
  if (value === 0) return 0;
  if (value < 0) return -rounded(-value, exact?.slice(1) ?? null, digits, -direction as Direction, shift);
  const places = digits - 1 - Math.floor(Math.log10(value));
  if (exact === null || places < 0) {
    const units = direction * Math.ceil(direction * value * 10 ** places * (1 + direction * DOUBT));
    return Number(`${units}e${shift - places}`);
  }
  const [top, bottom = 1n] = exact.split('/').map(BigInt);
  const units = (top * 10n ** BigInt(places) + (direction > 0 ? bottom - 1n : 0n)) / bottom;
  return Number(`${units}e${shift - places}`);
}

/** `8.334%` for 1/12. */
export const safePercent = (part: number, exact: string | null, direction: Direction = 1): string =>
  `${rounded(part, exact, 4, direction, 2)}%`;

/** A threshold is found to about this part of its size, and a search tells teams apart no more finely. */
const CLEARANCE = 2e-7;

/**
 * A short number that is clear of a threshold, at which two teams tie, on the way to `limit`. It has the fewest digits, of
 * at least `digits` and all the whole ones, that do not pass the limit. Without room for any, it is the limit.
 */
export function clearOf(threshold: number, limit: number, digits: number): number {
  const direction = limit > threshold ? 1 : -1;
  const clear = threshold + direction * CLEARANCE * (Math.abs(threshold) || 1);
  const whole = Math.min(9, Math.ceil(Math.log10(Math.abs(clear))));
  for (let shown = Math.max(digits, whole); shown <= 9; shown++) {
    const short = rounded(clear, null, shown, direction);
    if (direction * (limit - short) >= 0) return short;
  }
  return limit;
}
