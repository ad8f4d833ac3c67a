import type { Instance, Team } from '../model/instance.js';
import { VALUES_PER_PIECE } from '../rewards/grid.js';
import { rewardFunction } from '../rewards/index.js';
import { subsetSums } from './responses.js';

/** Covers the rounding of a cursor's values, relative to them and to the largest that it has held. */
const [NOISE, TRACE] = [1e-12, 1e-22];

/** The reward and the cost of every set of a few actions, in floating point. Bit k of a mask stands for `actions[k]`. */
export class ActionTable {
  /** After `measure`: an interval that holds the true one. */
  least = 0;
  most = Infinity;
  readonly costs: Float64Array;
  private readonly trace: number;

  /** The actions in `base` are always taken. It pauses after each `VALUES_PER_PIECE`. */
  static *of(instance: Instance, actions: Team, base: Team = []): Generator<void, ActionTable> {
    const cursor = rewardFunction(instance).cursor();
    const rewards = new Float64Array(2 ** actions.length);
    for (const action of base) cursor.add(action);
    rewards[0] = cursor.value();
    for (let step = 1, mask = 0; step < rewards.length; step++) {
      if (step % VALUES_PER_PIECE === 0) yield;
      const bit = step & -step;
      mask ^= bit;
      cursor[mask & bit ? 'add' : 'remove'](actions[31 - Math.clz32(bit)]);
      rewards[mask] = Math.max(0, cursor.value());
    }
    return new ActionTable(instance, actions, rewards);
  }

  private constructor(
    { costs }: Instance,
    private readonly actions: Team,
    readonly rewards: Float64Array,
  ) {
    this.costs = subsetSums(actions.map((action) => costs.floats[action]));
    this.trace = TRACE * rewards.reduce((a, b) => Math.max(a, b));
  }

  /** At least the set's reward. */
  hopefulReward(mask: number): number {
    return this.rewards[mask] * (1 + NOISE) + this.trace;
  }

  maskOf(team: Team): number {
    return team.reduce((mask, action) => mask | (1 << this.actions.indexOf(action)), 0);
  }

  teamOf(mask: number): Team {
    return this.actions.filter((_, k) => mask & (1 << k)).sort((a, b) => a - b);
  }

  /** Finds the shares at which the agent with the actions `own` may keep to a set. Returns false if there are surely none. */
  measure(mask: number, own: number, isQuick: boolean): boolean {
    this.least = 0;
    this.most = Infinity;
    for (let rest = own; rest > 0; rest &= rest - 1) if (!this.resist(mask, mask ^ (rest & -rest), own)) return false;
    for (let other = own; !isQuick; other = (other - 1) & own) {
      if (!this.resist(mask, (mask & ~own) | other, own)) return false;
      if (other === 0) break;
    }
    return true;
  }

  private resist(mask: number, deviation: number, own: number): boolean {
    const { rewards, costs } = this;
    const lost = rewards[mask] - rewards[deviation] + NOISE * (rewards[mask] + rewards[deviation]) + this.trace;
    const saved = costs[mask & own] * (1 - 1e-14) - costs[deviation & own] * (1 + 1e-14);
    if (lost > 0) this.least = Math.max(this.least, saved / lost);
    else if (saved > 0) return false;
    else if (lost < 0) this.most = Math.min(this.most, saved / lost);
    return this.least <= this.most;
  }
}
