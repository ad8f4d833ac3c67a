import { counts } from '../../model/hiring.js';
import type { HiringRule, Instance, Team } from '../../model/instance.js';

/** An instance's hiring rules as rows of ones and zeros. */
export class RuleRows {
  readonly list: readonly HiringRule[];
  /** For agent k and rule r, at k·(number of rules) + r: whether the rule counts them. */
  readonly counted: Uint8Array;
  /** By agent: some rule may need them, so no argument that a team does as well without them is valid. */
  readonly isNeeded: Uint8Array;
  /** Those whom a rule puts in every team. */
  readonly forced: number[];
  /** Whether some rule asks more than that. */
  readonly hasQuotas: boolean;

  constructor(private readonly instance: Instance) {
    this.list = instance.hiring ?? [];
    const { length } = instance.agents;
    const forcing = this.list.filter(({ agents, least, most }) => agents?.length === least && most >= least);
    this.forced = [...new Set(forcing.flatMap(({ agents }) => agents ?? []))];
    this.hasQuotas = forcing.length < this.list.length;
    this.counted = new Uint8Array(length * this.list.length);
    this.isNeeded = new Uint8Array(length);
    for (const [row, rule] of this.list.entries()) {
      for (let agent = 0; agent < length; agent++) {
        if (!counts(rule, agent)) continue;
        this.counted[agent * this.list.length + row] = 1;
        if (rule.least > 0) this.isNeeded[agent] = 1;
      }
    }
  }

  /** How many of these agents each rule counts. */
  tally(agents: ArrayLike<number>, count = agents.length): Int32Array {
    const { length } = this.list;
    const tallies = new Int32Array(length);
    for (let k = 0; k < count; k++)
      for (let row = 0; row < length; row++) tallies[row] += this.counted[agents[k] * length + row];
    return tallies;
  }

  /** Free agents outside these, whom a rule may need. They fill a quota even if they add nothing. */
  fillers(present: Iterable<number>): number[] {
    if (!this.list.some(({ least }) => least > 0)) return [];
    const costs = this.instance.costs.floats;
    const free = costs.includes(0)
      ? [...costs.keys()].filter((agent) => this.isNeeded[agent] && costs[agent] === 0)
      : [];
    const known = new Set(free.length > 0 ? present : []);
    return free.filter((agent) => !known.has(agent));
  }

  /** Two agents are twins only if every rule counts both or neither. */
  refine(types: Team[]): Team[] {
    const { length } = this.list;
    if (length === 0) return types;
    return [...types, this.fillers(types.flat())].flatMap((type) => {
      if (type.length === 1) return [type];
      const groups = new Map<string, number[]>();
      for (const agent of type) {
        const key = this.counted.subarray(agent * length, (agent + 1) * length).join('');
        groups.get(key)?.push(agent) ?? groups.set(key, [agent]);
      }
      return [...groups.values()];
    });
  }
}
