import TinyQueue from 'tinyqueue';
import type { Goal } from '../../pricing/goal.js';

export interface Items {
  readonly gains: Float64Array;
  readonly shares: Float64Array;
}

/** Members already chosen: their gain, their number, and the largest share that one of them needs. */
export interface Base {
  gain: number;
  size: number;
  level: number;
}

/**
 * Solves the additive problem under equal pay, in O(n log n). At each pay level the best team holds the largest gains
 * among the items that this level satisfies. An item not worth keeping at one level is worth less at every higher one,
 * which costs more and has more rivals, so one heap serves all levels.
 */
export function bestEqualPay(goal: Goal, base: Base, { gains, shares }: Items, count: number) {
  const order = Array.from({ length: count }, (_, item) => item).sort((a, b) => shares[a] - shares[b]);
  const kept = new TinyQueue<number>([], (a, b) => gains[a] - gains[b]);
  const droppedAt = new Map<number, number>();
  let [gain, score, bestStep] = [base.gain, goal.score(base.gain, base.size * base.level), -1];
  order.forEach((item, step) => {
    const level = Math.max(base.level, shares[item]);
    kept.push(item);
    gain += gains[item];
    for (let least = kept.peek(); least !== undefined; least = kept.peek()) {
      const size = base.size + kept.length;
      const without = kept.length === 1 ? base.gain : gain - gains[least];
      if (goal.score(gain, size * level) > goal.score(without, (size - 1) * level)) break;
      droppedAt.set(kept.pop() as number, step);
      gain = without;
    }
    const here = goal.score(gain, (base.size + kept.length) * level);
    if (here > score) [score, bestStep] = [here, step];
  });
  const items = () => order.slice(0, bestStep + 1).filter((item) => (droppedAt.get(item) ?? Infinity) > bestStep);
  return { score, items };
}
