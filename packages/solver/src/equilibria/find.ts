import { type Amount, type ByName, entries, readShare } from '../model/amounts.js';
import { Clock, type Limits } from '../model/clock.js';
import { numbering } from '../model/create-instance.js';
import type { Instance } from '../model/instance.js';
import { payeesOf } from '../model/owners.js';
import type { Real } from '../numbers/real.js';
import { type Equilibria, plainEquilibriaOf } from './offers.js';
import { offerAcross } from './scenario-offers.js';

/** The pure Nash equilibria of given shares: all of them up to 20 paid agents, and otherwise some. */
export function findEquilibria(instance: Instance, shares: ByName<Amount>, limits: Limits = {}): Equilibria {
  const agent = numbering(payeesOf(instance), 'agent');
  const alphas = new Map(
    entries(shares, 'The shares').map(([name, share]) => [agent(name), readShare(share, `The share of ${name}`)]),
  );
  return equilibriaOf(instance, alphas, new Clock(limits));
}

export const equilibriaOf = (instance: Instance, alphas: ReadonlyMap<number, Real>, clock: Clock): Equilibria =>
  instance.scenarios
    ? offerAcross(instance, instance.scenarios, alphas, clock)
    : plainEquilibriaOf(instance, alphas, clock);
