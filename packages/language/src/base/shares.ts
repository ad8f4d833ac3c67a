import type { Member } from '@contract-lab/solver';
import { isShort } from './numbers.js';

// A member is exactly indifferent at their share, so one that is shown too low would not hold them when it is copied.

const [DIGITS, MAX_DIGITS] = [4, 15];
/** A rounded number may stand for one that is this much larger. */
const DOUBT = 1e-12;

/** To so many significant digits, upward or with `direction` −1 downward, after moving the point by `shift` places. */
export function rounded(value: number, exact: string | null, digits: number, direction: 1 | -1 = 1, shift = 0): number {
  if (value === 0) return 0;
  const places = digits - 1 - Math.floor(Math.log10(value));
  if (exact === null || places < 0) {
    const units = direction * Math.ceil(direction * value * 10 ** places * (1 + direction * DOUBT));
    return Number(`${units}e${shift - places}`);
  }
  const [top, bottom = 1n] = exact.split('/').map(BigInt);
  const units = (top * 10n ** BigInt(places) + (direction > 0 ? bottom - 1n : 0n)) / bottom;
  return Number(`${units}e${shift - places}`);
}

export type Share = Pick<Member, 'alpha' | 'alphaMax' | 'step'> & { alphaExact?: string | null };

/** With the fewest digits, of at least `least`, that stay within the interval that holds the member. Undefined if none do. */
export function roundedShare(
  { alpha, alphaExact = null, alphaMax }: Share,
  least = DIGITS,
  shift = 0,
): number | undefined {
  for (let digits = least; digits <= MAX_DIGITS; digits++)
    if (rounded(alpha, alphaExact, digits) <= (alphaMax ?? Infinity) * (1 - DOUBT))
      return rounded(alpha, alphaExact, digits, 1, shift);
  return undefined;
}

/** `1/12` where the fraction is short, and otherwise `8.334%`. Steps of pay are meant to be read as percentages. */
export function shareText(share: Share, form: 'shortest' | 'percent' = 'shortest'): string {
  const { alpha, alphaExact = null, step } = share;
  const isWholeDecimal = alphaExact !== null && rounded(alpha, alphaExact, 9) === rounded(alpha, alphaExact, 9, -1);
  if (step !== undefined && isWholeDecimal) return `${rounded(alpha, alphaExact, 9, 1, 2)}%`;
  if (form === 'shortest' && isShort(alphaExact)) return alphaExact;
  const percentage = roundedShare(share, DIGITS, 2);
  return percentage === undefined ? (alphaExact ?? String(alpha)) : `${percentage}%`;
}

/** What a member would need with no rule, in the form of what they get. */
export const neededText = (
  member: Pick<Member, 'alphaNeeded' | 'alphaNeededExact' | 'step'>,
  form: 'shortest' | 'percent' = 'shortest',
): string =>
  member.step === undefined && form === 'shortest'
    ? shareText({ alpha: member.alphaNeeded, alphaExact: member.alphaNeededExact })
    : `${rounded(member.alphaNeeded, member.alphaNeededExact, DIGITS, 1, 2)}%`;

/** `[1/12, 3/4]`: the shares at which a member keeps to their actions, from the one that they get. */
export function intervalText(member: Share & Pick<Member, 'alphaMaxExact'>): string {
  const { alphaMax, alphaMaxExact = null } = member;
  const low = shareText(member);
  if (typeof alphaMax !== 'number') return `[${low}, ∞)`;
  const high = isShort(alphaMaxExact) ? alphaMaxExact : `${rounded(alphaMax, alphaMaxExact, DIGITS, -1, 2)}%`;
  return `[${low}, ${rounded(alphaMax, alphaMaxExact, DIGITS, -1) < member.alpha && !isShort(alphaMaxExact) ? low : high}]`;
}
