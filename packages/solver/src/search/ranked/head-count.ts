import type { RuleRows } from '../core/rules.js';
import type { Subtree } from '../core/subtree.js';

/** The fewest and the most of some undecided agents that the hiring rules let join. The other undecided may join or not. */
export function headCount(rules: RuleRows, subtree: Subtree, some: Int32Array): { fewest: number; most: number } {
  let [fewest, most] = [0, some.length];
  if (!rules.hasQuotas) return { fewest, most };
  const held = rules.tally(subtree.members);
  const others =
    some.length < subtree.count
      ? subtree.undecided.subarray(0, subtree.count).filter((agent) => !some.includes(agent))
      : [];
  for (const [row, limits] of rules.list.entries()) {
    let [low, high] = [held[row], held[row]];
    for (const agent of others) {
      low += Math.min(0, rules.weightOf(agent, row));
      high += Math.max(0, rules.weightOf(agent, row));
    }
    const weights = Float64Array.from(some, (agent) => rules.weightOf(agent, row)).sort();
    let [first, last] = [Infinity, -1];
    for (let count = 0; count <= weights.length; count++) {
      if (low <= limits.most && high >= limits.least) [first, last] = [Math.min(first, count), count];
      low += weights[count];
      high += weights[weights.length - 1 - count];
    }
    [fewest, most] = [Math.max(fewest, first), Math.min(most, last)];
  }
  return { fewest, most };
}
