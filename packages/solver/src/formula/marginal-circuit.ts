import { type Circuit, newSlot, OP, type Program, type Slot } from './program.js';

/**
 * The marginal of a member of some sums, f(W) − f(W − w), as a circuit of the team's totals. Each operation's step is written
 * as a multiple of its operands' steps where it can be, so no large values cancel, and an envelope of the circuit follows the
 * marginal to first order. It starts with the program's own slots, and then has one for each weight.
 */
export class MarginalCircuit implements Circuit {
  readonly slots: Slot[];
  readonly inputs: number;
  readonly outputs: number[];
  /** By position among the member's sums. */
  readonly weightSlots: number[];
  private readonly moved: Set<number>;
  private readonly befores = new Map<number, number>();
  private readonly steps = new Map<number, number>();
  private readonly zero: number;

  constructor(
    private readonly program: Program,
    sums: number[],
  ) {
    const { slots, outputs } = program.pathFrom(sums);
    this.slots = [...program.slots];
    this.inputs = program.inputs;
    this.moved = new Set([...sums, ...slots]);
    this.weightSlots = sums.map((sum) => this.push({ op: OP.sum, isWhole: program.slots[sum].isWhole }));
    for (const [k, sum] of sums.entries()) this.steps.set(sum, this.weightSlots[k]);
    this.zero = this.push({ op: OP.constant, isWhole: true });
    this.outputs = outputs.map((output) => this.scaled(this.step(output), 1));
  }

  /** The slot's value without the member. */
  private before(k: number): number {
    if (k < 0 || !this.moved.has(k)) return k;
    const slot = this.slots[k];
    let before = this.befores.get(k);
    if (before === undefined && slot.op === OP.sum) {
      before = this.minus(k, this.step(k));
      if (this.program.layout.sums[k].isPositive) before = this.push({ ...slot, op: OP.max, a: before, b: this.zero });
    }
    if (before === undefined) {
      const [a, b, c, ...list] = [slot.a, slot.b, slot.c, ...slot.list].map((operand) => this.before(operand));
      before = this.push({ ...slot, a, b, c, list });
    }
    this.befores.set(k, before);
    return before;
  }

  private step(k: number): number {
    if (!this.moved.has(k)) return this.zero;
    const step = this.steps.get(k) ?? this.derive(k);
    this.steps.set(k, step);
    return step;
  }

  private derive(k: number): number {
    const { op, a, b, c, p } = this.slots[k];
    const difference = () => this.minus(k, this.before(k));
    /** The part of its operand that is left without the member. */
    const left = () => this.scaled(this.times(this.step(a), this.push({ op: OP.power, a, p: -1 })), -1, 1);
    const logStep = () => this.scaled(this.push({ op: OP.log, a: left() }), -1);
    const wherePositive = (step: number) => {
      const least = this.push({ op: OP.min, a, b: this.before(a) });
      return this.choice(this.push({ op: OP.less, a: this.zero, b: least, isWhole: true }), step, difference());
    };
    switch (op) {
      case OP.affine:
        return this.scaled(this.step(a), p);
      case OP.add:
        return this.plus(this.step(a), this.step(b));
      case OP.multiply:
        return this.plus(
          this.times(this.step(a), b),
          this.moved.has(b) ? this.times(this.before(a), this.step(b)) : this.zero,
        );
      case OP.divide: {
        const inverse = this.push({ op: OP.power, a: this.before(b), p: -1 });
        return this.times(this.minus(this.step(a), this.times(k, this.step(b))), inverse);
      }
      case OP.min:
      case OP.max:
        return this.extremeStep(op, a, b, this.step(a), this.step(b));
      case OP.abs:
        return this.extremeStep(OP.max, a, this.scaled(a, -1), this.step(a), this.scaled(this.step(a), -1));
      case OP.power:
        if (p === 2) return this.times(this.step(a), this.plus(a, this.before(a)));
        return wherePositive(this.times(k, this.scaled(this.push({ op: OP.power, a: left(), p }), -1, 1)));
      case OP.exp:
        return this.times(k, this.scaled(this.push({ op: OP.exp, a: this.scaled(this.step(a), -1) }), -1, 1));
      case OP.log:
        return wherePositive(logStep());
      case OP.logProduct:
        return wherePositive(
          this.plus(this.times(this.step(a), this.push({ op: OP.log, a })), this.times(this.before(a), logStep())),
        );
      case OP.choice:
        if (!this.moved.has(a)) return this.choice(a, this.step(b), this.step(c));
        return this.choice(
          a,
          this.choice(this.before(a), this.step(b), this.minus(b, this.before(c))),
          this.choice(this.before(a), this.minus(c, this.before(b)), this.step(c)),
        );
      default:
        return difference();
    }
  }

  /** Each operand's step, less the lead that it has to use up first. */
  private extremeStep(op: number, a: number, b: number, stepA: number, stepB: number): number {
    const lead = (u: number, v: number) => this.push({ op, a: this.minus(v, u), b: this.zero });
    return this.push({
      op: op === OP.min ? OP.max : OP.min,
      a: this.plus(stepA, lead(a, b)),
      b: this.plus(stepB, lead(b, a)),
    });
  }

  private choice(a: number, b: number, c: number): number {
    return b === c ? b : this.push({ op: OP.choice, a, b, c });
  }

  private plus(a: number, b: number): number {
    if (a === this.zero || b === this.zero) return a === this.zero ? b : a;
    return this.push({ op: OP.add, a, b, isWhole: this.slots[a].isWhole && this.slots[b].isWhole });
  }

  private minus(a: number, b: number): number {
    return b === this.zero
      ? a
      : this.plus(a, this.push({ op: OP.affine, a: b, p: -1, isWhole: this.slots[b].isWhole }));
  }

  private times(a: number, b: number): number {
    return a === this.zero || b === this.zero ? this.zero : this.push({ op: OP.multiply, a, b });
  }

  private scaled(a: number, p: number, q = 0): number {
    return this.push({ op: OP.affine, a, p, q });
  }

  private push(slot: Partial<Slot>): number {
    return this.slots.push(newSlot(slot)) - 1;
  }
}
