import type { Owners, Team } from '../../model/instance.js';
import { actionsOf, takesOne } from '../../model/owners.js';
import { BOUND_ERROR, INPUT_ERROR, sumError } from '../../numbers/rounding.js';
import { shareOf, tighter } from '../../pricing/goal.js';
import type { Clause } from '../additive/additive-search.js';
import { type Proof, restated } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type Choice, Knapsack, searchChoices } from '../parts/choices.js';
import { levelsUnder } from './levels.js';
import { type ActionOption, type OptionBounds, searchOptions } from './option-search.js';
import { MAX_BRANCHED_ACTIONS, MAX_BRANCHED_AGENTS, subsetsOf } from './subsets.js';

/*
 * Additive and XOS rewards. If clause a supports S, no deviation loses more under f than under a. So each agent's actions are
 * a best response under a too, which is those with c/a up to their share, or one of their levels. That makes each clause a
 * multiple-choice knapsack. Its optimum is a bound, and only where f disagrees with it, or under hiring rules, do the options
 * need branching.
 */

const NOTHING: Choice = { gain: 0, share: 0, size: 0, level: 0, team: () => [] };

export function* searchActionClauses(search: Search, clauses: Clause[]): Proof {
  const owners = search.instance.owners as Owners;
  const actions = actionsOf(owners);
  const valuesOf = ({ agents, values }: Clause) => new Map(Array.from(agents, (action, k) => [action, values[k]]));
  const groupsOf = (clause: Clause) => {
    const values = valuesOf(clause);
    return actions
      .map((own, owner) => (takesOne(owners, owner) ? levelChoices : prefixesOf)(search, own, values))
      .filter(({ length }) => length > 1);
  };
  const open = clauses.map((clause) => ({ clause, bound: new Knapsack(search, groupsOf(clause), 0).bound }));
  const overall = () => open.reduce((most, { bound }) => Math.max(most, bound), -Infinity);
  function* narrow(explore: (clause: Clause) => Proof | undefined): Generator<number, void> {
    for (const entry of open.sort((a, b) => b.bound - a.bound)) {
      if (search.meter.isPauseDue) yield overall();
      const proof = search.settles(entry.bound) ? undefined : explore(entry.clause);
      if (!proof) continue;
      yield* restated(proof, (bound) => {
        entry.bound = tighter(entry.bound, bound);
        return overall();
      });
    }
  }
  if (search.hasTeam) yield* narrow((clause) => searchChoices(search, groupsOf(clause), 0));
  if (actions.length <= MAX_BRANCHED_AGENTS) {
    yield* narrow((clause) => {
      const values = valuesOf(clause);
      const groups = actions.map((own, owner) =>
        (takesOne(owners, owner) ? levelOptions : responsesUnder)(search, own, values),
      );
      return groups.every((group) => group !== undefined) ? searchOptions(search, fixedBounds(), groups) : undefined;
    });
  }
  return overall();
}

/** An agent's best responses as their share rises. */
function prefixesOf({ goal, costs }: Search, own: Team, values: Map<number, number>): Choice[] {
  const ratioOf = (action: number) => costs[action] / (values.get(action) as number);
  const order = own.filter((action) => values.get(action)).sort((a, b) => ratioOf(a) - ratioOf(b));
  const choices = [NOTHING];
  let gain = 0;
  for (const [k, action] of order.entries()) {
    const level = goal.paid(ratioOf(action));
    gain += goal.gain(values.get(action) as number, costs[action]);
    const ceiling = k + 1 < order.length ? (ratioOf(order[k + 1]) * (1 + BOUND_ERROR)) / goal.scale ** 2 : Infinity;
    if (level <= Math.min(goal.room, ceiling))
      choices.push({ gain, share: level, size: 1, level, ceiling, team: () => order.slice(0, k + 1) });
  }
  return choices;
}

/**
 * Every subset that is a best response at some share, with ties and worthless free actions in every combination. Undefined
 * if those are too many.
 */
function responsesUnder({ costs, goal }: Search, own: Team, values: Map<number, number>): ActionOption[] | undefined {
  const ratioOf = (action: number) => shareOf(costs[action], values.get(action) ?? 0);
  const idle = own.filter((action) => !values.get(action) && costs[action] === 0);
  const order = own.filter((action) => values.get(action)).sort((a, b) => ratioOf(a) - ratioOf(b));
  const optionOf = (actions: Team, share: number) => ({
    actions,
    reward: actions.reduce((total, action) => total + (values.get(action) ?? 0), 0) * (1 + sumError(4 * own.length)),
    share: actions.length > 0 ? goal.paid(share) : 0,
  });
  if (idle.length > MAX_BRANCHED_ACTIONS) return undefined;
  const options = subsetsOf(idle).map((actions) => optionOf(actions, 0));
  for (let [last, firstTied] = [0, 0]; last < order.length; last++) {
    const share = ratioOf(order[last]);
    while (ratioOf(order[firstTied]) * (1 + BOUND_ERROR) < share) firstTied++;
    const optional = [...order.slice(firstTied, last), ...idle];
    if (optional.length > MAX_BRANCHED_ACTIONS) return undefined;
    for (const some of subsetsOf(optional))
      options.push(optionOf([...order.slice(0, firstTied), ...some, order[last]], share));
  }
  return options;
}

function levelChoices(search: Search, own: Team, values: Map<number, number>): Choice[] {
  const choices = levelsUnder(search, own, values).map(({ action, value, share, ceiling }) => {
    const gain = search.goal.gain(value, search.costs[action]);
    return { gain, share, size: 1, level: share, ceiling, team: () => [action] };
  });
  return [NOTHING, ...choices];
}

function levelOptions(search: Search, own: Team, values: Map<number, number>): ActionOption[] {
  const options = levelsUnder(search, own, values).map(({ action, value, share }) => ({
    actions: [action],
    reward: value * (1 + INPUT_ERROR),
    share,
  }));
  return [{ actions: [], reward: 0, share: 0 }, ...options];
}

function fixedBounds(): OptionBounds {
  const rewards = [0];
  return {
    push: ({ reward }) => rewards.push(rewards[rewards.length - 1] + reward),
    pop: () => rewards.pop(),
    reward: () => rewards[rewards.length - 1],
    shareOf: ({ share }) => share,
    revise: (options) => options,
    steps: 0,
  };
}
