import type { Owners } from '../../model/instance.js';
import { actionsOf, hasChoices, takesOne } from '../../model/owners.js';
import type { Cursor } from '../../rewards/cursor.js';
import { rewardFunction } from '../../rewards/index.js';
import type { RuleRow } from '../core/rules.js';
import type { Search } from '../core/search.js';

/** With more actions than this, an agent is tried only against the sets next to their own. */
const MAX_LISTED_ACTIONS = 6;
/** A marginal below this part of the reward is rounding. */
const NOISE = 1e-13;
/** However nearly a rule is met, it counts as missed by this part of an agent. */
const LEAST_MISS = 0.25;

function missOf({ least, most, unit }: RuleRow, held: number): number {
  const miss = Math.max(least - held, held - most);
  return miss > 0 ? Math.max(LEAST_MISS, miss / unit) : 0;
}

/** Some of the numbers below `capacity`, in a list that also holds the others behind them. */
export class Roster {
  readonly list: Int32Array;
  size = 0;
  private readonly positions: Int32Array;

  constructor(capacity: number) {
    this.list = new Int32Array(capacity).map((_, k) => k);
    this.positions = this.list.slice();
  }

  has(item: number): boolean {
    return this.positions[item] < this.size;
  }

  flip(item: number): void {
    const from = this.positions[item];
    const to = from < this.size ? --this.size : this.size++;
    const other = this.list[to];
    this.list[from] = other;
    this.positions[other] = from;
    this.list[to] = item;
    this.positions[item] = to;
  }

  toArray(): number[] {
    return [...this.list.subarray(0, this.size)];
  }
}

/** The team that a heuristic has in hand, in floating point. */
export class Crew {
  readonly members: Roster;
  /** Those who get a share. Without actions they are the members. */
  readonly payees: Roster;
  /** By agent: whose action it is. */
  readonly payeeOf: Int32Array;
  cost = 0;
  /** By about how many agents the hiring rules are missed, in all. */
  shortfall = 0;
  /** After `need`: the largest share at which the payee keeps to the plan. */
  tolerance = Infinity;
  private emptyReward = 0;
  private cursor: Cursor;
  private readonly held: Float64Array;
  private readonly actions: readonly (readonly number[])[] | undefined;
  private readonly taken: Int32Array;
  private readonly steps: number;

  constructor(private readonly search: Search) {
    const { instance, costs, rules } = search;
    this.cursor = this.newCursor();
    this.steps = 2 + rewardFunction(instance).effort.float;
    this.members = new Roster(costs.length);
    this.actions = hasChoices(instance) ? actionsOf(instance.owners as Owners) : undefined;
    this.payees = this.actions ? new Roster(this.actions.length) : this.members;
    this.payeeOf = this.actions ? (instance.owners as Owners).of : this.members.list.slice();
    this.taken = new Int32Array(this.actions?.length ?? 0);
    this.held = new Float64Array(rules.list.length);
    this.shortfall = rules.list.reduce((total, rule) => total + missOf(rule, 0), 0);
  }

  get reward(): number {
    return this.cursor.value();
  }

  /** The actions of the same agent, or just this one. */
  siblingsOf(agent: number): readonly number[] {
    return this.actions?.[this.payeeOf[agent]] ?? [agent];
  }

  /** Whether one agent cannot take both. */
  areRivals(action: number, other: number): boolean {
    return this.isLevel(action) && this.payeeOf[action] === this.payeeOf[other];
  }

  /** The member who must leave if this outsider joins, or −1. */
  rivalOf(action: number): number {
    if (!this.isLevel(action) || this.members.has(action) || this.taken[this.payeeOf[action]] === 0) return -1;
    return this.siblingsOf(action).find((level) => this.members.has(level)) as number;
  }

  private isLevel(action: number): boolean {
    return takesOne(this.search.instance.owners, this.payeeOf[action]) && this.actions !== undefined;
  }

  /** A payee's part of the team. */
  planOf(payee: number): number[] {
    return this.actions ? this.actions[payee].filter((action) => this.members.has(action)) : [payee];
  }

  /** Of a payee's part of the team, without a margin. */
  costOf(payee: number): number {
    const { floats } = this.search.instance.costs;
    return this.actions ? this.planOf(payee).reduce((total, action) => total + floats[action], 0) : floats[payee];
  }

  flip(agent: number): void {
    const { members, search } = this;
    const direction = members.has(agent) ? -1 : 1;
    this.shortfall = 0;
    for (let row = 0; row < this.held.length; row++) {
      this.held[row] += direction * search.rules.weightOf(agent, row);
      this.shortfall += missOf(search.rules.list[row], this.held[row]);
    }
    this.move(agent, direction);
    members.flip(agent);
    this.cost = members.size === 0 ? 0 : this.cost + direction * search.costs[agent];
    if (!this.actions) return;
    const payee = this.payeeOf[agent];
    this.taken[payee] += direction;
    if (this.taken[payee] > 0 !== this.payees.has(payee)) this.payees.flip(payee);
  }

