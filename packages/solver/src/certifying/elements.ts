import { MAX_PRICED } from '@contract-lab/checker/steps';

// An element chooses the set of its open agents that is worth most, less their prices. Here that choice is smoothed by some heat.

/** An element at one node. Its lists have the open agents first, and then the members. */
export interface Reach {
  weight: number;
  agents: number[];
  chances: number[];
  /** Where the prices are. */
  entries: number[];
  openCount: number;
}

/** A soft maximum over some sets, and the mean and the variance of what the element then adds to one agent's marginal. */
export interface Softened {
  value: number;
  mean: number;
  variance: number;
}

export interface Element extends Reach {
  /** Takes up the slopes of the tangents. */
  revalue(): void;
  /** Over the sets that have the k-th agent, or that lack them. A member is in all. */
  soften(k: number, isIn: boolean, heat: number): Softened;
  reprice(k: number, change: number): void;
}

/** Undefined where the checker takes no prices. `slopes` go by agent. */
export function pricedElement(reach: Reach, slopes: Float64Array, prices: Float64Array): Element | undefined {
  const { chances, openCount } = reach;
  if (openCount === 0) return undefined;
  if (chances.every((chance) => chance === 1))
    return chances.length - openCount < 2 ? sureElement(reach, slopes, prices) : undefined;
  return openCount <= MAX_PRICED ? listedElement(reach, slopes, prices) : undefined;
}

/** The chance that all who are present miss, but for one of them. */
export const missOf = (chances: number[], isPresent: (k: number) => boolean, but = -1): number =>
  chances.reduce((miss, chance, k) => (k !== but && isPresent(k) ? miss * (1 - chance) : miss), 1);

function softMax(a: number, b: number, heat: number): number {
  // A parabola stands in for log(1 + e^−gap), which takes several times as long.
  const near = 1 - Math.abs(a - b) / (3 * heat);
  return Math.max(a, b) + (near > 0 ? 0.75 * heat * near * near : 0);
}

/** All that matters is whether nobody, one or several reach it. */
function sureElement(reach: Reach, slopes: Float64Array, prices: Float64Array): Element {
  const { weight, agents, entries, openCount } = reach;
  const hasMember = agents.length > openCount;
  // Both sides of one agent are asked for in turn, and rest on the same sums over the others.
  const sums = { one: -Infinity, alone: -Infinity, several: -Infinity, without: -1 };
  const sumUp = (k: number, heat: number) => {
    let one = -Infinity;
    let alone = -Infinity;
    let several = -Infinity;
    for (let other = 0; other < openCount; other++) {
      if (other === k) continue;
      const gain = -prices[entries[other]];
      several = softMax(several + softMax(0, gain, heat), one + gain, heat);
      one = softMax(one, gain, heat);
      if (!hasMember) alone = softMax(alone, gain + weight * slopes[agents[other]], heat);
    }
    sums.one = one;
    sums.alone = alone;
    sums.several = several;
    sums.without = k;
  };
  const soften = (k: number, isIn: boolean, heat: number) => {
    if (isIn || sums.without !== k) sumUp(k, heat);
    const { one, alone, several } = sums;
    const some = softMax(one, several, heat);
    if (!isIn) {
      const value = hasMember
        ? weight + softMax(weight * slopes[agents[openCount]], some, heat)
        : softMax(0, weight + softMax(alone, several, heat), heat);
      return { value, mean: 0, variance: 0 };
    }
    const isShared = hasMember && k < openCount;
    const saved = isShared ? 0 : weight * slopes[agents[k]];
    const chance = isShared ? 0 : 1 / (1 + Math.exp((some - saved) / heat));
    const value = weight + softMax(saved, some, heat) - (k < openCount ? prices[entries[k]] : 0);
    return { value, mean: weight * chance, variance: weight * weight * chance * (1 - chance) };
  };
  const reprice = (k: number, change: number) => {
    prices[entries[k]] += change;
  };
  return { ...reach, soften, reprice, revalue() {} };
}

/** It has a table of its sets, by their bits. */
function listedElement(reach: Reach, slopes: Float64Array, prices: Float64Array): Element {
  const { weight, agents, chances, entries, openCount } = reach;
  const sets = 1 << openCount;
  const [rewards, values, alone] = [sets, sets, sets * agents.length].map((length) => new Float64Array(length));
  const has = (set: number, k: number) => k >= openCount || (set & (1 << k)) > 0;
  for (let set = 0; set < sets; set++) {
    const isPresent = (k: number) => has(set, k);
    rewards[set] = weight * (1 - missOf(chances, isPresent));
    for (const k of agents.keys())
      if (has(set, k)) alone[k * sets + set] = weight * chances[k] * missOf(chances, isPresent, k);
  }
  return {
    ...reach,
    revalue() {
      values.set(rewards);
      for (let k = 0; k < agents.length; k++)
        for (let set = 0; set < sets; set++)
          if (has(set, k))
            values[set] += slopes[agents[k]] * alone[k * sets + set] - (k < openCount ? prices[entries[k]] : 0);
    },
    soften(k, isIn, heat) {
      let top = -Infinity;
      for (let set = 0; set < sets; set++) if (has(set, k) === isIn && values[set] > top) top = values[set];
      let [mass, first, second] = [0, 0, 0];
      for (let set = 0; set < sets; set++) {
        if (has(set, k) !== isIn || values[set] < top - 20 * heat) continue;
        const odds = Math.exp((values[set] - top) / heat);
        mass += odds;
        first += odds * alone[k * sets + set];
        second += odds * alone[k * sets + set] ** 2;
      }
      return { value: top + heat * Math.log(mass), mean: first / mass, variance: second / mass - (first / mass) ** 2 };
    },
    reprice(k, change) {
      prices[entries[k]] += change;
      for (let set = 0; set < sets; set++) if (has(set, k)) values[set] -= change;
    },
  };
}
