import type { Search } from './search.js';

/** What the members bring to any team of a subtree: at most this reward, and at least these shares. */
export class MemberTotals {
  reward = 0;
  cost = 0;
  charge = 0;
  share = 0;
  /** The largest share that a member needs. */
  level = 0;

  constructor(private readonly search: Search) {}

  /** `marginals` holds, by agent, a ceiling on each member's marginal. */
  measure(members: readonly number[], reward: number, marginals: Float64Array): void {
    const { costs, goal, levels } = this.search;
    let cost = 0;
    let charge = 0;
    let share = 0;
    let level = levels.least;
    for (const member of members) {
      const needed = goal.shareOf(costs[member], marginals[member]);
      cost += costs[member];
      charge += this.search.chargeOf(member);
      share += needed;
      if (needed > level) level = needed;
    }
    this.reward = reward;
    this.cost = cost;
    this.charge = charge;
    this.level = level;
    this.share = level > levels.most ? Infinity : goal.totalShare(share, level, members.length);
  }

  get gain(): number {
    return this.search.goal.charged(this.reward, this.charge);
  }

  get score(): number {
    return this.search.goal.score(this.gain, this.share);
  }
}
