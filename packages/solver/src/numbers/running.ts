import { type Approximate, add, approximate, isExact, type Real, subtract } from './real.js';
import { manageable } from './sum.js';

/** Sums that terms enter and leave. Each keeps its rounding error aside, so a huge term that leaves takes no small one along. */
export class RunningSums {
  private readonly high: Float64Array;
  private readonly low: Float64Array;

  constructor(length: number) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
  }

  add(index: number, term: number): void {
    const before = this.high[index];
    const total = before + term;
    const taken = total - before;
    this.low[index] += before - (total - taken) + (term - taken);
    this.high[index] = total;
  }

  at(index: number): number {
    return this.high[index] + this.low[index];
  }
}

/** A sum that terms enter and leave. It is exact whenever the terms now in it are, until its denominator passes `longest`. */
export class RunningTotal {
  private exact: Real = 0;
  private roundedCount = 0;
  /** The rounded terms, and their errors. */
  private rounded: RunningSums | undefined;

  constructor(private readonly longest: bigint) {}

  add(term: Real, direction: number): void {
    if (!isExact(term)) {
      this.addRounded(term, direction);
      return;
    }
    this.exact = (direction > 0 ? add : subtract)(this.exact, term);
    const shorter = manageable(this.exact, this.longest);
    if (isExact(shorter)) return;
    // This term never leaves, so the sum stays rounded.
    this.addRounded(shorter, 1);
    this.exact = 0;
  }

  get value(): Real {
    return this.rounded ? add(this.exact, approximate(this.rounded.at(0), Math.abs(this.rounded.at(1)))) : this.exact;
  }

  private addRounded(term: Approximate, direction: number): void {
    this.roundedCount += direction;
    this.rounded = this.roundedCount === 0 ? undefined : (this.rounded ?? new RunningSums(2));
    this.rounded?.add(0, direction * term.approximate);
    this.rounded?.add(1, direction * term.error);
  }
}
