import type { Team } from '../../model/instance.js';
import { EXPRESSION_ERROR, PRUNING_TOLERANCE } from '../../numbers/rounding.js';
import type { Goal } from '../../pricing/goal.js';
import { halvesOfRange, type Range, searchCases } from '../core/cases.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';

/*
 * The multiple-choice knapsack: one option from each group, for the best score of the total gain and share. At a rate λ each
 * group has a most profitable option, and together these bound gain − λ·share. Any other option forgoes some profit, and a
 * better team forgoes less than the slack in all. So only a few groups are in doubt, and those get a dynamic program over
 * Pareto states, the least doubtful last.
 */

export interface Choice {
  gain: number;
  share: number;
  /** For equal pay: how many it hires, and the largest share that one of them needs. */
  size: number;
  level: number;
  /** The highest level at which it can be had, if there is one. */
  ceiling?: number;
  team(): Team;
}

interface State {
  gain: number;
  share: number;
  forgone: number;
  /** The latest departure from the most profitable options. */
  change?: { group: number; option: Choice; earlier: State['change'] };
}

const MAX_STATES = 1_000_000;
const SAME = 4e-15;
const UNASKED: Choice = { gain: 0, share: 0, size: 0, level: 0, team: () => [] };

/** `base` is the gain of the empty team. */
export function* searchChoices(search: Search, groups: Choice[][], base: number): Proof {
  if (!search.goal.equalPay) return yield* new Knapsack(search, groups, base).solve();
  // At one level of pay, a share is that level for each member. A range of levels is bounded by its lowest.
  const levels = [...new Set(groups.flatMap((options) => options.map(({ level }) => level)))].sort((a, b) => a - b);
  function* prove({ from, to }: Range): Proof {
    const priced = ({ gain, size, level, ceiling, team }: Choice): Choice => ({
      gain,
      share: size * Math.max(level, levels[from]),
      size,
      level,
      ceiling,
      team,
    });
    const choices = new Knapsack(
      search,
      groups.map((options) =>
        options.filter(({ level, ceiling = Infinity }) => level <= levels[to] && ceiling >= levels[from]).map(priced),
      ),
      base,
    );
    const bound = choices.offerFirst();
    if (from < to) return bound;
    yield bound;
    return yield* choices.solve();
  }
  return yield* searchCases(search, { roots: [{ from: 0, to: levels.length - 1 }], prove, halves: halvesOfRange });
}

export class Knapsack {
  readonly bound: number;
  rate = 0;
  private chosen: Choice[] = [];
  private start: State = { gain: 0, share: 0, forgone: 0 };
  /** The most gain − rate·share. */
  readonly linear: number;

  constructor(
    private readonly search: Search,
    private readonly groups: Choice[][],
    private readonly base: number,
  ) {
    const { goal } = search;
    const high = breakEvenRate(goal, groups, base);
    this.chooseAt(high);
    search.meter.spend(groups.reduce((steps, { length }) => steps + 30 * length + 60, 0));
    const { gain, share } = this.start;
    this.linear = gain - high * share + EXPRESSION_ERROR * (Math.abs(gain) + high * share);
    this.bound = goal.ceiling(this.linear, high);
  }

  /** Offers the most profitable options, and returns the bound that they give. */
  offerFirst(): number {
    if (this.search.goal.score(this.start.gain, this.start.share) > this.search.cutoff)
      this.search.offer(this.teamOf(this.start));
    return this.bound;
  }

