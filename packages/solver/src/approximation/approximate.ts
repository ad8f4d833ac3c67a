import { classify } from '../classes/classify.js';
import { CLASS_LABELS, type ClassName } from '../model/classes.js';
import { Clock, GRACE, type Limits } from '../model/clock.js';
import { hasRules } from '../model/hiring.js';
import type { Instance, Team } from '../model/instance.js';
import { hasTerms } from '../model/terms.js';
import { PROOF_TOLERANCE } from '../numbers/rounding.js';
import { toContract } from '../pricing/contract.js';
import { featuresOf } from '../pricing/features.js';
import type { Solution, TraceStep } from '../pricing/solution.js';
import { Search } from '../search/core/search.js';
import { DEFAULT_EPSILON, fptasCandidates } from './fptas.js';
import { type Candidate, DEFAULT_XI, guaranteeOf, guessCandidates } from './guessing.js';
import { CountingOracles, Interrupted } from './oracles.js';
import { Refusal } from './refusal.js';

export type PaperAlgorithm = 'xos' | 'submodular' | 'fptas';

export interface ApproximationOptions extends Limits {
  /** The ratio between successive guesses of Algorithm 3, above 1. Defaults to 1.1. */
  xi?: number;
  /** The FPTAS reaches 1 − ε of the optimum. Between 0 and 1; defaults to 0.1. */
  epsilon?: number;
  /** Runs on a reward outside the algorithm's class, with no guarantee. */
  force?: boolean;
}

export const PAPER_ALGORITHMS: Record<PaperAlgorithm, { title: string; needs: ClassName[] }> = {
  fptas: { title: 'The FPTAS', needs: ['additive'] },
  xos: { title: 'The XOS algorithm', needs: ['xos'] },
  submodular: { title: 'The submodular algorithm', needs: ['normalized', 'monotone', 'submodular'] },
};

/** Algorithm 3 with Algorithm 2: 1/(256ξ + 2) of the optimum, for XOS rewards, by value and demand queries. */
export const approximateXos = (instance: Instance, options?: ApproximationOptions) =>
  approximate(instance, 'xos', options);

/** Algorithm 3 with Algorithm 4: β²/(256ξ + 2β²) of the optimum, for submodular rewards, by value queries alone. */
export const approximateSubmodular = (instance: Instance, options?: ApproximationOptions) =>
  approximate(instance, 'submodular', options);

/** The FPTAS: 1 − ε of the optimum, for additive rewards. */
export const approximateAdditive = (instance: Instance, options?: ApproximationOptions) =>
  approximate(instance, 'fptas', options);

/** Runs one of the paper's algorithms as it stands. Rejects with a `Refusal` if the instance is outside its reach. */
export async function approximate(
  instance: Instance,
  algorithm: PaperAlgorithm,
  options: ApproximationOptions = {},
): Promise<Solution> {
  const clock = new Clock(options);
  const doubt = await admit(instance, algorithm, options, clock);
  const start = clock.seconds;
  const search = new Search(instance, clock);
  const { guarantee: promised, lapse, queries, trace } = runAlgorithm(search, algorithm, options, clock);
  const guarantee = doubt || lapse ? null : promised;
  return {
    instance: instance.name,
    algorithm,
    status: guarantee !== null && search.value === 0 ? 'optimal' : 'feasible',
    ...toContract(instance, search.best),
    upperBound: guarantee === null ? null : search.value / guarantee,
    guarantee,
    ...(guarantee === null && { caveat: doubt ?? lapse }),
    queries,
    trace,
    ...(clock.ended && lapse && { interrupted: clock.ended }),
    seconds: clock.seconds - start,
  };
}

const UNFINISHED = 'the run did not finish';

