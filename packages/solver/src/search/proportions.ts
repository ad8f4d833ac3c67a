import TinyQueue from 'tinyqueue';
import type { HiringRule, Team } from '../model/instance.js';
import { tighter } from '../pricing/goal.js';
import type { Method } from '../pricing/solution.js';
import type { Proof } from './core/proof.js';
import type { Search } from './core/search.js';

/*
 * A rule such as "30% of the team are juniors" has one positive weight and one negative. A linear program meets it with 4.8
 * juniors, and branching on agents never closes that gap, since another junior takes the fraction. So this branches on how
 * many juniors there are. For each number, the rule is a quota on the others, which the usual provers handle well.
 */

/** Fewer agents are soon decided one by one. */
const MIN_AGENTS = 24;
/** A range of numbers gets this many steps before it is halved. */
const TRIAL = 2e5;

/** Runs the usual provers, with pauses. With `mayPart`, another such rule gets the same treatment. */
export type Run = (search: Search, mayPart: boolean) => Generator<void, void>;

/** Some agents who have one weight, and its size. */
interface Side {
  agents: Team;
  weight: number;
}

/** The teams that hold from `from` to `to` of the agents with the positive weight. */
interface Range {
  from: number;
  to: number;
  bound: number;
  steps: number;
  work?: { search: Search; run: Generator<void, void> };
}

export class Proportions {
  /** That of the range which was last searched. */
  method: Method = 'local-search';

  /** Undefined unless the search has such a rule. */
  static of(search: Search, run: Run): Proportions | undefined {
    for (const rule of search.keepsAll ? [] : (search.instance.hiring ?? [])) {
      const { agents = [], weights = [], stated } = rule;
      if (!stated || stated.isRounded || (agents.length < MIN_AGENTS && !search.triesAll)) continue;
      const distinct = [...new Set(weights)].sort((a, b) => b - a);
      if (distinct.length !== 2 || distinct[0] < 0 || distinct[1] > 0) continue;
      const [gainers, losers] = distinct.map((weight) => ({
        agents: agents.filter((_, k) => weights[k] === weight),
        weight: Math.abs(weight),
      }));
      return new Proportions(search, run, rule, gainers, losers);
    }
    return undefined;
  }

  private constructor(
    private readonly search: Search,
    private readonly run: Run,
    private readonly rule: HiringRule,
    private readonly gainers: Side,
    private readonly losers: Side,
  ) {}

  /** Always works on the range with the highest bound. */
  *prove(): Proof {
    const { search } = this;
    const whole = { from: 0, to: this.gainers.agents.length, bound: Infinity, steps: 0 };
    const open = new TinyQueue<Range>(halves(whole), (a, b) => b.bound - a.bound || a.from - b.from);
    let closed = -Infinity;
    for (let range = open.pop(); range; range = open.pop()) {
      if (search.settles(range.bound)) return Math.max(closed, range.bound);
      const isOver = this.advance(range);
      const isSettled = search.settles(range.bound);
      if (!isSettled && range.from < range.to && (isOver || range.steps > TRIAL))
        for (const half of halves(range)) open.push(half);
      else if (isSettled || isOver) closed = Math.max(closed, range.bound);
      else open.push(range);
      yield Math.max(closed, open.peek()?.bound ?? -Infinity);
    }
    return closed;
  }

  /** Runs a range's search until its next pause. Returns whether it has ended. */
  private advance(range: Range): boolean {
    const { search } = this;
    const before = search.meter.steps;
    range.work ??= this.begin(range);
    const { search: own, run } = range.work;
    const { done = false } = search.through(own, () => run.next());
    range.steps += search.meter.steps - before;
    range.bound = tighter(range.bound, own.bound);
    if (own.method !== 'local-search') this.method = own.method;
    return done;
  }

  private begin({ from, to }: Range): NonNullable<Range['work']> {
    const { search, rule, gainers, losers } = this;
    const { length } = losers.agents;
    const fewest = Math.ceil((gainers.weight * from - rule.most) / losers.weight);
    const most = Math.floor((gainers.weight * to - rule.least) / losers.weight);
    const hiring = [
      ...(search.instance.hiring ?? []).filter((other) => other !== rule || from < to),
      { agents: gainers.agents, least: from, most: to, text: '' },
      {
        agents: losers.agents,
        least: Math.max(0, Math.min(length + 1, fewest)),
        most: Math.min(length, most),
        text: '',
      },
    ];
    const own = search.with({ hiring, namedTeams: undefined });
    search.meter.spend(1000 + hiring.length * search.costs.length);
    return { search: own, run: this.run(own, from === to) };
  }
}

function halves({ from, to, bound }: Range): Range[] {
  const middle = (from + to) >> 1;
  return [
    { from, to: middle, bound, steps: 0 },
    { from: middle + 1, to, bound, steps: 0 },
  ];
}
