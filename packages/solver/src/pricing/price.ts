import type { Instance, Owners, Team } from '../model/instance.js';
import { byOwner } from '../model/owners.js';
import { plansOf } from '../model/plans.js';
import { hasTerms } from '../model/terms.js';
import { setText } from '../model/wording.js';
import { realAt } from '../numbers/column.js';
import {
  add,
  compare,
  compareAsMeant,
  divide,
  multiply,
  type Real,
  sign,
  subtract,
  sureSign,
  toNumber,
} from '../numbers/real.js';
import { type Direction, safePercent } from '../numbers/safe-side.js';
import { remainder, sum } from '../numbers/sum.js';
import { exactText, unpack } from '../numbers/text.js';
import { rewardFunction } from '../rewards/index.js';
import { curvatureOf } from './guarantee/curvature.js';
import { guaranteedShares } from './guarantee/shares.js';
import { type Conflict, type Interval, intervalsOf } from './intervals.js';
import { alwaysWorking, reduced } from './reduction.js';
import { bindingScenarios, inEach, intervalsAcross, needsAcross, type Outcome, outcomeOf } from './scenario-needs.js';
import { TeamPay } from './team-pay.js';

/** The cheapest contract for a team, in exact arithmetic. The lists follow `team`, which is in declaration order, or else `intervals`. */
export interface Pricing {
  team: Team;
  /** Where agents have several actions: one for each agent who takes any. */
  intervals?: Interval[];
  marginals: Real[];
  /** The least shares that would do, with no pay rule and no guarantee. */
  needs: Real[];
  alphas: Real[];
  /** Where the team works in every scenario: the one that sets each need, and what the team does in each. */
  setBy?: number[];
  outcomes?: Outcome[];
  /** Under a guarantee: who works even alone, who then follows, and so on. */
  waves?: Team[];
  /** Under a guarantee: cheaper shares may do too. */
  isUnsure?: boolean;
  reward: Real;
  share: Real;
  /** Where there is any: each member's fixed pay. */
  fixed?: Real[];
  /** All expected pay. */
  payroll: Real;
  utility: Real;
  welfare: Real;
  /** The instance's objective. */
  value: Real;
  /** And within the payroll. */
  withinBudget: boolean;
  passesPayroll?: boolean;
}

/** A member for whom no share that may be paid makes working worthwhile. */
export interface Obstacle {
  agent: number;
  marginal: Real;
  /** Where agents have several actions. Then `agent` is one of those that the agent at fault takes. */
  conflict?: Conflict;
  /** Where a pay rule or the guarantee is the cause. */
  reason?: string;
  /** Under a guarantee: shares that were not found may do. */
  isUnsure?: boolean;
}

/** Prices a team from the definition. A member needs cᵢ / (f(S) − f(S∖i)), and the pay rules and a guarantee may raise that. */
export function price(instance: Instance, members: Team): Pricing | Obstacle {
  if (instance.scenarios) return price(reduced(instance), alwaysWorking(instance, members));
  const team = [...members].sort((a, b) => a - b);
  if (instance.owners) return priceActions(instance, instance.owners, team);
  const costs = team.map((agent) => realAt(instance.costs, agent));
  const scenarios = bindingScenarios(instance);
  const found = scenarios ? needsAcross(instance, scenarios, team) : needsIn(instance, team, costs);
  if ('agent' in found) return found as Obstacle;

  const { reward, leastMarginals, ...needed } = found;
  const { marginals, needs } = needed;
  const pay = new TeamPay(instance, team);
  const usual = pay.sharesFor(needs, costs, reward);
  const guaranteed = instance.guarantee ? guaranteedShares(instance, team, usual) : undefined;
  if (guaranteed && 'reason' in guaranteed)
    return { agent: team[guaranteed.at], marginal: marginals[guaranteed.at], ...guaranteed };
  const alphas = guaranteed?.alphas ?? usual;
  // Once paid, a free agent who lowers the reward would rather stay home.
  const harmful = leastMarginals.findIndex((marginal, k) => sureSign(marginal) < 0 && sign(alphas[k]) > 0);
  if (harmful >= 0) return { agent: team[harmful], marginal: leastMarginals[harmful] };
  const dear = dearest(pay, alphas, needs);
  if (dear >= 0)
    return {
      agent: team[dear],
      marginal: marginals[dear],
      reason: tooDear(instance.agents[team[dear]], alphas[dear]),
      isUnsure: guaranteed?.isUnsure,
    };
  return { team, ...needed, ...guaranteed, ...totalsOf(instance, pay, reward, alphas, costs, needed.outcomes) };
}

