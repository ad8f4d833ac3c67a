import { CURVE_NAMES, CURVES, type Curve, LOG_PRODUCT, LOGISTIC, powerCurve } from '../numbers/curves.js';
import { log } from '../numbers/functions.js';
import { divide, errorOf, negate, type Real, sign, toNumber } from '../numbers/real.js';
import { Layout } from './layout.js';
import { isRankedName, RANKED } from './ranked/index.js';
import type { Ranked } from './ranked/ranked.js';
import { type Ratio, ratiosIn } from './ratios.js';
import { childrenOf, constant, constantOf, type Operation, type Shape, type Sum, singleOf } from './shape.js';
import { type ShareOfWhole, shareOfWholeIn } from './shares-of-whole.js';

/** What a slot computes from the slots `a`, `b` and `c` before it, and from its numbers `p` and `q`. */
export const OP = {
  /** The sum numbered p. */
  sum: 0,
  /** Anything from p to q. */
  constant: 1,
  /** p·a + q. */
  affine: 2,
  add: 3,
  multiply: 4,
  min: 5,
  max: 6,
  /** a to the power p. */
  power: 7,
  exp: 8,
  log: 9,
  abs: 10,
  floor: 11,
  /** a ≥ p. */
  atLeast: 12,
  less: 13,
  equal: 14,
  /** If a then b else c. */
  choice: 15,
  /** a to the power b. */
  raise: 16,
  /** a / b for a b that is not negative, held within p and q, which no team passes. */
  divide: 17,
  /** a·log a, which an entropy is made of. */
  logProduct: 18,
  /** Curve number p, for those that no rule needs to know by name. */
  curve: 19,
  /** Of k in a, which is about p, and of the values in `list`. */
  top: 20,
  chance_at_least: 21,
  logistic: 22,
} as const;

export interface Slot {
  op: number;
  a: number;
  b: number;
  c: number;
  p: number;
  q: number;
  list: readonly number[];
  curve: Curve | undefined;
  ranked: Ranked | undefined;
  /** Its values are whole and small, so floating point gets them right. */
  isWhole: boolean;
  /** No value lies strictly between 0 and this, either side. */
  grain: number;
  /** The slots that read it. */
  readers: number[];
  /** For a curve: its latest arguments, each with its value, and where the last of them is. */
  memory: Float64Array;
  turn: number;
}

/** In a longer list, one value's change would take too long to reach the top. */
const MAX_RANKED_MEMBERS = 40;
export const MEMORY = 12;
const NO_MEMORY = new Float64Array(0);
const NO_LIST: readonly number[] = [];
const powers = new Map<number, Curve>();

function curveOf(op: number, p: number): Curve | undefined {
  if (op === OP.power) return powers.get(p) ?? powers.set(p, powerCurve(p)).get(p);
  if (op === OP.logistic) return LOGISTIC;
  if (op === OP.curve) return CURVES[CURVE_NAMES[p]];
  return op === OP.exp ? CURVES.exp : op === OP.log ? CURVES.log : op === OP.logProduct ? LOG_PRODUCT : undefined;
}

export function newSlot({
  op = 0,
  a = -1,
  b = -1,
  c = -1,
  p = 0,
  q = 0,
  isWhole = false,
  grain: given = 0,
  list = NO_LIST,
}: Partial<Slot>): Slot {
  const curve = curveOf(op, p);
  const ranked = op === OP.top ? RANKED.top : op === OP.chance_at_least ? RANKED.chance_at_least : undefined;
  const memory = curve ? new Float64Array(MEMORY) : NO_MEMORY;
  const grain = Math.max(given, Number(isWhole));
  return { op, a, b, c, p, q, list, curve, ranked, isWhole, grain, readers: [], memory, turn: 0 };
}

/** About how many steps of 25 nanoseconds some slots take in plain floating point. */
export const stepsOf = (slots: readonly Slot[], some: Iterable<number> = slots.keys()): number =>
  [...some].reduce((steps, slot) => {
    const { op, p, list, curve, ranked } = slots[slot];
    return steps + (ranked?.steps(p, list.length) ?? (op === OP.curve ? 8 : curve ? 3 : 0.8));
  }, 0);

/** Slots whose first few are inputs, and whose outputs add up to a result. */
export interface Circuit {
  readonly slots: readonly Slot[];
  readonly inputs: number;
  readonly outputs: readonly number[];
}

