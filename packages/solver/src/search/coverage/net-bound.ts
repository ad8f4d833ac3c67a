import { BOUND_ERROR } from '../../numbers/rounding.js';
import { type Goal, shareOf } from '../../pricing/goal.js';
import type { CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import type { MemberTotals } from '../core/member-totals.js';
import type { Search } from '../core/search.js';
import type { Subtree } from '../core/subtree.js';
import { positive } from './inactive-set.js';

/** How fast the rate follows the share that is spent in excess, and the most that it moves at once. */
const [RATE_GAIN, MAX_STEP] = [0.1, 0.05];

/*
 * A cheap bound for coverage by chance. When a newcomer hits an element, the team gains its open weight, but every member
 * who might have hit it loses marginal and needs a larger share: by c/m² for each unit at least, since c/m is convex. Both
 * follow the same chance, so at a rate λ each element has a net worth, and the newcomers gain at most their hits on it.
 */
export class NetBound {
  /** After `bound`: the agent with the most profit. */
  favourite = -1;
  /** By the number of members: λ as the last such subtree left it. */
  private readonly rates: number[] = [];
  private readonly worth: Float64Array;
  private readonly profits: Float64Array;

  static suits({ isUtility, equalPay }: Goal): boolean {
    return isUtility && !equalPay;
  }

  /** `marginals` holds, by agent, the ceilings that the caller keeps up to date. */
  constructor(
    private readonly search: Search,
    private readonly arrays: CoverageArrays,
    private readonly team: CoverageStack,
    private readonly marginals: Float64Array,
  ) {
    this.worth = new Float64Array(arrays.weights.length);
    this.profits = new Float64Array(marginals.length);
  }

  /** It also rules out the agents whose loss is more than the bound has to spare. */
  bound(subtree: Subtree, { reward, share }: MemberTotals): number {
    const { team, worth, marginals, profits } = this;
    const { starts, elements, chances } = this.arrays;
    const { goal, costs, cutoff } = this.search;
    const { members, undecided } = subtree;
    if (!(share <= goal.room)) return -Infinity;
    const rate = this.rates[members.length] ?? 4 * cutoff;
    this.search.meter.spend((members.length + subtree.count) * (team.steps + 2));
    worth.set(team.open);
    for (const member of members) {
      const slope = costs[member] && ((1 - BOUND_ERROR) * rate * costs[member]) / marginals[member] ** 2;
      for (let entry = starts[member]; slope < Infinity && entry < starts[member + 1]; entry++)
        worth[elements[entry]] -= slope * team.contribution(entry);
    }
    let linear = reward * (1 + BOUND_ERROR) - rate * share * (1 - BOUND_ERROR);
    let hoped = reward;
    for (let k = 0; k < subtree.count; k++) {
      const agent = undecided[k];
      let gain = BOUND_ERROR * marginals[agent];
      for (let entry = starts[agent], end = starts[agent + 1]; entry < end; entry++)
        gain += positive(worth[elements[entry]]) * chances[entry];
      profits[agent] = gain - rate * shareOf(costs[agent], marginals[agent]);
      if (!(profits[agent] > 0)) continue;
      linear += profits[agent];
      hoped += marginals[agent];
    }
    // The bound is lowest at the rate where the relaxation spends just the share that the threshold assumes.
    const excess = (hoped - linear) / rate - goal.bestShare(cutoff, rate);
    this.rates[members.length] = Math.max(
      cutoff,
      rate * (1 + Math.max(-MAX_STEP, Math.min(MAX_STEP, RATE_GAIN * excess))),
    );
    const slack = linear - goal.threshold(cutoff, rate);
    if (slack < 0) return -Infinity;
    this.favourite = -1;
    for (let k = subtree.count - 1; k >= 0; k--) {
      const agent = undecided[k];
      if (profits[agent] < -slack) subtree.decide(agent);
      else if (this.favourite < 0 || profits[agent] >= profits[this.favourite]) this.favourite = agent;
    }
    return goal.ceiling(linear, rate);
  }
}
