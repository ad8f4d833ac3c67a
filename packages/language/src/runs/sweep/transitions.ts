import type { RuledInstance } from '@contract-lab/solver';
import { hasTeam } from '@contract-lab/solver';
import { exactText, functions, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { memberNames } from '@contract-lab/solver/pricing';
import { advantage, type Family, isSameTeam, type Point, pricingIn, solveAt } from './points.js';

export interface Transition {
  /** For a parameter that must be whole, the first value with the new team. */
  at: number;
  /** Present when the two teams tie exactly there, or one of them meets the budget exactly. */
  atExact: string | null;
  from: string[];
  to: string[];
  /** The side on which no team meets the hiring rules. */
  noTeam?: 'from' | 'to';
}

/** The optimum just before a change of team, and at it. They differ where the optimum jumps. */
export type Sides = [before: { at: number; value: number | null }, after: { at: number; value: number | null }];

/** A tenth of the relative 1e-6 that is promised. */
const PRECISION = 1e-7;

/** Bisects between two points to find each change of team. `floor` is the least width worth splitting. */
export function locate(family: Family, left: Point, right: Point, floor: number): (Transition & { sides: Sides })[] {
  if (isSameTeam(left, right) || family.shouldStop()) return [];
  const [low, high] = [real.toNumber(left.at), real.toNumber(right.at)];
  const changeAt = (at: number, atExact: string | null) => ({
    at,
    atExact,
    from: memberNames(left.solution),
    to: memberNames(right.solution),
    ...(!hasTeam(left.solution) && { noTeam: 'from' as const }),
    ...(!hasTeam(right.solution) && { noTeam: 'to' as const }),
    sides: [
      { at: low, value: left.solution.value },
      { at, value: right.solution.value },
    ] satisfies Sides,
  });
  if (high - low <= Math.max(floor, PRECISION * Math.min(Math.abs(low), Math.abs(high)))) {
    const at = simplestBetween(left.at, right.at);
    const instance = family.elaborate(at);
    const isExact = !('code' in instance) && changesExactlyIn(instance, left, right);
    return [changeAt(real.toNumber(at), isExact ? exactText(at) : null)];
  }

  let middle = solveBetween(family, left, right);
  if (!middle) return [changeAt(high, null)];
  // In a tie, a third team gives way to the right one, and the left one stays.
  if (advantage(right, middle) >= Number(isSameTeam(left, middle))) middle = withTeamOf(right, middle);
  return [...locate(family, left, middle, floor), ...locate(family, middle, right, floor)];
}

function withTeamOf(rival: Point, point: Point): Point {
  const value = real.toNumber(pricingIn(point.instance, rival)?.value ?? 0);
  return { ...point, solution: hasTeam(rival.solution) ? { ...rival.solution, value } : rival.solution };
}

/** Whole values come first, in case the parameter takes no others. Where the middle has an error, the search moves outward. */
function solveBetween(family: Family, left: Point, right: Point): Point | undefined {
  const along = (part: Real) => real.add(left.at, real.multiply(part, real.subtract(right.at, left.at)));
  const half = along(real.divide(1, 2));
  const wholes = [0, 1, -1, 2, -2, 3, -3, 4].map((offset) => real.add(functions.floor(half), offset));
  const outward = Array.from({ length: 24 }, (_, k) => real.divide(1, 2 ** (k + 2))).flatMap((part) => [
    part,
    real.subtract(1, part),
  ]);
  const simplest = simplestBetween(along(real.divide(1, 4)), along(real.divide(3, 4)));
  for (const at of [...wholes, half, simplest, ...outward.map(along)]) {
    if (real.compare(at, left.at) <= 0 || real.compare(at, right.at) >= 0) continue;
    const point = solveAt(family, at, left);
    if (!('code' in point)) return point;
    if (family.shouldStop() || (point.needsWhole && at === simplest)) break;
  }
  return undefined;
}

function changesExactlyIn(instance: RuledInstance, left: Point, right: Point): boolean {
  const [before, after] = [left, right].map((point) => pricingIn(instance, point));
  const isSame = (a?: Real, b?: Real) =>
    a !== undefined && b !== undefined && real.isExact(a) && real.compare(a, b) === 0;
  const budget = unpack(instance.budget ?? '1');
  return isSame(before?.value, after?.value) || isSame(before?.share, budget) || isSame(after?.share, budget);
}

/** The fraction with the smallest denominator in an interval, by continued fractions. */
function simplestBetween(low: Real, high: Real): Real {
  const whole = functions.ceil(low);
  if (real.compare(whole, high) <= 0) return whole;
  const base = functions.floor(low);
  const inverse = (end: Real) => real.divide(1, real.subtract(end, base));
  return real.add(base, real.divide(1, simplestBetween(inverse(high), inverse(low))));
}
