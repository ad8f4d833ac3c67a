import type { Box } from '../../formula/enclosure.js';
import type { Program } from '../../formula/program.js';
import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { sumError } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
import type { Pricing } from '../../pricing/price.js';
import { type Branching, boxCutoff, isWithin } from '../core/best-first.js';
import type { Search } from '../core/search.js';
import { GroupBound, type GroupCell } from './group-bound.js';
import type { Column } from './master.js';
import type { Option } from './option.js';

/** The box is cut while its width explains this part of what keeps a cell open. */
const BOX_PART = 0.25;
/** It is never cut for less than this part, since only the other cuts are sure to end. */
const LEAST_PART = 0.02;
/** Slices are refined together with the best, if they are within this part of the slack of it. */
const NEAR_BEST = 0.15;
const MAX_REFINING = 8e6;

type Cut =
  | { axis: number; at: number }
  | { level: number }
  | { slices: Set<Option> }
  /** Between some options of a group and the rest. */
  | { group: number; some: Set<Option> };

export interface GroupNode {
  cell: GroupCell;
  bound: number;
  cut: Cut;
}

/** Cuts whatever accounts for most of the relaxation's error: the box, the level of pay, a slice or a mixture of options. */
export class GroupBranching implements Branching<GroupNode> {
  /** On the cells whose slices could not be refined. */
  unresolved = -Infinity;
  private readonly bounder: GroupBound;

  constructor(
    private readonly search: Search,
    private readonly program: Program,
    private readonly axesOf: number[][],
    private readonly options: Option[][],
    private readonly agentsOf: Team[],
  ) {
    this.bounder = new GroupBound(search, program, axesOf);
  }

  roots(): GroupNode[] {
    const [low, high] = [-Infinity, Infinity].map((end) => new Float64Array(this.program.layout.sums.length).fill(end));
    return this.visit({ options: [...this.options], low, high, levels: { least: 0, most: Infinity } }, Infinity);
  }

  children({ cell, bound, cut }: GroupNode): GroupNode[] {
    const copy = (changes: Partial<GroupCell>) => ({
      ...cell,
      options: [...cell.options],
      low: cell.low.slice(),
      high: cell.high.slice(),
      ...changes,
    });
    let cells: GroupCell[];
    if ('axis' in cut) {
      const { axis, at } = cut;
      const [below, above] = this.program.layout.sums[axis].isWhole ? [Math.floor(at), Math.floor(at) + 1] : [at, at];
      cells = [copy({ high: cell.high.with(axis, below) }), copy({ low: cell.low.with(axis, above) })];
    } else if ('level' in cut)
      cells = [
        copy({ levels: { ...cell.levels, most: cut.level } }),
        copy({ levels: { ...cell.levels, least: cut.level } }),
      ];
    else if ('group' in cut)
      cells = [true, false].map((isAmong) =>
        copy({
          options: cell.options.with(
            cut.group,
            cell.options[cut.group].filter((option) => cut.some.has(option) === isAmong),
          ),
        }),
      );
    else {
      const parts = this.refine(cut.slices);
      if (parts.size === 0) {
        this.unresolved = Math.max(this.unresolved, bound);
        return [];
      }
      const refined = (options: readonly Option[]) =>
        options.some((option) => parts.has(option))
          ? options.flatMap((option) => parts.get(option) ?? option)
          : options;
      cells = [copy({ options: cell.options.map(refined) })];
    }
    return cells.flatMap((child) => this.visit(child, bound));
  }

  /** One slice can take long, so the rest wait for a later cut once some have. */
  private refine(slices: Set<Option>): Map<Option, Option[]> {
    const { meter } = this.search;
    const [parts, end] = [new Map<Option, Option[]>(), meter.steps + MAX_REFINING];
    for (const slice of slices) {
      if (parts.size > 0 && meter.steps > end) break;
      const own = slice.refine();
      if (own) parts.set(slice, own);
    }
    return parts;
  }

