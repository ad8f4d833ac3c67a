import { requireTop, withAlternatives } from './alternatives.js';
import { isPlainProblem, runAlgorithm } from './approximation/approximate.js';
import { DEFAULT_XI, guaranteeOf } from './approximation/guessing.js';
import { classesByForm } from './classes/verdicts.js';
import { Clock, GRACE, type Limits } from './model/clock.js';
import { agentNumbers } from './model/create-instance.js';
import type { Instance, RuledInstance, Team } from './model/instance.js';
import { NO_FAIR_REWARD } from './model/terms.js';
import { PROOF_TOLERANCE } from './numbers/rounding.js';
import { toContract } from './pricing/contract.js';
import { criticalValuesOf } from './pricing/critical-values.js';
import { curvatureOf } from './pricing/guarantee/curvature.js';
import type { Pricing } from './pricing/price.js';
import { alwaysWorking } from './pricing/reduction.js';
import { type Answer, hasTeam, type Solution } from './pricing/solution.js';
import { whyNobody } from './search/causes.js';
import { type Progress, Search, WITHDRAWN } from './search/core/search.js';
import type { Part, Split } from './search/core/split.js';
import { noSolution } from './search/infeasible.js';
import { conclude, schedule } from './search/schedule.js';
import { joinStats, statsOf } from './search/stats.js';

export interface SolveOptions extends Limits {
  /** Called for each better team, and as the bound falls. */
  onProgress?: (progress: Progress) => void;
  /** A team to start from, by name. The answer is at least as good. */
  start?: readonly string[];
  /** Also lists this many of the best teams, as `alternatives`. */
  top?: number;
  /** Also says what each prover did, as `stats`. */
  stats?: boolean;
}

/** Where more is asked than the best team, the search for that may take this part of the time. */
export const SEARCH_PART = 0.6;

/** Finds and proves the best contract. When time runs out, returns the best so far with a proven bound. */
export function solve(instance: RuledInstance, options?: SolveOptions): Answer;
export function solve(instance: Instance, options?: SolveOptions): Solution;
export function solve(instance: Instance, options: SolveOptions = {}): Answer {
  const { onProgress, top, ...rest } = options;
  const clock = new Clock(options);
  if (top !== undefined) requireTop(top);
  const run = solving(instance, {
    ...rest,
    ...(top !== undefined && { timeLimit: SEARCH_PART * clock.remaining }),
    resumes: undefined,
    elapsed: 0,
    onProgress: onProgress && ((progress) => onProgress(progress)),
  });
  const { answer, pricing } = toTheEnd(run);
  return top === undefined || !hasTeam(answer) ? answer : withAlternatives(instance, answer, top, clock, pricing);
}

export interface PartOptions extends Omit<SolveOptions, 'onProgress' | 'top'> {
  onProgress?: (progress: Progress, team: Team) => void;
  /** For a part that starts late: the seconds for which the search has run. */
  elapsed?: number;
  /** How far an earlier run had come, which had to be ended without an answer. `start` is its team. */
  resumes?: Pick<Progress, 'upperBound' | 'seconds'>;
  /** When that run found its team. */
  improvedAt?: number;
  /** What an earlier search of this instance proved. */
  knownBound?: number | null;
  /** The provers that stay out, by name. */
  without?: readonly string[];
}

/** With `split`, the answer speaks of this part's teams alone, and `joinParts` makes the whole. */
export interface PartAnswer<A = Answer> {
  answer: A;
  split?: Split;
  /** Of the answer's team, which spares pricing it again. */
  pricing?: Pricing;
}

export const solvePart = (instance: Instance, options: PartOptions, part?: Part): PartAnswer =>
  toTheEnd(solving(instance, options, part));

/** The same, with a pause every few milliseconds in which its thread can do other things. */
export function* solving(instance: Instance, options: PartOptions, part?: Part): Generator<void, PartAnswer> {
  if (instance.fairPay && curvatureOf(instance) !== 'submodular') throw new RangeError(NO_FAIR_REWARD);
  const search = new Search(
    instance,
    new Clock(options, options.resumes?.seconds ?? options.elapsed),
    options.onProgress,
  );
  search.part = part;
  if (options.start) search.offer(alwaysWorking(instance, agentNumbers(instance, options.start)));
  if (options.resumes) search.improvedAt = options.improvedAt ?? 0;
  for (const bound of [options.resumes?.upperBound, options.knownBound])
    if (typeof bound === 'number') search.prove(bound);
  const slices = schedule(search, { without: options.without });
  const advance = () => search.clock.attempt(() => !slices.next().done, GRACE.answer);
  while (advance() && !search.clock.expired()) yield;
  conclude(search);
  return answerOf(search, options.stats);
}

