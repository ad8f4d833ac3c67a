import { expect } from 'vitest';
import { Clock } from '../src/model/clock.js';
import { hasChoices } from '../src/model/owners.js';
import { approximate } from '../src/numbers/real.js';
import { Formula } from '../src/rewards/formula.js';
import { rewardFunction } from '../src/rewards/index.js';
import { Search } from '../src/search/core/search.js';
import { searchBoxedGroups, searchGroups } from '../src/search/groups/groups-search.js';
import { smallTeamListing } from '../src/search/listing/small-teams.js';
import { listingOf, PROVERS } from '../src/search/provers.js';
import { proportionsOf } from '../src/search/schedule.js';
import { searchFewSums } from '../src/search/sums/few-sums-search.js';

/** A small instance meets slices only where next to nothing is listed. */
function slices(search) {
  const f = rewardFunction(search.instance);
  return f instanceof Formula ? searchGroups(search, f, 3) : undefined;
}

function boxedGroups(search) {
  const f = rewardFunction(search.instance);
  return f instanceof Formula && !hasChoices(search.instance) ? searchBoxedGroups(search, f, 1) : undefined;
}

function listedCells(search) {
  const f = rewardFunction(search.instance);
  const applies = f instanceof Formula && !hasChoices(search.instance) && f.reading.layout.sums.length <= 16;
  return applies ? searchFewSums(search, f.reading.program, search.twinsOf(f), 40) : undefined;
}

function smallTeams(search) {
  const f = rewardFunction(search.instance);
  return f instanceof Formula && !hasChoices(search.instance) ? smallTeamListing(search, f)?.start() : undefined;
}

export const EVERY_PROVER = [
  // One that leads is another's search with a larger share of the steps.
  ...PROVERS.filter(({ leads }) => !leads),
  { method: 'slices', start: slices },
  { method: 'boxed groups', start: boxedGroups },
  { method: 'listed cells', start: listedCells },
  { method: 'small teams', start: smallTeams },
  { method: 'proportions', start: (search) => proportionsOf(search)?.prove() },
  { method: 'enumeration', start: (search) => listingOf(search)?.start() },
];

/**
 * Runs one prover with no heuristic, so that no good team can hide a false cut. `claims` holds what it said at each of its
 * pauses: the larger of its bound and its team's value. Undefined where it does not apply.
 */
export function proveAlone(instance, method, { maxSteps = 2e7, start = undefined } = {}) {
  const search = new Search(instance, new Clock({ timeLimit: Infinity }));
  search.triesAll = true;
  const proof = (start ?? EVERY_PROVER.find((prover) => prover.method === method).start)(search);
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

/** Each prover that applies, alone: it never claims less than the optimum, nor finds more. The optimum is −∞ if no team qualifies. */
export function holdProvers(instance, optimum, { maxSteps = 3e6, reachable = optimum, methods = undefined } = {}) {
  const proved = [];
  for (const { method, start } of EVERY_PROVER.filter(({ method }) => methods?.includes(method) ?? true)) {
    // A cutoff just below the optimum makes every rule cut as close as it ever does.
    const afterNearMiss = (search) => {
      if (search.value < optimum * 0.9999) search.mustBeat(search.best, approximate(optimum * 0.9999));
      return start(search);
    };
    for (const each of optimum > 0 ? [start, afterNearMiss] : [start]) {
      const search = proveAlone(instance, method, { start: each, maxSteps });
      if (!search) break;
      expect([...search.warnings], method).toEqual([]);
      expect(Math.min(...search.claims) * (1 + 2e-9), method).toBeGreaterThanOrEqual(optimum);
      if (search.hasTeam) expect(search.value, method).toBeLessThanOrEqual(reachable * (1 + 2e-9));
      if (search.isSettled) proved.push(method);
    }
  }
  return proved;
}