/** Offers the algorithm's answer to the search. `lapse` says why its guarantee does not hold, if it does not. */
export function runAlgorithm(search: Search, algorithm: PaperAlgorithm, options: ApproximationOptions, clock: Clock) {
  const { xi = DEFAULT_XI, epsilon = DEFAULT_EPSILON } = options;
  if (!(xi > 1 && xi < Infinity)) throw new RangeError(`ξ must be above 1, but is ${xi}.`);
  if (!(epsilon > 0 && epsilon < 1)) throw new RangeError(`ε must lie between 0 and 1, but is ${epsilon}.`);
  const oracles = new CountingOracles(search.instance, clock);
  const oracle = algorithm === 'xos' ? 'demand' : 'value';
  const candidates: Candidate[] = [];
  let lapse: string | undefined;
  try {
    const source =
      algorithm === 'fptas' ? fptasCandidates(oracles, epsilon) : guessCandidates(oracles, oracle, xi, clock.remaining);
    const isWhole = clock.attempt(() => {
      for (const candidate of source) candidates.push(candidate);
      return true;
    });
    if (!isWhole) lapse = UNFINISHED;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    lapse = UNFINISHED;
  }
  // Lemma 3.6 asks of T only that its members are worth their prices and that f(T) > Ψ, so that Algorithm 1 runs.
  if (candidates.some(({ guess }) => guess && guess.psi > 0 && !guess.isDemandExact && guess.scaledSet.length === 0))
    lapse ??= 'a demand query was too hard to answer exactly in time';
  // On a reward outside the class, only the first candidate, the best single agent, is sure to be what it seems.
  const best = candidates.toSorted((a, b) => b.utility - a.utility).slice(0, 1);
  const isPriced = clock.attempt(() => {
    for (const { team } of [...best, ...candidates.slice(0, 1)]) search.offer(team);
    if (candidates.length > 0) offerThinSingles(search, oracles.singletons());
    return true;
  }, GRACE.answer);
  if (!isPriced) lapse = UNFINISHED;

  const names = (team: Team) => team.map((agent) => search.instance.agents[agent]);
  const trace = candidates.flatMap(({ guess, scale, team, utility }): TraceStep | [] => {
    if (guess) return { ...guess, demandSet: names(guess.demandSet), scaledSet: names(team), utility };
    return scale ? { ...scale, team: names(team), utility } : [];
  });
  return {
    guarantee: algorithm === 'fptas' ? 1 - epsilon : guaranteeOf(oracle, xi),
    lapse,
    queries: oracles.queries,
    trace,
  };
}

/** Every guarantee rests on the best single agent, and floating point cannot see a margin in the last digits. */
function offerThinSingles(search: Search, alone: Float64Array): void {
  for (let agent = 0; agent < alone.length; agent++) {
    const hopeful = alone[agent] * (1 + 1e-14) - search.costs[agent];
    if (hopeful > search.value * (1 + PROOF_TOLERANCE)) search.offer([agent]);
  }
}

export const isPlainProblem = (instance: Instance): boolean =>
  !instance.guarantee && !instance.owners && featuresOf(instance).length === 0;

/** Refuses, or returns the reason to doubt that the reward is in the algorithm's class, if there is one. */
async function admit(
  instance: Instance,
  algorithm: PaperAlgorithm,
  { force }: ApproximationOptions,
  clock: Clock,
): Promise<string | undefined> {
  const { title, needs } = PAPER_ALGORITHMS[algorithm];
  if (instance.owners)
    throw new Refusal(
      `${title} is for agents who either work or not, and here they choose among actions. Use the exact search.`,
    );
  if (instance.scenarios) throw new Refusal(`${title} knows no scenarios. Use the exact search.`);
  if (hasRules(instance)) throw new Refusal(`${title} knows no hiring rules. Use the exact search.`);
  if (hasTerms(instance))
    throw new Refusal(`${title} knows no salaries, outside options or other terms of pay. Use the exact search.`);
  if (instance.pay || instance.guarantee)
    throw new Refusal(
      `${title} knows no ${instance.pay ? 'margins and no rules of pay' : 'guarantee'}. Use the exact search.`,
    );
  if (!isPlainProblem(instance)) {
    throw new Refusal(
      `${title} covers only the principal's utility, with no budget and no equal pay. Use the exact search.`,
    );
  }
  const { classes } = await classify(instance, {
    classes: needs,
    proofs: false,
    timeLimit: clock.remaining / (force ? 20 : 2),
    shouldStop: () => clock.expired(),
  });
  const failed = needs.find((name) => classes[name].verdict === 'fails');
  if (failed && !force)
    throw new Refusal(`${title} does not apply. The reward is not ${CLASS_LABELS[failed]}: ${classes[failed].reason}.`);
  if (failed) return `the reward is not ${CLASS_LABELS[failed]}`;
  const open = needs.find((name) => classes[name].verdict === 'undecided');
  return open && `it is undecided whether the reward is ${CLASS_LABELS[open]}`;
}
