import { expect } from 'vitest';
import { Clock } from '../src/model/clock.js';
import { approximate, toNumber } from '../src/numbers/real.js';
import { brokenRule } from '../src/pricing/conditions.js';
import { Formula } from '../src/rewards/formula.js';
import { rewardFunction } from '../src/rewards/index.js';
import { supports } from '../src/search/core/proof.js';
import { Search } from '../src/search/core/search.js';
import { searchBoxedGroups, searchGroups } from '../src/search/groups/groups-search.js';
import { LISTERS, PROVERS } from '../src/search/provers.js';
import { runWithin } from '../src/search/schedule.js';
import { searchFewSums } from '../src/search/sums/few-sums-search.js';
import { answerOf } from '../src/solve.js';

/** A prover with other settings, so that a small instance meets the code that large ones do. */
const tuned = (like, name, start) => ({
  ...PROVERS.find((prover) => prover.name === like),
  name,
  start(search) {
    const f = rewardFunction(search.instance);
    return f instanceof Formula ? start(search, f) : undefined;
  },
});

const boxes = (mostListed) => (search, f) =>
  f.reading.layout.sums.length <= 16
    ? searchFewSums(search, f.reading.program, search.twinsOf(f), mostListed)
    : undefined;

export const EVERY_PROVER = [
  // `submodular` starts the same search as `curves` does.
  ...PROVERS.filter(({ name }) => !['curves', 'groups', 'few-sums'].includes(name)),
  tuned('groups', 'groups', (search, f) => searchGroups(search, f, undefined, 1)),
  tuned('groups', 'slices', (search, f) => searchGroups(search, f, 3, 1)),
  {
    ...tuned('groups', 'boxed groups', (search, f) => searchBoxedGroups(search, f, 1)),
    supports: tuned('few-sums').supports,
  },
  tuned('few-sums', 'few-sums', boxes(2)),
  tuned('few-sums', 'listed cells', boxes(40)),
  ...LISTERS.map((lister) => ({ ...lister, start: (search) => lister.plan(search)?.start() })),
];

export const proverNamed = (name) => EVERY_PROVER.find((prover) => prover.name === name);

/**
 * Runs one prover with no heuristic, so that no good team can hide a false cut. `claims` holds what it said at each of its
 * pauses: the larger of its bound and its team's value. Undefined where it does not apply.
 */
export function proveAlone(instance, name, { maxSteps = 2e7, start = undefined, prepare = undefined } = {}) {
  const search = new Search(instance, new Clock({ timeLimit: Infinity }));
  const prover = proverNamed(name);
  if (!supports(prover, search.features)) return undefined;
  prepare?.(search);
  const proof = (start ?? prover.start)(search, runWithin());
  if (!proof) return undefined;
  const claims = [];
  for (let isDone = false; !isDone && !search.isSettled && search.meter.steps < maxSteps; ) {
    search.meter.beginSlice();
    const { done, value } = proof.next();
    search.priceSuggestion(true);
    search.prove(value);
    claims.push(search.bound);
    isDone = done;
  }
  return Object.assign(search, { claims });
}

/** By the tolerance of a proof. */
export const raised = (search, value) => (Number.isFinite(value) ? search.above(value, 2e-9) : value);

/** A cutoff just below the optimum makes every rule cut as close as it ever does. */
const nearlyAt = (optimum) => (search) => {
  if (search.value < optimum * 0.9999) search.mustBeat(search.best, approximate(optimum * 0.9999));
};

/**
 * Each prover that applies, alone: it never claims less than the optimum, nor finds more. The optimum is −∞ if no team qualifies.
 * Some prover must apply. Returns those that prove it.
 */
export function holdProvers(instance, optimum, { maxSteps = 3e6, reachable = optimum, names = undefined } = {}) {
  const [applied, proved] = [[], []];
  for (const { name } of EVERY_PROVER.filter(({ name }) => names?.includes(name) ?? true)) {
    for (const prepare of optimum > 0 ? [undefined, nearlyAt(optimum)] : [undefined]) {
      const search = proveAlone(instance, name, { prepare, maxSteps });
      if (!search) break;
      applied.push(name);
      expect([...search.warnings], name).toEqual([]);
      expect(search.claims.length, name).toBeGreaterThan(0);
      expect(raised(search, Math.min(...search.claims)), name).toBeGreaterThanOrEqual(optimum);
      if (search.hasTeam) expect(search.value, name).toBeLessThanOrEqual(raised(search, reachable));
      if (search.isSettled) proved.push(name);
    }
  }
  if (!names) expect(applied.length).toBeGreaterThan(0);
  return proved;
}

/**
 * Hands a search the one best contract, and throws at the very cut that removes it. The search may not adopt that team, so it
 * must keep it through every cut until it offers it. Returns a count of the cuts that it saw.
 */
export function watch(search, best) {
  const [optimum, offer] = [toNumber(best.value), search.offer.bind(search)];
  const seen = { cuts: 0, offers: 0 };
  nearlyAt(optimum)(search);
  search.offer = (team) => {
    if (team.toSorted((a, b) => a - b).join() !== best.team.join()) return offer(team);
    seen.offers++;
    return best;
  };
  search.incumbent.audit = ({ instance, levels, lift = 0 }, holds) => {
    const level = instance.equalPay ? toNumber(best.alphas[0] ?? 0) : 0;
    if (brokenRule(instance, best.team) || level < levels.least || level > levels.most || !holds(best))
      return undefined;
    const { offers } = seen;
    return (boundOn) => {
      seen.cuts++;
      if (seen.offers === offers && !(raised(search, Math.max(boundOn(best) - lift, search.value)) >= optimum))
        throw new Error(`This cut leaves a bound of ${boundOn(best)} on {${best.team}}, which is worth ${optimum}.`);
    };
  };
  return seen;
}

/** One thread's part of a prover's search, split as soon as it can be, and stopped after so many pauses. */
export function provePart(instance, name, index, pauses = Infinity) {
  const search = new Search(instance, new Clock({ timeLimit: Infinity }));
  search.part = { index, count: 2 };
  const proof = proverNamed(name).start(search, runWithin());
  let looks = 0;
  for (let isDone = false; !isDone && !search.isSettled && looks < pauses; looks++) {
    search.meter.beginSlice();
    search.maySplit = !search.split;
    const { done, value } = proof.next();
    search.priceSuggestion(true);
    search.prove(value, search.split !== undefined);
    isDone = done;
  }
  return { ...answerOf(search), looks };
}