/** The slots that depend on some sums, in order, and the outputs among them. */
export interface Path {
  slots: number[];
  outputs: number[];
}

/** A shape as a flat list of operations, for interval arithmetic. Sum k is in slot k. */
export class Program implements Circuit {
  readonly slots: Slot[] = [];
  /** The shape is the sum of these slots. */
  readonly outputs: number[];
  private readonly known = new Map<Shape, number>();
  private readonly paths = new Map<string, Path>();
  private readonly shared = new Map<string, number>();
  private isSharing = true;
  private readonly isOutput: Set<number>;
  /** By slot: no value is larger in size. */
  private readonly sizes: number[] = [];

  /** `isPositive` says of a part that it is above 0 for every team. */
  constructor(
    readonly layout: Layout,
    private readonly isPositive: (shape: Shape) => boolean = () => false,
  ) {
    for (const [index, { isWhole, isPositive, lightest, low, high }] of layout.sums.entries())
      this.push({ op: OP.sum, p: index, grain: isPositive ? lightest : 0 }, isWhole ? high - low : Infinity);
    // An output gets a slot of its own, since two parts may be one and the same.
    const tops = layout.parts.map(({ shape }) => this.slotOf(shape));
    this.isSharing = false;
    this.outputs = layout.parts.map(({ coefficient }, part) => this.affine(tops[part], coefficient, 0));
    this.isOutput = new Set(this.outputs);
  }

  pathFrom(sums: number[]): Path {
    const known = this.paths.get(sums.join());
    if (known) return known;
    const reached = new Set(sums.flatMap((sum) => this.slots[sum].readers));
    for (const slot of reached) for (const reader of this.slots[slot].readers) reached.add(reader);
    const slots = [...reached].sort((a, b) => a - b);
    const path = { slots, outputs: slots.filter((slot) => this.isOutput.has(slot)) };
    this.paths.set(sums.join(), path);
    return path;
  }

  get inputs(): number {
    return this.layout.sums.length;
  }

  knownSlotOf(shape: Shape): number | undefined {
    return this.known.get(shape);
  }

  private slotOf(shape: Shape): number {
    const slot = this.known.get(shape) ?? this.compile(shape);
    this.known.set(shape, slot);
    return slot;
  }

  private compile(shape: Shape): number {
    if (shape.kind === 'threshold')
      return this.push({ op: OP.atLeast, a: this.layout.indexOf(shape.sum), p: shape.least }, 1);
    if (shape.kind === 'linear') {
      if (!shape.sum) return this.constant(shape.constant);
      const slot = this.layout.indexOf(shape.sum);
      return shape.scale === 1 && shape.constant === 0 ? slot : this.affine(slot, shape.scale, shape.constant);
    }
    if (shape.kind === 'combination') {
      const start = constantOf(shape.linear);
      const parts = shape.parts.map((part, k) =>
        this.affine(this.slotOf(part.shape), part.coefficient, k === 0 ? (start ?? 0) : 0),
      );
      return this.tree(OP.add, start === undefined ? [this.slotOf(shape.linear), ...parts] : parts);
    }
    if (shape.operator === 'multiply') {
      const share = shareOfWholeIn(shape.operands, (a, b) => a.kind === b.kind && this.slotOf(a) === this.slotOf(b));
      const once = share && this.shareOfWhole(share);
      const factors = [...shape.operands];
      if (share && once !== undefined)
        for (const taken of [share.own, share.reciprocal]) factors.splice(factors.indexOf(taken), 1);
      const { ratios, rest } = ratiosIn(factors);
      const slots = [...ratios.map((ratio) => this.divide(ratio)), ...rest.map((factor) => this.slotOf(factor))];
      return this.product(once === undefined ? slots : [once, ...slots]);
    }
    const operands = shape.operands.map((operand) => this.slotOf(operand));
    const [a, b] = operands;
    const { grain } = this.slots[a];
    if (isRankedName(shape.operator)) {
      const most = toNumber(constantOf(shape.operands[0]) ?? operands.length >> 1);
      return this.push({ op: OP[shape.operator], a, p: most, list: operands.slice(1) });
    }
    if (this.isBestMember(shape)) {
      const least = Math.min(...operands.map((slot) => this.slots[slot].grain));
      const size = Math.max(...operands.map((slot) => this.sizes[slot]));
      return this.push({ op: OP.top, a: this.constant(1), p: 1, list: operands, grain: least }, size);
    }
    switch (shape.operator) {
      case 'min':
      case 'max':
        return this.tree(OP[shape.operator], operands);
      case 'and':
        return this.tree(OP.min, operands);
      case 'sqrt':
        return this.push({ op: OP.power, a, p: 0.5, grain: Math.sqrt(grain) });
      case 'reciprocal':
        return this.push({ op: OP.power, a, p: -1 });
      case 'power':
        return shape.operands.slice(1).reduce((base, exponent) => this.power(base, exponent), a);
      case 'exp':
      case 'log':
        return this.push({ op: OP[shape.operator], a });
      case 'abs':
        return this.push({ op: OP.abs, a, grain }, this.sizes[a]);
      case 'floor':
        return this.push({ op: OP.floor, a, grain: 1 });
      case 'ceil':
        return this.affine(this.push({ op: OP.floor, a: this.affine(a, -1, 0), grain: 1 }), -1, 0);
      case 'whole':
        return a;
      case '<':
      case '==':
        return this.push({ op: shape.operator === '<' ? OP.less : OP.equal, a, b }, 1);
      case 'if': {
        let otherwise = operands[operands.length - 1];
        for (let k = operands.length - 3; k >= 0; k -= 2) {
          const results = [operands[k + 1], otherwise];
          const least = Math.min(...results.map((slot) => this.slots[slot].grain));
          const size = Math.max(...results.map((slot) => this.sizes[slot]));
          otherwise = this.push({ op: OP.choice, a: operands[k], b: results[0], c: otherwise, grain: least }, size);
        }
        return otherwise;
      }
      default:
        return this.push({ op: OP.curve, a, p: CURVE_NAMES.indexOf(shape.operator) });
    }
  }

