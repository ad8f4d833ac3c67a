import { approximate, compare, errorOf, isExact, toNumber } from '../../numbers/real.js';
import { sum } from '../../numbers/sum.js';
import type { Ranked } from './ranked.js';

/** Moves the k largest to the front, largest first. */
function rank(k: number, values: Float64Array): void {
  if (k > 8) return void values.sort().reverse();
  for (let next = 1; next < values.length; next++) {
    const value = values[next];
    let place = Math.min(next, k);
    for (; place > 0 && values[place - 1] < value; place--) if (place < k) values[place] = values[place - 1];
    if (place < k) values[place] = value;
  }
}

/** The least, or for `side` 1 the most, that the first k add up to, over a range of k. */
function extremeTotal(fewest: number, most: number, values: Float64Array, side: number): number {
  const [first, last] = [fewest, most].map((k) => Math.max(0, Math.min(values.length, k)));
  rank(last, values);
  let [total, size, extreme] = [0, 0, first === 0 ? 0 : -Infinity];
  for (let k = 1; k <= last; k++) {
    total += side * values[k - 1];
    size += Math.abs(values[k - 1]);
    if (k >= first) extreme = Math.max(extreme, total + (k - 1) * Number.EPSILON * size);
  }
  return side * (Number.isNaN(extreme) ? Infinity : extreme);
}

/** The sum of the k largest. */
export const TOP: Ranked = {
  exact(k, values) {
    const ranked = values.toSorted((a, b) => compare(b, a));
    const total = sum(ranked.slice(0, Math.max(0, k)));
    // Rounding may have put a value on the wrong side of the last place.
    const last = k > 0 && k < ranked.length ? ranked[k - 1] : undefined;
    const doubt = (last === undefined ? [] : ranked.slice(k))
      .map((value) => toNumber(value) + errorOf(value) - toNumber(last ?? 0))
      .reduce((excess, each, at) => excess + (isExact(ranked[k + at]) ? 0 : Math.max(0, each)), 0);
    return doubt > 0 ? approximate(toNumber(total), errorOf(total) + doubt) : total;
  },

  at(k, values) {
    const count = Math.min(k, values.length);
    rank(count, values);
    let total = 0;
    for (let place = 0; place < count; place++) total += values[place];
    return total;
  },

  range: (fewest, most, { low, high }) => [extremeTotal(fewest, most, low, -1), extremeTotal(fewest, most, high, 1)],

  steepest(k, { low, high }, position) {
    let ahead = 0;
    for (let other = 0; other < low.length; other++) if (other !== position && low[other] >= high[position]) ahead++;
    return Number(ahead < k);
  },

  steps: (k, count) => 2 + count * (k > 8 ? 1 : 0.25),
};
