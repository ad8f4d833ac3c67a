/** With more levels than this, neighbours are taken together: all are paid the lowest, and those who need the highest may join. */
const MAX_LEVELS = 24;

/** Agents whose shares rise together, in one cell. Each has a key, the level to which they would lift the others. */
export class Band {
  readonly members: { share: number; followsShare: boolean }[] = [];
  /** The levels that its teams may have, from the lowest. */
  levels: number[] = [];
  /** After `respond`, the place of the most profitable level. After `narrow`, those of the levels that are left. */
  chosen = 0;
  left: number[] = [];
  /** The undecided, by rising key. */
  private agents: number[] = [];
  private readonly keys: Float64Array;
  /** By level: how many of the agents may join at it, what each would earn, and what it falls short of the best level. */
  private ends: number[] = [];
  private profits: Float64Array[] = [];
  private forgone: number[] = [];

  constructor(agentCount: number) {
    this.keys = new Float64Array(agentCount);
  }

  get count(): number {
    return this.levels.length;
  }

  get steps(): number {
    return this.count * (this.agents.length + this.members.length);
  }

  clear(level: number): void {
    [this.agents, this.levels, this.chosen] = [[], [level], 0];
    this.members.length = 0;
  }

  add(agent: number, key: number): void {
    this.agents.push(agent);
    this.keys[agent] = key;
  }

  listLevels(): void {
    const { agents, keys, levels } = this;
    if (agents.some((agent) => keys[agent] > levels[0])) agents.sort((a, b) => keys[a] - keys[b]);
    const higher = [...new Set(agents.map((agent) => keys[agent]).filter((key) => key > levels[0]))];
    const stride = Math.ceil(higher.length / MAX_LEVELS);
    levels.push(...higher.filter((_, k) => k % stride === 0));
    this.ends = levels.map((_, k) => {
      const end = k + 1 < levels.length ? agents.findIndex((agent) => keys[agent] >= levels[k + 1]) : -1;
      return end < 0 ? agents.length : end;
    });
  }

  agentsAt(place: number): number[] {
    return this.agents.slice(0, this.ends[place]);
  }

  /** What a level adds to the members' shares: to all, and to those whose pay follows their share. */
  riseAt(place: number): [number, number] {
    let [all, paid] = [0, 0];
    for (const { share, followsShare } of place > 0 ? this.members : []) {
      const rise = Math.max(0, this.levels[place] - share);
      all += rise;
      if (followsShare) paid += rise;
    }
    return [all, paid];
  }

  /** The most profit at any one level. The rates are for each unit of the two rises. */
  respond(profitOf: (agent: number, level: number) => number, budgetRate: number, payRate: number): number {
    this.profits = this.levels.map((level, place) =>
      Float64Array.from(this.agentsAt(place), (agent) => profitOf(agent, level)),
    );
    const totals = this.profits.map((profits, place) => {
      const [all, paid] = this.riseAt(place);
      return profits.reduce((total, profit) => total + Math.max(0, profit), -budgetRate * all - payRate * paid);
    });
    const most = Math.max(...totals);
    this.chosen = Math.max(0, totals.indexOf(most));
    this.forgone = totals.map((total) => most - total);
    return most;
  }

  /** Sorts the agents into those whom every better team holds, and those still in doubt. Returns the lowest level that is left. */
  narrow(slack: number, hired: number[], open: number[]): number {
    const { forgone, profits } = this;
    this.left = [...forgone.keys()].filter((place) => !(forgone[place] > slack));
    for (const [k, agent] of this.agents.entries()) {
      let [mayJoin, mayStayOut] = [false, false];
      for (const place of this.left) {
        const profit = k < profits[place].length ? profits[place][k] : -Infinity;
        mayJoin ||= !(forgone[place] - Math.min(0, profit) > slack);
        mayStayOut ||= !(forgone[place] + Math.max(0, profit) > slack);
      }
      if (mayJoin) (mayStayOut ? open : hired).push(agent);
    }
    return this.levels[this.left[0]];
  }

  /** Those who would lift it to this level or above. */
  lifters(level: number): Set<number> {
    return new Set(this.agents.filter((agent) => this.keys[agent] >= level));
  }
}