  bytesOf({ cell }: GroupNode): number {
    return cell.options.reduce((bytes, { length }) => bytes + 30 + 8 * length, 1200);
  }

  holds({ cell }: GroupNode, { team, alphas }: Pricing): boolean | undefined {
    const taken = cell.options.map((options, group) => {
      const own = team.filter((agent) => this.agentsOf[group].includes(agent)).join();
      return options.find(
        (option) =>
          option
            .team()
            ?.toSorted((a, b) => a - b)
            .join() === own,
      );
    });
    // A slice does not say which teams it holds.
    if (taken.some((option, group) => !option && cell.options[group].every(({ isTeam }) => isTeam))) return false;
    if (!taken.every((option) => option !== undefined)) return undefined;
    const { low, high } = this.boxOf(taken);
    const level = toNumber(alphas[0] ?? 0);
    if (this.search.goal.equalPay && !isWithin(level, cell.levels.least, cell.levels.most)) return false;
    if (low.some((end, axis) => end > cell.high[axis] || high[axis] < cell.low[axis])) return false;
    return low.every((end, axis) => end >= cell.low[axis] && high[axis] <= cell.high[axis]) || undefined;
  }

  private visit(cell: GroupCell, inherited: number): GroupNode[] {
    const { bounder, search } = this;
    search.meter.spend(3000 + 150 * cell.options.length);
    if (cell.options.some(({ length }) => length === 0)) return [];
    const bound = tighter(inherited, bounder.bound(cell));
    if (bound <= boxCutoff(search)) return [];
    const cut = this.chooseCut(cell);
    const { columns, weights } = bounder.master;
    const isLeaf = cell.options.every((options) => options.length === 1 && options[0].isTeam);
    const likeliest = columns[Math.max(0, weights.indexOf(Math.max(...weights)))]?.options;
    if (isLeaf || likeliest?.every(({ isTeam }) => isTeam)) this.tryTeam(isLeaf ? cell.options.flat() : likeliest);
    return !isLeaf && bound > boxCutoff(search) ? [{ cell, bound, cut }] : [];
  }

  /** Around the totals of one option from each group. */
  private boxOf(options: Option[]): Box {
    const { axesOf } = this;
    const [low, high] = [0, 1].map((end) => {
      const [total, size] = [0, 0].map(() => new Float64Array(this.program.layout.sums.length));
      for (const [group, { span }] of options.entries())
        for (const [k, axis] of axesOf[group].entries()) {
          total[axis] += span[2 * k + end];
          size[axis] += Math.abs(span[2 * k + end]);
        }
      const rounding = (2 * end - 1) * sumError(options.length);
      return total.map((sum, axis) => (this.program.layout.sums[axis].isWhole ? sum : sum + rounding * size[axis]));
    });
    return { low, high };
  }

  private tryTeam(options: Option[]): void {
    const { search, axesOf } = this;
    const { goal } = search;
    const { shares } = this.bounder;
    shares.enclosure.setBox(this.boxOf(options));
    const gain = goal.gain(
      shares.enclosure.high,
      options.reduce((total, { cost }) => total + cost, 0),
    );
    const scoreOf = () => goal.score(gain, this.totalShare(options));
    if (scoreOf() <= boxCutoff(search)) return;
    for (const [group, option] of options.entries()) shares.sharpen(axesOf[group], option);
    if (scoreOf() > boxCutoff(search)) search.offer(options.flatMap((option) => option.team() ?? []));
  }

  private totalShare(options: Option[]): number {
    const total = (amount: (option: Option) => number) => options.reduce((sum, option) => sum + amount(option), 0);
    const level = options.reduce((most, option) => Math.max(most, option.level), 0);
    return Math.max(
      total(({ share }) => share),
      this.search.goal.equalPay ? level * total(({ payees }) => payees) : 0,
    );
  }

