import type { TableReward, Team } from '../model/instance.js';
import { compareAt, realAt } from '../numbers/column.js';
import { BlackBox } from './black-box.js';
import { groupAgents } from './types.js';

/** f(S) is looked up. */
export class Table extends BlackBox {
  private readonly bits: Map<number, number>;
  private groups: Team[] | undefined;

  constructor(
    private readonly reward: TableReward,
    agentCount: number,
  ) {
    super(agentCount);
    this.bits = new Map(reward.agents.map((agent, position) => [agent, 1 << position]));
  }

  indexOf(team: Team): number {
    return team.reduce((index, agent) => index | (this.bits.get(agent) ?? 0), 0);
  }

  tally() {
    let index = 0;
    const flip = (agent: number) => {
      index ^= this.bits.get(agent) ?? 0;
    };
    return { add: flip, remove: flip, value: () => realAt(this.reward.values, index) };
  }

  types() {
    const { agents, values } = this.reward;
    const swappable = (a: number, b: number) => {
      const both = (1 << a) | (1 << b);
      return values.floats.every(
        (_, index) => (index & both) !== 1 << a || compareAt(values, index, index ^ both) === 0,
      );
    };
    this.groups ??= groupAgents(agents.length, (position) => values.floats[1 << position], swappable).map((type) =>
      type.map((position) => agents[position]),
    );
    return this.groups;
  }
}
