import { isPlainProblem, runAlgorithm } from './approximation/approximate.js';
import { DEFAULT_XI, guaranteeOf } from './approximation/guessing.js';
import { classesByForm } from './classes/verdicts.js';
import { Clock, type Limits } from './model/clock.js';
import { numbering } from './model/create-instance.js';
import type { Instance, RuledInstance } from './model/instance.js';
import { toContract } from './pricing/contract.js';
import type { Answer, Solution } from './pricing/solution.js';
import { searchByKind } from './search/by-kind.js';
import { type Progress, Search } from './search/core/search.js';
import { noSolution } from './search/infeasible.js';

export interface SolveOptions extends Limits {
  /** Called for each better team, and as the bound falls. */
  onProgress?: (progress: Progress) => void;
  /** A team to start from, by name. The answer is at least as good. */
  start?: readonly string[];
}

/** Finds and proves the best contract. When time runs out, returns the best so far with a proven bound. */
export function solve(instance: RuledInstance, options?: SolveOptions): Answer;
export function solve(instance: Instance, options?: SolveOptions): Solution;
export function solve(instance: Instance, options: SolveOptions = {}): Answer {
  const clock = new Clock(options);
  const search = new Search(instance, clock, options.onProgress);
  if (options.start) search.offer([...new Set(options.start)].map(numbering(instance.agents, 'agent')));
  search.prove(searchByKind(search));
  if (!search.hasTeam) return noSolution(search);
  keepGuarantee(search);
  const proved = search.settles(search.bound);
  return {
    instance: instance.name,
    algorithm: 'exact',
    method: search.method,
    status: proved ? 'optimal' : 'feasible',
    ...toContract(instance, search.best),
    upperBound: proved ? search.value : Number.isFinite(search.bound) ? search.bound : null,
    ...(!proved && clock.ended && { interrupted: clock.ended }),
    seconds: clock.seconds,
  };
}

/** Where the search's own bound promises less than the paper's algorithm would, that algorithm gets a moment to run. */
function keepGuarantee(search: Search): void {
  const { instance, clock } = search;
  if (search.settles(search.bound) || clock.ended === 'stopped' || !isPlainProblem(instance)) return;
  const classes = classesByForm(instance);
  const hasDemand = instance.reward.kind !== 'oracle' || instance.reward.demand !== undefined;
  const algorithm = classes.submodular ? 'submodular' : classes.xos && hasDemand ? 'xos' : undefined;
  if (!algorithm || search.value >= guaranteeOf('demand', DEFAULT_XI) * search.bound) return;
  const { guarantee, lapse } = runAlgorithm(search, algorithm, {}, clock.overtime(0.05));
  if (!lapse) search.prove(search.value / guarantee);
}
