import { abandonable } from './abandoning.js';

export const DEFAULT_TIME_LIMIT = 10;
/** The seconds for which work may go on after its clock has ended. Work on which the answer itself rests gets longer. */
export const GRACE = { usual: 0.15, answer: 0.7 };

export interface Limits {
  /** In seconds. Defaults to 10. */
  timeLimit?: number;
  /** Polled often; once it returns true the work ends with what it has. */
  shouldStop?: () => boolean;
}

export class Clock {
  private readonly start: number;
  private readonly limit: number;
  /** Why the work must end, once it must. */
  ended: 'time-limit' | 'stopped' | undefined;
  private endedAt = Infinity;

  /** `elapsed` seconds have passed already. */
  constructor(
    private readonly limits: Limits = {},
    elapsed = 0,
  ) {
    this.start = performance.now() - 1000 * elapsed;
    this.limit = limits.timeLimit ?? DEFAULT_TIME_LIMIT;
    if (!(this.limit >= 0)) throw new RangeError(`The time limit must be a number of seconds, but is ${this.limit}.`);
  }

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  get remaining(): number {
    return Math.max(0, this.limit - this.seconds);
  }

  expired(): boolean {
    if (!this.ended && this.limits.shouldStop?.()) this.ended = 'stopped';
    if (!this.ended && this.seconds >= this.limit) this.ended = 'time-limit';
    if (this.ended && this.endedAt === Infinity) this.endedAt = Math.min(this.seconds, this.limit);
    return this.ended !== undefined;
  }

  /** Does work that has no pauses. Undefined if it was abandoned, `grace` seconds after the end. */
  attempt<T>(work: () => T, grace = GRACE.usual): T | undefined {
    return abandonable(work, () => this.expired() && this.seconds >= this.endedAt + grace);
  }

  /** A clock for a last phase, which gets at least this part of the limit even when none of it is left. */
  overtime(part: number): Clock {
    return new Clock({ timeLimit: Math.max(this.remaining, this.limit * part), shouldStop: this.limits.shouldStop });
  }

  /** Does work that pauses now and then. Undefined if time runs out first. */
  finish<T>(work: Generator<unknown, T>, grace?: number): T | undefined {
    for (;;) {
      const piece = this.attempt(() => work.next(), grace);
      if (piece?.done) return piece.value;
      if (this.expired()) return undefined;
    }
  }

  /** A clock that also ends on a condition. */
  until(isDone: () => boolean): Clock {
    return new Clock({ timeLimit: Infinity, shouldStop: () => isDone() || this.expired() });
  }

  /** A clock for one of several jobs that share the time that is left. */
  share(jobs: number): Clock {
    return new Clock({ timeLimit: this.remaining / jobs, shouldStop: () => this.expired() });
  }

  /** A clock for one phase, which may take this part of the whole limit. */
  portion(part: number): Clock {
    return new Clock({ timeLimit: Math.min(this.limit, 60) * part, shouldStop: () => this.expired() });
  }
}
