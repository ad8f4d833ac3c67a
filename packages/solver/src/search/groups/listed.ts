import { IntervalTeam } from '../../formula/interval-team.js';
import { programOf } from '../../formula/program.js';
import type { Team } from '../../model/instance.js';
import { hasChoices } from '../../model/owners.js';
import { type Plans, plansAmong } from '../../model/plans.js';
import { EXPRESSION_ERROR, TOTAL_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import { Grid, VALUES_PER_PIECE } from '../../rewards/grid.js';
import { PlanGrid } from '../../rewards/plan-grid.js';
import { metered } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type Deviation, Option, pushFall } from './option.js';
import type { Contribution } from './outline.js';

const FEW_LEVELS = 12;

/** Among many levels, a plan meets only doing nothing, and those 1, 2, 4 and so on places away. Leaving any out only lowers its share. */
function rivalsOf(plan: number, { count, takesOne }: Plans): number[] {
  if (!takesOne || count <= FEW_LEVELS)
    return Array.from({ length: count - 1 }, (_, other) => other + Number(other >= plan));
  const rivals = [0];
  for (let step = 1; step < count; step *= 2)
    rivals.push(...[plan - step, plan + step].filter((other) => other > 0 && other < count));
  return rivals;
}

/**
 * Every team of a small group, up to twins. `growths` goes by contribution; see `pushFall`. With `scale`, the reward
 * is a constant plus that positive multiple of the one axis, or of its exponential, and only Pareto teams are kept.
 */
export function* listedOptions(
  search: Search,
  units: Team[],
  contributions: Contribution[],
  growths: number[],
  scale?: number,
): Generator<number, Option[]> {
  const program = programOf(contributions.map(({ shape }) => shape));
  const table = new Table(search, units, growths);
  const team = new IntervalTeam(program);
  const { low, high } = team.intervals;
  const outputs = program.outputs.slice(1);
  const options: Option[] = [];
  const walk = table.grid.walk(team, () => {
    for (const output of outputs) table.spans.push(low[output], high[output]);
  });
  yield* metered(
    search,
    walk,
    Math.min(table.grid.size, VALUES_PER_PIECE) * (20 + 4 * Math.sqrt(program.slots.length)),
  );
  const { grid } = table;
  const indices =
    scale && outputs.length === 1 && grid instanceof Grid
      ? yield* table.paretoIndices(grid, scale)
      : new Array(grid.size).keys();
  for (const index of indices) {
    const option = new ListedOption(table, index);
    options.push(option);
    search.meter.spend(80 + option.payees * (12 + 8 * outputs.length));
    if (search.meter.isPauseDue) yield Infinity;
  }
  return options;
}

class Table {
  /** Of the counts of twins, or of the plans of agents with actions. */
  readonly grid: Grid | PlanGrid;
  /** By index, the span of that team. */
  readonly spans: number[] = [];

  constructor(
    readonly search: Search,
    private readonly units: Team[],
    readonly growths: number[],
  ) {
    const owners = hasChoices(search.instance) ? search.instance.owners : undefined;
    this.grid = owners ? new PlanGrid(units.flatMap((unit) => plansAmong(owners, unit))) : Grid.ofTypes(this.units);
  }

  teamAt(index: number): Team {
    const { grid } = this;
    return grid instanceof Grid ? grid.team(grid.counts(index)) : grid.teamAt(index);
  }