  private chooseCut(cell: GroupCell): Cut {
    const { master, slack, prices } = this.bounder;
    const mixed = master.columns.filter((_, j) => master.weights[j] > 1e-9);
    const [main = master.columns[0]] = mixed.toSorted(
      (a, b) => master.weights[master.columns.indexOf(b)] - master.weights[master.columns.indexOf(a)],
    );
    const slices = this.slicesIn(cell, mixed);
    const mixture = this.mixtureIn(cell, mixed);
    const { goal } = this.search;
    // Where the budget does not bind yet, a share that is too low may be all that keeps it from binding.
    const isLoose = prices.share === 0 && main.share <= goal.room;
    const errorOf = (more: number) =>
      Math.max(more > 0 ? prices.share * more : 0, isLoose && main.share + more > goal.room ? slack : 0);

    const level = goal.equalPay ? this.likelyLevel(cell, main) : 0;
    const isLevelOpen = level > cell.levels.least * (1 + 1e-9) && level < Infinity;
    const levelError = isLevelOpen
      ? errorOf(level * main.options.reduce((count, { payees }) => count + payees, 0) - main.share)
      : 0;
    const box = this.boxError(cell, main, errorOf);
    const sliceError = slices.error;
    const otherError = slices.some.size > 0 ? sliceError : mixture ? Infinity : 0;
    const least = Math.max(LEAST_PART * slack, Math.min(otherError, BOX_PART * slack));
    const worthLevel = slices.some.size > 0 ? BOX_PART * slack : least;
    if (levelError > Math.max(worthLevel, Math.min(box.error, slack) / cell.low.length))
      return { level: (cell.levels.least + level) / 2 };
    if (box.axis >= 0 && box.error > Math.max(least, sliceError) && !this.isSpannedBySlices(cell, main, box.axis))
      return { axis: box.axis, at: (cell.low[box.axis] + cell.high[box.axis]) / 2 };
    if (slices.some.size > 0) return { slices: slices.some };
    return mixture ?? this.anyCut(cell);
  }

  /** The common share that some options would need. A slice tells only its members' mean, so its dearest is taken for twice that. */
  private likelyLevel({ levels }: GroupCell, { options }: Column): number {
    const levelOf = ({ isTeam, level, share, payees }: Option) =>
      isTeam || payees === 0 ? level : Math.min(levels.most, (2 * share) / payees);
    return options.reduce((most, option) => Math.max(most, levelOf(option)), 0);
  }

  /** Cutting an axis finer than the slices on it would part nothing. */
  private isSpannedBySlices({ low, high }: GroupCell, { options }: Column, axis: number): boolean {
    let width = 0;
    for (const [group, { span, isTeam }] of options.entries()) {
      const k = this.axesOf[group].indexOf(axis);
      if (k >= 0 && !isTeam) width += span[2 * k + 1] - span[2 * k];
    }
    return width > (high[axis] - low[axis]) / 2;
  }

  /** The slices in the mixture, and those nearly as profitable, the best first, with what their width may be worth. */
  private slicesIn(cell: GroupCell, mixed: Column[]): { some: Set<Option>; error: number } {
    const { bounder, axesOf } = this;
    const near: { option: Option; behind: number }[] = [];
    let error = 0;
    for (const [group, options] of cell.options.entries()) {
      const taken = mixed
        .map((column) => column.options[group])
        .filter((option) => !option.isTeam && options.includes(option));
      if (taken.length === 0) continue;
      const best = bounder.profitOf(group, taken[0]);
      for (const option of options) {
        const behind = taken.includes(option) ? 0 : best - bounder.profitOf(group, option);
        if (!option.isTeam && (behind === 0 || behind <= (NEAR_BEST * bounder.slack) / cell.options.length))
          near.push({ option, behind });
      }
      for (const [k, axis] of axesOf[group].entries())
        error += Math.abs(bounder.prices.axes[axis]) * (taken[0].span[2 * k + 1] - taken[0].span[2 * k]) || 0;
    }
    return { some: new Set(near.sort((a, b) => a.behind - b.behind || 0).map(({ option }) => option)), error };
  }

