import { Algebra, isOperation } from '../../formula/algebra.js';
import { Layout } from '../../formula/layout.js';
import { Program } from '../../formula/program.js';
import {
  childrenOf,
  constant,
  constantOf,
  type Operation,
  type Part,
  type Shape,
  type Sum,
} from '../../formula/shape.js';
import { approximate, type Real } from '../../numbers/real.js';

/** Stands for a factor of 0 in a sum of logarithms. No reward or cost is near enough to it to tell. */
const NEARLY_ZERO = constant(approximate(1e-300));
/** Fewer factors, in one term of several, are better off as axes of their own. */
const MANY_FACTORS = 3;
const [NOBODY, SEVERAL] = [-1, -2];

/** What one group adds to one axis, as a formula of that group's agents. */
export interface Contribution {
  axis: number;
  shape: Shape;
}

/** A formula as a function of a few axes, each a sum of what the groups contribute. */
export interface Outline {
  /** Its sums are the axes. */
  program: Program;
  /** By group. */
  contributions: Contribution[][];
}

/** `groupOf` goes by agent, and `rangeOf` encloses a part of the formula over all teams. */
export function outlineOf(
  shape: Shape,
  groupOf: number[],
  count: number,
  rangeOf: (part: Shape) => [number, number],
  isWhole: (part: Shape) => boolean,
): Outline {
  const outliner = new Outliner(groupOf, rangeOf, isWhole);
  const layout = new Layout(outliner.of(shape, true));
  const contributions = Array.from({ length: count }, (): Contribution[] => []);
  for (const [axis, sum] of layout.sums.entries())
    for (const [group, parts] of outliner.terms.get(sum) ?? [])
      contributions[group].push({ axis, shape: { kind: 'combination', linear: constant(0), parts } });
  return { program: new Program(layout), contributions };
}

class Outliner {
  /** By axis and group. */
  readonly terms = new Map<Sum, Map<number, Part[]>>();
  private readonly algebra = new Algebra();
  private readonly owners = new Map<Shape | Sum, number>();
  private readonly outlines = new Map<Shape, Shape>();
  private readonly axes = new Map<Sum, Sum>();

  constructor(
    private readonly groupOf: number[],
    private readonly rangeOf: (part: Shape) => [number, number],
    private readonly isWhole: (part: Shape) => boolean,
  ) {}

  /** With `isTop`, nothing but sums and factors stands above it. */
  of(shape: Shape, isTop = false): Shape {
    const outline = this.outlines.get(shape) ?? this.outline(shape, isTop);
    if (!isTop) this.outlines.set(shape, outline);
    return outline;
  }

  private outline(shape: Shape, isTop: boolean): Shape {
    const owner = this.ownerOf(shape);
    if (owner === NOBODY) return shape;
    if (shape.kind === 'linear' || (shape.kind === 'threshold' && owner === SEVERAL))
      return { ...shape, sum: this.axisOf(shape.sum as Sum) };
    if (owner !== SEVERAL)
      return this.total([{ coefficient: 1, shape }], this.isWhole(shape) ? this.rangeOf(shape) : undefined);
    if (shape.kind === 'operation') return this.operation(shape, isTop);
    if (shape.kind === 'threshold') return shape;

    const { linear, parts } = shape;
    const own = parts.filter((part) => this.ownerOf(part.shape) >= 0 && !this.outlines.has(part.shape));
    const others = parts.flatMap((part) =>
      own.includes(part)
        ? []
        : {
            ...part,
            shape: this.of(part.shape, isTop && (parts.length === 1 || childrenOf(part.shape).length > MANY_FACTORS)),
          },
    );
    if (own.length === 0) return { kind: 'combination', linear: this.of(linear) as typeof linear, parts: others };
    const pieces = linear.sum ? this.piecesOf(linear.sum, linear.scale) : [];
    const total = { coefficient: 1, shape: this.total([...own, ...pieces]) };
    return { kind: 'combination', linear: constant(linear.constant), parts: [total, ...others] };
  }

  private operation(shape: Operation, isTop: boolean): Shape {
    const { operator } = shape;
    const isLoose = operator === 'multiply' || operator === 'min' || operator === 'max' || operator === 'and';
    if (!isLoose) return { kind: 'operation', operator, operands: shape.operands.map((operand) => this.of(operand)) };

    const byGroup = new Map<number, Shape[]>();
    const rest: Shape[] = [];
    for (const operand of shape.operands.flatMap((each) => this.factorsOf(each, shape))) {
      const owner = this.ownerOf(operand);
      if (owner < 0) rest.push(this.of(operand));
      else byGroup.get(owner)?.push(operand) ?? byGroup.set(owner, [operand]);
    }
    const joined = (operands: Shape[]): Shape =>
      operands.length === 1 ? operands[0] : { kind: 'operation', operator, operands };
    const own = [...byGroup.values()];
    if (operator !== 'multiply' || own.length < 2 || !this.haveLogarithms(own.flat(), isTop && rest.length === 0))
      return joined([...own.map((operands) => this.gathered(joined(operands), operands)), ...rest]);
    const logs = own.map((operands): Part => {
      const floored: Shape = { kind: 'operation', operator: 'max', operands: [joined(operands), NEARLY_ZERO] };
      return { coefficient: 1, shape: { kind: 'operation', operator: 'log', operands: [floored] } };
    });
    return joined([{ kind: 'operation', operator: 'exp', operands: [this.total(logs)] }, ...rest]);
  }

