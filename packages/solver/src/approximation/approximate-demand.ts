import type { Team } from '../model/instance.js';
import type { Oracles } from './oracles.js';

export const BETA = 1 - 1 / Math.E;

/**
 * Lemma B.1, by the distorted greedy of Harshaw, Feldman, Ward and Karbasi. For a monotone submodular f, finds S with
 * f(S) − p(S) ≥ (1 − 1/e)·f(T) − p(T) for every T, from value queries alone. Early rounds discount an agent's gain, so
 * that only bargains get in while the team is still small.
 */
export function approximateDemand(oracles: Oracles, prices: ArrayLike<number>): Team {
  const outside = Array.from(prices, (_, agent) => agent).filter((agent) => prices[agent] < Infinity);
  const n = outside.length;
  const cursor = oracles.cursor();
  const team: number[] = [];
  // Gains only fall, so one that was too low when last asked for need not be asked for again.
  const gains = Float64Array.from(oracles.singletons());
  const askedAtSize = new Int32Array(gains.length);

  for (let round = 1; round <= n; round++) {
    const discount = (1 - 1 / n) ** (n - round);
    let [position, best] = [-1, 0];
    for (let k = 0; k < outside.length; k++) {
      const agent = outside[k];
      if (discount * gains[agent] - prices[agent] <= best) continue;
      if (askedAtSize[agent] < team.length) [gains[agent], askedAtSize[agent]] = [cursor.gain(agent), team.length];
      const profit = discount * gains[agent] - prices[agent];
      if (profit > best) [position, best] = [k, profit];
    }
    oracles.checkClock();
    if (position < 0) continue;
    cursor.add(outside[position]);
    team.push(...outside.splice(position, 1));
  }
  return team.sort((a, b) => a - b);
}