  *solve(): Proof {
    const { search, groups, chosen, rate } = this;
    const { goal } = search;
    const doubts = groups.map((options, group) => {
      const others = options.flatMap((option) => {
        const [gain, share] = [option.gain - chosen[group].gain, option.share - chosen[group].share];
        return option === chosen[group] ? [] : { option, gain, share, forgone: Math.max(0, rate * share - gain) };
      });
      return { group, others, least: others.reduce((least, { forgone }) => Math.min(least, forgone), Infinity) };
    });
    doubts.sort((a, b) => a.least - b.least || 0);

    let best = { state: this.start, score: goal.score(this.start.gain, this.start.share) };
    const slack = () =>
      this.linear - goal.threshold(Math.max(search.cutoff, best.score * (1 + PRUNING_TOLERANCE)), rate);
    let states = [this.start];
    let isCut = false;
    let suggested: typeof best | undefined;
    for (const [position, { group, others }] of doubts.entries()) {
      const next = doubts[position + 1]?.least ?? Infinity;
      let room = slack();
      const grown = states.slice();
      for (const { option, gain, share, forgone } of others) {
        for (const state of forgone <= room ? states : []) {
          if (state.forgone + forgone > room) continue;
          const change = { group, option, earlier: state.change };
          const changed = {
            gain: state.gain + gain,
            share: state.share + share,
            forgone: state.forgone + forgone,
            change,
          };
          const score = goal.score(changed.gain, changed.share);
          if (score > best.score) {
            best = { state: changed, score };
            room = slack();
          }
          if (changed.forgone + next <= room) grown.push(changed);
        }
        isCut = grown.length > MAX_STATES;
        if (isCut) break;
        search.meter.spend(forgone <= room ? 3 * states.length : 1);
        if (!search.meter.isPauseDue) continue;
        const { state } = best;
        if (best !== suggested) search.suggest(best.score, () => this.teamOf(state));
        suggested = best;
        yield this.bound;
      }
      search.meter.spend(40 * grown.length);
      states = paretoStates(grown.filter(({ forgone }) => forgone + next <= room));
      if (isCut || states.length === 0) break;
    }
    if (best.score > search.cutoff) search.offer(this.teamOf(best.state));
    return isCut ? this.bound : best.score;
  }

  private chooseAt(rate: number): void {
    const start = { gain: this.base, share: 0, forgone: 0 };
    this.chosen = this.groups.map((options) => {
      const best = mostProfitable(options, rate);
      start.gain += best.gain;
      start.share += best.share;
      return best;
    });
    [this.rate, this.start] = [rate, start];
  }

  private teamOf({ change: latest }: State): Team {
    const options = this.chosen.slice();
    for (let change = latest; change; change = change.earlier) options[change.group] = change.option;
    return options.flatMap((option) => option.team());
  }
}

function mostProfitable(options: Choice[], rate: number): Choice {
  let best = options[0];
  for (const option of options) if (option.gain - best.gain > rate * (option.share - best.share)) best = option;
  return best;
}

/** The rate at which the bound is least, by bisection. A group that chooses alike at both ends is not asked again. */
function breakEvenRate(goal: Goal, groups: Choice[][], base: number): number {
  let [low, high] = [1e-150, 1e150];
  let [settledGain, settledShare] = [base, 0];
  const open = groups.map((options) => ({ options, atLow: UNASKED, atHigh: UNASKED, latest: UNASKED }));
  while (high > low * (1 + 1e-9)) {
    const middle = Math.sqrt(low * high);
    let [gain, share] = [settledGain, settledShare];
    for (const group of open) {
      group.latest = mostProfitable(group.options, middle);
      gain += group.latest.gain;
      share += group.latest.share;
    }
    const isTooLow = goal.step(gain, share, middle) < 0;
    if (isTooLow) low = middle;
    else high = middle;
    let count = 0;
    for (const group of open) {
      if (isTooLow) group.atLow = group.latest;
      else group.atHigh = group.latest;
      if (group.atLow !== group.atHigh) open[count++] = group;
      else {
        settledGain += group.latest.gain;
        settledShare += group.latest.share;
      }
    }
    open.length = count;
  }
  return high;
}

/** A state with less gain for more share can never do better. */
export function paretoStates<T extends { gain: number; share: number }>(states: T[]): T[] {
  let highest = -Infinity;
  const kept: T[] = [];
  for (const state of states.sort((a, b) => a.share - b.share || b.gain - a.gain)) {
    if (state.gain <= highest) continue;
    highest = state.gain + SAME * Math.abs(state.gain);
    if (kept.length > 0 && state.share <= kept[kept.length - 1].share * (1 + SAME)) kept.pop();
    kept.push(state);
  }
  return kept;
}
