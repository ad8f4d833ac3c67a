import { Clock } from '../model/clock.js';
import type { Instance, Owners, Team } from '../model/instance.js';
import { actionsOf } from '../model/owners.js';
import { type Column, realAt } from '../numbers/column.js';
import { add, compare, multiply, type Real, subtract, sureSign, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { Grid } from '../rewards/grid.js';
import { rewardFunction } from '../rewards/index.js';

/** A subset of one agent's actions. With an additive reward, `reward` leaves out what the others bring. */
export interface Response {
  actions: Team;
  reward: Real;
  cost: Real;
}

/** What one agent can do while the others keep to their actions. */
export interface Responses {
  of(actions: Team): Response;
  /** The best at a share, and of those the one with the most reward. Without a share, the cheapest with the most reward. */
  best(alpha?: Real): Response;
}

/** Floating point picks the contenders, within this part of the largest number involved. */
const NEAR = 1e-9;

/** What the agent gains by changing from one response to another. */
export const gainFrom = (from: Response, to: Response, alpha: Real): Real =>
  subtract(multiply(alpha, subtract(to.reward, from.reward)), subtract(to.cost, from.cost));

/** The agent's own actions in `team` are ignored. */
export function responsesOf(instance: Instance, owner: number, team: Team): Responses {
  const owners = instance.owners as Owners;
  const own = actionsOf(owners)[owner];
  const { reward } = instance;
  if (reward.kind === 'additive')
    return byClauses(instance, [{ others: [], own: own.map((action) => [action, action]) }], reward.values);
  const others = team.filter((action) => owners.of[action] !== owner);
  if (reward.kind !== 'xos') return byListing(instance, own, others);

  const { starts, columns, values } = reward.clauses;
  const isChosen = new Set(others);
  const clauses = reward.clauseNames.map((_, k) => {
    const clause: Clause = { others: [], own: [] };
    for (let entry = starts[k]; entry < starts[k + 1]; entry++) {
      if (owners.of[columns[entry]] === owner) clause.own.push([columns[entry], entry]);
      else if (isChosen.has(columns[entry])) clause.others.push(entry);
    }
    return clause;
  });
  return byClauses(instance, clauses, values);
}

function choose(contenders: Response[], alpha?: Real): Response {
  return contenders.reduce((best, other) => {
    const order =
      (alpha === undefined ? 0 : sureSign(gainFrom(best, other, alpha))) ||
      compare(other.reward, best.reward) ||
      compare(best.cost, other.cost);
    return order > 0 ? other : best;
  });
}

/** The positions of its values: for the others' actions, and for each of the agent's own. */
interface Clause {
  others: number[];
  own: [action: number, entry: number][];
}

/** Under one clause, an agent takes just the actions whose cost their share of the value covers. */
function byClauses({ costs }: Instance, clauses: Clause[], values: Column): Responses {
  const { floats } = values;
  const bases = clauses.map(({ others }) => others.reduce((total, entry) => total + floats[entry], 0));
  const exactBases: Real[] = [];
  const respond = (k: number, taken: Clause['own']): Response => {
    exactBases[k] ??= sum(clauses[k].others.map((entry) => realAt(values, entry)));
    return {
      actions: taken.map(([action]) => action),
      reward: add(exactBases[k], sum(taken.map(([, entry]) => realAt(values, entry)))),
      cost: sum(taken.map(([action]) => realAt(costs, action))),
    };
  };
  const leading = (scores: number[], size: number) => {
    const least = scores.reduce((a, b) => Math.max(a, b)) - NEAR * size;
    return [...scores.keys()].filter((k) => scores[k] >= least);
  };
  const totalOf = (k: number, entries: Clause['own']) =>
    entries.reduce((total, [, entry]) => total + floats[entry], bases[k]);
  const largest = clauses.reduce((most, { own }, k) => Math.max(most, totalOf(k, own)), 0);
  return {
    of(actions) {
      const chosen = new Set(actions);
      const taken = clauses.map(({ own }) => own.filter(([action]) => chosen.has(action)));
      const { reward } = choose(
        leading(
          taken.map((entries, k) => totalOf(k, entries)),
          largest,
        ).map((k) => respond(k, taken[k])),
      );
      return { actions, reward, cost: sum(actions.map((action) => realAt(costs, action))) };
    },
    best(alpha) {
      const rate = alpha === undefined ? 1 : toNumber(alpha);
      const surplus = ([action, entry]: [number, number]) =>
        rate * floats[entry] - (alpha === undefined ? 0 : costs.floats[action]);
      const pays = (item: [number, number]) => {
        const [action, entry] = item;
        if (floats[entry] === 0) return false;
        if (alpha === undefined || Math.abs(surplus(item)) > NEAR * costs.floats[action]) return surplus(item) > 0;
        return sureSign(subtract(multiply(alpha, realAt(values, entry)), realAt(costs, action))) >= 0;
      };
      const scores = clauses.map(({ own }, k) =>
        own.reduce((total, item) => total + Math.max(0, surplus(item)), rate * bases[k]),
      );
      return choose(
        leading(scores, rate * largest).map((k) => respond(k, clauses[k].own.filter(pays))),
        alpha,
      );
    },
  };
}

/** Listing a million subsets takes a while, and one solve asks for the same list several times. */
const latestLists = new WeakMap<Instance['reward'], { key: string; rewards: Column }>();
const LONG_LIST = 10;

/** The rewards of all subsets of an agent's actions. It pauses after each `VALUES_PER_PIECE`. */
function* listing(instance: Instance, own: Team, others: Team): Generator<void, Column> {
  const key = own.length > LONG_LIST ? `${own} ${others.toSorted((a, b) => a - b)}` : '';
  const known = latestLists.get(instance.reward);
  if (known?.key === key) return known.rewards;
  const axes = own.map((action) => [action]);
  const rewards = yield* Grid.ofTypes(axes, others).tabulating(rewardFunction(instance));
  if (key) latestLists.set(instance.reward, { key, rewards });
  return rewards;
}

/** A lone agent's responses, with pauses while they are listed. */
export function* loneResponses(instance: Instance): Generator<void, Responses> {
  const [own] = actionsOf(instance.owners as Owners);
  const { kind } = instance.reward;
  if (kind !== 'additive' && kind !== 'xos' && own.length > LONG_LIST) yield* listing(instance, own, []);
  return responsesOf(instance, 0, []);
}

function byListing(instance: Instance, own: Team, others: Team): Responses {
  const { costs } = instance;
  const rewards = new Clock({ timeLimit: Infinity }).finish(listing(instance, own, others)) as Column;
  const { floats } = rewards;
  const spent = subsetSums(own.map((action) => costs.floats[action]));
  const largest = floats.reduce((a, b) => Math.max(a, b));
  const respond = (mask: number): Response => {
    const actions = own.filter((_, k) => mask & (1 << k));
    return { actions, reward: realAt(rewards, mask), cost: sum(actions.map((action) => realAt(costs, action))) };
  };
  const frontier = frontierOf(floats, spent, NEAR * largest);
  return {
    of: (actions) => respond(actions.reduce((mask, action) => mask | (1 << own.indexOf(action)), 0)),
    best(alpha) {
      const rate = alpha === undefined ? 1 : toNumber(alpha);
      const score = (mask: number) => rate * floats[mask] - (alpha === undefined ? 0 : spent[mask]);
      const least = frontier.reduce((most, mask) => Math.max(most, score(mask)), -Infinity) - NEAR * rate * largest;
      return choose(frontier.filter((mask) => score(mask) >= least).map(respond), alpha);
    },
  };
}

/** By mask, the sum of the chosen amounts. */
export function subsetSums(amounts: number[]): Float64Array {
  const sums = new Float64Array(2 ** amounts.length);
  for (const [k, amount] of amounts.entries())
    for (let mask = 0; mask < 1 << k; mask++) sums[mask | (1 << k)] = sums[mask] + amount;
  return sums;
}

/** The masks that no clearly cheaper one matches in reward. Buckets of cost spare a sort. */
function frontierOf(rewards: Float64Array, costs: Float64Array, noise: number): number[] {
  const count = Math.min(4096, rewards.length);
  const bucketOf = (mask: number) => Math.floor((costs[mask] / (costs[costs.length - 1] || 1)) * count);
  const below = new Float64Array(count + 3).fill(-Infinity);
  for (let mask = 0; mask < rewards.length; mask++)
    below[bucketOf(mask) + 2] = Math.max(below[bucketOf(mask) + 2], rewards[mask]);
  for (let bucket = 1; bucket < below.length; bucket++) below[bucket] = Math.max(below[bucket], below[bucket - 1]);
  const masks: number[] = [];
  for (let mask = 0; mask < rewards.length; mask++)
    if (rewards[mask] + noise >= below[bucketOf(mask)]) masks.push(mask);
  return masks;
}
