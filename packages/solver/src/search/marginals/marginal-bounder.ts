import type { Box } from '../../formula/enclosure.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { tighter } from '../../pricing/goal.js';
import { AdditiveBound } from '../core/additive-bound.js';
import type { Bounder } from '../core/branch-and-bound.js';
import { MemberTotals } from '../core/member-totals.js';
import type { Search } from '../core/search.js';
import { ruleOutOtherLevels, type Subtree } from '../core/subtree.js';
import { Capacity } from './capacity.js';
import { MarginalBound } from './marginal-bound.js';
import type { Surrogate } from './surrogate.js';

/** Above 1, so that an agent who is surely hired is still worth branching on: their marginal then has a known place. */
const DOUBT = 3;
const MAX_QUOTAS = 8;

/** For any formula, with any number of sums: intervals bound each marginal, and `MarginalBound` bounds them in sum. */
export class MarginalBounder implements Bounder {
  private readonly relaxation: MarginalBound;
  private readonly additive: AdditiveBound;
  private readonly totals: MemberTotals;
  /** By agent: the most that they add to any team of the subtree. */
  private readonly ceilings: Float64Array;
  private readonly roots: Capacity;
  private readonly quotas: { capacity: Capacity; most: number }[];
  private hasGrown = false;

  constructor(
    private readonly search: Search,
    private readonly surrogate: Surrogate,
    private readonly isSubmodular: boolean,
  ) {
    const { layout } = surrogate.enclosure.program;
    this.relaxation = new MarginalBound(search, this.surrogate);
    this.additive = new AdditiveBound(search, search.costs.length, false);
    this.totals = new MemberTotals(search);
    this.ceilings = new Float64Array(search.costs.length);
    const { costs, rules } = search;
    this.roots = new Capacity(layout, costs.map(Math.sqrt));
    this.quotas = rules.list.slice(0, MAX_QUOTAS).flatMap(({ most, lowest, highest }, row) => {
      if (lowest < 0 || most >= highest) return [];
      const uses = costs.map((_, agent) => rules.weightOf(agent, row));
      return { capacity: new Capacity(layout, uses), most };
    });
  }

  push(): void {
    this.hasGrown = true;
  }

  pop(): void {}

  tuning(): Float64Array {
    return this.relaxation.tuning.slice();
  }

  retune(_: Subtree, tuning: Float64Array): void {
    this.relaxation.tuning.set(tuning);
  }

  bound(subtree: Subtree): number {
    const { search, ceilings, totals, isSubmodular } = this;
    const { enclosure } = this.surrogate;
    const { goal } = search;
    const { members } = subtree;
    ruleOutOtherLevels(search.instance.owners, subtree);
    const undecided = subtree.undecided.subarray(0, subtree.count);
    search.meter.spend(
      (members.length + undecided.length) * enclosure.stepEffort + 10 * enclosure.program.slots.length,
    );
    enclosure.setBox(enclosure.boxOf(members));
    const reward = Math.min(enclosure.high, MAX_MAGNITUDE);
    const isAlone = isSubmodular || undecided.length === 0;
    if (isAlone) {
      // Under a submodular reward, nobody adds more to a larger team than to the members.
      for (const member of members) ceilings[member] = Math.max(0, tighter(MAX_MAGNITUDE, enclosure.step(member)));
      for (const agent of undecided) ceilings[agent] = Math.max(0, tighter(MAX_MAGNITUDE, enclosure.step(agent, true)));
    }
    if (this.hasGrown && goal.score(reward, 0) > search.cutoff) {
      const marginals = members.map((member) => (isAlone ? ceilings[member] : enclosure.step(member)));
      if (search.estimate(members, reward, marginals) > search.cutoff) search.offer(members);
    }
    this.hasGrown = false;

    const box = enclosure.boxOf(members, undecided);
    enclosure.setBox(box);
    this.narrow(subtree, box);
    const most = Math.min(enclosure.high, MAX_MAGNITUDE);
    // No reward is negative, so no marginal is above the reward.
    for (const agents of isAlone ? [] : [members, undecided])
      for (const agent of agents) ceilings[agent] = Math.max(0, tighter(most, enclosure.step(agent)));
    totals.measure(members, reward, ceilings);
    const plain = tighter(
      goal.score(goal.charged(most, totals.charge), totals.share),
      this.additive.bound(subtree, totals, ceilings),
    );
    if (plain <= search.cutoff || subtree.count === 0) return plain;
    return tighter(plain, this.relaxation.bound(subtree, box, ceilings, most, goal.equalPay ? totals.level : 0));
  }

  /** An agent who is in doubt and has much at stake changes the bound most. */
  choose({ undecided, count }: Subtree): number {
    const { likelihoods } = this.relaxation;
    let [chosen, most] = [undecided[0], -1];
    for (const agent of undecided.subarray(0, count)) {
      const merit = likelihoods[agent] * (DOUBT - likelihoods[agent]) * this.ceilings[agent];
      if (merit > most) [chosen, most] = [agent, merit];
    }
    return chosen;
  }

  /** Since (Σ √c)² ≤ Σα·M, a better team can hold only so much of √c. That and the hiring rules limit each sum. */
  private narrow(subtree: Subtree, box: Box): void {
    const { goal, cutoff } = this.search;
    const { enclosure, mostMarginals } = this.surrogate;
    const fixed = enclosure.boxOf(subtree.members);
    const roots = Math.sqrt(goal.roomAbove(cutoff, enclosure.high) * mostMarginals);
    for (const { capacity, most } of [{ capacity: this.roots, most: roots }, ...this.quotas])
      capacity.narrow(subtree, most, fixed, box);
    this.search.meter.spend(this.roots.steps * (1 + this.quotas.length));
    enclosure.setBox(box);
  }
}
