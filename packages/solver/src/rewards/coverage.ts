import type { Form } from '../model/classes.js';
import type { CoverageReward, Team } from '../model/instance.js';
import { Random } from '../model/random.js';
import { compareAt, realAt } from '../numbers/column.js';
import { add, compare, divide, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { rowCount, transpose } from '../numbers/rows.js';
import { manageable, sum } from '../numbers/sum.js';
import type { CoverageArrays } from './coverage-arrays.js';
import { CoverageCursor } from './coverage-cursor.js';
import type { Effort, RewardFunction } from './reward-function.js';
import { groupAgents, scramble } from './types.js';

/** How a team reaches one element: the members sure to, and the chances that the others all miss or not. */
interface Reached {
  sure: number;
  miss: Real;
  /** Kept beside `miss`, because 1 − miss would lose a tiny chance once rounded. */
  hit: Real;
}

/** f(S) = Σₑ wₑ (1 − Πᵢ (1 − pᵢₑ)). */
export class Coverage implements RewardFunction {
  readonly arrays: CoverageArrays;
  readonly effort: Effort;

  constructor(readonly reward: CoverageReward) {
    const { starts, columns: elements, values } = reward.reach;
    const misses = values.floats.map((p, k) => (p > 0.99 ? toNumber(subtract(1, realAt(values, k))) : 1 - p));
    const certain = misses.every((miss) => miss === 0);
    this.arrays = { starts, elements, chances: values.floats, misses, weights: reward.weights.floats, certain };
    const entries = Math.ceil(elements.length / starts.length);
    this.effort = { float: 2 + entries * (certain ? 1 : 4), exact: entries * (certain ? 10 : 100) };
  }

  value(team: Team) {
    return this.worth(this.reached(team));
  }

  evaluate(team: Team) {
    const { starts, columns, values } = this.reward.reach;
    const reached = this.reached(team);
    const marginals = team.map((agent) => {
      const terms: Real[] = [];
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        const { sure, miss } = reached.get(columns[k]) as Reached;
        const chance = realAt(values, k);
        const ownMiss = subtract(1, chance);
        if (sure > (sign(ownMiss) === 0 ? 1 : 0)) continue;
        const othersMiss = sure === 1 ? miss : divide(miss, ownMiss);
        terms.push(multiply(realAt(this.reward.weights, columns[k]), multiply(chance, othersMiss)));
      }
      return sum(terms);
    });
    return { value: this.worth(reached), marginals };
  }

  tally() {
    const { starts, columns, values } = this.reward.reach;
    const { weights } = this.reward;
    /** By element: the members sure to reach it, and its weight times the chance that the others miss it. */
    const states = new Map<number, { sure: number; open: Real }>();
    let total: Real = 0;
    const change = (direction: 1 | -1) => (agent: number) => {
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        const state = states.get(columns[k]) ?? { sure: 0, open: realAt(weights, columns[k]) };
        states.set(columns[k], state);
        const before = state.sure ? 0 : state.open;
        if (this.arrays.misses[k] === 0) state.sure += direction;
        else state.open = (direction > 0 ? multiply : divide)(state.open, subtract(1, realAt(values, k)));
        total = add(total, subtract(before, state.sure ? 0 : state.open));
      }
    };
    return { add: change(1), remove: change(-1), value: () => total };
  }

  cursor() {
    return new CoverageCursor(this.arrays);
  }

  form(): Form {
    const isShared = this.sharedElements().next().done === false;
    return isShared
      ? { classes: ['coverage'], reason: 'it is written as one' }
      : { classes: ['additive'], reason: 'no two agents cover the same element of any weight' };
  }

  /** Agents who share an element, with others who overlap with the first of them. */
  *suspects() {
    const { starts, columns } = this.reward.reach;
    const byElement = transpose(this.reward.reach, this.reward.elements.length);
    const random = new Random();
    const coverers = (element: number, count: number) =>
      random.sample(byElement.rows.subarray(byElement.starts[element], byElement.starts[element + 1]), count);
    for (const element of random.sample([...this.sharedElements()], 100)) {
      const group = coverers(element, 3);
      const nearby = random.sample(columns.subarray(starts[group[0]], starts[group[0] + 1]), 2);
      yield [...group, ...nearby.flatMap((other) => coverers(other, 2))];
    }
  }

  private *sharedElements() {
    const seen = new Uint8Array(this.reward.elements.length);
    for (const element of this.reward.reach.columns) {
      if (seen[element] < 2 && ++seen[element] === 2 && this.arrays.weights[element] > 0) yield element;
    }
  }

  marginalCeilings() {
    const { starts, elements, chances, weights } = this.arrays;
    return new Float64Array(starts.length - 1).map((_, agent) => {
      let alone = 0;
      for (let k = starts[agent]; k < starts[agent + 1]; k++) alone += weights[elements[k]] * chances[k];
      return alone;
    });
  }

  /** Agents are alike when they share the same elements in the same way, and the rest is worth the same to each. */
  types() {
    const { starts, columns, values } = this.reward.reach;
    const degree = new Int32Array(this.reward.elements.length);
    for (const element of columns) degree[element]++;
    const split = (agent: number) => {
      const shared = new Map<number, number>();
      let own: Real = 0;
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        if (degree[columns[k]] > 1) shared.set(columns[k], k);
        else own = add(own, multiply(realAt(this.reward.weights, columns[k]), realAt(values, k)));
      }
      return { shared, own };
    };
    const signature = (agent: number) => {
      let [total, own] = [0, 0];
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        if (degree[columns[k]] > 1) total += scramble(columns[k], values.floats[k]);
        else own += this.arrays.weights[columns[k]] * values.floats[k];
      }
      return total + scramble(-1, Math.fround(own));
    };
    return groupAgents(rowCount(this.reward.reach), signature, (first, second) => {
      const [a, b] = [split(first), split(second)];
      const matches = ([element, k]: [number, number]) => {
        const other = b.shared.get(element);
        return other !== undefined && compareAt(values, k, other) === 0;
      };
      return a.shared.size === b.shared.size && compare(a.own, b.own) === 0 && [...a.shared].every(matches);
    });
  }

  private reached(team: Team): Map<number, Reached> {
    const { starts, columns, values } = this.reward.reach;
    const reached = new Map<number, Reached>();
    for (const agent of team) {
      for (let k = starts[agent]; k < starts[agent + 1]; k++) {
        const state = reached.get(columns[k]) ?? { sure: 0, miss: 1, hit: 0 };
        reached.set(columns[k], state);
        const chance = realAt(values, k);
        if (compare(chance, 1) === 0) state.sure++;
        else {
          state.hit = manageable(add(state.hit, multiply(state.miss, chance)));
          state.miss = manageable(multiply(state.miss, subtract(1, chance)));
        }
      }
    }
    return reached;
  }

  private worth(reached: Map<number, Reached>): Real {
    const { weights } = this.reward;
    return sum([...reached].map(([element, { sure, hit }]) => multiply(realAt(weights, element), sure ? 1 : hit)));
  }
}
