import { heedClock } from '../model/abandoning.js';
import type { Instance } from '../model/instance.js';
import { payOf } from '../model/pay-rules.js';
import { bandOf } from '../model/terms.js';
import { realAt } from '../numbers/column.js';
import { add, compare, divide, multiply, type Real, sign, subtract } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { unpack } from '../numbers/text.js';
import { type Pricing, repriced } from '../pricing/price.js';

/** Steps and fair pay bend a team's value in more places than are worked out here. */
export const hasCorners = ({ pay, ownPay, fairPay }: Instance): boolean =>
  !fairPay && [pay, ...(ownPay?.rules ?? [])].every((rules) => rules?.step === undefined);

/** A team's value as the cost of the member at one place moves. */
export function curveUnderTerms(instance: Instance, pricing: Pricing, at: number) {
  const costs = pricing.team.map((agent) => realAt(instance.costs, agent));
  const totalsAt = (cost: Real) => {
    heedClock(100 * costs.length);
    return repriced(instance, pricing, costs.with(at, cost));
  };
  return {
    at(cost: Real) {
      const totals = totalsAt(cost);
      return totals?.withinBudget ? totals.value : undefined;
    },
    corners: hasCorners(instance)
      ? (low: Real, high: Real) => cornersOf(instance, pricing, at, totalsAt, low, high)
      : undefined,
  };
}

function cornersOf(
  instance: Instance,
  { team, marginals, reward }: Pricing,
  at: number,
  totalsAt: (cost: Real) => { alphas: Real[]; payroll: Real } | undefined,
  low: Real,
  high: Real,
): Real[] {
  const [agent, marginal, idle] = [team[at], marginals[at], totalsAt(0)];
  if (sign(marginal) <= 0 || !idle) return [];
  const { fixedPay, payroll, budget = '1' } = instance;
  const { scale } = payOf(instance, agent);
  const band = [...team.keys()].filter(
    (k) => k === at || (bandOf(instance, agent) >= 0 && bandOf(instance, team[k]) === bandOf(instance, agent)),
  );
  /** What a member's share must be worth, beyond their cost, for their salary to do. */
  const gapOf = (member: number) =>
    fixedPay ? subtract(realAt(fixedPay.outsides, member), realAt(fixedPay.salaries, member)) : 0;
  const others = sum(idle.alphas.filter((_, k) => !band.includes(k)));
  const shares = [
    idle.alphas[at],
    divide(subtract(unpack(budget), others), band.length),
    ...band.flatMap((k) => {
      const { most = 0, scale: own } = payOf(instance, team[k]);
      return [most, divide(add(gapOf(team[k]), multiply(own, realAt(instance.costs, team[k]))), reward)];
    }),
  ];
  const corners = [
    ...shares.map((share) => divide(multiply(share, marginal), scale)),
    // Where the member's own fixed pay turns: while their share stands still, and while it follows their cost.
    divide(subtract(multiply(idle.alphas[at], reward), gapOf(agent)), scale),
    ...(compare(reward, marginal) > 0
      ? [divide(multiply(gapOf(agent), marginal), multiply(scale, subtract(reward, marginal)))]
      : []),
  ];
  if (payroll === undefined) return corners;
  const ends = [
    low,
    ...corners.filter((cost) => compare(low, cost) < 0 && compare(cost, high) < 0).sort(compare),
    high,
  ];
  const overruns = ends.slice(1).flatMap((end, k) => {
    const [start, middle] = [ends[k], divide(add(ends[k], end), 2)];
    const [first, second] = [start, middle].map((cost) => totalsAt(cost)?.payroll);
    if (first === undefined || second === undefined || compare(second, first) <= 0) return [];
    return add(
      start,
      multiply(subtract(middle, start), divide(subtract(unpack(payroll), first), subtract(second, first))),
    );
  });
  return [...corners, ...overruns];
}
