import { Random } from '@contract-lab/solver/model';
import { parseReal, type Real, real } from '@contract-lab/solver/numbers';
import type { Part } from '@contract-lab/solver/questions';
import type { SearchPlan, Varied } from '../../elaboration/searches.js';
import { evolve } from './evolution.js';
import type { Point } from './trial.js';

/** Whole ranges with no more points than this are gone through, and not sampled. */
const MAX_LISTED = 1_000_000;
/** A prime above that, so that its multiples visit every point in a scattered order. */
const STRIDE = 1_000_003;
const POINTS_PER_DIMENSION = 600;

/** The range of each number of a point. */
export const rangesOf = ({ varied }: SearchPlan): Varied[] =>
  varied.flatMap((each) => each.keys?.map(() => each) ?? each);

const widthOf = ({ low, high }: Varied) => real.toNumber(real.subtract(high, low));

/** Undefined unless every number is whole, and they make few enough points. */
export function countOf(plan: SearchPlan): number | undefined {
  const count = rangesOf(plan).reduce((all, range) => all * (range.node.isWhole ? widthOf(range) + 1 : Infinity), 1);
  return count <= MAX_LISTED ? count : undefined;
}

function along(range: Varied, part: number): Real {
  const { node, low, high } = range;
  if (node.isWhole) return real.add(low, Math.min(widthOf(range), Math.floor(part * (widthOf(range) + 1))));
  return real.add(low, real.multiply(parseReal(part.toPrecision(6)) as Real, real.subtract(high, low)));
}

/**
 * One thread's points, each with its place among those of all threads. It is told each one's score. The points at a place
 * depend only on the seed, and so not on the number of threads.
 */
export function* pointsOf(
  plan: SearchPlan,
  seed: number,
  { index, count }: Part,
): Generator<[Point, number], void, number> {
  const [ranges, total] = [rangesOf(plan), countOf(plan)];
  if (total !== undefined) {
    for (let place = index; place < total; place += count) {
      // A few points are gone through in order, so that the first counterexample is the least.
      let rest = total <= 10_000 ? place : (place * STRIDE) % total;
      const point = ranges.map((range) => {
        const digit = rest % (widthOf(range) + 1);
        rest = Math.floor(rest / (widthOf(range) + 1));
        return real.add(range.low, digit);
      });
      yield [point, place];
    }
    return;
  }
  const length = POINTS_PER_DIMENSION * Math.min(20, ranges.length);
  for (let epoch = index; ; epoch += count) {
    const run = evolve(ranges.length, new Random(Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(epoch + 1, 0x85ebca6b)));
    for (let [step, score] = [0, 0]; step < length; step++)
      score = yield [run.next(score).value.map((part, k) => along(ranges[k], part)), epoch * length + step];
  }
}
