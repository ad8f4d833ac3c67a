import type { Team } from '../../model/instance.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type Choice, Knapsack } from '../parts/choices.js';
import { RulePrices } from './rule-prices.js';

/** A subset of one agent's actions: at most what it adds to the reward, and at least the share that it needs. */
export interface ActionOption {
  actions: Team;
  reward: number;
  share: number;
}

/** What a kind of reward says of the sets of actions that hold the options taken so far. */
export interface OptionBounds {
  push(option: ActionOption): void;
  pop(option: ActionOption): void;
  /** At most the reward of those options alone. */
  reward(): number;
  /** For an option that was taken. */
  shareOf(option: ActionOption): number;
  /** For one agent's options that are still open. */
  revise(options: ActionOption[]): ActionOption[];
  /** About what revising one option takes. */
  steps: number;
}

/**
 * Branch and bound on each agent's choice of actions. At a node the open agents' options form a multiple-choice knapsack,
 * whose Lagrangian bound also rules most of them out.
 */
export function* searchOptions(search: Search, bounds: OptionBounds, groups: ActionOption[][]): Proof {
  const { goal, costs, rules } = search;
  const taken: ActionOption[] = [];
  const costOf = (actions: Team) => actions.reduce((total, action) => total + costs[action], 0);

  const prices = new RulePrices(search);
  const choiceOf = (actions: Team, gain: number, share: number): Choice => ({
    gain: gain - prices.chargeFor(actions),
    share,
    size: 0,
    level: 0,
    team: () => actions,
  });
  const dearest = (options: ActionOption[]) =>
    4 * options.reduce((most, { reward, actions }) => Math.max(most, reward, costOf(actions)), 0);

  /** By rule, the least and the most that a team can have once each open agent has chosen. */
  const reachOf = (held: Float64Array, open: ActionOption[][]) => {
    const [lowest, highest] = [held.slice(), held.slice()];
    for (const options of rules.list.length > 0 ? open : []) {
      const tallies = options.map(({ actions }) => rules.tally(actions));
      for (const row of held.keys()) {
        lowest[row] += tallies.reduce((least, tally) => Math.min(least, tally[row]), Infinity);
        highest[row] += tallies.reduce((most, tally) => Math.max(most, tally[row]), -Infinity);
      }
    }
    return { lowest, highest };
  };

  let rootBound = Infinity;
  function* visit(inherited: ActionOption[][], hasGrown: boolean): Generator<number, void> {
    search.meter.spend(300 + taken.length * bounds.steps);
    const team = taken.flatMap(({ actions }) => actions);
    const held = rules.tally(team);
    const { lowest, highest } = reachOf(held, inherited);
    if (rules.list.some(({ least, most }, row) => lowest[row] > most || highest[row] < least)) return;
    // A negative weight may still bring a total back under its limit.
    const floors = rules.list.map((rule, row) => (rule.lowest < 0 ? -Infinity : held[row]));
    const fitsRules = (actions: Team) =>
      held.length === 0 || rules.tally(actions).every((more, row) => floors[row] + more <= rules.list[row].most);
    const shares = taken.map((option) => bounds.shareOf(option));
    const level = shares.reduce((a, b) => Math.max(a, b), 0);
    const share = goal.totalShare(
      shares.reduce((a, b) => a + b, 0),
      level,
      taken.length,
    );
    const gain = goal.gain(bounds.reward(), costOf(team));
    if (share > goal.room) return;
    if (hasGrown && goal.score(gain, share) > search.cutoff) search.offer(team);

    const open: { option: ActionOption; needed: number }[][] = [];
    for (const options of inherited) {
      open.push(
        bounds.revise(options).flatMap((option) => {
          const needed = option.actions.length > 0 && goal.equalPay ? Math.max(option.share, level) : option.share;
          return share + needed <= goal.room && fitsRules(option.actions) ? { option, needed } : [];
        }),
      );
      search.meter.spend(options.length * (40 + bounds.steps));
      if (search.meter.isPauseDue) yield rootBound;
    }
    if (open.some(({ length }) => length === 0)) return;
    const relax = () => {
      const choices = open.map((options) =>
        options.map(({ option, needed }) => ({
          option,
          ...choiceOf(option.actions, goal.gain(option.reward, costOf(option.actions)), needed),
        })),
      );
      return { choices, knapsack: new Knapsack(search, [[choiceOf(team, gain, share)], ...choices], prices.refund) };
    };
    if (inherited === groups)
      prices.tune(() => relax().knapsack.bound, dearest(open.flat().map(({ option }) => option)));
    const { choices, knapsack } = relax();
    const { bound, linear, rate } = knapsack;
    const slack = () => linear - goal.threshold(search.cutoff, rate);
    if (bound <= search.cutoff || slack() < 0) return;
    if (inherited === groups) rootBound = bound;
    if (search.meter.isPauseDue) yield rootBound;

    const profitOf = (choice: Choice) => choice.gain - rate * choice.share;
    const ranked = choices
      .map((group) =>
        group
          .sort((a, b) => profitOf(b) - profitOf(a))
          .filter((choice) => !(profitOf(group[0]) - profitOf(choice) > slack())),
      )
      .filter((group) => group.some(({ option }) => option.actions.length > 0))
      .sort(([a], [b]) => profitOf(b) - profitOf(a));
    const [first = [], ...rest] = ranked;
    const later = rest.map((group) => group.map(({ option }) => option));
    for (const choice of first) {
      if (profitOf(first[0]) - profitOf(choice) > slack()) break;
      const works = choice.option.actions.length > 0;
      if (works) bounds.push(taken[taken.push(choice.option) - 1]);
      yield* visit(later, works);
      if (works) bounds.pop(taken.pop() as ActionOption);
    }
  }
  yield* visit(groups, false);
  return -Infinity;
}
