import { heedClock } from '../../model/abandoning.js';
import {
  approximate,
  denominator,
  errorOf,
  isExact,
  numerator,
  type Real,
  ratio,
  sign,
  subtract,
  sureSign,
  toNumber,
} from '../../numbers/real.js';
import { NumberError, showReal } from '../../numbers/text.js';
import type { Ranked } from './ranked.js';

/*
 * The number of independent events that happen, one event at a time. A distribution holds the chance of each count below k,
 * and then that of k or more. Nothing is subtracted, so even the smallest chance keeps its digits.
 */

/** A longer fraction is far too long to show, so it is taken in floating point. */
const MAX_DIGITS = 600;
/** A chance whose ends are this close is taken as known. */
const SETTLED = 1e-9;

/** The relative error of a distribution after so many events. */
export const roundingAfter = (events: number): number => 3 * Number.EPSILON * (events + 1);

/** The distribution before any event. */
export const noEvents = (k: number): Float64Array => new Float64Array(k + 1).fill(1, 0, 1);

/** `misses` is 1 − `hits`. The result may take the place of `from`. */
export function addEvent(from: Float64Array, hits: number, misses: number, to = from): void {
  const k = from.length - 1;
  heedClock(k >> 4);
  to[k] = from[k] + hits * from[k - 1];
  for (let count = k - 1; count > 0; count--) to[count] = misses * from[count] + hits * from[count - 1];
  to[0] = misses * from[0];
}

const distributions: Float64Array[] = [];

/** Reuses one array for each k. */
function distributionOf(k: number, chances: Float64Array): Float64Array {
  distributions[k] ??= noEvents(k);
  const distribution = distributions[k].fill(0).fill(1, 0, 1);
  for (let event = 0; event < chances.length; event++) {
    const chance = Math.min(1, chances[event]);
    if (chance > 0) addEvent(distribution, chance, 1 - chance);
  }
  return distribution;
}

const at = (k: number, chances: Float64Array): number =>
  k <= 0 ? 1 : k <= chances.length ? distributionOf(k, chances)[k] : 0;

export function checkChance(chance: Real): void {
  if (sureSign(chance) < 0 || sureSign(subtract(chance, 1)) > 0)
    throw new NumberError('invalid-number', `A chance must be from 0 to 1, but this is ${showReal(chance)}.`);
}

/** Over a common denominator, so that only the result is reduced. */
function inFractions(k: number, chances: readonly Real[]): Real | undefined {
  if (!chances.every(isExact)) return undefined;
  const digits = chances.reduce((total: number, chance) => total + Math.log10(Number(denominator(chance))), 0);
  if (digits > MAX_DIGITS) return undefined;
  const ways = Array.from({ length: k + 1 }, (_, count) => BigInt(count === 0));
  let all = 1n;
  for (const chance of chances) {
    const [hits, whole] = [numerator(chance), denominator(chance)];
    for (let count = k; count >= 0; count--)
      ways[count] = (count === k ? whole : whole - hits) * ways[count] + (count > 0 ? hits * ways[count - 1] : 0n);
    all *= whole;
  }
  return ratio(ways[k], all);
}

export const CHANCE_AT_LEAST: Ranked = {
  exact(least, values) {
    values.forEach(checkChance);
    const chances = values.filter((chance) => chance !== 0 && chance !== 1);
    const k = least - values.filter((chance) => chance === 1).length;
    if (k <= 0 || k > chances.length) return Number(k <= 0);
    const exact = inFractions(k, chances);
    if (exact !== undefined) return exact;
    const floats = Float64Array.from(chances, toNumber);
    const result = at(k, floats);
    // No event changes the result by more than its own change, nor by a larger part of it.
    const inherited = chances.reduce(
      (total: number, chance) =>
        total + errorOf(chance) * (sign(chance) > 0 ? Math.min(1, result / toNumber(chance)) : 1),
      0,
    );
    return approximate(result, inherited + roundingAfter(chances.length) * result);
  },

  at,

  range(fewest, most, { low, high }) {
    const rounding = roundingAfter(low.length);
    return [most <= 0 ? 1 : at(most, low) * (1 - rounding), Math.min(1, at(fewest, high) * (1 + rounding))];
  },

  /**
   * The chance that exactly k − 1 of the others happen. It is linear in each of their chances, so over ranges that start at
   * 0 it is highest with the likeliest few at their most and the rest at 0.
   */
  steepest(k, { low, high }, position) {
    if (k <= 0 || k > low.length) return 0;
    const rounding = roundingAfter(low.length);
    low[position] = high[position] = 0;
    const between = at(k - 1, high) * (1 + rounding) - at(k, low) * (1 - rounding);
    let [blur, likeliest] = [0, 0];
    for (let event = low.length - 1; event >= 0; event--) {
      const width = high[event] - low[event];
      if (width <= SETTLED) {
        blur += width;
        high[event] = 0;
      } else {
        // Widening the ranges puts them in order.
        likeliest = Math.max(likeliest, Math.min(1, high[event]));
        [low[event], high[event]] = [0, likeliest];
      }
    }
    const distribution = distributionOf(k, low);
    let highest = distribution[k - 1];
    for (let event = 0; event < high.length; event++) {
      if (high[event] === 0) continue;
      addEvent(distribution, high[event], 1 - high[event]);
      highest = Math.max(highest, distribution[k - 1]);
    }
    return Math.max(0, Math.min(1, between, highest * (1 + rounding) + blur));
  },

  steps: (k, count) => 2 + count * (0.15 + 0.03 * Math.min(k, count)),
};
