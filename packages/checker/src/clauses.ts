import { down, type Fraction, largest, max, min, minus, over, timesDown, total, up, ZERO } from './numbers.js';
import { reject } from './read.js';
import { type Node, planeOf, type Reward, type Scale, shareFloor } from './reward.js';

/** The best of some sums. An additive reward has one. */
export class Clauses implements Reward {
  readonly clauses: number;
  private readonly high: Map<number, bigint>[];
  private readonly low: Map<number, bigint>[];

  constructor(
    private readonly weights: Map<number, Fraction>[],
    private readonly scale: Scale,
  ) {
    this.clauses = weights.length;
    [this.high, this.low] = [up, down].map((round) =>
      weights.map((clause) => new Map([...clause].map(([agent, weight]) => [agent, round(over(weight, scale.unit))]))),
    );
  }

  value(team: readonly number[]): Fraction {
    return largest(this.sums(team));
  }

  marginals(team: readonly number[]): Fraction[] {
    const sums = this.sums(team);
    const value = largest(sums);
    if (this.clauses === 1) return team.map((agent) => this.weights[0].get(agent) ?? ZERO);
    const without = (agent: number) => sums.map((all, k) => minus(all, this.weights[k].get(agent) ?? ZERO));
    return team.map((agent) => minus(value, largest(without(agent))));
  }

  /** If the clause a gives the reward, a member adds at most aᵢ. Any rival b also caps that, at bᵢ plus a's lead over b. */
  plane(node: Node, rate: bigint) {
    const own = this.high[this.clauses === 1 ? 0 : (node.clause ?? reject('no clause has been chosen'))];
    const rivals = this.high.flatMap((high, k) => (high === own ? [] : { high, lead: this.leadOf(own, k, node) }));
    if (rivals.some(({ lead }) => lead < 0n)) return undefined;
    return planeOf(node, 0n, (agent) => {
      const value = own.get(agent) ?? 0n;
      const marginal = rivals.reduce((least, { high, lead }) => min(least, lead + (high.get(agent) ?? 0n)), value);
      const share = shareFloor(this.scale, agent, marginal);
      return share === undefined ? undefined : value - timesDown(rate, share);
    });
  }

  /** The most by which a clause can pass a rival in this node. */
  private leadOf(own: Map<number, bigint>, rival: number, { members, open }: Node): bigint {
    const edge = (agent: number) => (own.get(agent) ?? 0n) - (this.low[rival].get(agent) ?? 0n);
    const settled = members.reduce((lead, agent) => lead + edge(agent), 0n);
    return open.reduce((lead, agent) => lead + max(0n, edge(agent)), settled);
  }

  private sums(team: readonly number[]): Fraction[] {
    return this.weights.map((clause) => total(team.map((agent) => clause.get(agent) ?? ZERO)));
  }
}
