import type { Enclosure } from '../../formula/enclosure.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { AdditiveBound } from '../core/additive-bound.js';
import type { Bounder } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import type { Search } from '../core/search.js';
import type { Subtree } from '../core/subtree.js';

/** For any formula. Over a subtree's box of totals, interval arithmetic bounds the reward and every marginal. */
export class IntervalBounder implements Bounder {
  /** By agent: the most that they add to any team of the subtree. */
  protected readonly ceilings: Float64Array;
  protected readonly totals: MemberTotals;
  private readonly additive: AdditiveBound;
  private hasGrown = false;

  constructor(
    protected readonly search: Search,
    private readonly enclosure: Enclosure,
  ) {
    this.ceilings = new Float64Array(search.costs.length);
    this.totals = new MemberTotals(search);
    this.additive = new AdditiveBound(search, search.costs.length, false);
  }

  push(_: number): void {
    this.hasGrown = true;
  }

  pop(_: number): void {}

  bound(subtree: Subtree): number {
    const { search, enclosure, ceilings, totals } = this;
    const { members } = subtree;
    const undecided = subtree.undecided.subarray(0, subtree.count);
    search.meter.spend(
      (2 * members.length + undecided.length) * enclosure.stepEffort + 5 * enclosure.program.slots.length,
    );
    enclosure.setBox(enclosure.boxOf(members));
    const reward = Math.min(enclosure.high, MAX_MAGNITUDE);
    if (
      this.hasGrown &&
      search.estimate(
        members,
        reward,
        members.map((member) => enclosure.step(member)),
      ) > search.cutoff
    )
      search.offer(members);
    this.hasGrown = false;

    enclosure.setBox(enclosure.boxOf(members, undecided));
    const most = Math.min(enclosure.high, MAX_MAGNITUDE);
    // No reward is negative, so no marginal is above the reward.
    for (const agents of [members, undecided])
      for (const agent of agents) ceilings[agent] = Math.max(0, Math.min(most, enclosure.step(agent)));
    totals.measure(members, reward, ceilings);
    const { goal } = search;
    return Math.min(
      goal.score(goal.gain(most, totals.cost), totals.share),
      this.additive.bound(subtree, totals, ceilings),
    );
  }

  choose(subtree: Subtree): number {
    return subtree.isUndecided(this.additive.favourite) ? this.additive.favourite : subtree.undecided[0];
  }
}
