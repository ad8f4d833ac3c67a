import type { Member } from '@contract-lab/solver';
import { DOUBT, rounded, safePercent } from '@contract-lab/solver/numbers';
import { isShort } from './numbers.js';

// A member is exactly indifferent at their share, so one that is shown too low would not hold them when it is copied.

const [DIGITS, MAX_DIGITS] = [4, 15];

export type ShareForm = 'shortest' | 'percent';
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
export function shareText(share: Share, form: ShareForm = 'shortest'): string {
  const { alpha, alphaExact = null, step } = share;
  const isWholeDecimal = alphaExact !== null && rounded(alpha, alphaExact, 9) === rounded(alpha, alphaExact, 9, -1);
  if (step !== undefined && isWholeDecimal) return `${rounded(alpha, alphaExact, 9, 1, 2)}%`;
  if (form === 'shortest' && isShort(alphaExact)) return alphaExact;
  const percentage = roundedShare(share, DIGITS, 2);
  return percentage === undefined ? (alphaExact ?? String(alpha)) : `${percentage}%`;
}

const MAX_PLAIN_FRACTION = 7;

/** One form for all of a table, since `1/100`, `1.385%` and `3156/223811` cannot be compared at a glance. */
export const formOf = (team: readonly Pick<Member, 'alphaExact' | 'alphaNeededExact'>[]): ShareForm =>
  team
    .flatMap(({ alphaExact, alphaNeededExact }) => [alphaExact, alphaNeededExact])
    .every((exact) => exact !== null && exact.length <= MAX_PLAIN_FRACTION)
    ? 'shortest'
    : 'percent';

/** Σα, as a budget that would allow it. */
export const totalShareText = ({ share, shareExact = null }: { share: number; shareExact?: string | null }): string =>
  safePercent(share, shareExact);

/** What a member would need with no rule, in the form of what they get, and never above that. */
export function neededText(
  member: Share & Pick<Member, 'alphaNeeded' | 'alphaNeededExact'>,
  form: ShareForm = 'shortest',
): string {
  const { alphaNeeded: alpha, alphaNeededExact: alphaExact, step } = member;
  const style = step === undefined ? form : 'percent';
  const isFraction = style === 'shortest' && isShort(alphaExact);
  return !isFraction && rounded(alpha, alphaExact, DIGITS) > member.alpha
    ? shareText(member, form)
    : shareText({ alpha, alphaExact }, style);
}

/** `[1/12, 3/4]`: the shares at which a member keeps to their actions, from the one that they get. */
export function intervalText(member: Share & Pick<Member, 'alphaMaxExact'>): string {
  const { alphaMax, alphaMaxExact = null } = member;
  const low = shareText(member);
  if (typeof alphaMax !== 'number') return `[${low}, ∞)`;
  const high = isShort(alphaMaxExact) ? alphaMaxExact : safePercent(alphaMax, alphaMaxExact, -1);
  return `[${low}, ${rounded(alphaMax, alphaMaxExact, DIGITS, -1) < member.alpha && !isShort(alphaMaxExact) ? low : high}]`;
}
