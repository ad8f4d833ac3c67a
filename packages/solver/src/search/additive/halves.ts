import { EXPRESSION_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';
import type { Items } from '../core/equal-pay.js';
import type { Search } from '../core/search.js';

/** Each half then has at most 2²² teams. */
export const MAX_HALVED = 44;

/** The Pareto teams of some items, by rising share and gain. A mask says which items each holds. */
interface Front {
  gains: Float64Array;
  shares: Float64Array;
  masks: Int32Array;
}

/**
 * Meets in the middle, for a budget that no bound helps with, as in SUBSET SUM. The score must not fall with the share, so
 * each team of one half goes with the dearest that still fits of the other.
 */
export function searchHalves(search: Search, items: Items, agents: number[]): number {
  const { room } = search.goal;
  const middle = agents.length >> 1;
  const [first, second] = [frontOf(items, 0, middle, room), frontOf(items, middle, agents.length, room)];
  // The room allows for rounding, so the best team in it may miss the budget, and one that surely meets it is tried too.
  const [, bound] = [room * (1 - 2 * TOTAL_ERROR), room].map((limit) => {
    let best = { gain: -Infinity, left: 0, right: 0 };
    for (let left = 0, right = second.shares.length - 1; left < first.shares.length; left++) {
      while (right >= 0 && first.shares[left] + second.shares[right] > limit) right--;
      if (right < 0) break;
      const gain = first.gains[left] + second.gains[right];
      if (gain > best.gain) best = { gain, left, right };
    }
    search.offer(
      agents.filter(
        (_, k) => (k < middle ? first.masks[best.left] >> k : second.masks[best.right] >> (k - middle)) & 1,
      ),
    );
    return best.gain * (1 + EXPRESSION_ERROR);
  });
  return bound;
}

function frontOf(items: Items, from: number, to: number, room: number): Front {
  let front: Front = { gains: new Float64Array(1), shares: new Float64Array(1), masks: new Int32Array(1) };
  for (let item = from; item < to; item++) {
    const { length } = front.gains;
    const [gains, shares, masks] = [
      new Float64Array(2 * length),
      new Float64Array(2 * length),
      new Int32Array(2 * length),
    ];
    let count = 0;
    for (let kept = 0, grown = 0; kept < length || grown < length; ) {
      const takes =
        kept === length || (grown < length && front.shares[grown] + items.shares[item] < front.shares[kept]);
      const source = takes ? grown++ : kept++;
      gains[count] = front.gains[source] + (takes ? items.gains[item] : 0);
      shares[count] = front.shares[source] + (takes ? items.shares[item] : 0);
      masks[count] = front.masks[source] | (Number(takes) << (item - from));
      if (shares[count] <= room && (count === 0 || gains[count] > gains[count - 1])) count++;
    }
    front = { gains: gains.subarray(0, count), shares: shares.subarray(0, count), masks: masks.subarray(0, count) };
  }
  return front;
}