  /** The rules gather the conditions of a product into one, which would hide whose they are. */
  private factorsOf(operand: Shape, parent: Operation): readonly Shape[] {
    const isGathered =
      parent.operator === 'multiply' && isOperation(operand, 'and') && this.ownerOf(operand) === SEVERAL;
    return isGathered ? childrenOf(operand) : [operand];
  }

  private gathered(shape: Shape, operands: Shape[]): Shape {
    if (operands.length === 1) return this.of(shape);
    const ranges = operands.map(this.rangeOf);
    const isCondition = operands.every(this.isWhole) && ranges.every(([low, high]) => low >= 0 && high <= 1);
    return this.total([{ coefficient: 1, shape }], isCondition ? [0, 1] : undefined);
  }

  /** Only at the top can nothing tell a factor of 0 from a tiny one, or one that rounding has made negative. */
  private haveLogarithms(factors: Shape[], isTop: boolean): boolean {
    const ranges = factors.map(this.rangeOf);
    if (ranges.reduce((product, [low]) => product * Math.min(1, Math.max(0, low)), 1) > 1e-250) return true;
    const largest = ranges.reduce((product, [, high]) => product * Math.max(1, high), 1);
    return isTop && largest < 1e50 && ranges.every(([low]) => low >= 0);
  }

  private axisOf(sum: Sum): Sum {
    const axis = this.axes.get(sum) ?? this.newAxis(this.piecesOf(sum, 1), sum);
    this.axes.set(sum, axis);
    return axis;
  }

  /** A weighted sum, group by group. */
  private piecesOf(sum: Sum, coefficient: Real): Part[] {
    if (this.ownerOfSum(sum) >= 0) return [{ coefficient, shape: { kind: 'linear', constant: 0, scale: 1, sum } }];
    const byGroup = new Map<number, Map<number, Real>>();
    for (const [position, agent] of sum.agents.entries()) {
      const weights = byGroup.get(this.groupOf[agent]) ?? new Map<number, Real>();
      byGroup.set(this.groupOf[agent], weights.set(agent, sum.weights[position]));
    }
    return [...byGroup.values()].map((weights) => ({ coefficient, shape: this.algebra.linear(0, weights) }));
  }

  private total(parts: Part[], wholeRange?: [number, number]): Shape {
    const [low, high] = wholeRange ?? [-Infinity, Infinity];
    const traits = {
      isWhole: wholeRange !== undefined,
      isPositive: false,
      low: Math.min(0, low),
      high: Math.max(0, high),
      lightest: 0,
    };
    return { kind: 'linear', constant: 0, scale: 1, sum: this.newAxis(parts, traits) };
  }

  private newAxis(
    parts: Part[],
    { isWhole, isPositive, low, high, lightest }: Omit<Sum, 'id' | 'agents' | 'weights' | 'floats'>,
  ): Sum {
    const axis = { id: this.terms.size, agents: [], weights: [], floats: [], isWhole, isPositive, low, high, lightest };
    const byGroup = new Map<number, Part[]>();
    for (const part of parts) {
      const owner = this.ownerOf(part.shape);
      byGroup.get(owner)?.push(part) ?? byGroup.set(owner, [part]);
    }
    this.terms.set(axis, byGroup);
    return axis;
  }

  /** The one group that a part reads, if there is just one. */
  private ownerOf(shape: Shape): number {
    if (constantOf(shape) !== undefined) return NOBODY;
    if ('sum' in shape && shape.sum) return this.ownerOfSum(shape.sum);
    return this.remembered(shape, () => childrenOf(shape).map((child) => this.ownerOf(child)));
  }

  private ownerOfSum(sum: Sum): number {
    return this.remembered(sum, () => sum.agents.map((agent) => this.groupOf[agent]));
  }

  private remembered(key: Shape | Sum, ownersOfParts: () => number[]): number {
    const owner =
      this.owners.get(key) ??
      ownersOfParts().reduce((a, b) => (a === NOBODY || a === b ? b : b === NOBODY ? a : SEVERAL), NOBODY);
    this.owners.set(key, owner);
    return owner;
  }
}
