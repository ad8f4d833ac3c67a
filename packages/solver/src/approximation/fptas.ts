import { shareOf } from '../pricing/goal.js';
import { bestSingle, type Candidate } from './guessing.js';
import type { Oracles } from './oracles.js';
import { Refusal } from './refusal.js';

export const DEFAULT_EPSILON = 0.1;
const MAX_TABLE_BITS = 2 ** 32;

interface Item {
  agent: number;
  value: number;
  share: number;
}

/**
 * The FPTAS for additive rewards (Appendix A.2), as its candidates. The paper guesses the largest value b in S* and
 * rounds values down to multiples of δb, with δ = ε/n. All that its proof needs is b ≤ f(S*), so here b doubles from a
 * lower bound on f(S*) and the table ends at 2b. That takes n²/ε for each of a few guesses instead of n⁴/ε.
 */
export function* fptasCandidates(oracles: Oracles, epsilon: number): Generator<Candidate> {
  const single = bestSingle(oracles);
  yield single;
  const items = Array.from(oracles.singletons(), (value, agent) => ({
    agent,
    value,
    share: shareOf(oracles.costs[agent], value),
  })).filter(({ value, share }) => value > 0 && share < 1);
  const byRatio = [...items].sort((a, b) => a.share / a.value - b.share / b.value);

  let [value, share, lowerBound] = [0, 0, single.utility];
  const prefixes = byRatio.map((item) => {
    [value, share] = [value + item.value, share + item.share];
    lowerBound = Math.max(lowerBound, value * (1 - share));
    return { value, share, item };
  });
  for (let b = lowerBound; b > 0; b *= 2) {
    // Even with fractions of agents, a reward of b takes this much share.
    const reached = prefixes.find((prefix) => prefix.value >= b * (1 - 1e-12));
    const leastShare = reached
      ? reached.share - (reached.item.share * (reached.value - b)) / reached.item.value
      : Infinity;
    if (leastShare >= 1) return;
    if (2 * b * (1 - leastShare) < lowerBound) continue;
    const unit = (epsilon / items.length) * b;
    const chosen = bestRounded(
      oracles,
      items.filter((item) => item.value <= 2 * b),
      unit,
      Math.ceil((2 * b) / unit),
    );
    const total = (key: 'value' | 'share') => chosen.reduce((sum, item) => sum + item[key], 0);
    yield {
      team: chosen.map(({ agent }) => agent),
      utility: total('value') * (1 - total('share')),
      scale: { scale: b, unit },
    };
  }
}

/** A(j, x) is the least share with which the first j items reach a rounded reward of x units. Returns the best Tₓ. */
function bestRounded(oracles: Oracles, items: Item[], unit: number, top: number): Item[] {
  const words = Math.ceil((top + 1) / 32);
  if (32 * words * Math.max(64, items.length) > MAX_TABLE_BITS) {
    throw new Refusal("The FPTAS's table would pass 512 MiB. Choose a larger ε, or use the exact search.");
  }
  const A = new Float64Array(top + 1).fill(Infinity, 1);
  const rounded = items.map((item) => Math.floor(item.value / unit));
  const taken = items.map(({ share }, j) => {
    oracles.checkClock();
    const bits = new Int32Array(words);
    for (let x = top, size = rounded[j]; x > 0; x--) {
      const withItem = A[x > size ? x - size : 0] + share;
      if (withItem >= A[x]) continue;
      A[x] = withItem;
      bits[x >> 5] |= 1 << (x & 31);
    }
    return bits;
  });

  let x = A.reduce((best, share, k) => ((1 - share) * k > (1 - A[best]) * best ? k : best), 0);
  const chosen: Item[] = [];
  for (let j = items.length - 1; j >= 0 && x > 0; j--) {
    if ((taken[j][x >> 5] & (1 << (x & 31))) === 0) continue;
    chosen.push(items[j]);
    x -= rounded[j];
  }
  return chosen.reverse();
}
