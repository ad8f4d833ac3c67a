import type { Team } from '../model/instance.js';
import { shareOf } from '../pricing/goal.js';
import { BETA } from './approximate-demand.js';
import { type Attempt, cheapAgents, contractFromEstimate, contractFromEstimateByValues } from './estimate.js';
import type { Oracles } from './oracles.js';

export const DEFAULT_XI = 1.1;

/** A set that an algorithm has built, with g of it. */
export interface Candidate {
  team: Team;
  utility: number;
  guess?: Attempt & { estimate: number };
  scale?: { scale: number; unit: number };
}

type Oracle = 'demand' | 'value';

export const guaranteeOf = (oracle: Oracle, xi: number): number =>
  oracle === 'demand' ? 1 / (256 * xi + 2) : BETA ** 2 / (256 * xi + 2 * BETA ** 2);

/**
 * Algorithm 3 (Theorem 3.1), as the candidates that it picks the best of: the best single agent, and the set for each
 * guess ỹ of f(S* ∩ A′). With demand queries a guess goes to Algorithm 2, and with value queries alone to Algorithm 4.
 */
export function* guessCandidates(oracles: Oracles, oracle: Oracle, xi: number, seconds: number): Generator<Candidate> {
  yield bestSingle(oracles);
  const { largestValue } = cheapAgents(oracles);
  if (largestValue === 0) return;
  const x = largestValue / 2;
  const last = Math.ceil(Math.log(2 * oracles.costs.length) / Math.log(xi));
  for (let j = 0; j <= last; j++) {
    const estimate = x * xi ** j;
    const attempt =
      oracle === 'demand'
        ? contractFromEstimate(oracles, estimate, seconds / (last + 1))
        : contractFromEstimateByValues(oracles, estimate);
    yield { team: attempt.scaledSet, utility: utilityOf(oracles, attempt.scaledSet), guess: { estimate, ...attempt } };
  }
}

/** Or the empty team, if no agent is worth hiring alone. */
export function bestSingle(oracles: Oracles): Candidate {
  const alone = oracles.singletons();
  let best: Candidate = { team: [], utility: 0 };
  for (let agent = 0; agent < alone.length; agent++) {
    const utility = alone[agent] - oracles.costs[agent];
    if (utility > best.utility) best = { team: [agent], utility };
  }
  return best;
}

function utilityOf(oracles: Oracles, team: Team): number {
  if (team.length === 0) return 0;
  const cursor = oracles.cursor(team);
  return team.reduce((kept, agent) => kept - shareOf(oracles.costs[agent], cursor.loss(agent)), 1) * cursor.value();
}
