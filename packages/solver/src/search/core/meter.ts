import { heedClock, STEPS_PER_LOOK } from '../../model/abandoning.js';

/** The longest run between two pauses, which is a few milliseconds. */
const MAX_SLICE = 100_000;
const MIN_SLICE = 100;

/**
 * Counts work in steps of about 25 nanoseconds. Steps decide who runs when, so a search goes the same way on every
 * machine, and the clock only ends it.
 */
export class Meter {
  steps = 0;
  private pauseAt = 0;
  private heedAt = Infinity;

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps < this.heedAt) return;
    // The bound of a single subtree can outlast many slices.
    this.heedAt = this.steps + STEPS_PER_LOOK;
    heedClock(STEPS_PER_LOOK);
  }

  get isPauseDue(): boolean {
    return this.steps >= this.pauseAt;
  }

  /** Slices start short, so that even a small search can be stopped. */
  beginSlice(): void {
    this.pauseAt = this.steps + Math.min(MAX_SLICE, MIN_SLICE + this.steps / 4);
    this.heedAt = this.pauseAt + STEPS_PER_LOOK;
  }

  endSlice(): void {
    this.pauseAt = this.steps;
  }
}
