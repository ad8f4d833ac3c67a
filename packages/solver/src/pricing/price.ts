import type { Instance, Owners, Team } from '../model/instance.js';
import { actionsOf, byOwner } from '../model/owners.js';
import { realAt } from '../numbers/column.js';
import { divide, max, multiply, type Real, sign, subtract } from '../numbers/real.js';
import { remainder, sum } from '../numbers/sum.js';
import { unpack } from '../numbers/text.js';
import { rewardFunction } from '../rewards/index.js';
import { type Conflict, type Interval, intervalsOf } from './intervals.js';

/** The cheapest contract for a team, in exact arithmetic. The lists follow `team`, which is in declaration order, or else `intervals`. */
export interface Pricing {
  team: Team;
  /** Where agents have several actions: one for each agent who takes any. */
  intervals?: Interval[];
  marginals: Real[];
  alphas: Real[];
  reward: Real;
  share: Real;
  utility: Real;
  welfare: Real;
  /** The instance's objective. */
  value: Real;
  withinBudget: boolean;
}

/** A member for whom no share makes working worthwhile. */
export interface Obstacle {
  agent: number;
  marginal: Real;
  /** Where agents have several actions. Then `agent` is one of those that the agent at fault takes. */
  conflict?: Conflict;
}

/** Prices a team from the definition: αᵢ = cᵢ / (f(S) − f(S∖i)). */
export function price(instance: Instance, members: Team): Pricing | Obstacle {
  const team = [...members].sort((a, b) => a - b);
  if (instance.owners) return priceActions(instance, instance.owners, team);
  const { value: reward, marginals } = rewardFunction(instance).evaluate(team);
  const costs = team.map((agent) => realAt(instance.costs, agent));
  const unmoved = costs.findIndex((cost, k) => sign(cost) > 0 && sign(marginals[k]) <= 0);
  if (unmoved >= 0) return { agent: team[unmoved], marginal: marginals[unmoved] };

  const alphas = costs.map((cost, k) => (sign(cost) === 0 ? 0 : divide(cost, marginals[k])));
  if (instance.equalPay) {
    const level = alphas.reduce(max, 0);
    // Once paid, a free agent who lowers the reward would rather stay home.
    const harmful = sign(level) > 0 ? marginals.findIndex((marginal) => sign(marginal) < 0) : -1;
    if (harmful >= 0) return { agent: team[harmful], marginal: marginals[harmful] };
    alphas.fill(level);
  }
  return { team, marginals, ...totalsOf(instance, reward, alphas, costs) };
}

/** About how long `price` takes, in the steps of `Effort`. */
export function pricingSteps(instance: Instance, team: Team): number {
  const { owners, reward } = instance;
  const value = rewardFunction(instance).effort.exact;
  if (!owners) return (team.length + 1) * (value + 100);
  const isListed = reward.kind !== 'additive' && reward.kind !== 'xos';
  return byOwner(owners, team).reduce((total, [owner]) => {
    const { length } = actionsOf(owners)[owner];
    return total + (isListed ? 2 ** length : length) * value + 20 * team.length + 3000;
  }, value);
}

function priceActions(instance: Instance, owners: Owners, team: Team): Pricing | Obstacle {
  const intervals = intervalsOf(instance, team);
  if (!Array.isArray(intervals))
    return {
      agent: team.find((action) => owners.of[action] === intervals.owner) as number,
      marginal: intervals.marginal,
      conflict: intervals,
    };
  const alphas = intervals.map(({ least }) => least);
  if (instance.equalPay) alphas.fill(alphas.reduce(max, 0));
  const totals = totalsOf(
    instance,
    rewardFunction(instance).value(team),
    alphas,
    intervals.map(({ cost }) => cost),
  );
  return { team, intervals, marginals: intervals.map(({ marginal }) => marginal), ...totals };
}

function totalsOf(instance: Instance, reward: Real, alphas: Real[], costs: Real[]) {
  const share = sum(alphas);
  const kept = remainder(1, share, alphas);
  const unspent = instance.budget === undefined ? kept : remainder(unpack(instance.budget), share, alphas);
  const objectives = { reward, utility: multiply(kept, reward), welfare: subtract(reward, sum(costs)) };
  const value = objectives[instance.objective ?? 'utility'];
  return { alphas, share, ...objectives, value, withinBudget: sign(unspent) >= 0 };
}

export const isPricing = (result: Pricing | Obstacle): result is Pricing => 'team' in result;
