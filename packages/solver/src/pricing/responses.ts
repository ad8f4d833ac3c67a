import { heedClock } from '../model/abandoning.js';
import { Clock } from '../model/clock.js';
import type { Instance, Owners, Team, XosReward } from '../model/instance.js';
import { type Plans, plansOf } from '../model/plans.js';
import { type Column, ColumnBuilder, columnOf, realAt } from '../numbers/column.js';
import { add, compare, max, multiply, type Real, subtract, sureSign, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { Coverage } from '../rewards/coverage.js';
import { rewardFunction } from '../rewards/index.js';
import { PlanGrid } from '../rewards/plan-grid.js';
import type { RewardFunction } from '../rewards/reward-function.js';

/** One of an agent's plans. With an additive reward, `reward` leaves out what the others bring. */
export interface Response {
  actions: Team;
  reward: Real;
  cost: Real;
}

/** What one agent can do while the others keep to their actions. */
export interface Responses {
  of(actions: Team): Response;
  /**
   * The best at a share, and of those the one with the most reward. Without a share, the cheapest with the most reward.
   * `between` are the best at a lower share and at a higher one, which narrow the search.
   */
  best(alpha?: Real, between?: [less: Response, more: Response]): Response;
}

/** Floating point picks the contenders, within this part of the largest number involved. */
const NEAR = 1e-9;

/** What the agent gains by changing from one response to another. */
export const gainFrom = (from: Response, to: Response, alpha: Real): Real =>
  subtract(multiply(alpha, subtract(to.reward, from.reward)), subtract(to.cost, from.cost));

/** The agent's own actions in `team` are ignored. */
export function responsesOf(instance: Instance, owner: number, team: Team): Responses {
  const owners = instance.owners as Owners;
  const plans = plansOf(owners, owner);
  const { reward } = instance;
  heedClock(
    100 + (reward.kind === 'additive' ? 0 : team.length + (reward.kind === 'xos' ? reward.clauses.columns.length : 0)),
  );
  if (reward.kind !== 'additive' && reward.kind !== 'xos') {
    const others = team.filter((action) => owners.of[action] !== owner);
    return amongPlans(
      instance,
      plans,
      new Clock({ timeLimit: Infinity }).finish(listing(instance, plans, others)) as PlanRewards,
    );
  }
  const [clauses, values]: [Clause[], Column] =
    reward.kind === 'additive'
      ? [[{ others: [], own: plans.actions.map((action) => [action, action]) }], reward.values]
      : [clausesFor(reward, owners, owner, team), reward.clauses.values];
  return plans.takesOne
    ? amongPlans(instance, plans, exactly(levelRewards(plans.actions, clauses, values)))
    : byClauses(instance, clauses, values);
}

/** By plan. No value is negative, so a level gives the most of what the others have alone and of the clauses that hold it. */
function levelRewards(levels: Team, clauses: Clause[], values: Column): Column {
  const { floats } = values;
  const bases = clauses.map(({ others }) => others.reduce((total, entry) => total + floats[entry], 0));
  const exactBases: Real[] = [];
  const baseOf = (k: number) => {
    exactBases[k] ??= sum(clauses[k].others.map((entry) => realAt(values, entry)));
    return exactBases[k];
  };
  const least = (1 - NEAR) * bases.reduce((a, b) => Math.max(a, b), 0);
  const idle = bases.reduce((most: Real, base, k) => (base >= least ? max(most, baseOf(k)) : most), 0);
  const rewards = new Map<number, Real>();
  for (const [k, { own }] of clauses.entries())
    for (const [level, entry] of own)
      if (bases[k] + floats[entry] >= least)
        rewards.set(level, max(rewards.get(level) ?? idle, add(baseOf(k), realAt(values, entry))));
  return columnOf([idle, ...levels.map((level) => rewards.get(level) ?? idle)]);
}

function clausesFor(reward: XosReward, owners: Owners, owner: number, team: Team): Clause[] {
  const { starts, columns } = reward.clauses;
  const isChosen = new Set(team);
  return reward.clauseNames.map((_, k) => {
    const clause: Clause = { others: [], own: [] };
    for (let entry = starts[k]; entry < starts[k + 1]; entry++) {
      if (owners.of[columns[entry]] === owner) clause.own.push([columns[entry], entry]);
      else if (isChosen.has(columns[entry])) clause.others.push(entry);
    }
    return clause;
  });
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

/** By plan: each reward to well within `NEAR` of the largest, and any one exactly. */
interface PlanRewards {
  floats: Float64Array;
  at(plan: number): Real;
}

const exactly = (rewards: Column): PlanRewards => ({ floats: rewards.floats, at: (plan) => realAt(rewards, plan) });

/** Listing a million subsets takes a while, and one solve asks for the same list several times. */
const latestLists = new WeakMap<Instance['reward'], { key: string; rewards: PlanRewards }>();
const LONG_LIST = 2 ** 10;

/** The rewards of all an agent's plans. It pauses after each `VALUES_PER_PIECE`. */
function* listing(instance: Instance, plans: Plans, others: Team): Generator<void, PlanRewards> {
  const key = plans.count > LONG_LIST ? `${plans.count} ${plans.actions} ${others.toSorted((a, b) => a - b)}` : '';
  const known = latestLists.get(instance.reward);
  if (known?.key === key) return known.rewards;
  const [f, grid] = [rewardFunction(instance), new PlanGrid([plans], others)];
  const rewards = yield* key && f instanceof Coverage && !f.arrays.certain ? inFloats(f, grid) : inFractions(f, grid);
  if (key) latestLists.set(instance.reward, { key, rewards });
  return rewards;
}

function* inFractions(f: RewardFunction, grid: PlanGrid): Generator<void, PlanRewards> {
  const [tally, values] = [f.tally(), new ColumnBuilder()];
  yield* grid.walk(tally, () => values.push(tally.value()));
  return exactly(values.build());
}

/** Products of chances are slow in fractions, and in floating point none of their digits cancel. */
function* inFloats(f: Coverage, grid: PlanGrid): Generator<void, PlanRewards> {
  const [cursor, floats] = [f.cursor(), new Float64Array(grid.size)];
  yield* grid.zigzag(cursor, (plan) => {
    floats[plan] = cursor.value();
  });
  const known = new Map<number, Real>();
  return { floats, at: (plan) => known.get(plan) ?? (known.set(plan, f.value(grid.teamAt(plan))).get(plan) as Real) };
}

/** A lone agent's responses, with pauses while they are listed. */
export function* loneResponses(instance: Instance): Generator<void, Responses> {
  const plans = plansOf(instance.owners as Owners, 0);
  const { kind } = instance.reward;
  if (kind !== 'additive' && kind !== 'xos' && plans.count > LONG_LIST) yield* listing(instance, plans, []);
  return responsesOf(instance, 0, []);
}

function amongPlans({ costs }: Instance, plans: Plans, rewards: PlanRewards): Responses {
  const { floats } = rewards;
  const spent = plans.totals(costs.floats);
  const largest = floats.reduce((a, b) => Math.max(a, b));
  const respond = (plan: number): Response => {
    const actions = plans.at(plan);
    return { actions, reward: rewards.at(plan), cost: sum(actions.map((action) => realAt(costs, action))) };
  };
  const frontier = frontierOf(floats, spent, NEAR * largest);
  let byReward: number[] | undefined;
  // A best response's reward never falls as the share rises.
  const within = ([less, more]: [Response, Response]) => {
    byReward ??= frontier.toSorted((a, b) => floats[a] - floats[b]);
    const from = firstAbove(byReward, floats, toNumber(less.reward) - NEAR * largest);
    return byReward.slice(from, firstAbove(byReward, floats, toNumber(more.reward) + NEAR * largest));
  };
  return {
    of: (actions) => respond(plans.numberOf(actions)),
    best(alpha, between) {
      const rivals = between ? within(between) : frontier;
      heedClock(rivals.length);
      const rate = alpha === undefined ? 1 : toNumber(alpha);
      const score = (plan: number) => rate * floats[plan] - (alpha === undefined ? 0 : spent[plan]);
      const least = rivals.reduce((most, plan) => Math.max(most, score(plan)), -Infinity) - NEAR * rate * largest;
      const contenders = rivals.filter((plan) => score(plan) >= least).sort((a, b) => a - b);
      return choose(contenders.map(respond), alpha);
    },
  };
}

/** The first position whose plan has more reward, among plans in the order of their rewards. */
function firstAbove(plans: number[], rewards: Float64Array, reward: number): number {
  let [low, high] = [0, plans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rewards[plans[middle]] > reward) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The plans that no clearly cheaper one matches in reward. Buckets of cost spare a sort. */
function frontierOf(rewards: Float64Array, costs: Float64Array, noise: number): number[] {
  const count = Math.min(4096, rewards.length);
  const dearest = costs.reduce((a, b) => Math.max(a, b)) || 1;
  const bucketOf = (plan: number) => Math.floor((costs[plan] / dearest) * count);
  const below = new Float64Array(count + 3).fill(-Infinity);
  for (let plan = 0; plan < rewards.length; plan++)
    below[bucketOf(plan) + 2] = Math.max(below[bucketOf(plan) + 2], rewards[plan]);
  for (let bucket = 1; bucket < below.length; bucket++) below[bucket] = Math.max(below[bucket], below[bucket - 1]);
  const plans: number[] = [];
  for (let plan = 0; plan < rewards.length; plan++)
    if (rewards[plan] + noise >= below[bucketOf(plan)]) plans.push(plan);
  return plans;
}
