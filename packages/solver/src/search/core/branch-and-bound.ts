import type { Team } from '../../model/instance.js';
import { tighter } from '../../pricing/goal.js';
import type { Proof } from './proof.js';
import type { Search } from './search.js';
import type { Subtree, Twins } from './subtree.js';

const NODE_STEPS = 20;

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
  /** After `bound`: what it has learnt of this subtree, for `retune` when the search comes back to it. */
  tuning?(subtree: Subtree): Float64Array | undefined;
  retune?(subtree: Subtree, tuning: Float64Array): void;
  /** Where its bounds hold for some teams only, and another bounder sees to the rest. */
  speaksOf?(team: Team): boolean;
}

export function boundOf(search: Search, bounder: Bounder, subtree: Subtree): number {
  const afterCut = search.incumbent.audit?.(
    search,
    ({ team }) => subtree.holds(team) && bounder.speaksOf?.(team) !== false,
  );
  const bound = bounder.bound(subtree);
  afterCut?.(({ team }) => (subtree.holds(team) ? bound : -Infinity));
  return bound;
}

/** Makes members of those whom the rules put in every team. Returns false if one is not to be had. */
export function hireForced({ rules }: Search, bounder: Bounder, subtree: Subtree): boolean {
  if (subtree.members.length > 0) return true;
  if (!rules.forced.every((agent) => subtree.isUndecided(agent))) return false;
  for (const agent of rules.forced) {
    subtree.decide(agent);
    subtree.members.push(agent);
    bounder.push(agent);
  }
  return true;
}

/** Depth first, taking an agent before leaving it out. */
export function* branchAndBound(search: Search, bounder: Bounder, subtree: Subtree, twins: Twins): Proof {
  const { meter } = search;
  if (!hireForced(search, bounder, subtree)) return -Infinity;
  /** For each member, the subtree without it, which is still to be explored. */
  const pending: { count: number; bound: number; tuning?: Float64Array }[] = [];

  for (let inherited = Infinity; ; ) {
    meter.spend(NODE_STEPS);
    const bound = inherited > search.cutoff ? tighter(inherited, boundOf(search, bounder, subtree)) : inherited;
    if (bound > search.cutoff && subtree.count > 0) {
      const agent = twins.cheapestUndecided(subtree, bounder.choose(subtree));
      subtree.decide(agent);
      pending.push({ count: subtree.count, bound, tuning: bounder.tuning?.(subtree) });
      subtree.members.push(agent);
      bounder.push(agent);
      inherited = bound;
    } else {
      const branch = pending.pop();
      if (!branch) return -Infinity;
      const agent = subtree.members.pop() as number;
      bounder.pop(agent);
      subtree.count = branch.count;
      inherited = branch.bound;
      if (branch.tuning) bounder.retune?.(subtree, branch.tuning);
      twins.ruleOutDearer(subtree, agent);
    }
    // Bounds only fall with depth, so the first is the highest.
    if (meter.isPauseDue) yield pending[0]?.bound ?? inherited;
  }
}
