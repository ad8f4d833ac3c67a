import type { Search } from './search.js';
import { SmallProgram } from './small-program.js';
import type { Subtree } from './subtree.js';

/** The most profit from fractions of a subtree's undecided agents, within the hiring rules. Its lists follow `undecided`. */
export class RuledChoice {
  readonly profits: Float64Array;
  /** After `solve`: how far each is hired, and what hiring them adds at the rules' prices. */
  readonly values: Float64Array;
  readonly reduced: Float64Array;
  private readonly program: SmallProgram;

  constructor(private readonly search: Search) {
    this.program = new SmallProgram(search.rules.list.length, search.costs.length);
    [this.profits, this.values, this.reduced] = [this.program.profits, this.program.values, this.program.reduced];
  }

  load({ members, undecided, count }: Subtree): void {
    const { rules } = this.search;
    const { rows, columns, lower, upper } = this.program;
    this.program.count = count;
    for (const [row, held] of rules.tally(members).entries())
      [lower[row], upper[row]] = [rules.list[row].least - held, rules.list[row].most - held];
    for (let k = 0; k < count; k++)
      for (let row = 0; row < rows; row++) columns[k * rows + row] = rules.weightOf(undecided[k], row);
  }

  /** −∞ if the rules cannot be met. */
  solve(): number {
    const { program } = this;
    this.search.meter.spend(2 * program.rows * program.count);
    return program.solve();
  }
}
