import type { RuledInstance } from '@contract-lab/solver';
import { hasTeam } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import { clearOf, exactText, functions, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { memberNames } from '@contract-lab/solver/pricing';
import { simplestBetween } from '../../base/fractions.js';
import { advantage, type Family, isProved, isSameTeam, type Point, pricingIn, solveAt } from './points.js';

export interface Transition {
  /** For a parameter that must be whole, the first value with the new team. */
  at: number;
  /** Present when the two teams tie exactly there, or one of them meets the budget exactly. */
  atExact: string | null;
  /** A short value just past the change, which has the new team. */
  newFrom: number;
  from: string[];
  to: string[];
  /** The side on which no team meets the hiring rules. */
  noTeam?: 'from' | 'to';
}

/** The optimum just before a change of team, and at it. They differ where the optimum jumps. */
export type Sides = [before: { at: number; value: number | null }, after: { at: number; value: number | null }];

/** A stretch in which the best team is not proved, so that no change in it is located. */
export interface Unlocated {
  low: number;
  high: number;
}

/** Makes one of the stretches that touch. They come in rising order. */
export const joinStretches = (stretches: Unlocated[]): Unlocated[] =>
  stretches.reduce<Unlocated[]>((joined, { low, high }) => {
    const start = joined.at(-1)?.high === low ? (joined.pop() as Unlocated).low : low;
    joined.push({ low: start, high });
    return joined;
  }, []);

export type Finding = (Transition & { sides: Sides }) | Unlocated;

/** A tenth of the relative 1e-6 that is promised. */
const PRECISION = 1e-7;

/** Finds each change of team between two points, within one time limit. */
export function locate(family: Family, left: Point, right: Point): Finding[] {
  const clock = new Clock(family);
  const floor = 1e-12 * real.toNumber(real.subtract(right.at, left.at));
  const solved = (at: Real, neighbour: Point) => solveAt({ ...family, timeLimit: clock.remaining }, at, neighbour);
  const isNarrow = (a: Point, b: Point) => {
    const [low, high] = [real.toNumber(a.at), real.toNumber(b.at)];
    return high - low <= Math.max(floor, PRECISION * Math.min(Math.abs(low), Math.abs(high)));
  };

  /** Where the two teams cross, by their prices alone, which spares a search at each halving. */
  function crossing(left: Point, right: Point): [Point, Point] {
    let [before, after] = [left, right];
    while (!isNarrow(before, after) && !clock.expired()) {
      const middle = between(family, before, after);
      if (!middle) break;
      const [old, rival] = [before, after].map((point) => withTeamOf(point, middle));
      const [stays, comes] = [old, rival].map((point) => pricingIn(point.instance, point));
      // In a tie the left team stays. Where only one side has a team, that is taken to hold wherever it is allowed.
      const hasChanged = stays ? advantage(rival, old) > 0 : comes !== undefined || hasTeam(old.solution);
      if (hasChanged) after = rival;
      else before = old;
    }
    return [before, after];
  }

  function find(left: Point, right: Point): Finding[] {
    const unlocated = [{ low: real.toNumber(left.at), high: real.toNumber(right.at) }];
    if (!isProved(left) || !isProved(right)) return unlocated;
    if (isSameTeam(left, right)) return [];
    const [before, after] = crossing(left, right);
    const checked = [];
    for (const [guess, known] of [
      [before, left],
      [after, right],
    ]) {
      if (clock.expired()) return unlocated;
      const point = guess === known ? known : solved(guess.at, known);
      if ('code' in point || !isProved(point)) return unlocated;
      // The search cannot see as finely as prices do, and keeps the team that it starts from.
      if (!isSameTeam(point, known) && advantage(known, point) < 0)
        return [...find(left, point), ...find(point, right)];
      checked.push(isSameTeam(point, known) ? point : guess);
    }
    return [transition(family, checked[0], checked[1], isNarrow(before, after))];
  }
  return find(left, right);
}

function transition(family: Family, left: Point, right: Point, isNarrow: boolean): Finding {
  const place = isNarrow ? simplestBetween(left.at, right.at) : right.at;
  const instance = isNarrow ? family.elaborate(place) : undefined;
  const isExact = instance && !('code' in instance) && changesExactlyIn(instance, left, right);
  const at = real.toNumber(place);
  return {
    at,
    atExact: isExact ? exactText(place) : null,
    newFrom: isNarrow ? clearOf(at, Infinity, 7) : at,
    from: memberNames(left.solution),
    to: memberNames(right.solution),
    ...(!hasTeam(left.solution) && { noTeam: 'from' as const }),
    ...(!hasTeam(right.solution) && { noTeam: 'to' as const }),
    sides: [
      { at: real.toNumber(left.at), value: left.solution.value },
      { at, value: right.solution.value },
    ],
  };
}

function withTeamOf(rival: Point, { at, instance }: Omit<Point, 'solution'>): Point {
  const value = real.toNumber(pricingIn(instance, rival)?.value ?? 0);
  return { at, instance, solution: hasTeam(rival.solution) ? { ...rival.solution, value } : rival.solution };
}

/** Whole values come first, in case the parameter takes no others. Where the middle has an error, the search moves outward. */
function between(family: Family, left: Point, right: Point): Omit<Point, 'solution'> | undefined {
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
    const instance = family.elaborate(at);
    if (!('code' in instance)) return { at, instance };
    if (family.shouldStop() || (instance.needsWhole && at === simplest)) break;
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
