import { tighter } from '../../pricing/goal.js';
import { bestEqualPay } from './equal-pay.js';
import type { MemberTotals } from './member-totals.js';
import { Relaxation } from './relaxation.js';
import { RuledBound } from './ruled-bound.js';
import type { Search } from './search.js';
import type { Subtree } from './subtree.js';

/** Bounds a subtree as if each undecided agent added its `ceiling` to the reward and had that as its marginal. */
export class AdditiveBound {
  private readonly relaxation: Relaxation;
  private readonly ruled: RuledBound | undefined;
  /** After `bound`: the agent with the most profit. */
  favourite = -1;

  constructor(
    private readonly search: Search,
    capacity: number,
    /** Otherwise an agent who adds nothing may still raise the others' marginals. */
    private readonly dropsIdle = true,
  ) {
    this.relaxation = new Relaxation(search.goal, capacity);
    this.ruled = search.rules.hasQuotas ? new RuledBound(search, capacity) : undefined;
  }

  /** After `bound`: the gain per share at which it stops taking agents. */
  get rate(): number {
    return this.relaxation.rate;
  }

  bound(subtree: Subtree, totals: MemberTotals, ceilings: Float64Array): number {
    this.search.meter.spend(10 + subtree.count * (this.search.goal.equalPay ? 12 : 3));
    const bound = this.boundFreely(subtree, totals, ceilings);
    if (!this.ruled || bound <= this.search.cutoff) return bound;
    const ruled = this.ruled.bound(subtree, totals, ceilings);
    this.favourite = this.ruled.favourite;
    return tighter(bound, ruled);
  }

  private boundFreely(subtree: Subtree, totals: MemberTotals, ceilings: Float64Array): number {
    const { goal, costs, cutoff, rules, levels } = this.search;
    const { relaxation } = this;
    const { gains, shares } = relaxation;
    const { gain, share, level } = totals;
    if (share > goal.room) return -Infinity;

    const size = subtree.members.length;
    const least = goal.equalPay ? level : 0;
    // An agent who is ruled out gives their place to the last, who is priced already.
    for (let k = subtree.count - 1; k >= 0; k--) {
      const agent = subtree.undecided[k];
      const needed = Math.max(goal.shareOf(costs[agent], ceilings[agent]), least);
      gains[k] = goal.charged(ceilings[agent], this.search.chargeOf(agent));
      shares[k] = needed;
      // An agent who adds nothing can leave without loss, and the others' marginals do not fall.
      const useless = this.dropsIdle && ceilings[agent] <= 0 && !rules.isNeeded[agent];
      if (!(useless || needed > levels.most || goal.totalShare(share + needed, needed, size + 1) > goal.room)) continue;
      subtree.decide(agent);
      gains[k] = gains[subtree.count];
      shares[k] = shares[subtree.count];
    }
    const { count } = subtree;

    let bound = relaxation.solve(gain, share, count);
    if (goal.equalPay && bound > cutoff) {
      bound = Math.min(bound, bestEqualPay(goal, { gain, size, level }, relaxation, count).score);
    }
    if (bound <= cutoff) return bound;

    const slack = relaxation.slack(gain, share, count, cutoff);
    let mostProfit = -Infinity;
    for (let k = count - 1; k >= 0; k--) {
      const profit = relaxation.profit(k);
      if (profit < -slack) subtree.decide(subtree.undecided[k]);
      else if (profit >= mostProfit) {
        mostProfit = profit;
        this.favourite = subtree.undecided[k];
      }
    }
    return bound;
  }
}
