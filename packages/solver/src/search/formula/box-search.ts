import TinyQueue from 'tinyqueue';
import { type Enclosure, enclose, type Interval } from '../../formula/enclosure.js';
import type { Clock } from '../../model/clock.js';
import { toNumber } from '../../numbers/real.js';
import type { Formula } from '../../rewards/formula.js';
import { CountScorer, hopefulMarginal } from '../black-box/count-scorer.js';
import type { Search } from '../core/search.js';

const MAX_BOXES = 1_000_000;

/** The vectors of counts from `low` to `high`. */
export interface Box {
  low: number[];
  high: number[];
}

/** For a formula with few types of many agents each: best-first branch and bound over boxes of counts. */
export function searchBoxes(search: Search, f: Formula, clock: Clock): number {
  const scorer = new CountScorer(search, f.types());
  const open = new TinyQueue<Box & { bound: number }>([], (a, b) => (a.bound === b.bound ? 0 : b.bound - a.bound));

  const tryPoint = (counts: number[]) => {
    const reward = toNumber(f.valueOfCounts(counts));
    const marginals = counts.map(
      (count, type) => count && hopefulMarginal(reward, toNumber(f.valueOfCounts(counts.with(type, count - 1)))),
    );
    if (scorer.score(counts, reward, marginals) > search.cutoff) scorer.offer(counts);
  };
  const consider = (box: Box, inherited: number) => {
    if (box.low.every((low, type) => low === box.high[type])) return tryPoint(box.low);
    const bound = Math.min(inherited, boundBox(f, scorer, box));
    if (bound > search.cutoff) open.push({ ...box, bound });
  };

  consider({ low: scorer.types.map(() => 0), high: scorer.types.map((type) => type.length) }, Infinity);
  for (let box = open.pop(), visits = 0; box && !search.settles(box.bound); box = open.pop(), visits++) {
    const { low, high, bound } = box;
    if (clock.expired() || open.length > MAX_BOXES) return bound;
    search.prove(bound);
    const middle = low.map((count, type) => (count + high[type]) >> 1);
    if (visits % 4 === 0) tryPoint(middle);
    const widths = low.map((count, type) => high[type] - count);
    const widest = widths.indexOf(Math.max(...widths));
    consider({ low, high: high.with(widest, middle[widest]) }, bound);
    consider({ low: low.with(widest, middle[widest] + 1), high }, bound);
  }
  return -Infinity;
}

/** No team in the box has more reward or larger marginals than the enclosure, or fewer agents than `low`. */
export function boundBox(f: Formula, scorer: CountScorer, { low, high }: Box): number {
  const { readings, body } = f.reward;
  const sizes: Enclosure[] = readings.map(({ base }) => ({
    range: [base, base],
    steps: low.map((): Interval => [0, 0]),
  }));
  // A marginal compares a team with one that lacks a member, so the ranges reach one agent beyond the box.
  const [reachesBelow, reachesAbove] = [new Set<number>(), new Set<number>()];
  f.effects.forEach((effects, type) => {
    for (const { reading, change } of effects) {
      const [least, most] = sizes[reading].range;
      sizes[reading].range =
        change > 0 ? [least + low[type], most + high[type]] : [least - high[type], most - low[type]];
      sizes[reading].steps[type] = [change, change];
      if (low[type] > 0) (change > 0 ? reachesBelow : reachesAbove).add(reading);
    }
  });
  sizes.forEach((size, reading) => {
    const [least, most] = size.range;
    size.range = [Math.max(0, least - Number(reachesBelow.has(reading))), most + Number(reachesAbove.has(reading))];
  });
  const { range, steps } = enclose(body, readings, sizes);
  const reward = Math.max(0, range[1]);
  const marginals = steps.map((step) => Math.min(step[1], range[1] - range[0], reward));
  if (!Number.isFinite(reward) || marginals.some(Number.isNaN)) return Infinity;
  return scorer.score(
    low,
    reward,
    marginals.map((marginal) => marginal + 1e-15 * reward),
  );
}
