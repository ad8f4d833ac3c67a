import { heedClock } from '../model/abandoning.js';
import type { Instance, Team } from '../model/instance.js';
import { actionsOf, payeesOf } from '../model/owners.js';
import { realAt } from '../numbers/column.js';
import { compare, divide, isExact, multiply, type Real, sign, subtract, sureSign, toNumber } from '../numbers/real.js';
import { exactText } from '../numbers/text.js';
import { rewardFunction } from '../rewards/index.js';

/** An agent of an offer whose share does not cover their cost. */
export interface Shirker {
  agent: string;
  /** The cost less what working would bring them. */
  shortfall: number;
  /** The share that would do, or null if they add nothing. */
  alphaNeeded: number | null;
  alphaNeededExact: string | null;
}

/**
 * Who would shirk if all of an offer's agents were to work. With actions there is no such plan, so it is who takes none in
 * the `best` equilibrium, judged by the action that needs the least share.
 */
export function shirkersOf(instance: Instance, alphas: ReadonlyMap<number, Real>, best: Team): Shirker[] {
  const { owners, costs } = instance;
  const f = rewardFunction(instance);
  const agents = [...alphas.keys()].sort((a, b) => a - b);
  const { value, marginals } = f.evaluate(owners ? best : agents);
  const taken = new Set(best);
  return agents.flatMap((agent, k) => {
    const own = owners ? actionsOf(owners)[agent] : [agent];
    if (owners && own.some((action) => taken.has(action))) return [];
    const [{ cost, marginal, need }] = own
      .map((action) => {
        if (owners) heedClock(10 * best.length);
        const [cost, marginal] = [
          realAt(costs, action),
          owners ? subtract(f.value([...best, action]), value) : marginals[k],
        ];
        return { cost, marginal, need: sign(marginal) > 0 ? divide(cost, marginal) : undefined };
      })
      .sort((a, b) => (a.need === undefined ? 1 : b.need === undefined ? -1 : compare(a.need, b.need)));
    const shortfall = subtract(cost, multiply(alphas.get(agent) as Real, marginal));
    if (sureSign(shortfall) <= 0 || (!isExact(shortfall) && toNumber(shortfall) <= 1e-12 * toNumber(cost))) return [];
    return {
      agent: payeesOf(instance)[agent],
      shortfall: toNumber(shortfall),
      alphaNeeded: need === undefined ? null : toNumber(need),
      alphaNeededExact: need === undefined ? null : exactText(need),
    };
  });
}
