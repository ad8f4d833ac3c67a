import type { Team } from '../../model/instance.js';
import { doubled } from '../../numbers/column.js';
import { PRUNING_TOLERANCE } from '../../numbers/rounding.js';
import type { Items } from '../core/equal-pay.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';

/*
 * The additive problem, exactly. Start from the greedy team and grow a core of undecided items outward from where it
 * stops. Keep only the Pareto states (gain, share), since a state with less gain for more share can never do better,
 * and drop a state once even fractions of the remaining items cannot lift it past the best score.
 */

const MAX_STATES = 4_000_000;
const MAX_CHANGES = 32_000_000;
/** Sums that differ only by the order of their terms are one state; without that, PARTITION would be exponential. */
const SAME = 2e-15;

/** Agents who are in every team. */
export interface Taken {
  agents: Team;
  gain: number;
  share: number;
}

/** States by rising share and gain. `last` is the latest change that leads from the greedy team to each. */
class States {
  gains = new Float64Array(16);
  shares = new Float64Array(16);
  last = new Int32Array(16);
  count = 0;

  clear(capacity: number): void {
    this.count = 0;
    if (this.gains.length >= capacity) return;
    this.gains = new Float64Array(2 * capacity);
    this.shares = new Float64Array(2 * capacity);
    this.last = new Int32Array(2 * capacity);
  }
}

export class ParetoSearch {
  /** Items by falling gain per share. Those before `greedy` form the greedy team. */
  private readonly order: number[];
  private readonly ratios: Float64Array;
  private greedy = 0;
  /** The next items to enter the core: one to take out of the greedy team and one to add to it. */
  private inside = 0;
  private outside = 0;
  private states = new States();
  private spare = new States();
  /** Pairs of a position in `order` and the change before it. */
  private changes: Int32Array = new Int32Array(64);
  private changeCount = 0;
  private best = { score: -Infinity, last: -1, offered: true };

  constructor(
    private readonly search: Search,
    private readonly items: Items,
    private readonly agents: ArrayLike<number>,
    private readonly taken: Taken,
  ) {
    const ratios = new Float64Array(agents.length).map((_, item) => items.gains[item] / items.shares[item]);
    this.order = Array.from(ratios.keys()).sort((a, b) => ratios[b] - ratios[a] || a - b);
    this.ratios = ratios.map((_, k) => ratios[this.order[k]]);
  }

  /** Its bounds are on the additive score. */
  *run(): Proof {
    const { search, order } = this;
    this.startGreedy();
    search.meter.spend(30 * order.length);
    for (let round = 0; this.states.count > 0 && (this.inside >= 0 || this.outside < order.length); round++) {
      if (this.states.count > MAX_STATES || this.changeCount > MAX_CHANGES) break;
      if (search.meter.isPauseDue) {
        const { score, last } = this.best;
        // An XOS reward may fall short of its clause's score, and each team is suggested only once.
        if (!this.best.offered) search.suggest(score, () => this.teamAfter(last));
        this.best.offered = true;
        yield this.highest();
      }
      search.meter.spend(10 + 6 * this.states.count);
      const adding = this.inside < 0 || (round % 2 === 0 && this.outside < order.length);
      if (adding) this.expand(this.outside++, 1);
      else this.expand(this.inside--, -1);
    }
    if (this.best.score > search.cutoff) search.offer(this.teamAfter(this.best.last));
    return this.highest();
  }

  private startGreedy(): void {
    const { gains, shares } = this.items;
    let { gain, share } = this.taken;
    for (const item of this.order) {
      if (shares[item] > 0 && this.search.goal.step(gain, share, this.ratios[this.greedy]) < shares[item]) break;
      gain += gains[item];
      share += shares[item];
      this.greedy++;
    }
    [this.inside, this.outside] = [this.greedy - 1, this.greedy];
    [this.states.gains[0], this.states.shares[0], this.states.last[0], this.states.count] = [gain, share, -1, 1];
    this.best = { score: this.search.goal.score(gain, share), last: -1, offered: false };
  }

  /** Merges the states with a copy of them in which one more item is added or taken out. */
  private expand(position: number, direction: 1 | -1): void {
    const { goal } = this.search;
    const [from, to] = [this.states, this.spare];
    const gainShift = direction * this.items.gains[this.order[position]];
    const shareShift = direction * this.items.shares[this.order[position]];
    let cutoff = Math.max(this.search.cutoff, this.best.score * (1 + PRUNING_TOLERANCE));
    let highestGain = -Infinity;
    to.clear(2 * from.count);
    for (let kept = 0, changed = 0; kept < from.count || changed < from.count; ) {
      const isChanged =
        kept === from.count ||
        (changed < from.count && from.shares[changed] + shareShift < from.shares[kept] * (1 - SAME));
      const source = isChanged ? changed++ : kept++;
      const gain = from.gains[source] + (isChanged ? gainShift : 0);
      let share = from.shares[source] + (isChanged ? shareShift : 0);
      if (gain <= highestGain) continue;
      highestGain = gain * (1 + SAME);
      if (to.count > 0 && share <= to.shares[to.count - 1] * (1 + SAME)) share = Math.min(share, to.shares[--to.count]);

      const score = goal.score(gain, share);
      const improves = score > cutoff;
      if (improves) cutoff = score * (1 + PRUNING_TOLERANCE);
      const promising = this.bound(gain, share) > cutoff;
      if (!improves && !promising) continue;
      const last = isChanged ? this.record(position, from.last[source]) : from.last[source];
      if (improves) this.best = { score, last, offered: false };
      if (!promising) continue;
      to.gains[to.count] = gain;
      to.shares[to.count] = share;
      to.last[to.count++] = last;
    }
    [this.states, this.spare] = [to, from];
  }

  /** Items still outside buy no more than the next one's rate, and items still inside give up no less than theirs. */
  private bound(gain: number, share: number): number {
    const { goal } = this.search;
    if (this.outside < this.order.length) {
      const rate = this.ratios[this.outside];
      const step = goal.step(gain, share, rate);
      if (step > 0) return goal.scoreAfter(gain, share, rate, step);
    }
    if (this.inside >= 0 && this.ratios[this.inside] < Infinity) {
      const rate = this.ratios[this.inside];
      const step = goal.step(gain, share, rate);
      if (step < 0) return goal.scoreAfter(gain, share, rate, step);
    }
    return goal.score(gain, share);
  }

  private record(position: number, previous: number): number {
    if (2 * this.changeCount === this.changes.length) this.changes = doubled(this.changes);
    this.changes[2 * this.changeCount] = position;
    this.changes[2 * this.changeCount + 1] = previous;
    return this.changeCount++;
  }

  private teamAfter(last: number): Team {
    const chosen = new Uint8Array(this.order.length).fill(1, 0, this.greedy);
    for (let change = last; change >= 0; change = this.changes[2 * change + 1]) chosen[this.changes[2 * change]] ^= 1;
    const hired = this.order.filter((_, position) => chosen[position]).map((item) => this.agents[item]);
    return hired.concat(this.taken.agents);
  }

  private highest(): number {
    let bound = this.best.score;
    for (let k = 0; k < this.states.count; k++)
      bound = Math.max(bound, this.bound(this.states.gains[k], this.states.shares[k]));
    return bound;
  }
}
