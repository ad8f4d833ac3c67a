import { Enclosure } from '../../formula/enclosure.js';
import { programOf } from '../../formula/program.js';
import type { Sum } from '../../formula/shape.js';
import type { Team } from '../../model/instance.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { shareOf, tighter } from '../../pricing/goal.js';
import type { Search } from '../core/search.js';
import { AXIS_FIELDS, type Deviation, describeBox, FIRST_AXIS, KnownTeam, Option } from './option.js';
import type { Contribution } from './outline.js';
import { Threshing } from './threshing.js';

/*
 * A group that is too large to list, and that the formula reads through one sum. A slice stands for all its teams with a
 * total in some range, and a fractional knapsack bounds their price. Refining halves a wide slice. From a thin one it
 * takes the cheapest teams, and leaves a slice with a higher price. Every cell shares these refinements, so each group's
 * knapsack is closed once, and not once for every state of the others.
 */

/** No slice is cut thinner than this part of an average weight. */
const THINNEST = 1 / 200;

export function slicedOptions(search: Search, sum: Sum, contributions: Contribution[], growths: number[]): Option[] {
  const enclosures = contributions.map(({ shape }) => new Enclosure(programOf([shape])));
  return new Slicer(search, sum, enclosures, growths).slices([0, sum.high]);
}

class Slicer {
  constructor(
    readonly search: Search,
    readonly sum: Sum,
    private readonly enclosures: Enclosure[],
    private readonly growths: number[],
  ) {}

  slices(...ranges: [number, number][]): Option[] {
    return ranges.map(([low, high]) => new Slice(this, low, high)).filter(({ risingPrice }) => risingPrice < Infinity);
  }

  widened(low: number, high: number): [number, number] {
    return this.sum.isWhole ? [low, high] : [low * (1 - BOUND_ERROR), high * (1 + BOUND_ERROR)];
  }

  /** The span of the totals in a range, and the deviation of each of some members there. */
  describe(low: number, high: number, agents: Team): { span: number[]; deviations: Deviation[] } {
    const box = { low: Float64Array.of(low), high: Float64Array.of(high) };
    return describeBox(this.search, this.enclosures, this.growths, box, agents);
  }
}

class Slice extends Option {
  private readonly threshing: Threshing;
  private readonly agents: Team;
  private readonly singles: Deviation[];
  private children?: Option[];
  /** Teams with a lower price have been taken out. */
  private floor = -Infinity;

  constructor(
    private readonly slicer: Slicer,
    private readonly low: number,
    private readonly high: number,
  ) {
    super();
    const { sum, search } = slicer;
    const [from, to] = slicer.widened(low, high);
    const fitting = [...sum.agents.keys()].filter((position) => sum.floats[position] <= to);
    const weights = fitting.map((position) => sum.floats[position]);
    this.agents = fitting.map((position) => sum.agents[position]);
    const { span, deviations } = slicer.describe(from, to, this.agents);
    this.span = span;
    this.singles = deviations;
    this.summarise(deviations.map((deviation) => [deviation]));
    const at = FIRST_AXIS + AXIS_FIELDS * this.axis;
    const prices = deviations.map((each) =>
      this.axis < 0 ? 0 : shareOf(each[0], Math.max(-each[at + 2], each[at + 3])),
    );
    this.threshing = new Threshing(weights, prices, from, to);
    this.risingPrice = this.fallingPrice = this.threshing.leastPrice;

    const leastOf = (amounts: number[]) => this.threshing.leastOf(amounts);
    const { costs, goal, rules } = search;
    this.payees = goal.equalPay ? Math.ceil(leastOf(weights.map(() => 1))) : 0;
    this.cost = goal.isWelfare ? leastOf(this.agents.map((agent) => costs[agent])) : 0;
    this.setFixedPay(search, (amountOf) => leastOf(this.agents.map(amountOf)));
    this.counts = rules.list.flatMap((_, row) => {
      const [gains, losses] = [1, -1].map((side) =>
        this.agents.map((agent) => Math.max(0, side * rules.weightOf(agent, row))),
      );
      const least = (amounts: number[]) => Math.ceil(leastOf(amounts));
      const most = (amounts: number[]) => Math.floor(this.threshing.mostOf(amounts));
      return [least(gains) - most(losses), most(gains) - least(losses)];
    });
  }

  override refine(): Option[] | undefined {
    this.children ??= this.halves() ?? this.cheapestAndRest();
    return this.children;
  }

  override leastShare(needOf: (deviation: Deviation) => number): number {
    const { threshing, floor } = this;
    const needs = this.singles.map(needOf);
    this.slicer.search.meter.spend(20 * needs.length);
    const least = Math.max(threshing.leastOf(needs), this.slicer.search.goal.equalPay ? this.byHeads(needs) : 0);
    if (!(floor > 0)) return least;
    // No need is below this multiple of its agent's price, and the prices have a floor.
    const ratio =
      needs.reduce((lowest, need, k) => tighter(lowest, need / threshing.prices[k]), Infinity) * (1 - BOUND_ERROR);
    const rest = needs.map((need, k) =>
      threshing.prices[k] === Infinity ? Infinity : Math.max(0, need - ratio * threshing.prices[k]),
    );
    return ratio < Infinity ? Math.max(least, ratio * this.risingPrice + threshing.leastOf(rest)) : least;
  }

  /** Members come whole, and under equal pay they all need about the same. */
  private byHeads(needs: number[]): number {
    const heads = Math.ceil(this.threshing.leastOf(needs.map((need) => (need < Infinity ? 1 : need))));
    if (heads === 0 || heads === Infinity) return heads;
    return heads * needs.reduce((least, need) => Math.min(least, need), Infinity) * (1 - BOUND_ERROR);
  }

  private halves(): Option[] | undefined {
    const { slicer, low, high, threshing } = this;
    const { isWhole, agents, high: total } = slicer.sum;
    const isThin = high - low <= (THINNEST * total) / agents.length || threshing.isThin;
    if (this.floor > -Infinity || isThin) return undefined;
    const middle = (low + high) / 2;
    return isWhole
      ? slicer.slices([low, Math.floor(middle)], [Math.floor(middle) + 1, high])
      : slicer.slices([low, middle], [middle, high]);
  }

  private cheapestAndRest(): Option[] | undefined {
    const { slicer, threshing, agents } = this;
    const found = threshing.cheapest(this.floor, slicer.search.meter);
    if (!found) return undefined;
    const options = found.teams.map(({ items, total }): Option => {
      const members = items.map((item) => agents[item]);
      const { span, deviations } = slicer.describe(...slicer.widened(total, total), members);
      return new KnownTeam(slicer.search, members, span, deviations);
    });
    if (found.floor === Infinity) return options;
    const price = found.floor * (1 - BOUND_ERROR);
    const rest = { floor: found.floor, risingPrice: price, fallingPrice: price, children: undefined };
    return [...options, Object.assign(Object.create(Slice.prototype), this, rest)];
  }
}
