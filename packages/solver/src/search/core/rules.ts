import { weightOf } from '../../model/hiring.js';
import type { Instance } from '../../model/instance.js';

/** The limits on a rule's total. They are finite, and no wider than teams can reach. */
export interface RuleRow {
  readonly least: number;
  readonly most: number;
  /** The least and the most that any team has. */
  readonly lowest: number;
  readonly highest: number;
  /** The size of an average weight, which is 1 where the rule only counts. */
  readonly unit: number;
}

/**
 * An instance's hiring rules as rows of whole weights, whose sums are exact. Every team that meets the rules meets the rows.
 * A team that meets the rows may still break a rule by a hair, which `Search.offer` sees.
 */
export class RuleRows {
  readonly list: readonly RuleRow[];
  /** For agent k and rule r, at k·(number of rules) + r. */
  readonly weights: Float64Array;
  /** By agent: some rule may need them, so no argument that a team does as well without them is valid. */
  readonly isNeeded: Uint8Array;
  /** Those whom a rule puts in every team. */
  readonly forced: number[];
  /** Whether some rule asks more than that. */
  readonly hasQuotas: boolean;

  constructor(private readonly instance: Instance) {
    const { hiring = [] } = instance;
    const { length } = instance.agents;
    const forcing = hiring.filter(
      ({ agents, weights, least, most }) => !weights && agents?.length === least && most >= least,
    );
    this.forced = [...new Set(forcing.flatMap(({ agents }) => agents ?? []))];
    this.hasQuotas = forcing.length < hiring.length;
    this.weights = new Float64Array(length * hiring.length);
    this.isNeeded = new Uint8Array(length);
    this.list = hiring.map((rule, row) => {
      const hasFloor = rule.least > (rule.weights ? -Infinity : 0);
      let [lowest, highest, counted] = [0, 0, 0];
      for (let agent = 0; agent < length; agent++) {
        const weight = weightOf(rule, agent);
        if (weight === 0) continue;
        this.weights[agent * hiring.length + row] = weight;
        if (weight > 0 ? hasFloor : rule.most < Infinity) this.isNeeded[agent] = 1;
        if (weight > 0) highest += weight;
        else lowest += weight;
        counted++;
      }
      const [least, most] = [Math.max(rule.least, lowest), Math.min(rule.most, highest)];
      return { least, most, lowest, highest, unit: (highest - lowest) / counted || 1 };
    });
  }

  weightOf(agent: number, row: number): number {
    return this.weights[agent * this.list.length + row];
  }

  /** By rule, the total of these agents. */
  tally(agents: ArrayLike<number>, count = agents.length): Float64Array {
    const totals = new Float64Array(this.list.length);
    for (let k = 0; k < count; k++) this.count(totals, agents[k], 1);
    return totals;
  }

  /** Adds an agent to totals by rule, or with `direction` −1 takes them out. */
  count(totals: Float64Array, agent: number, direction: number): void {
    for (let row = 0; row < totals.length; row++) totals[row] += direction * this.weightOf(agent, row);
  }

  /** Whether totals by rule meet every row. */
  admits(totals: ArrayLike<number>): boolean {
    return this.list.every(({ least, most }, row) => least <= totals[row] && totals[row] <= most);
  }

  /** Free agents outside these, whom a rule may need. They fill a quota even if they add nothing. */
  fillers(present: () => Iterable<number>): number[] {
    if (!this.isNeeded.includes(1)) return [];
    const costs = this.instance.costs.floats;
    const free = costs.includes(0)
      ? [...costs.keys()].filter((agent) => this.isNeeded[agent] && costs[agent] === 0)
      : [];
    const known = new Set(free.length > 0 ? present() : []);
    return free.filter((agent) => !known.has(agent));
  }
}
