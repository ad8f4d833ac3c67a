import { isPlainProblem, runAlgorithm } from './approximation/approximate.js';
import { DEFAULT_XI, guaranteeOf } from './approximation/guessing.js';
import { classesByForm } from './classes/verdicts.js';
import { Clock, type Limits } from './model/clock.js';
import { agentNumbers } from './model/create-instance.js';
import type { Instance, RuledInstance, Team } from './model/instance.js';
import { toContract } from './pricing/contract.js';
import { criticalValuesOf } from './pricing/critical-values.js';
import type { Answer, Solution } from './pricing/solution.js';
import { searchByKind } from './search/by-kind.js';
import { PROOF_TOLERANCE, type Progress, Search } from './search/core/search.js';
import type { Part, Split } from './search/core/split.js';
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
  const { onProgress } = options;
  return solvePart(instance, {
    ...options,
    resumes: undefined,
    onProgress: onProgress && ((progress) => onProgress(progress)),
  }).answer;
}

export interface PartOptions extends Omit<SolveOptions, 'onProgress'> {
  onProgress?: (progress: Progress, team: Team) => void;
  /** How far an earlier run had come, which had to be ended without an answer. `start` is its team. */
  resumes?: Pick<Progress, 'upperBound' | 'seconds'>;
}

/** With `split`, the answer speaks of this part's teams alone, and `joinParts` makes the whole. */
export function solvePart(instance: Instance, options: PartOptions, part?: Part): { answer: Answer; split?: Split } {
  const search = new Search(instance, new Clock(options), options.onProgress);
  search.part = part;
  const { upperBound, seconds = 0 } = options.resumes ?? {};
  if (typeof upperBound === 'number') search.prove(upperBound);
  const answer = run(search, options);
  return { answer: { ...answer, seconds: answer.seconds + seconds }, split: search.split };
}

/** The best of the parts' answers. The first wins a tie, so it is the same on every run. */
export function joinParts(parts: { answer: Solution; split?: Split }[]): Solution {
  const answers = parts.map(({ answer }) => answer);
  const { interrupted: _, ...best } = answers.reduce((a, b) => (b.value > a.value ? b : a));
  const isPartition = parts.every(({ split }) => split && split.fingerprint === parts[0].split?.fingerprint);
  const own = answers.map(({ upperBound }) => upperBound ?? Infinity);
  const whole = Math.min(
    ...parts.map(({ split }, k) => split?.bound ?? own[k]),
    isPartition ? Math.max(...own) : Infinity,
  );
  const isProved = whole <= best.value * (1 + PROOF_TOLERANCE / 2);
  const interrupted = answers.find((answer) => answer.interrupted)?.interrupted;
  return {
    ...best,
    status: isProved ? 'optimal' : 'feasible',
    upperBound: isProved ? best.value : Number.isFinite(whole) ? whole : null,
    ...(!isProved && interrupted && { interrupted }),
    seconds: Math.max(...answers.map(({ seconds }) => seconds)),
  };
}

function run(search: Search, options: Pick<SolveOptions, 'start'>): Answer {
  const { instance, clock } = search;
  if (options.start) search.offer(agentNumbers(instance, options.start));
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
    ...(instance.owners?.names.length === 1 && criticalValuesOf(instance, clock.overtime(0.1))),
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