export function answerOf(search: Search, hasStats = false): PartAnswer {
  const answer = search.hasTeam ? solutionOf(search) : noSolution(search);
  // A proof of the whole needs no other part.
  const split = search.split && !search.settles(search.split.bound) ? search.split : undefined;
  const more = { ...(split && { improvedAt: search.improvedAt }), ...(hasStats && { stats: statsOf(search) }) };
  return { answer: { ...answer, ...more }, split, pricing: search.best };
}

function toTheEnd<T>(run: Generator<void, T>): T {
  for (;;) {
    const { done, value } = run.next();
    if (done) return value;
  }
}

/**
 * The best of the parts' answers, in the order of the parts. The first wins a tie, so a proved answer is the same on every
 * run. `hunted` are the answers of threads that only looked for teams, which count where nothing is proved.
 */
export function joinParts(parts: PartAnswer<Solution>[], hunted: Solution[] = []): Solution {
  const better = (a: Solution, b: Solution) => (b.value > a.value + (PROOF_TOLERANCE / 2) * Math.abs(a.value) ? b : a);
  const own = parts.map(({ answer }) => answer.upperBound ?? Infinity);
  const isPartition = parts.every(({ split }) => split && split.fingerprint === parts[0].split?.fingerprint);
  const bound = Math.min(
    ...parts.map(({ split }, k) => split?.bound ?? own[k]),
    isPartition ? Math.max(...own) : Infinity,
  );
  const answers = [...parts.map(({ answer }) => answer), ...hunted];
  const { interrupted: _, improvedAt, ...best } = answers.reduce(better);
  const warnings = new Set(answers.flatMap((answer) => answer.warnings ?? []));
  if (best.value - 2 * PROOF_TOLERANCE * (Math.abs(best.value) + best.payroll) > bound) warnings.add(WITHDRAWN);
  const whole = warnings.has(WITHDRAWN) ? Infinity : bound;
  const isProved = whole <= best.value + PROOF_TOLERANCE * Math.abs(best.value);
  const interrupted = answers.find((answer) => answer.interrupted)?.interrupted;
  return {
    ...best,
    method: answers[0].method,
    status: isProved ? 'optimal' : 'feasible',
    upperBound: isProved ? best.value : Number.isFinite(whole) ? whole : null,
    ...(!isProved && { improvedAt, ...(interrupted && { interrupted }) }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    ...(best.stats && { stats: joinStats(answers.flatMap(({ stats }) => stats ?? [])) }),
    seconds: Math.max(...answers.map(({ seconds }) => seconds)),
  };
}

function solutionOf(search: Search): Solution {
  const { instance, clock, warnings } = search;
  keepGuarantee(search);
  const { isSettled, upperBound, value, improvedAt } = search;
  const cause = isSettled && !search.split && search.best.team.length === 0 && whyNobody(instance, clock);
  if (cause) warnings.add(cause);
  return {
    instance: instance.name,
    algorithm: 'exact',
    method: search.method === 'relaxation' && instance.guarantee && !search.wages ? 'unguaranteed' : search.method,
    status: isSettled ? 'optimal' : 'feasible',
    ...toContract(instance, search.best),
    upperBound: isSettled ? value : upperBound,
    ...(!isSettled && { improvedAt }),
    ...(!isSettled && clock.ended && { interrupted: clock.ended }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    ...(instance.owners?.names.length === 1 && !instance.reduction && criticalValuesOf(instance, clock.overtime(0.03))),
    seconds: clock.seconds,
  };
}

/** Where the search's own bound promises less than the paper's algorithm would, that algorithm gets a moment to run. */
function keepGuarantee(search: Search): void {
  const { instance, clock } = search;
  if (search.isSettled || clock.ended === 'stopped' || !isPlainProblem(instance)) return;
  const classes = classesByForm(instance);
  const hasDemand = instance.reward.kind !== 'oracle' || instance.reward.demand !== undefined;
  const algorithm = classes.submodular ? 'submodular' : classes.xos && hasDemand ? 'xos' : undefined;
  if (!algorithm || search.value >= guaranteeOf('demand', DEFAULT_XI) * search.bound) return;
  const { guarantee, lapse } = runAlgorithm(search, algorithm, {}, clock.overtime(0.03));
  if (!lapse) search.prove(search.value / guarantee);
}
