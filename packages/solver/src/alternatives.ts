import type { Clock } from './model/clock.js';
import { agentNumbers } from './model/create-instance.js';
import type { Instance } from './model/instance.js';
import { toNumber } from './numbers/real.js';
import { exactText } from './numbers/text.js';
import { memberNames, toContract } from './pricing/contract.js';
import { type Pricing, price } from './pricing/price.js';
import type { Alternative, Solution } from './pricing/solution.js';
import { PROOF_TOLERANCE } from './search/core/search.js';
import { Pool } from './search/pool.js';

export const MAX_TOP = 1000;

export function requireTop(top: number): void {
  if (!(Number.isInteger(top) && top >= 1 && top <= MAX_TOP))
    throw new RangeError(`top must be a whole number from 1 to ${MAX_TOP}, but is ${top}.`);
}

export const pricingOf = (instance: Instance, solution: Solution): Pricing =>
  price(instance, agentNumbers(instance, memberNames(solution))) as Pricing;

/** The solution with the `top` best teams, its own first. If it was not proved and one of them is better, it takes that. */
export function withAlternatives(instance: Instance, solution: Solution, top: number, clock: Clock): Solution {
  const [start, own] = [clock.seconds, pricingOf(instance, solution)];
  const pool = new Pool(instance, clock, top);
  const bound = Math.min(pool.fill(own), solution.upperBound ?? Infinity);
  const found = pool.entries.map(({ pricing }) => pricing);
  const isBeaten = toNumber(found[0].value) > solution.value * (1 + PROOF_TOLERANCE);
  const ranked = isBeaten
    ? found
    : [own, ...pool.entries.filter(({ key }) => key !== pool.keyOf(own)).map(({ pricing }) => pricing)];
  const alternatives = ranked.slice(0, top).map(({ team, value }): Alternative => {
    const isProved = toNumber(value) * (1 + PROOF_TOLERANCE) >= bound;
    return {
      team: team.map((agent) => instance.agents[agent]),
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
