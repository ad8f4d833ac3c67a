import { type Fraction, largest, minus, over, up } from './numbers.js';
import { type Node, planeOf, type Reward, type Scale } from './reward.js';

/** A value for every set of some agents. Bit k of a value's place says whether `agents[k]` is in the set. */
export class Table implements Reward {
  private readonly bits: Map<number, number>;
  private readonly top: bigint;

  constructor(
    agents: number[],
    private readonly values: Fraction[],
    private readonly scale: Scale,
  ) {
    this.bits = new Map(agents.map((agent, k) => [agent, 1 << k]));
    this.top = up(over(largest(values), scale.unit));
  }

  value(team: readonly number[]): Fraction {
    return this.values[this.placeOf(team)];
  }

  marginals(team: readonly number[]): Fraction[] {
    const place = this.placeOf(team);
    return team.map((agent) => minus(this.values[place], this.values[place - (this.bits.get(agent) ?? 0)]));
  }

  /** It knows only that someone outside the table adds nothing. The rest is left to listing. */
  plane(node: Node) {
    return planeOf(node, this.top, (agent) => (this.bits.has(agent) || this.scale.isFree[agent] ? 0n : undefined));
  }

  private placeOf(team: readonly number[]): number {
    return team.reduce((place, agent) => place + (this.bits.get(agent) ?? 0), 0);
  }
}
