import { tighter } from '../pricing/goal.js';
import type { Method } from '../pricing/solution.js';
import type { Proof, Prover } from './core/proof.js';
import type { Search } from './core/search.js';

/** A prover has the full weight for its first so many steps. */
export const TRIAL = 3e6;
const [LEAST_WEIGHT, FOLLOWING_WEIGHT, LISTING_WEIGHT] = [1 / 16, 1 / 12, 12];
/** A bound stalls if twice the steps leave this part of its gap. */
const STALL = 0.75;

/** A proof under way, with how it has fared. */
export class Lane {
  bound = Infinity;
  steps = 0;
  isStalled = false;
  /** What a result calls it. */
  method: Method;
  /** It holds only this part's share of the subtrees. */
  isSplit = false;
  private mark = { steps: TRIAL / 8, gap: Infinity };

  /** `charge` counts its steps, each divided by its weight at the time. */
  constructor(
    readonly prover: Omit<Prover, 'start'>,
    private readonly proof: Proof,
    public charge: number,
  ) {
    this.method = prover.method ?? 'local-search';
  }

  /** Runs it until its next pause. Returns whether it has ended. */
  advance(search: Search, weight: number): boolean {
    const { meter } = search;
    const before = meter.steps;
    const { done = false, value } = this.proof.next();
    meter.spend(1);
    this.steps += meter.steps - before;
    this.charge += (meter.steps - before) / weight;
    this.bound = tighter(this.bound, value);
    if (this.steps >= 2 * this.mark.steps) {
      const gap = this.bound - search.value;
      this.isStalled = !(gap < STALL * this.mark.gap) && this.bound < Infinity;
      this.mark = { steps: this.steps, gap };
    }
    return done;
  }

  /** Once it has a bound and has had its trial, it can be judged. */
  get isKnown(): boolean {
    return this.bound < Infinity && this.steps >= TRIAL;
  }

  /** Its weight falls as its gap exceeds that of the lane with the least bound, and more slowly while it makes headway. */
  weightBeside(leader: Lane, value: number): number {
    if (this.prover.method === 'enumeration') return LISTING_WEIGHT;
    if (this === leader) return 1;
    if (leader.prover.leads) return FOLLOWING_WEIGHT;
    if (!this.isKnown) return 1;
    const ratio = Math.max(0, leader.bound - value) / (this.bound - value) || 0;
    return Math.max(LEAST_WEIGHT, this.isStalled ? ratio ** 4 / 2 : ratio);
  }
}
