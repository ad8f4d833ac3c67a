import { addEvent } from '../../formula/ranked/chance.js';
import type { Search } from '../core/search.js';
import { enough, oneShort, SMALLEST, TINY, type Trials } from './trials.js';

/** The members at one height of the stack. */
interface Storey {
  /** The distribution of their events, and Σ wᵢ times that without member i. */
  counts: Float64Array;
  weighted: Float64Array;
  /** Σ wᵢ. The weights are the demands, or under equal pay the highest demand alone, since it sets everyone's share. */
  weight: number;
  /** The mean of all events, the idle agents' among them. */
  mean: number;
  cost: number;
  /** How many agents with an event are not members. */
  spare: number;
}

/** A team that grows and shrinks like a stack, under `Trials`. */
export class TrialStack {
  /** By agent: their share is this over the chance that the others are one event short. None is too high. */
  readonly demands: Float64Array;
  private readonly storeys: Storey[];
  private height = 0;

  constructor(
    private readonly search: Search,
    private readonly trials: Trials,
  ) {
    const { start, startMean, agents, idle, lifts, worth, rounding } = trials;
    this.demands = search.costs.map((cost, agent) => {
      const demand = Math.min(2, (cost / (worth * lifts[agent])) * (1 - rounding));
      return demand >= SMALLEST ? demand : 0;
    });
    const [weighted, mean] = [new Float64Array(start.length), startMean + idle * agents.length];
    this.storeys = [{ counts: start, weighted, weight: 0, mean, cost: 0, spare: agents.length }];
  }

  get top(): Storey {
    return this.storeys[this.height];
  }

  push(agent: number): void {
    const { top: below, search } = this;
    const { hits, misses, lifts } = this.trials;
    const [demand, hasEvent] = [this.demands[agent], lifts[agent] > 0];
    this.storeys[++this.height] ??= { ...below, counts: below.counts.slice(), weighted: below.weighted.slice() };
    const { top } = this;
    top.mean = below.mean + lifts[agent];
    top.cost = below.cost + search.costs[agent];
    top.spare = below.spare - Number(hasEvent);
    addEvent(below.counts, hits[agent], hasEvent ? misses[agent] : 1, top.counts);
    addEvent(below.weighted, hits[agent], hasEvent ? misses[agent] : 1, top.weighted);
    top.weight = below.weight;
    if (!hasEvent || (search.goal.equalPay && demand <= top.weight)) return;
    const kept = Number(!search.goal.equalPay);
    top.weight = kept * top.weight + demand;
    for (let count = 0; count < top.counts.length; count++)
      top.weighted[count] = kept * top.weighted[count] + demand * below.counts[count];
  }

  pop(): void {
    this.height--;
  }

  rewardAt(chance: number): number {
    const { offset, worth, rounding } = this.trials;
    return offset + worth * (chance + TINY) + rounding * (Math.abs(offset) + worth * chance);
  }

  /** The members' own score, on the hopeful side. */
  estimate(members: readonly number[]): number {
    const { top, trials } = this;
    const { idlers, hits, misses, lifts, worth, rounding } = trials;
    const later = idlers[top.spare].slice();
    const marginals = new Float64Array(members.length);
    for (let place = members.length - 1; place >= 0; place--) {
      const member = members[place];
      if (lifts[member] === 0) continue;
      const pivotal = oneShort(this.storeys[place].counts, later) * (1 + rounding) + TINY;
      marginals[place] = Math.max(TINY, worth * lifts[member] * pivotal);
      addEvent(later, hits[member], misses[member]);
    }
    return this.search.estimate(members, this.rewardAt(enough(top.counts, idlers[top.spare])), marginals);
  }
}
