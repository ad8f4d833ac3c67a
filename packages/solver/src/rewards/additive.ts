import type { Form } from '../model/classes.js';
import type { AdditiveReward, Team } from '../model/instance.js';
import { compareAt, realAt } from '../numbers/column.js';
import { add, type Real, subtract } from '../numbers/real.js';
import { RunningSums } from '../numbers/running.js';
import { sum } from '../numbers/sum.js';
import type { Cursor } from './cursor.js';
import type { RewardFunction } from './reward-function.js';
import { groupAgents } from './types.js';

/** f(S) = Σ vᵢ. */
export class Additive implements RewardFunction {
  readonly effort = { float: 1, exact: 20 };

  constructor(readonly reward: AdditiveReward) {}

  value(team: Team) {
    return this.evaluate(team).value;
  }

  evaluate(team: Team) {
    const marginals = team.map((agent) => realAt(this.reward.values, agent));
    return { value: sum(marginals), marginals };
  }

  tally() {
    let total: Real = 0;
    return {
      add: (agent: number) => {
        total = add(total, realAt(this.reward.values, agent));
      },
      remove: (agent: number) => {
        total = subtract(total, realAt(this.reward.values, agent));
      },
      value: () => total,
    };
  }

  cursor(): Cursor {
    const { floats } = this.reward.values;
    const total = new RunningSums(1);
    const own = (agent: number) => floats[agent];
    return {
      add: (agent) => total.add(0, floats[agent]),
      remove: (agent) => total.add(0, -floats[agent]),
      value: () => total.at(0),
      gain: own,
      loss: own,
    };
  }

  demand(prices: ArrayLike<number>) {
    const { floats } = this.reward.values;
    return [...floats.keys()].filter((agent) => floats[agent] > prices[agent]);
  }

  form(): Form {
    return { classes: ['additive'], reason: 'it is written as a sum of values' };
  }

  marginalCeilings() {
    return this.reward.values.floats;
  }

  types() {
    const { values } = this.reward;
    return groupAgents(
      values.floats.length,
      (agent) => values.floats[agent],
      (a, b) => compareAt(values, a, b) === 0,
    );
  }
}
