import type { Team } from '../../model/instance.js';
import { INPUT_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import type { Search } from './search.js';

/** Scores a vector of counts as the team of the first agents in each line of twins, since no other does better. */
export class CountScorer {
  /** For each type and count, the cost of that many. */
  private readonly totals: Float64Array[];

  constructor(
    private readonly search: Search,
    readonly types: Team[],
  ) {
    this.totals = this.types.map((type) => {
      const totals = new Float64Array(type.length + 1);
      for (let k = 0; k < type.length; k++) totals[k + 1] = totals[k] + search.costs[type[k]];
      return totals;
    });
  }

  /** Rises with the reward and with the marginals, which are given by type. */
  score(counts: readonly number[], reward: number, marginals: ArrayLike<number>, leastReward = reward): number {
    const { goal, wages } = this.search;
    if (this.search.rules.list.length > 0 && !this.meetsRules(counts)) return -Infinity;
    if (wages) {
      const [team, own]: number[][] = [[], []];
      for (let type = 0; type < counts.length; type++)
        for (let k = 0; k < counts[type]; k++) own[team.push(this.types[type][k]) - 1] = marginals[type];
      return this.search.estimate(team, reward, own, leastReward);
    }
    const { share, level, size, cost } = this.needs(counts, marginals);
    return goal.score(goal.gain(reward, cost), goal.totalShare(share, level, size));
  }

  /** The sum and the largest of the members' shares, their number and their cost. */
  needs(counts: readonly number[], marginals: ArrayLike<number>) {
    const { costs, goal } = this.search;
    let share = 0;
    let level = 0;
    let size = 0;
    let cost = 0;
    for (let type = 0; type < counts.length; type++) {
      const count = counts[type];
      if (count === 0) continue;
      if (!goal.bends) share += shareOf(this.totals[type][count], marginals[type]);
      else for (let k = 0; k < count; k++) share += goal.shareOf(costs[this.types[type][k]], marginals[type]);
      level = Math.max(level, goal.shareOf(costs[this.types[type][count - 1]], marginals[type]));
      size += count;
      cost += this.totals[type][count];
    }
    return { share, level, size, cost };
  }

  private meetsRules(counts: readonly number[]): boolean {
    const { rules } = this.search;
    return rules.list.every(({ least, most }, row) => {
      const held = counts.reduce((total, count, type) => total + count * rules.weightOf(this.types[type][0], row), 0);
      return least <= held && held <= most;
    });
  }

  offer(counts: readonly number[]): void {
    this.search.offer(this.types.flatMap((type, k) => type.slice(0, counts[k])));
  }
}

/** f(S) − f(S∖i) from rounded values, never too low. */
export const hopefulMarginal = (reward: number, without: number): number => reward - without + INPUT_ERROR * reward;