  /** A team is left out if another surely contributes more for a lower price. */
  *paretoIndices(grid: Grid, scale: number): Generator<number, number[]> {
    const { spans, units, search } = this;
    const [growth] = this.growths;
    const worthOf = (fall: number) => (growth === 0 ? fall : -Math.expm1(-growth * fall));
    const [lowGains, highGains, lowPrices, highPrices] = Array.from({ length: 4 }, () => new Float64Array(grid.size));
    for (let index = 0, counts = grid.counts(0); index < grid.size; index++, grid.advance(counts)) {
      let cost = 0;
      for (let k = 0; k < counts.length; k++) {
        if (counts[k] === 0) continue;
        let own = 0;
        for (let twin = 0; twin < counts[k]; twin++) own += search.costs[units[k][twin]];
        const other = index - grid.strides[k];
        const least = worthOf(spans[2 * index] - spans[2 * other + 1]);
        lowPrices[index] += shareOf(own, worthOf(spans[2 * index + 1] - spans[2 * other]));
        highPrices[index] += own && (least > 0 ? own / least : Infinity);
        cost += own;
      }
      const charge = search.goal.isWelfare ? (search.goal.costWeight * cost) / scale : 0;
      lowGains[index] = spans[2 * index] - charge - TOTAL_ERROR * charge;
      highGains[index] = spans[2 * index + 1] - charge + TOTAL_ERROR * charge;
      search.meter.spend(5 + 2 * counts.length);
      if (search.meter.isPauseDue) yield Infinity;
    }
    const order = [...highGains.keys()].filter((index) => lowPrices[index] < Infinity);
    let cheapest = -1;
    return order
      .sort((a, b) => highGains[b] - highGains[a] || 0)
      .filter((index) => {
        const isBeaten =
          cheapest >= 0 &&
          lowGains[cheapest] >= highGains[index] &&
          highPrices[cheapest] < lowPrices[index] * (1 - TOTAL_ERROR);
        if (!isBeaten && (cheapest < 0 || highPrices[index] < highPrices[cheapest])) cheapest = index;
        return !isBeaten;
      });
  }

  deviationsOf(index: number): Deviation[][] {
    const { grid } = this;
    const { costs } = this.search;
    const byPayee: Deviation[][] = [];
    for (const [k, unit] of this.units.entries()) {
      const stride = grid.strides[k];
      if (grid instanceof Grid) {
        const count = Math.floor(index / stride) % (unit.length + 1);
        for (let twin = 0; twin < count; twin++)
          byPayee.push([this.deviation(index, index - stride, costs[unit[twin]])]);
      } else {
        const plan = Math.floor(index / stride) % grid.agents[k].count;
        if (plan > 0) byPayee.push(this.otherPlans(index, stride, grid.agents[k], plan));
      }
    }
    return byPayee;
  }

  private otherPlans(index: number, stride: number, plans: Plans, plan: number): Deviation[] {
    const costOf = (action: number) => this.search.costs[action];
    return rivalsOf(plan, plans).map((other) => {
      // What two subsets share is left out, so that it adds no rounding.
      const shared = plans.takesOne ? 0 : plan & other;
      const saved =
        plans.totalOf(plan - shared, costOf) * (1 - EXPRESSION_ERROR) -
        plans.totalOf(other - shared, costOf) * (1 + EXPRESSION_ERROR);
      return this.deviation(index, index + (other - plan) * stride, saved);
    });
  }

  private deviation(index: number, other: number, saved: number): Deviation {
    const { spans, growths } = this;
    const deviation = [saved];
    for (let k = 0; k < growths.length; k++) {
      const [at, from] = [2 * (index * growths.length + k), 2 * (other * growths.length + k)];
      const [low, high] = [spans[at] - spans[from + 1], spans[at + 1] - spans[from]];
      const rounding = low === high && Number.isSafeInteger(low) ? 0 : Number.EPSILON;
      pushFall(deviation, low - rounding * Math.abs(low), high + rounding * Math.abs(high), growths[k]);
    }
    return deviation;
  }
}

class ListedOption extends Option {
  private known?: Deviation[][];

  constructor(
    private readonly table: Table,
    private readonly index: number,
  ) {
    super();
    const { costs, rules, goal } = table.search;
    const width = 2 * table.growths.length;
    this.span = table.spans.slice(index * width, (index + 1) * width);
    this.summarise(table.deviationsOf(index));
    if (!goal.isWelfare && rules.list.length === 0 && !table.search.wages) return;
    const team = this.team();
    this.setFixedPayOf(team, table.search);
    this.cost = team.reduce((total, agent) => total + costs[agent], 0);
    if (rules.list.length > 0) this.counts = [...rules.tally(team)].flatMap((count) => [count, count]);
  }

  override get isTeam(): boolean {
    return true;
  }

  override team(): Team {
    return this.table.teamAt(this.index);
  }

  override deviations(): Deviation[][] {
    this.known ??= this.table.deviationsOf(this.index);
    return this.known;
  }
}
