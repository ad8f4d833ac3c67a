import { heedClock } from '../model/abandoning.js';
import { add, isExact, multiply, type Real } from '../numbers/real.js';
import { RunningTotal } from '../numbers/running.js';
import { manageable, UNWIELDY } from '../numbers/sum.js';
import { applyOperation } from './evaluate.js';
import type { Layout } from './layout.js';
import type { Factor, Shape } from './shape.js';

/** Up to this many parts are added afresh for each value. */
const FEW_PARTS = 8;
/** A longer product is far too long to show, so it is taken in floating point. */
const MAX_PRODUCT_DIGITS = 600;

/** Where long fractions would be added to each other, every step would take a slow greatest common divisor. */
const TOO_LONG_TO_SHOW = 10n ** 200n;

/** A shape's exact value for a team that changes one agent at a time. A rounded comparison could pick the wrong branch. */
export class ShapeTally {
  readonly members = new Set<number>();
  private readonly wholes: Float64Array;
  private readonly totals: (RunningTotal | undefined)[];
  /** By sum, how many members it holds. */
  private readonly counts: Int32Array;
  private readonly partValues: Real[];
  private readonly total = new RunningTotal(UNWIELDY);
  private readonly stale: Set<number>;
  private readonly remembered = new Map<Shape, Real>();

  constructor(private readonly layout: Layout) {
    this.wholes = new Float64Array(layout.sums.length);
    this.totals = layout.sums.map(({ isWhole }) => (isWhole ? undefined : new RunningTotal(TOO_LONG_TO_SHOW)));
    this.counts = new Int32Array(layout.sums.length);
    this.partValues = layout.parts.map(() => 0);
    this.stale = new Set(layout.parts.keys());
  }

  move(agent: number, direction: 1 | -1): void {
    const { sums, places, readers } = this.layout;
    this.members[direction > 0 ? 'add' : 'delete'](agent);
    if (this.remembered.size > 0) this.remembered.clear();
    for (const [index, position] of places[agent] ?? []) {
      this.wholes[index] += direction * sums[index].floats[position];
      this.totals[index]?.add(sums[index].weights[position], direction);
      this.counts[index] += direction;
      // A sum of nobody is exactly 0, whatever was rounded on the way.
      if (this.counts[index] === 0 && this.totals[index]) this.totals[index] = new RunningTotal(TOO_LONG_TO_SHOW);
      for (const part of readers[index]) this.stale.add(part);
    }
  }

  value(): Real {
    const { parts } = this.layout;
    const { partValues, total } = this;
    for (const part of this.stale) {
      const exact = multiply(parts[part].coefficient, this.valueOf(parts[part].shape));
      const value = parts.length > FEW_PARTS ? manageable(exact, TOO_LONG_TO_SHOW) : exact;
      if (parts.length > FEW_PARTS) {
        total.add(partValues[part], -1);
        total.add(value, 1);
      }
      partValues[part] = value;
    }
    this.stale.clear();
    return parts.length > FEW_PARTS ? total.value : partValues.reduce(add);
  }

  /** Of any part of the shape. */
  readonly valueOf = (shape: Shape): Real => {
    if (shape.kind === 'threshold') return Number(this.wholes[this.layout.indexOf(shape.sum)] >= shape.least);
    if (shape.kind === 'linear') {
      if (!shape.sum) return shape.constant;
      const index = this.layout.indexOf(shape.sum);
      return add(shape.constant, multiply(shape.scale, this.totals[index]?.value ?? this.wholes[index]));
    }
    heedClock(shape.kind === 'combination' ? 10 * shape.parts.length : 20 + 20 * shape.operands.length);
    const value =
      this.remembered.get(shape) ??
      (shape.kind === 'combination'
        ? shape.parts.reduce(
            (sum, part) => add(sum, multiply(part.coefficient, this.valueOf(part.shape))),
            this.valueOf(shape.linear),
          )
        : ((shape.factors && this.productOf(shape.factors)) ?? applyOperation(shape, this.valueOf)));
    this.remembered.set(shape, value);
    return value;
  };

  private productOf(factors: readonly Factor[]): Real | undefined {
    const taken: Real[] = [];
    let digits = 0;
    for (const { agent, absent, present } of factors) {
      const factor = this.members.has(agent) ? present : absent;
      if (factor === 1) continue;
      if (!isExact(factor)) return undefined;
      digits += Math.log10(typeof factor === 'number' ? factor : Math.max(Number(factor.n), Number(factor.d)));
      if (digits > MAX_PRODUCT_DIGITS) return undefined;
      taken.push(factor);
    }
    return taken.reduce(multiply, 1);
  }
}