  /** A `top` has a tighter plane than a tree of maxima. A mere sum of them is coverage, which has a search of its own. */
  private isBestMember(shape: Operation): boolean {
    const { operator, operands } = shape;
    return (
      operator === 'max' &&
      operands.length > 2 &&
      operands.length <= MAX_RANKED_MEMBERS &&
      operands.every((operand) => sign(constantOf(operand) ?? singleOf(operand)?.present ?? -1) >= 0) &&
      operands.every((operand) => (singleOf(operand)?.absent ?? 0) === 0) &&
      !this.layout.parts.some((part) => part.shape === shape)
    );
  }

  /** With each part in it once, where that can be done. */
  private shareOfWhole({ own, weight, rest, reciprocal }: ShareOfWhole): number | undefined {
    const [fixed, limit] = [constantOf(rest.linear), divide(1, weight)];
    if (rest.parts.length === 0)
      return fixed === undefined
        ? undefined
        : this.affine(this.slotOf(reciprocal), negate(divide(fixed, weight)), limit);
    const [rival] = fixed === 0 && rest.parts.length === 1 ? rest.parts : [{ coefficient: 1, shape: rest }];
    if (sign(rival.coefficient) <= 0 || !this.isPositive(own) || !this.isPositive(rival.shape)) return undefined;
    const against = this.affine(this.logOf(rival.shape), -1, log(divide(weight, rival.coefficient)));
    return this.affine(this.push({ op: OP.logistic, a: this.tree(OP.add, [this.logOf(own), against]) }), limit, 0);
  }

  private logOf(shape: Shape): number {
    const [base, exponent, more] = shape.kind === 'operation' && shape.operator === 'power' ? shape.operands : [];
    const power = exponent && !more ? constantOf(exponent) : undefined;
    return power !== undefined && this.isPositive(base)
      ? this.affine(this.logOf(base), power, 0)
      : this.push({ op: OP.log, a: this.slotOf(shape) });
  }

  private product(factors: number[]): number {
    const logarithm = factors.find((slot) => this.slots[slot].op === OP.log && factors.includes(this.slots[slot].a));
    if (logarithm === undefined) return this.tree(OP.multiply, factors);
    const { a } = this.slots[logarithm];
    const rest = factors.toSpliced(factors.indexOf(logarithm), 1);
    return this.product(rest.with(rest.indexOf(a), this.push({ op: OP.logProduct, a })));
  }