  /** What one more or one less of this agent adds to the shortfall. */
  shortfallFrom(agent: number, direction: number): number {
    const { rules } = this.search;
    let change = 0;
    for (let row = 0; row < rules.list.length; row++) {
      const [rule, held, weight] = [rules.list[row], this.held[row], rules.weightOf(agent, row)];
      if (weight !== 0) change += missOf(rule, held + direction * weight) - missOf(rule, held);
    }
    return change;
  }

  /** It starts from nobody, so that nothing that has drifted is kept. Of an agent's levels it takes the first. */
  become(team: Iterable<number>): void {
    while (this.members.size > 0) this.flip(this.members.list[this.members.size - 1]);
    if (this.cursor.value() !== this.emptyReward) this.cursor = this.newCursor();
    for (const agent of team) if (this.rivalOf(agent) < 0) this.flip(agent);
  }

  /** What an agent adds to the other members, whether or not they are one, or what they add in their rival's place. */
  marginal(agent: number): number {
    this.search.meter.spend(this.steps);
    const rival = this.rivalOf(agent);
    if (rival < 0) return this.members.has(agent) ? this.cursor.loss(agent) : this.cursor.gain(agent);
    this.move(rival, -1);
    const change = this.cursor.gain(agent) - this.cursor.gain(rival);
    this.move(rival, 1);
    return change;
  }

  /** The least share that holds a payee to the plan. It is infinite where none does, and NaN where the reward fails. */
  need(payee: number, reward: number): number {
    const { goal, wages } = this.search;
    const need = this.actions ? this.needAmong(this.actions[payee], reward) : this.needAlone(payee, reward);
    const paid = wages ? wages.paid(payee, wages.scaled(payee, need / goal.scale)) : goal.paid(need);
    // The margin is in the costs, which raises the tolerance that it should lower.
    this.tolerance /= goal.scale * (wages?.scaled(payee, 1) ?? goal.scale);
    return paid > this.tolerance ? Infinity : paid;
  }

  private needAlone(payee: number, reward: number): number {
    const cost = this.search.costs[payee];
    this.tolerance = Infinity;
    if (cost === 0 && !this.search.wages && !this.search.goal.equalPay && !this.search.goal.bends) return 0;
    const marginal = this.marginal(payee);
    if (marginal < -NOISE * reward) this.tolerance = 0;
    return cost === 0 ? 0 : marginal <= NOISE * reward ? Infinity : cost / marginal;
  }

  private needAmong(own: readonly number[], reward: number): number {
    const { costs } = this.search;
    const flipped: number[] = [];
    let [least, saved] = [0, 0];
    this.tolerance = Infinity;
    const deviate = (action: number) => {
      const at = flipped.indexOf(action);
      const direction = this.members.has(action) === at < 0 ? -1 : 1;
      if (at < 0) flipped.push(action);
      else flipped.splice(at, 1);
      this.move(action, direction);
      saved -= direction * costs[action];
      const lost = reward - this.cursor.value();
      if (flipped.length === 0) saved = 0;
      else if (!(lost <= NOISE * reward)) least = Math.max(least, saved / lost);
      else if (saved > NOISE * this.cost) least = Infinity;
      else if (lost < -NOISE * reward) this.tolerance = Math.min(this.tolerance, saved / lost);
    };
    if (this.isLevel(own[0])) {
      const held = own.find((action) => this.members.has(action)) as number;
      deviate(held);
      for (const other of own) for (const twice of other === held ? [] : [other, other]) deviate(twice);
    } else if (own.length <= MAX_LISTED_ACTIONS)
      for (let step = 1; step < 1 << own.length && least < Infinity; step++)
        deviate(own[31 - Math.clz32(step & -step)]);
    else {
      const plan = own.filter((action) => this.members.has(action));
      for (const action of own) for (const twice of [action, action]) deviate(twice);
      for (const action of plan) {
        deviate(action);
        for (const other of own) for (const twice of plan.includes(other) ? [] : [other, other]) deviate(twice);
        deviate(action);
      }
      for (const action of plan) deviate(action);
    }
    for (const action of flipped) this.move(action, this.members.has(action) ? 1 : -1);
    return least;
  }

  private move(agent: number, direction: number): void {
    this.search.meter.spend(this.steps + 2);
    if (direction > 0) this.cursor.add(agent);
    else this.cursor.remove(agent);
  }

  private newCursor(): Cursor {
    const f = rewardFunction(this.search.instance);
    const cursor = f.evaluator?.() ?? f.cursor();
    this.emptyReward = cursor.value();
    return cursor;
  }
}
