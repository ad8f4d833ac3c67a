import type { Instance, Owners, Team } from '../../model/instance.js';
import { actionsOf, takesOne } from '../../model/owners.js';

/** The teams that hold all the members, any of the undecided agents, and nobody else. */
export class Subtree {
  readonly members: number[] = [];
  /** The first `count` are undecided. The rest stay behind them, so raising `count` brings them back. */
  readonly undecided: Int32Array;
  count: number;
  private readonly positions: Int32Array;

  constructor(agents: ArrayLike<number>, agentCount: number) {
    this.undecided = Int32Array.from(agents);
    this.count = agents.length;
    this.positions = new Int32Array(agentCount).fill(agentCount);
    this.undecided.forEach((agent, position) => {
      this.positions[agent] = position;
    });
  }

  isUndecided(agent: number): boolean {
    return this.positions[agent] < this.count;
  }

  holds(team: Team): boolean {
    const { members } = this;
    const added = team.filter((agent) => !members.includes(agent));
    return added.length + members.length === team.length && added.every((agent) => this.isUndecided(agent));
  }

  /** Makes just these agents undecided. They must be among those that it began with. */
  reopen(agents: Int32Array): void {
    this.count = 0;
    for (const agent of agents) this.move(agent, this.count++);
  }

  /** The last undecided agent takes its place, so loops that call this run backwards. */
  decide(agent: number): void {
    this.move(agent, --this.count);
  }

  private move(agent: number, to: number): void {
    const from = this.positions[agent];
    const other = this.undecided[to];
    this.undecided[from] = other;
    this.positions[other] = from;
    this.undecided[to] = agent;
    this.positions[agent] = to;
  }
}

/** Rules out the other levels of each agent who has one among the members. */
export function ruleOutOtherLevels(owners: Owners | undefined, subtree: Subtree): void {
  if (!owners?.takesOne) return;
  for (const member of subtree.members) {
    const owner = owners.of[member];
    for (const level of takesOne(owners, owner) ? actionsOf(owners)[owner] : [])
      if (subtree.isUndecided(level)) subtree.decide(level);
  }
}

/** For each agent, the next cheaper and the next dearer twin, or −1. */
export class Twins {
  private readonly cheaper: Int32Array;
  private readonly dearer: Int32Array;

  constructor(instance: Instance, lines: Team[]) {
    this.cheaper = new Int32Array(instance.agents.length).fill(-1);
    this.dearer = this.cheaper.slice();
    for (const line of lines) {
      for (let k = 1; k < line.length; k++) [this.cheaper[line[k]], this.dearer[line[k - 1]]] = [line[k - 1], line[k]];
    }
  }

  /** An agent with the twins who are hired before them, or with `isDearer` after them. */
  lineOf(agent: number, isDearer: boolean): Set<number> {
    const next = isDearer ? this.dearer : this.cheaper;
    const line = new Set<number>();
    for (let twin = agent; twin >= 0; twin = next[twin]) line.add(twin);
    return line;
  }

  cheapestUndecided(subtree: Subtree, agent: number): number {
    let cheapest = agent;
    while (this.cheaper[cheapest] >= 0 && subtree.isUndecided(this.cheaper[cheapest]))
      cheapest = this.cheaper[cheapest];
    return cheapest;
  }

  /** Once an agent is left out, a team with a dearer twin in its place is no better than one with the agent. */
  ruleOutDearer(subtree: Subtree, agent: number): void {
    for (let twin = this.dearer[agent]; twin >= 0; twin = this.dearer[twin]) {
      if (subtree.isUndecided(twin)) subtree.decide(twin);
    }
  }
}
