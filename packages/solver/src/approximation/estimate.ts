import type { Team } from '../model/instance.js';
import { approximateDemand, BETA } from './approximate-demand.js';
import type { Oracles } from './oracles.js';
import { scaleSet } from './scaling.js';

/** What Algorithm 2 or 4 did with one estimate ỹ. */
export interface Attempt {
  /** Ψ. Algorithm 1 runs only if it is positive and below f(T). */
  psi: number;
  /** T. */
  demandSet: Team;
  /** False if the search for the demand set ran out of time. */
  isDemandExact: boolean;
  /** U. */
  scaledSet: Team;
}

/** A′: the agents who alone would need at most half of the reward. 0/0 counts as 0. */
export function cheapAgents(oracles: Oracles): { agents: Team; largestValue: number } {
  const alone = oracles.singletons();
  const agents = Array.from(alone, (_, agent) => agent).filter((agent) => oracles.costs[agent] <= alone[agent] / 2);
  return { agents, largestValue: agents.reduce((largest, agent) => Math.max(largest, alone[agent]), 0) };
}

/** Algorithm 2 (Lemma 3.6). For an XOS f and ỹ ≤ f(S* ∩ A′), g(U) ≥ ỹ/128 − max f({i})/4 over A′. */
export function contractFromEstimate(oracles: Oracles, estimate: number, demandSeconds = Infinity): Attempt {
  const { psi, prices } = termsFor(oracles, estimate, 1);
  // While Ψ ≤ 0 the demand set is not used, so it gets little time.
  const { team: T, isExact } = oracles.demand(prices, psi > 0 ? demandSeconds : demandSeconds / 20);
  return { psi, demandSet: T, isDemandExact: isExact, scaledSet: scaled(oracles, T, psi) };
}

/** Algorithm 4 (Lemma B.2). For a submodular f and ỹ ≤ f(S* ∩ A′), g(U) ≥ β²ỹ/128 − max f({i})/4, with no demand query. */
export function contractFromEstimateByValues(oracles: Oracles, estimate: number): Attempt {
  const { psi, prices } = termsFor(oracles, estimate, BETA);
  const demanded = approximateDemand(oracles, prices);
  // One pass is enough: when an agent leaves, the others' marginals only rise.
  const cursor = oracles.cursor(demanded);
  const T = demanded.filter((agent) => cursor.loss(agent) >= prices[agent] || void cursor.remove(agent));
  return { psi, demandSet: T, isDemandExact: true, scaledSet: scaled(oracles, T, psi) };
}

function termsFor(oracles: Oracles, estimate: number, beta: number) {
  const { agents, largestValue } = cheapAgents(oracles);
  const prices = new Float64Array(oracles.costs.length).fill(Infinity);
  for (const agent of agents) prices[agent] = (beta / 2) * Math.sqrt(oracles.costs[agent] * estimate);
  return { psi: (beta ** 2 * estimate) / 32 - largestValue, prices };
}

const scaled = (oracles: Oracles, T: Team, psi: number): Team =>
  psi > 0 && psi < oracles.value(T) * (1 - 1e-9) ? scaleSet(oracles, T, psi, 1 / 2) : [];
