import { describe, fixedPayOfOffer, plainEquilibriaOf } from '../equilibria/offers.js';
import { heedClock } from '../model/abandoning.js';
import { implies } from '../model/classes.js';
import type { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { payeesOf } from '../model/owners.js';
import { Random } from '../model/random.js';
import { realAt } from '../numbers/column.js';
import { approximate, divide, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import type { Pricing } from '../pricing/price.js';
import { rewardFunction } from '../rewards/index.js';

/** The team's total share, divided another way. */
export interface ShareSplit {
  name: 'equal' | 'cost' | 'shapley';
  /** By member. */
  shares: Record<string, number>;
  /** Who works in the best equilibrium of those shares, and which members then do not. */
  working: string[];
  shirking: string[];
  utility: number;
  utilityExact: string | null;
  /** Otherwise a better equilibrium may have been missed. */
  proved: boolean;
  /** The Shapley values are estimates from random orders. */
  sampled?: boolean;
}

const MAX_EXACT = 20;
const ORDERS = 1000;

export function splitsOf(instance: Instance, pricing: Pricing, clock: Clock): ShareSplit[] {
  const { intervals, team, share } = pricing;
  if (team.length === 0) return [];
  const payees = intervals?.map(({ owner }) => owner) ?? team;
  const parts = intervals?.map(({ actions }) => actions) ?? team.map((agent) => [agent]);
  const f = rewardFunction(instance);
  const isAdditive = implies(f.form(), 'additive');
  const shapley = isAdditive
    ? { values: pricing.marginals, isSampled: false }
    : shapleyValues(instance, parts, clock.portion(0.5));
  const weights: [ShareSplit['name'], Real[]][] = [
    ['equal', payees.map(() => 1)],
    ['cost', parts.map((part) => sum(part.map((agent) => realAt(instance.costs, agent))))],
    ['shapley', shapley.values.map((value) => (sign(value) > 0 ? value : 0))],
  ];
  return weights.map(([name, amounts], k) => {
    heedClock(200 * team.length);
    const total = sum(amounts);
    const alphas = amounts.map((amount) =>
      sign(total) > 0 ? multiply(share, divide(amount, total)) : divide(share, payees.length),
    );
    const names = payees.map((payee) => payeesOf(instance)[payee]);
    const offer = new Map(payees.map((payee, at) => [payee, alphas[at]]));
    const { equilibria, complete } = plainEquilibriaOf(instance, offer, clock.share(weights.length - k), 'best');
    const [
      best = describe(instance, [], subtract(1, share), (reward) => fixedPayOfOffer(instance, offer, [], reward)),
    ] = equilibria;
    const working = new Set(best.team);
    return {
      name,
      shares: Object.fromEntries(names.map((payee, at) => [payee, toNumber(alphas[at])])),
      working: best.team,
      shirking: names.filter((_, at) => parts[at].some((agent) => !working.has(instance.agents[agent]))),
      utility: best.utility,
      utilityExact: best.utilityExact,
      proved: complete,
      ...(name === 'shapley' && { sampled: shapley.isSampled }),
    };
  });
}

/** What each part of the team adds on average, over all the orders in which they could come. */
function shapleyValues(instance: Instance, parts: Team[], clock: Clock): { values: Real[]; isSampled: boolean } {
  const f = rewardFunction(instance);
  const { length } = parts;
  const cursor = length > 10 && f.evaluator ? f.evaluator() : f.cursor();
  const move = (at: number, how: 'add' | 'remove') => {
    for (const agent of parts[at]) cursor[how](agent);
  };
  const estimate = (totals: Float64Array, count = 1) =>
    Array.from(totals, (total) => approximate(total / count, (1e-13 * Math.abs(total)) / count));

  const sampled = new Float64Array(length);
  const random = new Random();
  let orders = 0;
  for (; length > 10 && orders < ORDERS && (orders < 2 || !clock.expired()); orders++) {
    heedClock(10 * length);
    const order = random.sample([...parts.keys()], length);
    for (const at of order) {
      const before = cursor.value();
      move(at, 'add');
      sampled[at] += cursor.value() - before;
    }
    for (const at of order) move(at, 'remove');
  }
  const fallback = { values: estimate(sampled, orders), isSampled: true };
  if (length > MAX_EXACT) return fallback;

  // A set of s counts for each of its members with the weight of size s − 1, and against each outsider with that of size s.
  const weights = [1 / length];
  for (let size = 1; size < length; size++) weights.push((weights[size - 1] * size) / (length - size));
  const totals = new Float64Array(length);
  for (let [step, mask, size] = [1, 0, 0]; ; step++) {
    const value = cursor.value();
    for (let at = 0; at < length; at++)
      totals[at] += mask & (1 << at) ? weights[size - 1] * value : -weights[size] * value;
    if (step === 2 ** length) return { values: estimate(totals), isSampled: false };
    if (step % 4096 === 0 && clock.expired()) return fallback;
    const bit = step & -step;
    mask ^= bit;
    size += mask & bit ? 1 : -1;
    move(31 - Math.clz32(bit), mask & bit ? 'add' : 'remove');
  }
}