function needsIn(instance: Instance, team: Team, costs: Real[]) {
  const { value: reward, marginals } = rewardFunction(instance).evaluate(team);
  const unmoved = costs.findIndex((cost, k) => sign(cost) > 0 && sign(marginals[k]) <= 0);
  if (unmoved >= 0) return { agent: team[unmoved], marginal: marginals[unmoved] };
  return { reward, marginals, leastMarginals: marginals, needs: needsOf(costs, marginals), outcomes: undefined };
}

/** Of the members whose share passes the most that may be paid, the one who needs most. Otherwise −1. */
const dearest = (pay: TeamPay, alphas: Real[], needs: Real[]) =>
  alphas.reduce<number>(
    (at, alpha, k) => (pay.rules[k].passesMost(alpha) && (at < 0 || compare(needs[k], needs[at]) > 0) ? k : at),
    -1,
  );

const tooDear = (name: string, alpha: Real) => `${name} would get ${showShare(alpha)}, above the most that may be paid`;

const showShare = (alpha: Real, direction?: Direction) => safePercent(toNumber(alpha), exactText(alpha), direction);

/** About how long `price` takes, in the steps of `Effort`. */
export function pricingSteps(instance: Instance, team: Team): number {
  const { owners, reward } = instance;
  const count = bindingScenarios(instance)?.list.length ?? 1;
  const value = rewardFunction(instance).effort.exact;
  if (!owners) return (team.length + 1) * (value + 100 * count);
  const isListed = reward.kind !== 'additive' && reward.kind !== 'xos';
  return byOwner(owners, team).reduce((total, [owner]) => {
    const { count, actions } = plansOf(owners, owner);
    return total + (isListed ? count : actions.length) * value + 20 * team.length + 3000;
  }, value);
}

function priceActions(instance: Instance, owners: Owners, team: Team): Pricing | Obstacle {
  const scenarios = bindingScenarios(instance);
  const found = scenarios ? intervalsAcross(instance, scenarios, team) : intervalsOf(instance, team);
  const { intervals, setBy } = 'intervals' in found ? found : { intervals: found, setBy: undefined };
  if (!Array.isArray(intervals))
    return {
      agent: team.find((action) => owners.of[action] === intervals.owner) as number,
      marginal: intervals.marginal,
      conflict: intervals,
    };
  const pay = new TeamPay(
    instance,
    intervals.map(({ owner }) => owner),
  );
  const needs = intervals.map(({ least }) => least);
  const alphas = pay.sharesFor(needs, [], 0);
  const dear = dearest(pay, alphas, needs);
  const tempted = intervals.findIndex(
    ({ most }, k) => most !== undefined && sureSign(subtract(multiply(pay.rules[k].scale, alphas[k]), most)) > 0,
  );
  if ((instance.pay || scenarios || hasTerms(instance)) && Math.max(dear, tempted) >= 0) {
    const at = dear >= 0 ? dear : tempted;
    const { owner, actions, marginal, above = [], most = 0 } = intervals[at];
    const [name, rival] = [owners.names[owner], setText(above.map((action) => instance.agents[action]))];
    const reason =
      dear >= 0
        ? tooDear(name, alphas[at])
        : `${name} would get ${showShare(alphas[at])}, but above ${showShare(divide(most, pay.rules[at].scale), -1)} may take ${rival}`;
    return { agent: actions[0], marginal, conflict: { owner, marginal, reason, deviations: dear >= 0 ? [] : [above] } };
  }
  const outcomes = scenarios && inEach(instance, scenarios, (known) => outcomeOf(known, team));
  const totals = totalsOf(
    instance,
    pay,
    rewardFunction(instance).value(team),
    alphas,
    intervals.map(({ cost }) => cost),
    outcomes,
  );
  return { team, intervals, needs, setBy, outcomes, marginals: intervals.map(({ marginal }) => marginal), ...totals };
}

