import { toNumber } from '../../numbers/real.js';
import type { TeamStack } from '../core/submodular-bounder.js';
import { BLUR, type RankedSum } from './ranked-sum.js';

/** One `top`, with its coefficient multiplied in. */
export interface Ranking {
  k: number;
  /** Everyone who has a value in it, and those values, highest first. */
  agents: Int32Array;
  values: Float64Array;
  /** The constants and the members' values, highest first, and then k + 1 zeros. */
  held: number[];
}

/** For the difference of two values, as a part of the larger. */
export const DOUBT = 8 * BLUR;

/** A team's figures under a sum of `top`s. An agent adds what they have above the last value that counts. */
export class TopStack implements TeamStack {
  readonly steps: number;
  readonly rankings: Ranking[];
  /** By agent: what they add outside the rankings, which may be negative. */
  readonly own: Float64Array;
  /** The reward outside the rankings, at each height of the stack. */
  private readonly outside: number[];
  private readonly entries: { ranking: Ranking; value: number }[][];
  private readonly rounding: number;

  constructor({ offset, values, parts }: RankedSum, agentCount: number) {
    this.own = new Float64Array(agentCount);
    for (const [agent, value] of values) this.own[agent] = toNumber(value) + DOUBT * Math.abs(toNumber(value));
    this.outside = [offset + DOUBT * Math.abs(offset)];
    this.entries = Array.from(this.own, () => []);
    this.rankings = parts.map(({ k, coefficient, constants, singles }) => {
      const ranked = singles
        .map(({ agent, present }) => ({ agent, value: coefficient * toNumber(present) }))
        .sort((a, b) => b.value - a.value);
      const ranking = {
        k,
        agents: Int32Array.from(ranked, ({ agent }) => agent),
        values: Float64Array.from(ranked, ({ value }) => value),
        held: [
          ...constants.map((value) => coefficient * toNumber(value)).sort((a, b) => b - a),
          ...Array(k + 1).fill(0),
        ],
      };
      for (const { agent, value } of ranked) this.entries[agent].push({ ranking, value });
      return ranking;
    });
    this.steps = Math.ceil((0.2 * this.entries.flat().length) / agentCount);
    this.rounding = DOUBT + Number.EPSILON * parts.reduce((count, { k }) => count + k, 0);
  }

  get outsideValue(): number {
    return this.outside[this.outside.length - 1];
  }

  get value(): number {
    const ranked = this.rankedValue;
    return this.outsideValue + ranked + this.rounding * ranked;
  }

  get doubt(): number {
    return 4 * this.rounding * (this.rankedValue + this.outside.reduce((size, each) => size + 2 * Math.abs(each), 0));
  }

  private get rankedValue(): number {
    let total = 0;
    for (const { k, held } of this.rankings) for (let place = 0; place < k; place++) total += held[place];
    return total;
  }

  push(agent: number): void {
    const outside = this.outsideValue + this.own[agent];
    this.outside.push(outside + 2 * Number.EPSILON * Math.abs(outside));
    for (const { ranking, value } of this.entries[agent]) {
      const { held } = ranking;
      let place = held.push(value) - 1;
      for (; place > 0 && held[place - 1] < value; place--) held[place] = held[place - 1];
      held[place] = value;
    }
  }

  pop(agent: number): void {
    this.outside.pop();
    for (const { ranking, value } of this.entries[agent]) {
      const { held } = ranking;
      for (let place = held.indexOf(value) + 1; place < held.length; place++) held[place - 1] = held[place];
      held.pop();
    }
  }

  gain(agent: number): number {
    return this.excess(agent, -1);
  }

  marginal(member: number): number {
    return this.excess(member, 0);
  }

  /** What an agent has above the value at place k + `shift`, counted from 0, in each ranking. */
  private excess(agent: number, shift: number): number {
    let total = 0;
    for (const { ranking, value } of this.entries[agent]) {
      const excess = value + DOUBT * value - ranking.held[ranking.k + shift];
      if (excess > 0) total += excess;
    }
    return this.own[agent] + total + this.rounding * total;
  }
}
