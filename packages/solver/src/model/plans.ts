import type { Owners, Team } from './instance.js';
import { actionsOf, byOwner, takesOne } from './owners.js';

/**
 * What one agent may do with some of their actions, by number. Plan 0 is to do nothing. Plan k is the k-th action of one who
 * takes at most one, and for any other the subset with the bits of k.
 */
export class Plans {
  readonly count: number;

  constructor(
    readonly actions: Team,
    readonly takesOne = false,
  ) {
    this.count = takesOne ? actions.length + 1 : 2 ** actions.length;
  }

  /** A plan takes at most one action from each of these, and its number counts through them with the first running fastest. */
  get choices(): Team[] {
    return this.takesOne ? [this.actions] : this.actions.map((action) => [action]);
  }

  at(plan: number): Team {
    if (this.takesOne) return plan === 0 ? [] : [this.actions[plan - 1]];
    return this.actions.filter((_, k) => plan & (1 << k));
  }

  all(): Team[] {
    return Array.from({ length: this.count }, (_, plan) => this.at(plan));
  }

  numberOf(taken: Team): number {
    const positions = taken.map((action) => this.actions.indexOf(action));
    return positions.reduce((plan, k) => plan + (this.takesOne ? k + 1 : 1 << k), 0);
  }

  totalOf(plan: number, amountOf: (action: number) => number): number {
    if (this.takesOne) return plan === 0 ? 0 : amountOf(this.actions[plan - 1]);
    let total = 0;
    for (let rest = plan; rest > 0; rest &= rest - 1) total += amountOf(this.actions[31 - Math.clz32(rest & -rest)]);
    return total;
  }

  /** By plan, the sum of some amounts that go by action. */
  totals(amounts: ArrayLike<number>): Float64Array {
    const totals = new Float64Array(this.count);
    for (const [k, action] of this.actions.entries()) {
      if (this.takesOne) totals[k + 1] = amounts[action];
      else for (let mask = 0; mask < 1 << k; mask++) totals[mask | (1 << k)] = totals[mask] + amounts[action];
    }
    return totals;
  }
}

export const plansOf = (owners: Owners, owner: number): Plans =>
  new Plans(actionsOf(owners)[owner], takesOne(owners, owner));

/** The plans of each agent who has any of these actions, with those actions alone. */
export const plansAmong = (owners: Owners, actions: Team): Plans[] =>
  byOwner(owners, actions).map(([owner, own]) => new Plans(own, takesOne(owners, owner)));
