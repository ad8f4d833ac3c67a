import type { Form } from '../model/classes.js';
import { Clock } from '../model/clock.js';
import type { Team } from '../model/instance.js';
import { compareAt } from '../numbers/column.js';
import { type Real, subtract } from '../numbers/real.js';
import { INPUT_ERROR } from '../numbers/rounding.js';
import { type Cursor, cursorOver, type Tally } from './cursor.js';
import { Grid, gridSize } from './grid.js';
import type { Effort, RewardFunction } from './reward-function.js';

/** Ceilings are wanted on every keystroke, so they get this many evaluation steps. */
const QUICK_WORK = 300_000;

/** A reward known only through its values. Agents outside `types()` are ones that it never reads. */
export abstract class BlackBox implements RewardFunction {
  private numbers: Int32Array | undefined;

  constructor(protected readonly agentCount: number) {}

  abstract tally(): Tally;
  abstract types(): Team[];

  get effort(): Effort {
    return { float: 10, exact: 10 };
  }

  /** The operations that one value takes. */
  get operations(): number {
    return 1;
  }

  form(): Form | undefined {
    return undefined;
  }

  cursor(): Cursor {
    return cursorOver(this.tally());
  }

  value(team: Team): Real {
    return this.tallyOf(team).value();
  }

  evaluate(team: Team) {
    const tally = this.tallyOf(team);
    const value = tally.value();
    const typeOf = this.typeNumbers();
    const byType = new Map<number, Real>([[-1, 0]]);
    const marginals = team.map((agent) => {
      if (!byType.has(typeOf[agent])) {
        tally.remove(agent);
        byType.set(typeOf[agent], subtract(value, tally.value()));
        tally.add(agent);
      }
      return byType.get(typeOf[agent]) as Real;
    });
    return { value, marginals };
  }

  marginalCeilings(): Float64Array {
    const types = this.types();
    const ceilings = new Float64Array(this.agentCount);
    const grid = gridSize(types) * (this.operations + types.length) <= QUICK_WORK ? Grid.ofTypes(types) : undefined;
    const values = grid?.tabulate(this, new Clock({ timeLimit: Infinity }));
    types.forEach((type, axis) => {
      let ceiling = values ? 0 : Infinity;
      for (let index = 0; grid && values && index < grid.size; index++) {
        const less = index - grid.strides[axis];
        if (Math.floor(index / grid.strides[axis]) % (type.length + 1) === 0 || compareAt(values, index, less) === 0)
          continue;
        // Zero is kept for an agent who never changes f at all.
        const { floats } = values;
        ceiling = Math.max(ceiling, floats[index] - floats[less] + INPUT_ERROR * floats[index], Number.MIN_VALUE);
      }
      for (const agent of type) ceilings[agent] = ceiling;
    });
    return ceilings;
  }

  /** For each agent, its position in `types()`, or −1. */
  typeNumbers(): Int32Array {
    if (!this.numbers) {
      const numbers = new Int32Array(this.agentCount).fill(-1);
      for (const [position, type] of this.types().entries()) for (const agent of type) numbers[agent] = position;
      this.numbers = numbers;
    }
    return this.numbers;
  }

  private tallyOf(team: Team): Tally {
    const tally = this.tally();
    for (const agent of team) tally.add(agent);
    return tally;
  }
}
