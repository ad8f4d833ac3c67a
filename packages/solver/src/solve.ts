import { Clock, type Limits } from './model/clock.js';
import { type Contract, toContract } from './model/contract.js';
import type { Instance } from './model/instance.js';
import { rewardFunction } from './rewards/index.js';
import { type Progress, Search } from './search/search.js';

export interface SolveOptions extends Limits {
  /** Called for each better team, and as the bound falls. */
  onProgress?: (progress: Progress) => void;
}

export interface Solution extends Contract {
  instance: string;
  algorithm: 'exact';
  /** `optimal` only when proved, to a relative 1e-9. */
  status: 'optimal' | 'feasible';
  /** A proven bound on `value` over all teams, or null when there is none. */
  upperBound: number | null;
  /** Present when the clock or the caller ended the run before it was done. */
  interrupted?: 'time-limit' | 'stopped';
  seconds: number;
}

/** Finds and proves the best contract. When time runs out, returns the best so far with a proven bound. */
export function solve(instance: Instance, options: SolveOptions = {}): Solution {
  const clock = new Clock(options);
  const search = new Search(instance, clock, options.onProgress);
  search.prove(rewardFunction(instance).search(search));
  const proved = search.settles(search.bound);
  return {
    instance: instance.name,
    algorithm: 'exact',
    status: proved ? 'optimal' : 'feasible',
    ...toContract(instance, search.best),
    upperBound: proved ? search.value : Number.isFinite(search.bound) ? search.bound : null,
    ...(!proved && clock.ended && { interrupted: clock.ended }),
    seconds: clock.seconds,
  };
}