function totalsOf(instance: Instance, pay: TeamPay, reward: Real, alphas: Real[], costs: Real[], outcomes?: Outcome[]) {
  const share = sum(alphas);
  const kept = remainder(1, share, alphas);
  const unspent = instance.budget === undefined ? kept : remainder(unpack(instance.budget), share, alphas);
  const fixed = instance.fixedPay && pay.fixedFor(alphas, costs, reward);
  const allFixed = fixed ? pay.allFixed(fixed) : 0;
  const payroll = add(multiply(share, reward), allFixed);
  const { outsides } = pay;
  const objectivesAt = (outcome: Outcome) => ({
    reward: outcome.reward,
    utility: subtract(multiply(kept, outcome.reward), allFixed),
    welfare: subtract(outcome.reward, add(outcome.cost, outsides)),
  });
  const [objectives, objective] = [objectivesAt({ reward, cost: sum(costs) }), instance.objective ?? 'utility'];
  const gainIn = (outcome: Outcome) => subtract(outcome.reward, objective === 'welfare' ? outcome.cost : 0);
  const worst =
    bindingScenarios(instance)?.isWorst && outcomes?.reduce((a, b) => (compare(gainIn(b), gainIn(a)) < 0 ? b : a));
  const value = (worst ? objectivesAt(worst) : objectives)[objective];
  const passesPayroll = instance.payroll !== undefined && compareAsMeant(payroll, unpack(instance.payroll)) > 0;
  const isAllowed = sign(unspent) >= 0 && !passesPayroll;
  return {
    alphas,
    share,
    fixed,
    payroll,
    ...objectives,
    value,
    withinBudget: isAllowed,
    ...(passesPayroll && { passesPayroll }),
  };
}

/** The same team's contract at other costs, where its shares follow the marginals. Undefined if it cannot be had. */
export function repriced(instance: Instance, { team, marginals, reward }: Pricing, costs: Real[]) {
  if (costs.some((cost, k) => sign(cost) > 0 && sign(marginals[k]) <= 0)) return undefined;
  const pay = new TeamPay(instance, team);
  const alphas = pay.sharesFor(needsOf(costs, marginals), costs, reward);
  const isBarred = (alpha: Real, k: number) =>
    pay.rules[k].passesMost(alpha) || (sureSign(marginals[k]) < 0 && sign(alpha) > 0);
  return alphas.some(isBarred) ? undefined : totalsOf(instance, pay, reward, alphas, costs);
}

const needsOf = (costs: Real[], marginals: Real[]) =>
  costs.map((cost, k) => (sign(cost) === 0 ? 0 : divide(cost, marginals[k])));

/** Whether each member's share depends on nothing but their cost and marginal, and under equal pay on the others' too. */
export const followsMarginals = (instance: Instance): boolean =>
  !instance.owners &&
  !instance.scenarios &&
  !bindingScenarios(instance) &&
  (!instance.guarantee || curvatureOf(instance) === 'submodular');

export const isPricing = (result: Pricing | Obstacle): result is Pricing => 'team' in result;

/** What a contract pays whatever the reward turns out to be. */
export const allFixedOf = ({ fixed, payroll, share, reward }: Pricing): Real =>
  fixed ? subtract(payroll, multiply(share, reward)) : 0;
