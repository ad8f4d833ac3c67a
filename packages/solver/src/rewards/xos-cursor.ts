import type { Team } from '../model/instance.js';
import { groupBy, type Transposed } from '../numbers/rows.js';
import { RunningSums } from '../numbers/running.js';
import type { Cursor } from './cursor.js';

const BUCKETS = 4096;
const MAX_LISTED = 2 ** 24;

/** Keeps the clauses in order of how far they trail, since only the first few can take over when a member leaves. */
export class XosCursor implements Cursor {
  private readonly sums: RunningSums;
  private readonly slacks: Float64Array;
  private readonly order: number[];
  private readonly isMember: Int8Array;
  private best: number | undefined;

  /** `weightsOf` gives a clause's weights by agent. */
  constructor(
    private readonly byAgent: Transposed,
    clauseCount: number,
    private readonly weightsOf: (clause: number) => Float64Array,
  ) {
    this.sums = new RunningSums(clauseCount);
    this.slacks = new Float64Array(clauseCount);
    this.isMember = new Int8Array(byAgent.starts.length - 1);
    this.order = [...this.slacks.keys()];
  }

  add(agent: number, direction = 1): void {
    const { starts, rows, floats } = this.byAgent;
    for (let k = starts[agent]; k < starts[agent + 1]; k++) this.sums.add(rows[k], direction * floats[k]);
    this.isMember[agent] += direction;
    this.best = undefined;
  }

  remove(agent: number): void {
    this.add(agent, -1);
  }

  value(): number {
    if (this.best === undefined) {
      const { sums, slacks, order } = this;
      let best = 0;
      for (let clause = 0; clause < slacks.length; clause++) best = Math.max(best, sums.at(clause));
      for (let clause = 0; clause < slacks.length; clause++) slacks[clause] = best - sums.at(clause);
      order.sort((a, b) => slacks[a] - slacks[b]);
      this.best = best;
    }
    return this.best;
  }

  gain(agent: number): number {
    const { starts, rows, floats } = this.byAgent;
    let gain = 0;
    this.value();
    for (let k = starts[agent]; k < starts[agent + 1]; k++) gain = Math.max(gain, floats[k] - this.slacks[rows[k]]);
    return gain;
  }

  /**
   * A member's ratio is the least (slackₖ + aₖᵢ) / unitᵢ over the clauses. Each clause lists the members by aₖᵢ / unitᵢ,
   * which never changes, so only the front of a few lists has to be read.
   */
  ranking(members: Team, units: Float64Array): () => number {
    const { slacks, order, isMember } = this;
    const largestUnit = members.reduce((largest, agent) => Math.max(largest, units[agent]), 0);
    const lists = new Map<number, { agents: Int32Array; floors: Float64Array; next: Int32Array }>();
    const listFor = (clause: number) => {
      const weights = this.weightsOf(clause);
      const buckets = Int32Array.from(members, (agent) =>
        Math.floor((BUCKETS * weights[agent]) / (weights[agent] + units[agent])),
      );
      const sorted = groupBy(buckets, BUCKETS + 1).order;
      const floors = new Float64Array(sorted.length).map((_, k) => buckets[sorted[k]] / (BUCKETS - buckets[sorted[k]]));
      // `next[k + 1]` follows position k, so that those who have left can be unlinked.
      const list = {
        agents: sorted.map((k) => members[k]),
        floors,
        next: new Int32Array(sorted.length + 1).map((_, k) => k),
      };
      if (lists.size * members.length > MAX_LISTED) lists.clear();
      lists.set(clause, list);
      return list;
    };
    return () => {
      let weakest = -1;
      let least = Infinity;
      this.value();
      for (const clause of order) {
        const slack = slacks[clause];
        if (slack / largestUnit >= least) break;
        const { agents, floors, next } = lists.get(clause) ?? listFor(clause);
        const weights = this.weightsOf(clause);
        for (let link = 0, k = next[0]; k < agents.length; k = next[link]) {
          if (weakest >= 0 && floors[k] + slack / largestUnit >= least) break;
          if (!isMember[agents[k]]) next[link] = next[k + 1];
          else {
            const ratio = (slack + weights[agents[k]]) / units[agents[k]];
            if (ratio < least) [weakest, least] = [agents[k], ratio];
            link = k + 1;
          }
        }
      }
      return weakest;
    };
  }

  loss(agent: number): number {
    const { slacks, order } = this;
    let loss = this.value();
    for (let k = 0; k < order.length && slacks[order[k]] < loss; k++) {
      loss = Math.min(loss, slacks[order[k]] + this.weightsOf(order[k])[agent]);
    }
    return loss;
  }
}