  private divide({ top, bottom, divisor, least, most }: Ratio): number {
    const [a, b] = [this.slotOf(top), this.slotOf(divisor)];
    const floors = childrenOf(divisor).map((operand) => toNumber(constantOf(operand) ?? 0));
    const largest = Math.max(toNumber(bottom.constant) + toNumber(bottom.scale) * (bottom.sum as Sum).high, ...floors);
    return this.push({ op: OP.divide, a, b, p: least, q: most, grain: (0.999 * this.slots[a].grain) / largest || 0 });
  }

  private power(a: number, exponent: Shape): number {
    const [fixed, base] = [constantOf(exponent), this.slots[a]];
    if (fixed !== undefined) {
      const p = toNumber(fixed);
      if (p === 0) return this.constant(1);
      return this.push(
        { op: OP.power, a, p, grain: p > 0 ? base.grain ** p : 0 },
        p > 0 && Number.isInteger(p) ? this.sizes[a] ** p : Infinity,
      );
    }
    if (base.op !== OP.constant || base.p <= 0) return this.push({ op: OP.raise, a, b: this.slotOf(exponent) });
    return this.push({
      op: OP.exp,
      a: this.push({ op: OP.multiply, a: this.push({ op: OP.log, a }), b: this.slotOf(exponent) }),
    });
  }

  private constant(value: Real): number {
    const [middle, error] = [toNumber(value), errorOf(value)];
    const grain = value === 0 ? Infinity : Math.max(0, Math.abs(middle) - error);
    return this.push(
      { op: OP.constant, p: middle - error, q: middle + error, grain },
      typeof value === 'number' ? Math.abs(value) : Infinity,
    );
  }

  private affine(a: number, scale: Real, start: Real): number {
    const [p, q] = [toNumber(scale), toNumber(start)];
    // An affine slot allows for a few roundings of its numbers, and a vaguer number needs a slot of its own.
    if ([scale, start].some((number) => errorOf(number) > 2e-15 * Math.abs(toNumber(number))))
      return this.tree(OP.add, [this.tree(OP.multiply, [a, this.constant(scale)]), this.constant(start)]);
    const size =
      typeof scale === 'number' && typeof start === 'number' ? Math.abs(p) * this.sizes[a] + Math.abs(q) : Infinity;
    return this.push({ op: OP.affine, a, p, q, grain: q === 0 ? Math.abs(p) * this.slots[a].grain : 0 }, size);
  }

  /** Balanced, so that one operand's change reaches the top in a few steps. */
  private tree(op: number, operands: number[]): number {
    if (operands.length === 1) return operands[0];
    const half = operands.length >> 1;
    const [a, b] = [this.tree(op, operands.slice(0, half)), this.tree(op, operands.slice(half))];
    const [[first, second], { sizes }] = [[a, b].map((slot) => this.slots[slot].grain), this];
    if (op === OP.multiply && a === b)
      return this.push({ op: OP.power, a, p: 2, grain: first * first || 0 }, sizes[a] ** 2);
    if (op === OP.multiply) return this.push({ op, a, b, grain: first * second || 0 }, sizes[a] * sizes[b]);
    return this.push(
      { op, a, b, grain: op === OP.add ? 0 : Math.min(first, second) },
      op === OP.add ? sizes[a] + sizes[b] : Math.max(sizes[a], sizes[b]),
    );
  }

  /** `size` is finite only for a slot whose values are whole. */
  private push(given: Partial<Slot>, size = Infinity): number {
    const { op = 0, a = -1, b = -1, c = -1, p = 0, q = 0, grain = 0, list = NO_LIST } = given;
    // A function that is called twice on the same team gives one slot, so that its two uses are known to agree.
    const key = this.isSharing && op !== OP.sum ? `${op} ${a} ${b} ${c} ${p} ${q} ${size} ${list}` : undefined;
    const known = key === undefined ? undefined : this.shared.get(key);
    if (known !== undefined) return known;
    if (key !== undefined) this.shared.set(key, this.slots.length);
    const isWhole = size < 2 ** 52;
    const slot = this.slots.push(newSlot({ op, a, b, c, p, q, isWhole, grain, list })) - 1;
    this.sizes.push(isWhole ? size : Infinity);
    for (const operand of [a, b, c, ...list]) if (operand >= 0) this.slots[operand].readers.push(slot);
    return slot;
  }
}

/** After its first, this program has one output for each shape. */
export const programOf = (shapes: Shape[]): Program =>
  new Program(
    new Layout({ kind: 'combination', linear: constant(0), parts: shapes.map((shape) => ({ coefficient: 1, shape })) }),
  );
