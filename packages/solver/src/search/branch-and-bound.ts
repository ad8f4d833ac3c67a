import type { Search } from './search.js';
import type { Subtree, Twins } from './subtree.js';

/** What branch and bound needs to know about a kind of reward. */
export interface Bounder {
  push(agent: number): void;
  pop(agent: number): void;
  /**
   * Offers the members as a team if they look good, rules out agents that cannot help to beat the cutoff, and returns
   * a bound on every team in the subtree that does beat it.
   */
  bound(subtree: Subtree): number;
  /** After `bound`: the undecided agent to branch on. */
  choose(subtree: Subtree): number;
}

/** Depth first, taking an agent before leaving it out. Returns a bound on whatever the clock left unexplored. */
export function branchAndBound(
  search: Search,
  bounder: Bounder,
  subtree: Subtree,
  twins: Twins,
  report: (bound: number) => void,
  clock = search.clock,
): number {
  /** For each member, the subtree without it, which is still to be explored. */
  const pending: { count: number; bound: number }[] = [];
  let inherited = Infinity;
  const unexplored = () => pending.reduce((bound, branch) => Math.max(bound, branch.bound), inherited);

  for (let visits = 0; ; visits++) {
    if (visits > 0 && (visits % 16 === 1 || subtree.count > 500)) {
      if (clock.expired()) return unexplored();
      if (search.reportDue) report(unexplored());
    }
    const bound = inherited > search.cutoff ? Math.min(inherited, bounder.bound(subtree)) : inherited;
    if (bound > search.cutoff && subtree.count > 0) {
      let agent = bounder.choose(subtree);
      while (twins.cheaper[agent] >= 0 && subtree.isUndecided(twins.cheaper[agent])) agent = twins.cheaper[agent];
      subtree.decide(agent);
      pending.push({ count: subtree.count, bound });
      subtree.members.push(agent);
      bounder.push(agent);
      inherited = bound;
      continue;
    }
    const branch = pending.pop();
    if (!branch) return -Infinity;
    const agent = subtree.members.pop() as number;
    bounder.pop(agent);
    subtree.count = branch.count;
    inherited = branch.bound;
    // A team with a dearer twin in its place is no better than one already seen.
    for (let twin = twins.dearer[agent]; twin >= 0; twin = twins.dearer[twin]) {
      if (subtree.isUndecided(twin)) subtree.decide(twin);
    }
  }
}
