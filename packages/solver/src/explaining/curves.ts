import { heedClock } from '../model/abandoning.js';
import type { Instance } from '../model/instance.js';
import { Pay } from '../model/pay-rules.js';
import { hasTerms } from '../model/terms.js';
import { realAt } from '../numbers/column.js';
import { ceil, floor } from '../numbers/functions.js';
import {
  add,
  compare,
  divide,
  max,
  min,
  multiply,
  type Real,
  sign,
  subtract,
  sureSign,
  toNumber,
} from '../numbers/real.js';
import { unpack } from '../numbers/text.js';
import { followsMarginals, isPricing, type Pricing, price, pricingSteps } from '../pricing/price.js';
import { withCost } from './probes.js';
import { curveUnderTerms } from './terms-curve.js';

/** A team's value as one agent's cost moves. */
export interface Curve {
  /** Undefined where the team cannot be had. */
  at(cost: Real): Real | undefined;
  /** Between two of these it is a line. Absent where they are not known. */
  corners?(low: Real, high: Real): Real[];
}

const MAX_CORNERS = 100_000;
const HALVINGS = 34;

/** `pricing` is the team's in `instance`. */
export function curveOf(instance: Instance, pricing: Pricing, agent: number): Curve {
  const at = pricing.team.indexOf(agent);
  if (at < 0 && !instance.owners) return { at: () => pricing.value, corners: () => [] };
  if (!followsMarginals(instance))
    return {
      at(cost) {
        heedClock(pricingSteps(instance, pricing.team));
        const moved = price(withCost(instance, agent, cost), pricing.team);
        return isPricing(moved) && moved.withinBudget ? moved.value : undefined;
      },
    };
  if (hasTerms(instance)) return curveUnderTerms(instance, pricing, at);
  const { objective = 'utility', equalPay } = instance;
  const { team, reward, needs, marginals, alphas } = pricing;
  const [pay, budget, marginal] = [new Pay(instance.pay), unpack(instance.budget ?? '1'), marginals[at]];
  const level = equalPay ? multiply(pay.scale, needs.toSpliced(at, 1).reduce(max, 0)) : 0;
  const [others, count] = equalPay ? [0, team.length] : [subtract(pricing.share, alphas[at]), 1];
  const isStuck = sign(marginal) <= 0 || (equalPay && marginals.some((each) => sign(each) < 0));
  const welfare = add(pricing.welfare, realAt(instance.costs, agent));
  return {
    at(cost) {
      if (isStuck) return sign(cost) === 0 ? pricing.value : undefined;
      const own = pay.paid(max(level, divide(multiply(pay.scale, cost), marginal)));
      const share = add(others, multiply(count, own));
      if (pay.passesMost(own) || sureSign(subtract(share, budget)) > 0) return undefined;
      return objective === 'utility'
        ? multiply(subtract(1, share), reward)
        : objective === 'reward'
          ? reward
          : subtract(welfare, cost);
    },
    corners(low, high) {
      if (isStuck) return [];
      const affordable = divide(subtract(budget, others), count);
      const wanted = [level, pay.least, affordable, pay.most ?? 0];
      const { step } = pay;
      if (step !== undefined) {
        const [first, last] = [low, high].map((cost) =>
          toNumber(divide(multiply(pay.scale, cost), multiply(marginal, step))),
        );
        const limit = min(affordable, pay.most ?? 1);
        wanted.push(
          multiply(floor(divide(limit, step)), step),
          multiply(ceil(divide(max(level, pay.least), step)), step),
        );
        const end = Math.min(last, toNumber(divide(limit, step)), first + MAX_CORNERS);
        for (let k = Math.floor(first); objective === 'utility' && k <= end + 1; k++) wanted.push(multiply(k, step));
      }
      return wanted.map((share) => divide(multiply(share, marginal), pay.scale));
    },
  };
}

/** The first cost, going from `from` to `to`, beyond which the team cannot be had or a rival beats it. Otherwise `to`. */
export function firstDefeat(own: Curve, rival: Curve | undefined, from: Real, to: Real): Real {
  /** Undefined without a rival, and null without the team. */
  const leadAt = (cost: Real) => {
    heedClock(200);
    const [ours, theirs] = [own.at(cost), rival?.at(cost)];
    return ours === undefined ? null : theirs === undefined ? undefined : subtract(theirs, ours);
  };
  const between = (a: Real, b: Real, part: Real) => add(a, multiply(part, subtract(b, a)));
  const direction = compare(to, from);
  if (direction === 0) return to;
  if (!own.corners || (rival && !rival.corners)) {
    const isLost = (cost: Real) =>
      [leadAt(cost)].some((lead) => lead === null || (lead !== undefined && sureSign(lead) > 0));
    let [safe, lost] = [from, between(from, to, divide(2 ** 30 - 1, 2 ** 30))];
    if (!isLost(lost)) return to;
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = between(safe, lost, divide(1, 2));
      [safe, lost] = isLost(middle) ? [safe, middle] : [middle, lost];
    }
    return safe;
  }
  const [low, high] = [min(from, to), max(from, to)];
  const corners = [own, rival].flatMap((curve) => curve?.corners?.(low, high) ?? []);
  const inside = corners
    .filter((cost) => compare(low, cost) < 0 && compare(cost, high) < 0)
    .sort((a, b) => direction * compare(a, b));
  let start = from;
  for (const end of [...inside, to]) {
    if (compare(start, end) === 0) continue;
    // A curve may jump at a corner, so each line is taken from two points inside.
    const [first, second] = [1, 2].map((thirds) => leadAt(between(start, end, divide(thirds, 3))));
    if (first === null || second === null) return start;
    if (first !== undefined && second !== undefined) {
      const rise = subtract(second, first);
      const [atStart, atEnd] = [subtract(first, rise), add(second, rise)];
      if (sureSign(atStart) > 0) return start;
      if (sureSign(atEnd) > 0) return between(start, end, max(0, divide(atStart, subtract(atStart, atEnd))));
    }
    start = end;
  }
  return to;
}
