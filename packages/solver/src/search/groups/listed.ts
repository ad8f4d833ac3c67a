import { IntervalTeam } from '../../formula/interval-team.js';
import { programOf } from '../../formula/program.js';
import type { Team } from '../../model/instance.js';
import { hasChoices } from '../../model/owners.js';
import { Grid, VALUES_PER_PIECE } from '../../rewards/grid.js';
import { metered } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { cheapestFirst } from '../core/subtree.js';
import { type Deviation, Option, pushFall } from './option.js';
import type { Contribution } from './outline.js';

/** Every team of a small group, up to twins. `growths` goes by contribution; see `pushFall`. */
export function* listedOptions(
  search: Search,
  units: Team[],
  contributions: Contribution[],
  growths: number[],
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
  for (let index = 0; index < table.grid.size; index++) {
    const option = new ListedOption(table, index);
    options.push(option);
    search.meter.spend(80 + option.payees * (12 + 8 * outputs.length));
    if (search.meter.isPauseDue) yield Infinity;
  }
  return options;
}

class Table {
  readonly grid: Grid;
  /** By index, the span of that team. */
  readonly spans: number[] = [];
  private readonly units: Team[];
  private readonly hasActions: boolean;

  constructor(
    readonly search: Search,
    units: Team[],
    readonly growths: number[],
  ) {
    this.hasActions = hasChoices(search.instance);
    this.units = this.hasActions ? units : cheapestFirst(search.instance, units);
    this.grid = Grid.ofTypes(this.hasActions ? units.flat().map((action) => [action]) : this.units);
  }

  deviationsOf(index: number): Deviation[][] {
    const { costs } = this.search;
    const { strides } = this.grid;
    const byPayee: Deviation[][] = [];
    for (let [k, shift] = [0, 0]; k < this.units.length; shift += this.units[k++].length) {
      const unit = this.units[k];
      if (!this.hasActions) {
        const count = Math.floor(index / strides[k]) % (unit.length + 1);
        for (let twin = 0; twin < count; twin++)
          byPayee.push([this.deviation(index, index - strides[k], costs[unit[twin]])]);
        continue;
      }
      const plan = (index >> shift) & ((1 << unit.length) - 1);
      const deviations: Deviation[] = [];
      for (let flips = 1; plan > 0 && flips < 1 << unit.length; flips++) {
        let saved = 0;
        for (const [bit, action] of unit.entries())
          if (flips & (1 << bit)) saved += costs[action] * (plan & (1 << bit) ? 1 - 1e-14 : -1 - 1e-14);
        deviations.push(this.deviation(index, index ^ (flips << shift), saved));
      }
      if (plan > 0) byPayee.push(deviations);
    }
    return byPayee;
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
    if (!goal.isWelfare && rules.list.length === 0) return;
    const team = this.team();
    this.cost = team.reduce((total, agent) => total + costs[agent], 0);
    if (rules.list.length > 0) this.counts = [...rules.tally(team)].flatMap((count) => [count, count]);
  }

  override get isTeam(): boolean {
    return true;
  }

  override team(): Team {
    return this.table.grid.team(this.table.grid.counts(this.index));
  }

  override deviations(): Deviation[][] {
    this.known ??= this.table.deviationsOf(this.index);
    return this.known;
  }
}
