import type { Feature } from '../../pricing/features.js';
import { tighter } from '../../pricing/goal.js';
import type { Method } from '../../pricing/solution.js';
import type { Search } from './search.js';

/**
 * A proof under way. It offers teams to its search, and pauses when the meter says so. Each pause, and its end, gives a
 * bound on every team that beats the cutoff. So to stop it is never to resume it, and no moment loses a subtree.
 */
export type Proof = Generator<number, number, void>;

/** Whatever bounds or finds teams. */
export interface Technique {
  /** As `--stats` shows it. */
  name: string;
  /** The features that it is sound under. Any other keeps it out. */
  supports: readonly Feature[];
  /** A guess at whether it earns its steps here. A wrong one costs only time. */
  isWorthwhile?(search: Search): boolean;
}

export const supports = (technique: Technique, features: readonly Feature[]): boolean =>
  features.every((feature) => technique.supports.includes(feature));

/** Has the usual provers prove another search. */
export type Run = (search: Search, options?: { heuristics?: boolean; without?: string[] }) => Proof;

export interface Prover extends Technique {
  /** What a result calls it. One that runs other provers has theirs by default. */
  method?: Method;
  /** Undefined where the reward does not have its shape. */
  start(search: Search, run: Run): Proof | undefined;
  /** The steps for which the next prover waits, if more than the usual. */
  trial?: number;
  /** The steps for which it waits itself, unless nothing else is running. */
  delay?(search: Search): number;
  /** It needs no team to start from, so the heuristic waits for a while. */
  findsTeams?: boolean;
  /** It can share out its subtrees among threads. */
  splits?: boolean;
  /** It goes depth first and fast, so its bound says little until it ends. It has most of the steps whatever its bound. */
  leads?: boolean;
  /** It goes on to its end when the gap is already within what `optimal` promises, as deciding PARTITION takes. */
  finishes?: boolean;
  /** Pricing a single team takes about as long as this whole proof, so nothing runs beside it. */
  isSole?: boolean;
}

/** Trying every team: the one proof whose length is known beforehand. */
export interface Listing {
  teams: number;
  steps: number;
  start(): Proof;
}

export interface Lister extends Technique {
  /** Undefined where the teams are too many. */
  plan(search: Search): Listing | undefined;
}

/** The same proof, with each of its bounds restated. */
export function* restated(proof: Proof, restate: (bound: number) => number): Proof {
  for (;;) {
    const { done, value } = proof.next();
    if (done) return restate(value);
    yield restate(value);
  }
}

/** A proof of some teams only. Its pauses give `bound` instead, which holds for all. */
export function* meanwhile(proof: Proof, bound: number): Proof {
  for (;;) {
    const { done, value } = proof.next();
    if (done) return value;
    yield bound;
  }
}

/** Abandons a proof at its first pause after so many steps of its own. */
export function* limited({ meter }: Search, proof: Proof, steps: number): Proof {
  for (let left = steps; ; ) {
    const before = meter.steps;
    const { done, value } = proof.next();
    left -= meter.steps - before;
    if (done || left <= 0) return value;
    yield value;
  }
}

/** Once `main` has taken `delay` steps, `side` gets this `part` as many as it does. It ends when either does. */
export function* alongside({ meter }: Search, main: Proof, side: Proof, delay: number, part: number): Proof {
  for (let [owed, bound] = [-delay * part, Infinity]; ; ) {
    const [isSide, before] = [owed > 0, meter.steps];
    const { done, value } = (isSide ? side : main).next();
    owed += (meter.steps - before) * (isSide ? -1 : part);
    bound = tighter(bound, value);
    if (done) return bound;
    yield bound;
  }
}

/** Does work that comes in pieces of so many steps each, and knows of no bound meanwhile. */
export function* metered<T>({ meter }: Search, work: Generator<void, T>, steps: number): Generator<number, T> {
  for (;;) {
    const piece = work.next();
    meter.spend(steps);
    if (piece.done) return piece.value;
    if (meter.isPauseDue) yield Infinity;
  }
}
