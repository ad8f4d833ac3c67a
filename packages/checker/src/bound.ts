import type { Model } from './model.js';
import { down, type Fraction, max, over, sum, timesUp, UNIT, up } from './numbers.js';
import { amount, fields, list } from './read.js';
import type { Node, Plane } from './reward.js';

/** For every allowed team of a node, gain − rate × total share is at most the plane. The gain is the reward, or the welfare. */
export interface Relaxation extends Plane {
  rate: bigint;
}

/** Adds to the reward's plane each limit's slack, which no allowed team makes negative, times its multiplier. */
export function relax(model: Model, node: Node, given: unknown): Relaxation | undefined {
  const hints = fields(given, ['rate', 'rules', 'smaller', 'larger', 'tangents', 'prices'], 'a bound');
  const multiplier = (value: unknown = '0') => over(amount(value, 'a multiplier'), model.scale.unit);
  const rate = down(multiplier(hints.rate));
  const plane = model.reward.plane(node, rate, hints);
  if (!plane) return undefined;
  const { profits } = plane;
  let { constant } = plane;
  const charge = (chargeOf: (agent: number) => bigint) => {
    constant -= sum(node.members.map(chargeOf));
    for (const [k, profit] of profits.entries()) if (profit !== undefined) profits[k] = profit - chargeOf(node.open[k]);
  };

  if (model.objective === 'welfare') charge((agent) => down(over(model.costs[agent], model.scale.unit)));
  const [smaller, larger] = [hints.smaller, hints.larger].map((each) => down(multiplier(each)));
  constant += smaller * BigInt(node.most) - larger * BigInt(node.least);
  if (smaller !== larger) charge(() => smaller - larger);
  const multipliers = hints.rules === undefined ? [] : list(hints.rules, 'rules', multiplier, model.rules.length);
  for (const [k, [top, bottom]] of multipliers.entries()) {
    if (top === 0n) continue;
    const { weights, most } = model.rules[k];
    const scaled = ([a, b]: Fraction = [0n, 1n]): Fraction => [a * top, b * bottom];
    constant += up(scaled(most));
    charge((agent) => down(scaled(weights.get(agent))));
  }
  return { rate, constant, profits };
}

/** The most that any team has on a plane. */
export const heightOf = ({ constant, profits }: Plane): bigint =>
  profits.reduce<bigint>((height, profit = 0n) => height + max(0n, profit), constant);

/** The most that a team is worth, if its gain is at most height + rate × s at a total share of s. */
export function ceilingOf({ objective, budget }: Model, rate: bigint, height: bigint): bigint {
  const room = up(budget);
  const gainAt = (share: bigint) => height + timesUp(rate, share);
  if (objective !== 'utility') return gainAt(room);
  // The parabola (height + rate·s)(1 − s) has its top at s = (rate − height) / (2·rate), unless an end comes first.
  if (rate <= height || rate === 0n) return max(0n, height);
  if (rate - height > 2n * timesUp(rate, room)) return timesUp(gainAt(room), UNIT - room);
  const middle = height + rate;
  return (middle * middle) / (4n * rate) + 1n;
}

/** The open agents whom a plane cannot decide. Any other, on their worse side, keeps every team at or below the limit. */
export function undecided(model: Model, { open }: Node, relaxation: Relaxation, limit: bigint): number[] {
  const height = heightOf(relaxation);
  return open.filter((_, k) => {
    const profit = relaxation.profits[k];
    return profit !== undefined && ceilingOf(model, relaxation.rate, height - max(profit, -profit)) > limit;
  });
}

/** All but the `kept` take their better side. */
export function narrowed(node: Node, { profits }: Plane, kept: ReadonlySet<unknown>): Node {
  const hired = node.open.filter((agent, k) => !kept.has(agent) && (profits[k] ?? 0n) > 0n);
  return { ...node, members: [...node.members, ...hired], open: node.open.filter((agent) => kept.has(agent)) };
}