  /** Parts the two options of one group that the mixture takes farthest apart. */
  private mixtureIn(cell: GroupCell, mixed: Column[]): Cut | undefined {
    const { prices } = this.bounder;
    let [cut, widest]: [Cut | undefined, number] = [undefined, -1];
    for (const [group, options] of cell.options.entries()) {
      const [first, second] = new Set(
        mixed.map((column) => column.options[group]).filter((option) => options.includes(option)),
      );
      if (!second) continue;
      const gainOf = ({ span }: Option) =>
        this.axesOf[group].reduce((gain, axis, k) => gain + prices.axes[axis] * span[2 * k], 0);
      const differing = first.counts.findIndex((count, k) => count !== second.counts[k] && prices.counts[k >> 1] !== 0);
      const keyOf = differing >= 0 ? ({ counts }: Option) => counts[differing] : ({ share }: Option) => share;
      const width = Math.abs(gainOf(first) - gainOf(second)) + prices.share * Math.abs(first.share - second.share);
      if (!(width > widest)) continue;
      const middle = (keyOf(first) + keyOf(second)) / 2;
      const some = options.filter((option) => keyOf(option) < middle);
      [cut, widest] = [
        { group, some: new Set(some.length > 0 && some.length < options.length ? some : [first]) },
        width,
      ];
    }
    return cut;
  }

  /** What the box's width adds to the relaxation at its own point, and the axis that most of it is due to. */
  private boxError(cell: GroupCell, main: Column, errorOf: (share: number) => number): { axis: number; error: number } {
    const { shares, master } = this.bounder;
    const { enclosure } = shares;
    const { sums } = this.program.layout;
    const { low, high } = cell;
    const point = low.map((_, axis) => {
      const at = cell.point?.[axis] ?? (low[axis] + high[axis]) / 2;
      return Math.max(low[axis], Math.min(high[axis], sums[axis].isWhole ? Math.round(at) : at));
    });
    let [axis, widest] = [-1, 0];
    for (let k = 0; k < low.length; k++) {
      const width = high[k] - low[k];
      if (!(width > (sums[k].isWhole ? 0 : 1e-10 * Math.max(-low[k], high[k])) && width < Infinity)) continue;
      // How much of the reward's range goes when the axis is held at the point.
      enclosure.setBox({ low: point.with(k, low[k]), high: point.with(k, high[k]) });
      const range =
        Math.min(enclosure.high - enclosure.low, 1e100) +
        0.1 * Math.abs(this.bounder.prices.axes[k] * width) +
        (1e-3 * master.reward * width) / Math.max(-low[k], high[k]);
      if (range > widest) [axis, widest] = [k, range];
    }
    const before = main.options.map(({ share, level }) => [share, level]);
    enclosure.setBox({ low: point, high: point });
    let more = 0;
    for (const [group, option] of main.options.entries()) {
      shares.price(this.axesOf[group], [option]);
      if (!option.isSharp) shares.sharpen(this.axesOf[group], option);
      more += Math.max(0, Math.min(1, option.share) - before[group][0]);
      [option.share, option.level] = before[group];
    }
    return { axis, error: errorOf(more) + Math.max(0, master.reward - enclosure.high) };
  }

  /** Where nothing is to blame, the best option of the longest list is parted from the rest. */
  private anyCut(cell: GroupCell): Cut {
    const { bounder } = this;
    const group = cell.options.reduce(
      (longest, { length }, k) => (length > cell.options[longest].length ? k : longest),
      0,
    );
    const options = cell.options[group];
    if (options.length === 1) return { slices: new Set(cell.options.flat().filter(({ isTeam }) => !isTeam)) };
    const best = options.reduce((a, b) => (bounder.profitOf(group, b) > bounder.profitOf(group, a) ? b : a));
    return { group, some: new Set([best]) };
  }
}
