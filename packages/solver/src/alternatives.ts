import { type Clock, GRACE } from './model/clock.js';
import type { Instance } from './model/instance.js';
import { toNumber } from './numbers/real.js';
import { PROOF_TOLERANCE } from './numbers/rounding.js';
import { exactText } from './numbers/text.js';
import { memberNames, plannedTeam, toContract } from './pricing/contract.js';
import { type Pricing, price } from './pricing/price.js';
import { reduced } from './pricing/reduction.js';
import type { Alternative, Solution } from './pricing/solution.js';
import { Pool } from './search/pool.js';

export const MAX_TOP = 1000;

export function requireTop(top: number): void {
  if (!(Number.isInteger(top) && top >= 1 && top <= MAX_TOP))
    throw new RangeError(`top must be a whole number from 1 to ${MAX_TOP}, but is ${top}.`);
}

export const pricingOf = (instance: Instance, solution: Solution): Pricing =>
  price(reduced(instance), plannedTeam(instance, solution)) as Pricing;

/** For when there is no time to look for other teams. */
export function withoutRivals(solution: Solution): Solution & { alternatives: Alternative[] } {
  const { value, valueExact, status, upperBound } = solution;
  const own = { team: memberNames(solution), value, valueExact, status, ...(status !== 'optimal' && { upperBound }) };
  return { ...solution, alternatives: [own] };
}

/** The solution with the `top` best teams, its own first. If it was not proved and one of them is better, it takes that. */
export function withAlternatives(
  instance: Instance,
  solution: Solution,
  top: number,
  clock: Clock,
  pricing?: Pricing,
): Solution {
  const start = clock.seconds;
  const own = pricing ?? clock.attempt(() => pricingOf(instance, solution), GRACE.answer);
  if (!own) return { ...withoutRivals(solution), seconds: solution.seconds + clock.seconds - start };
  const pool = new Pool(instance, clock, top);
  const bound = Math.min(pool.fill(own), solution.upperBound ?? Infinity);
  const found = pool.entries.map(({ pricing }) => pricing);
  const isBeaten = found.length > 0 && toNumber(found[0].value) > pool.above(solution.value, PROOF_TOLERANCE);
  const ownKey = pool.startKey;
  const ranked = isBeaten
    ? found
    : [own, ...pool.entries.filter(({ key }) => key !== ownKey).map(({ pricing }) => pricing)];
  const alternatives = ranked.slice(0, top).map((pricing): Alternative => {
    const { team, value } = pricing;
    const members = instance.scenarios?.allowsShirking ? toContract(instance, pricing).team : undefined;
    const isProved = pool.above(toNumber(value), PROOF_TOLERANCE) >= bound;
    return {
      team: members?.map(({ agent }) => agent) ?? team.map((agent) => instance.agents[agent]),
      ...(members && {
        resting: members.flatMap(({ agent, rests = [] }) => rests.map((name) => `${agent} in ${name}`)),
      }),
      value: toNumber(value),
      valueExact: exactText(value),
      status: isProved ? 'optimal' : 'feasible',
      ...(!isProved && { upperBound: bound < Infinity ? bound : null }),
    };
  });
  const seconds = solution.seconds + clock.seconds - start;
  if (solution.status === 'optimal' && !isBeaten) return { ...solution, seconds, alternatives };
  const { interrupted: _, improvedAt: __, ...settled } = solution;
  const [{ status, value, upperBound = value }] = alternatives;
  return {
    ...(status === 'optimal' ? settled : solution),
    ...toContract(instance, ranked[0]),
    status,
    upperBound,
    seconds,
    alternatives,
  };
}
