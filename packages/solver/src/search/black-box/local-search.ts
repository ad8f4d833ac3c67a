import type { Clock } from '../../model/clock.js';
import { Random } from '../../model/random.js';
import { toNumber } from '../../numbers/real.js';
import type { Tally } from '../../rewards/cursor.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { CountScorer, hopefulMarginal } from '../core/count-scorer.js';
import type { Search } from '../core/search.js';

/** Restarts in a row that find nothing better before the search gives up. */
const PATIENCE = 40;
const SWAPS_PER_ROUND = 200;

/** Iterated local search over counts, for any reward. It adds, drops and swaps agents, and proves nothing. */
export function climb(search: Search, f: RewardFunction, clock: Clock): void {
  new Climber(search, f, clock).run();
}

class Climber {
  private readonly scorer: CountScorer;
  private readonly tally: Tally;
  private readonly random = new Random();
  private readonly counts: number[];
  private readonly marginals: Float64Array;
  private score = 0;

  constructor(
    private readonly search: Search,
    f: RewardFunction,
    private readonly clock: Clock,
  ) {
    this.scorer = new CountScorer(search, search.typesOf(f));
    this.tally = f.tally();
    this.counts = this.scorer.types.map(() => 0);
    this.marginals = new Float64Array(this.counts.length);
  }

  run(): void {
    const { search, random } = this;
    const { types } = this.scorer;
    const order = this.promisingFirst();
    // Where agents complement each other, only a large team is worth anything.
    const starts = [
      0,
      ...Array.from({ length: Math.ceil(Math.log2(order.length)) }, (_, k) => Math.ceil(order.length / 2 ** k)),
    ].map((size) => {
      const taken = new Set(order.slice(0, size));
      return types.map((type, k) => (taken.has(k) ? type.length : 0));
    });
    let best = { score: -Infinity, counts: starts[0] };
    for (let round = 0, stale = 0; stale < PATIENCE && !this.clock.expired(); round++, stale++) {
      const shaken = () =>
        best.counts.map((count, k) =>
          random.next() * types.length < 3 || (count > 0 && random.next() < 0.15)
            ? random.below(types[k].length + 1)
            : count,
        );
      for (const [type, count] of (starts[round] ?? shaken()).entries()) this.set(type, count);
      this.score = this.evaluate();
      if (!(this.score > 0))
        this.thinOut(
          round % 2 === 0 || round < starts.length ? order.toReversed() : random.sample(order, order.length),
        );
      if (this.score === -Infinity) continue;
      while (this.improve(order) && !this.clock.expired());
      if (this.score > best.score * (1 + 1e-12)) [best, stale] = [{ score: this.score, counts: [...this.counts] }, 0];
      if (this.score > search.cutoff) this.scorer.offer(this.counts);
    }
  }

  /** Types by what one agent of each earns alone, for its cost. */
  private promisingFirst(): number[] {
    const nothing = toNumber(this.tally.value());
    const merits = this.scorer.types.map(([agent], type) => {
      if (this.clock.expired()) return 0;
      this.set(type, 1);
      const alone = toNumber(this.tally.value()) - nothing;
      this.set(type, 0);
      return (alone * Math.abs(alone) + 1e-30) / (this.search.costs[agent] + 1e-30);
    });
    return [...merits.keys()].sort((a, b) => merits[b] - merits[a]);
  }

  /**
   * Crosses a plateau from above. Past a quota nobody is pivotal, so no single move shows any gain; this lets go of members
   * for as long as the reward is no worse, or no share could move them.
   */
  private thinOut(order: number[]): void {
    const { counts, tally, scorer } = this;
    let reward = toNumber(tally.value());
    for (const type of order) {
      while (counts[type] > 0 && !this.clock.expired()) {
        this.set(type, counts[type] - 1);
        const without = toNumber(tally.value());
        if (reward - without > this.search.costs[scorer.types[type][counts[type]]]) {
          this.set(type, counts[type] + 1);
          break;
        }
        reward = without;
      }
    }
    this.score = this.evaluate();
  }

  private improve(order: number[]): boolean {
    const { counts, random } = this;
    const before = this.score;
    for (const type of order) {
      if (this.clock.expired()) return false;
      for (const direction of [1, -1]) for (let stride = direction; this.tryMove([type, stride]); stride *= 2);
    }
    for (let trial = 0; trial < SWAPS_PER_ROUND && this.score === before && !this.clock.expired(); trial++) {
      const present = order.filter((type) => counts[type] > 0);
      // Squaring favours the promising ones.
      const joining = order[Math.floor(random.next() ** 2 * Math.min(order.length, 4 * present.length + 20))];
      const leaving = present[random.below(present.length)];
      if (present.length > 0 && leaving !== joining) this.tryMove([leaving, -1], [joining, 1]);
    }
    return this.score > before;
  }

  private tryMove(...changes: [type: number, by: number][]): boolean {
    const { counts, scorer } = this;
    if (changes.some(([type, by]) => counts[type] + by < 0 || counts[type] + by > scorer.types[type].length))
      return false;
    const earlier = this.marginals.slice();
    for (const [type, by] of changes) this.set(type, counts[type] + by);
    // Most moves look bad even with the other members' marginals left as they were, which takes two values to see.
    const glance = this.evaluate(changes.map(([type]) => type));
    const score = glance > 0.98 * this.score ? this.evaluate() : -Infinity;
    if (score > this.score + 1e-12 * Math.abs(this.score)) {
      this.score = score;
      return true;
    }
    for (const [type, by] of changes) this.set(type, counts[type] - by);
    this.marginals.set(earlier);
    return false;
  }

  private evaluate(types: Iterable<number> = this.counts.keys()): number {
    const { counts, tally } = this;
    const reward = toNumber(tally.value());
    for (const type of types) {
      if (counts[type] === 0) continue;
      if (this.clock.expired()) return -Infinity;
      this.set(type, counts[type] - 1);
      this.marginals[type] = hopefulMarginal(reward, toNumber(tally.value()));
      this.set(type, counts[type] + 1);
    }
    return this.scorer.score(counts, reward, this.marginals);
  }

  private set(type: number, count: number): void {
    const agents = this.scorer.types[type];
    while (this.counts[type] < count) this.tally.add(agents[this.counts[type]++]);
    while (this.counts[type] > count) this.tally.remove(agents[--this.counts[type]]);
  }
}
