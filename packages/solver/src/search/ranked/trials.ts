import { addEvent, noEvents, roundingAfter } from '../../formula/ranked/chance.js';
import { compare, type Real, sign, subtract, toNumber } from '../../numbers/real.js';
import { BLUR, isSharp, type RankedSum } from './ranked-sum.js';

/** Chances and weights below this count as 0, so that no product of three of them underflows. */
export const SMALLEST = 1e-100;
/** More than any distribution loses to underflow. */
export const TINY = 1e-290;

/** The reward offset + worth · P(at least k events), where each agent's event has a higher chance if they work. */
export interface Trials {
  offset: number;
  worth: number;
  k: number;
  /** The agents who have an event, likeliest first. */
  agents: number[];
  /** By agent: the chance of their event if they work, its opposite, and what working adds to it. */
  hits: Float64Array;
  misses: Float64Array;
  lifts: Float64Array;
  /** The chance of anyone's event if they do not work. */
  idle: number;
  /** The distribution of the events that are nobody's, and their mean. */
  start: Float64Array;
  startMean: number;
  /** By number of agents who do not work: the distribution of their events. */
  idlers: Float64Array[];
  /** The relative error of anything that is computed from these without subtracting. */
  rounding: number;
}

export function trialsOf({ offset, values, parts }: RankedSum, agentCount: number): Trials | undefined {
  const [{ operator, coefficient: worth, k, constants, singles }] = parts;
  if (parts.length > 1 || values.size > 0 || operator !== 'chance_at_least' || singles.length === 0) return undefined;
  const idle = singles[0].absent;
  const isPlain = (chance: Real) => isSharp(chance) && (sign(chance) === 0 || toNumber(chance) >= SMALLEST);
  const isChance = (chance: Real) => isPlain(chance) && isPlain(subtract(1, chance));
  const isLift = (lift: Real) => sign(lift) > 0 && isPlain(lift);
  const fits = singles.every(
    ({ absent, present }) => compare(absent, idle) === 0 && isChance(present) && isLift(subtract(present, absent)),
  );
  if (!fits || ![idle, ...constants].every(isChance) || worth < SMALLEST) return undefined;

  const [hits, misses, lifts] = [0, 1, 2].map(() => new Float64Array(agentCount));
  for (const { agent, present } of singles)
    [hits[agent], misses[agent], lifts[agent]] = [present, subtract(1, present), subtract(present, idle)].map(toNumber);
  const after = (before: Float64Array, chance: Real) => {
    const distribution = before.slice();
    addEvent(distribution, toNumber(chance), toNumber(subtract(1, chance)));
    return distribution;
  };
  const idlers = [noEvents(k)];
  for (const _ of singles) idlers.push(sign(idle) === 0 ? idlers[0] : after(idlers[idlers.length - 1], idle));
  const events = singles.length + constants.length;
  return {
    offset,
    worth,
    k,
    agents: singles.toSorted((a, b) => compare(b.present, a.present)).map(({ agent }) => agent),
    hits,
    misses,
    lifts,
    idle: toNumber(idle),
    start: constants.reduce(after, noEvents(k)),
    startMean: constants.reduce((total: number, chance) => total + toNumber(chance), 0),
    idlers,
    rounding: 4 * (roundingAfter(events + k) + BLUR * (events + 4)),
  };
}

/** The chance that the sum of two independent counts is k − 1. */
export function oneShort(first: Float64Array, second: Float64Array): number {
  const last = first.length - 2;
  let total = 0;
  for (let count = 0; count <= last; count++) total += first[last - count] * second[count];
  return total;
}

/** The chance that it is at least k. */
export function enough(first: Float64Array, second: Float64Array): number {
  const k = first.length - 1;
  let [total, tail] = [0, 0];
  for (let count = 0; count <= k; count++) {
    tail += first[k - count];
    total += tail * second[count];
  }
  return total;
}
