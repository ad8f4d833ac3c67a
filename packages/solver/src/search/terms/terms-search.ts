import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
import type { Pricing } from '../../pricing/price.js';
import { Wages } from '../../pricing/wages.js';
import type { Additive } from '../../rewards/additive.js';
import { Xos } from '../../rewards/xos.js';
import { clausesOf } from '../additive/additive-search.js';
import { type Branching, bestFirst, boxCutoff, isWithin } from '../core/best-first.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { Twins } from '../core/subtree.js';
import { PayBound, type PayCell } from './pay-bound.js';

/** The window is halved while its width explains this part of what keeps a cell open. */
const WINDOW_PART = 0.3;

type Cut = { middle: number } | { band: number; level: number; lifters: Set<number> } | { agent: number };

interface Open {
  cell: PayCell;
  bound: number;
  /** A root is bounded when its turn comes. */
  cut?: Cut;
}

/** Branch and bound on the reward, on each band's level of pay, and on agents. Under XOS, each clause bounds the teams that it supports. */
export const searchTerms = (search: Search, f: Additive | Xos): Proof =>
  bestFirst(search, new TermsBranching(search, f));

class TermsBranching implements Branching<Open> {
  private readonly wages: Wages;
  private readonly bounder: PayBound;
  private readonly twins: Twins;

  constructor(
    private readonly search: Search,
    private readonly f: Additive | Xos,
  ) {
    this.wages = search.wages ?? new Wages(search.instance);
    this.bounder = new PayBound(search, this.wages);
    this.twins = new Twins(search.instance, search.twinsOf(f));
  }

  roots(): Open[] {
    const { costs, rules } = this.search;
    return clausesOf(this.f.reward).map((clause) => {
      const values = new Float64Array(costs.length);
      for (const [k, agent] of clause.agents.entries()) values[agent] = clause.values[k];
      const useful = [...clause.agents].filter((agent) => values[agent] > 0);
      const undecided = Int32Array.from([...useful, ...rules.fillers(() => useful)]);
      const levels = new Float64Array(this.wages.bandCount + 1);
      return { cell: { values, members: [], undecided, low: 0, high: Infinity, levels }, bound: Infinity };
    });
  }

  children({ cell, bound, cut }: Open): Open[] {
    return this.halves(cell, cut).flatMap((half) => this.visit({ ...half, levels: half.levels.slice() }, bound));
  }

  bytesOf({ cell }: Open): number {
    return 600 + 8 * cell.members.length + cell.undecided.byteLength;
  }

  holds({ cell }: Open, { team, reward, alphas }: Pricing): boolean {
    const { values, members, undecided, low, high, levels } = cell;
    const own = team.reduce((total, agent) => total + values[agent], 0);
    const isAtLevel = (level: number, band: number) =>
      level === 0 ||
      team.some(
        (agent, k) =>
          (this.wages.bands[agent] + levels.length) % levels.length === band &&
          toNumber(alphas[k]) * (1 + EXPRESSION_ERROR) >= level,
      );
    return (
      isWithin(own, Math.max(low, toNumber(reward)), high) &&
      members.every((member) => team.includes(member)) &&
      team.every((agent) => members.includes(agent) || undecided.includes(agent)) &&
      levels.every(isAtLevel)
    );
  }

  private halves(cell: PayCell, cut?: Cut): PayCell[] {
    if (!cut) return [cell];
    if ('middle' in cut)
      return [
        { ...cell, high: cut.middle },
        { ...cell, low: cut.middle },
      ];
    const without = (some: Set<number>) => cell.undecided.filter((agent) => !some.has(agent));
    if ('band' in cut)
      return [
        { ...cell, undecided: without(cut.lifters) },
        { ...cell, levels: cell.levels.with(cut.band, cut.level) },
      ];
    const [cheaper, dearer] = [false, true].map((isDearer) => this.twins.lineOf(cut.agent, isDearer));
    const members = [...cell.members, ...cell.undecided.filter((agent) => cheaper.has(agent))];
    return [
      { ...cell, members, undecided: without(cheaper) },
      { ...cell, undecided: without(dearer) },
    ];
  }

  private visit(cell: PayCell, inherited: number): Open[] {
    const { search, bounder } = this;
    const bound = tighter(inherited, bounder.bound(cell, boxCutoff(search)));
    if (bound <= boxCutoff(search)) return [];
    for (const team of bounder.roundings(cell)) {
      const score = this.scoreOf(team, cell.values);
      if (!(score > boxCutoff(search))) continue;
      if (cell.undecided.length === 0) search.offer(team);
      else search.suggest(score, () => team);
    }
    return cell.undecided.length > 0 ? [{ cell, bound, cut: this.chooseCut(cell) }] : [];
  }

  private scoreOf(team: Team, values: Float64Array): number {
    const { search, f } = this;
    search.meter.spend(8 * team.length);
    if (!search.rules.admits(search.rules.tally(team))) return -Infinity;
    const marginals = team.map((agent) => values[agent]);
    const score = search.estimate(
      team,
      marginals.reduce((a, b) => a + b, 0),
      marginals,
    );
    if (!(f instanceof Xos && score > boxCutoff(search))) return score;
    search.meter.spend(team.length * f.effort.float);
    const truth = f.estimate(team);
    return search.estimate(team, truth.value, truth.marginals);
  }

  private chooseCut({ low, high, undecided }: PayCell): Cut {
    const { windowError, slack, bands, parts } = this.bounder;
    if (windowError > WINDOW_PART * slack && high - low > 1e-9 * high) return { middle: (low + high) / 2 };
    const widest = bands.reduce((a, b) => (b.left.length > a.left.length ? b : a));
    const isOpen = (band: typeof widest) => band.left.some((place) => place > 0) && band.left.length > 1;
    if (slack < Infinity && isOpen(widest)) {
      const level = widest.levels[widest.left[widest.left.length >> 1]];
      return { band: bands.indexOf(widest), level, lifters: widest.lifters(level) };
    }
    const doubtOf = (agent: number) => Math.min(parts[agent], 1 - parts[agent]) + 1e-6 * parts[agent];
    return { agent: undecided.reduce((a, b) => (doubtOf(b) > doubtOf(a) ? b : a)) };
  }
}
