import { type Box, Enclosure } from '../../formula/enclosure.js';
import { programOf } from '../../formula/program.js';
import type { Team } from '../../model/instance.js';
import { TOTAL_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import type { Search } from '../core/search.js';
import { SmallProgram } from '../core/small-program.js';
import { type Deviation, describeBox, FIRST_AXIS, KnownTeam, Option } from './option.js';
import type { Contribution } from './outline.js';

/*
 * A group that is too large to list, and that one part of the formula reads through a few sums, as a market with its buyers and
 * sellers. An option stands for its teams with totals in a box, and a small linear program bounds their price. Refining halves the
 * box, and once that is narrow decides one agent. Every cell shares these refinements, so the groups' boxes do not multiply.
 */

/** A box is narrow once no side is wider than this part of an average weight. */
const NARROW = 1 / 16;
/** For all groups together. Each takes about a kilobyte, and none is ever let go. */
const MAX_OPTIONS = 200_000;

/** The teams that hold the members and any of the undecided, with totals in the box. */
interface Region extends Box {
  members: Team;
  undecided: Team;
}

export function boxedOptions(
  search: Search,
  agents: Team,
  { shape }: Contribution,
  growth: number,
  groupCount: number,
): Option[] {
  const enclosure = new Enclosure(programOf([shape]));
  return new Boxer(search, enclosure, growth, agents.length, MAX_OPTIONS / groupCount).options({
    ...enclosure.boxOf([], agents),
    members: [],
    undecided: agents,
  });
}

class Boxer {
  readonly program: SmallProgram;

  constructor(
    readonly search: Search,
    readonly enclosure: Enclosure,
    private readonly growth: number,
    capacity: number,
    /** How many more options it may make. */
    public room: number,
  ) {
    this.program = new SmallProgram(enclosure.program.inputs, capacity);
  }

  options(...regions: Region[]): Option[] {
    return regions.flatMap((region): Option[] => {
      const { members, undecided } = region;
      this.room--;
      const reach = this.enclosure.boxOf(members, undecided);
      const low = reach.low.map((end, k) => Math.max(end, region.low[k]));
      const high = reach.high.map((end, k) => Math.min(end, region.high[k]));
      if (low.some((end, k) => end > high[k])) return [];
      const { span, deviations } = this.describe({ low, high }, [...members, ...undecided]);
      if (undecided.length === 0) return [new KnownTeam(this.search, members, span, deviations)];
      const option = new BoxedOption(this, { members, undecided, low, high }, span, deviations);
      return option.risingPrice < Infinity ? [option] : [];
    });
  }

  /** The least total of some amounts that are not negative, which follow the members and then the undecided. */
  leastOf({ members, undecided, low, high }: Region, amounts: number[]): number {
    const { enclosure, program, search } = this;
    const { rows, columns } = program;
    search.meter.spend(100 + 12 * rows * undecided.length);
    const fixed = enclosure.boxOf(members);
    for (const [k, sum] of enclosure.program.layout.sums.entries()) {
      const error = TOTAL_ERROR * (sum.high - sum.low);
      [program.lower[k], program.upper[k]] = [low[k] - fixed.high[k] - error, high[k] - fixed.low[k] + error];
    }
    columns.fill(0);
    program.count = undecided.length;
    for (const [j, agent] of undecided.entries()) {
      const amount = amounts[members.length + j];
      const { sums, weights } = enclosure.routeOf(agent);
      program.profits[j] = amount < Infinity ? -amount : 0;
      for (let k = 0; amount < Infinity && k < sums.length; k++) columns[j * rows + sums[k]] = weights[k];
    }
    const held = members.reduce((total, _, k) => total + amounts[k], 0);
    return (held + (Math.max(0, -program.solve()) || 0)) * (1 - TOTAL_ERROR);
  }

  /** The sum whose width does most to widen the part's range, or −1 if all are narrow. */
  widestSum({ low, high }: Box): number {
    const { enclosure, search } = this;
    let [widest, narrowest] = [-1, Infinity];
    const widths = enclosure.program.layout.sums.map(
      (sum, k) => ((high[k] - low[k]) * sum.agents.length) / (sum.high - sum.low),
    );
    for (const [k, width] of widths.entries()) {
      if (!(width > NARROW && width > Math.max(...widths) / 64)) continue;
      search.meter.spend(2 * enclosure.stepEffort);
      const middle = this.middleOf(k, low[k], high[k]);
      enclosure.setBox({ low: low.with(k, middle), high: high.with(k, middle) });
      const left = Math.min(enclosure.high - enclosure.low, 1e100) * (1 - 1e-6 * width);
      if (widest < 0 || left < narrowest) [widest, narrowest] = [k, left];
    }
    return widest;
  }

  middleOf(sum: number, low: number, high: number): number {
    return this.enclosure.program.layout.sums[sum].isWhole ? Math.floor((low + high) / 2) : (low + high) / 2;
  }

  describe(box: Box, agents: Team): { span: number[]; deviations: Deviation[] } {
    return describeBox(this.search, [this.enclosure], [this.growth], box, agents);
  }
}

class BoxedOption extends Option {
  private children?: Option[];
  /** The agent whom the linear program is least sure of. */
  private readonly doubtful: number;

  constructor(
    private readonly boxer: Boxer,
    private readonly region: Region,
    span: number[],
    singles: Deviation[],
  ) {
    super();
    const { costs, goal, rules } = boxer.search;
    const { members, undecided } = region;
    const leastOf = (amountOf: (agent: number) => number) =>
      boxer.leastOf(region, [...members, ...undecided].map(amountOf));
    this.span = span;
    this.summarise(singles.map((deviation) => [deviation]));
    const prices = singles.map((each) => shareOf(each[0], Math.max(-each[FIRST_AXIS + 2], each[FIRST_AXIS + 3])));
    this.risingPrice = this.fallingPrice = boxer.leastOf(region, prices);
    const doubts = undecided.map((_, j) => Math.min(boxer.program.values[j], 1 - boxer.program.values[j]) || 0);
    this.doubtful = undecided[doubts.indexOf(Math.max(...doubts))];
    this.payees = goal.equalPay ? Math.ceil(leastOf(() => 1)) : 0;
    this.cost = goal.isWelfare ? leastOf((agent) => costs[agent]) : 0;
    this.setFixedPay(boxer.search, leastOf);
    this.counts = rules.list.flatMap((_, row) => {
      const [gains, losses] = [1, -1].map((side) => (agent: number) => Math.max(0, side * rules.weightOf(agent, row)));
      const most = (amountOf: (agent: number) => number) =>
        [...members, ...undecided].reduce((total, agent) => total + amountOf(agent), 0);
      return [Math.ceil(leastOf(gains)) - most(losses), most(gains) - Math.ceil(leastOf(losses))];
    });
  }

  override refine(): Option[] | undefined {
    if (this.boxer.room > 0) this.children ??= this.boxer.options(...this.halves());
    return this.children;
  }

  override leastShare(needOf: (deviation: Deviation) => number): number {
    // Keeping the deviations would take most of the memory.
    const { boxer, region } = this;
    return boxer.leastOf(
      region,
      boxer.describe(region, [...region.members, ...region.undecided]).deviations.map(needOf),
    );
  }

  private halves(): Region[] {
    const { boxer, region, doubtful } = this;
    const { members, low, high } = region;
    const sum = boxer.widestSum(region);
    if (sum < 0) {
      const undecided = region.undecided.filter((agent) => agent !== doubtful);
      return [members, [...members, doubtful]].map((hired) => ({ low, high, members: hired, undecided }));
    }
    const middle = boxer.middleOf(sum, low[sum], high[sum]);
    const above = middle + Number(boxer.enclosure.program.layout.sums[sum].isWhole);
    return [
      { ...region, high: high.with(sum, middle) },
      { ...region, low: low.with(sum, above) },
    ];
  }
}
