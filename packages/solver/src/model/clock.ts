export const DEFAULT_TIME_LIMIT = 10;

export interface Limits {
  /** In seconds. Defaults to 10. */
  timeLimit?: number;
  /** Polled often; once it returns true the work ends with what it has. */
  shouldStop?: () => boolean;
}

export class Clock {
  private readonly start = performance.now();
  private readonly limit: number;
  /** Why the work must end, once it must. */
  ended: 'time-limit' | 'stopped' | undefined;

  constructor(private readonly limits: Limits = {}) {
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
    return this.ended !== undefined;
  }

  /** A clock for a last phase, which gets at least this part of the limit even when none of it is left. */
  overtime(part: number): Clock {
    return new Clock({ timeLimit: Math.max(this.remaining, this.limit * part), shouldStop: this.limits.shouldStop });
  }

  /** A clock for a phase that must go the same way on every run, so it ends by a count of work and not by the time. */
  until(isDone: () => boolean): Clock {
    return new Clock({ timeLimit: Infinity, shouldStop: () => isDone() || this.expired() });
  }

  /** It ends after so many looks at it. */
  steps(count: number): Clock {
    let left = count;
    return this.until(() => left-- <= 0);
  }

  /** A clock for one phase, which may take this part of the whole limit. */
  portion(part: number): Clock {
    return new Clock({ timeLimit: Math.min(this.limit, 60) * part, shouldStop: () => this.expired() });
  }
}
