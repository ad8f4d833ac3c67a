import { errorOf, type Real, sign, toNumber } from '../numbers/real.js';
import { BOUND_ERROR } from '../numbers/rounding.js';
import type { Enclosure } from './enclosure.js';
import { isGuardedMean } from './ratios.js';
import type { Rules } from './rules.js';
import { constantOf, type Operation, type Part, type Shape, singleOf } from './shape.js';

/** For every team, what the members add to a part g, where that is positive, sums to at most `factor`·g + `rest`. */
export interface Elasticity {
  factor: number;
  rest: number;
}

const NONE: Elasticity = { factor: 0, rest: 0 };
const UNKNOWN: Elasticity = { factor: 0, rest: Infinity };

/**
 * Bounds the sum of the marginals through a formula, as elasticities compose: a sum or any XOS part has 1, a product adds
 * those of its factors, and a power multiplies by its exponent. The bound does not grow with the number of sums.
 */
export class Elasticities {
  private readonly known = new Map<Shape, Elasticity>();

  /** `enclosure` is set to the box of all teams. */
  constructor(
    private readonly rules: Rules,
    private readonly enclosure: Enclosure,
  ) {}

  /** Of coefficient·shape. */
  ofPart({ coefficient, shape }: Part): Elasticity {
    if (sign(coefficient) < 0) return this.ofNegated(coefficient, shape);
    const { factor, rest } = this.of(shape);
    return { factor, rest: raised(toNumber(coefficient) * rest) };
  }

  private of(shape: Shape): Elasticity {
    const derived = this.known.get(shape) ?? this.derive(shape);
    const elasticity = Number.isFinite(derived.factor + derived.rest) ? derived : UNKNOWN;
    this.known.set(shape, elasticity);
    return elasticity;
  }

  private derive(shape: Shape): Elasticity {
    const facts = this.rules.of(shape);
    if (facts.falls) return NONE;
    // Under any submodular part the marginals sum to no more than it has risen, and under a rising one none is negative.
    const start = facts.xos ? this.rules.valueAt(shape) : undefined;
    if (start !== undefined) return { factor: 1, rest: raised(errorOf(start) - toNumber(start)) };
    if (shape.kind === 'linear') {
      const [low] = this.enclosure.rangeOf(shape);
      return { factor: 1, rest: raised(-low) };
    }
    if (shape.kind === 'threshold') {
      const { sum, least } = shape;
      const pivotal = sum.isPositive ? Math.min(sum.agents.length, Math.ceil(least / sum.lightest)) : sum.agents.length;
      return { factor: pivotal, rest: 0 };
    }
    return shape.kind === 'combination'
      ? this.ofSum([{ coefficient: 1, shape: shape.linear }, ...shape.parts])
      : this.ofOperation(shape);
  }

  /** Only a part that falls has members who add to its negative. */
  private ofNegated(coefficient: Real, shape: Shape): Elasticity {
    const facts = this.rules.of(shape);
    if (facts.rises) return NONE;
    const start = facts.falls && facts.supermodular ? this.rules.valueAt(shape) : undefined;
    return start === undefined
      ? UNKNOWN
      : { factor: 1, rest: raised(-toNumber(coefficient) * (toNumber(start) + errorOf(start))) };
  }

  /** All parts take the largest factor, and each gives back what that adds at its lowest. */
  private ofSum(parts: Part[]): Elasticity {
    const each = parts.map((part) => this.ofPart(part));
    const factor = each.reduce((most, own) => Math.max(most, own.factor), 0);
    let [rest, size] = [0, 0];
    for (const [k, { coefficient, shape }] of parts.entries()) {
      const lowest = toNumber(coefficient) * this.rangeOf(shape)[Number(sign(coefficient) < 0)];
      const term = factor > each[k].factor ? (factor - each[k].factor) * lowest : 0;
      rest += each[k].rest - term;
      size += Math.abs(each[k].rest) + Math.abs(term);
    }
    return { factor, rest: rest + BOUND_ERROR * size };
  }

  private ofOperation(shape: Operation): Elasticity {
    const { operator, operands } = shape;
    const isGuard = operator === 'if' && operands.length === 3 && constantOf(operands[2]) === 0;
    // Without a member the divisor is no larger, so they add at most their own part of the total above the line.
    if (isGuard && isGuardedMean(operands[0], operands[1])) return { factor: 1, rest: 0 };
    // A guarded part may have no value where the guard fails, but then the member's whole loss is the guard's.
    if (isGuard) return this.ofProduct(operands.slice(0, 2));
    if (operator === 'multiply' || operator === 'and') return this.ofProduct(operands);
    if (operator === 'min') return this.ofProduct(operands, false);
    // However the events fall out, at most k members are each needed to reach k.
    const isOfMembers = (operand: Shape) => constantOf(operand) !== undefined || singleOf(operand);
    if (operator === 'chance_at_least' && this.rules.of(shape).rises && operands.every(isOfMembers))
      return { factor: Math.max(0, toNumber(constantOf(operands[0]) ?? Infinity)), rest: 0 };
    if (operator === 'max') {
      const each = operands.map((operand) => this.of(operand));
      const factor = Math.max(...each.map((own) => own.factor));
      const isPositive = operands.some((operand) => this.lowest(operand) >= 0);
      return isPositive ? { factor, rest: each.reduce((most, { rest }) => Math.max(most, rest), -Infinity) } : UNKNOWN;
    }
    const exponent =
      operator === 'sqrt'
        ? 0.5
        : operator === 'power' && operands.length === 2
          ? toNumber(constantOf(operands[1]) ?? -1)
          : -1;
    return exponent > 0 ? { factor: raised(Math.max(1, exponent) * this.relative(operands[0])), rest: 0 } : UNKNOWN;
  }

  /** A member takes no larger a part of a product, or of a least, than the parts that they take of its operands add up to. */
  private ofProduct(operands: readonly Shape[], mayPassRest = true): Elasticity {
    let [factor, rest] = [0, 0];
    for (const operand of operands) {
      const own = this.of(operand);
      if (!(this.lowest(operand) >= 0)) return UNKNOWN;
      if (own.rest <= 0 || !mayPassRest) factor += this.relative(operand);
      else {
        factor += own.factor;
        rest += operands.reduce(
          (product, other) => (other === operand ? product : product * this.enclosure.rangeOf(other)[1]),
          own.rest,
        );
        if (operands.indexOf(operand) !== operands.lastIndexOf(operand)) return UNKNOWN;
      }
    }
    return { factor: raised(factor), rest: raised(rest) };
  }

  /** The factor with no rest, for a part that is never negative. */
  private relative(shape: Shape): number {
    const { factor, rest } = this.of(shape);
    const low = this.lowest(shape);
    if (!(low >= 0)) return Infinity;
    return rest === 0
      ? factor
      : Math.max(0, factor + raised(rest / (rest < 0 ? this.enclosure.rangeOf(shape)[1] : low)));
  }

  /** The constant of a sum has no slot of its own. */
  private rangeOf(shape: Shape): [number, number] {
    const value = constantOf(shape);
    if (value === undefined) return this.enclosure.rangeOf(shape);
    return [-raised(errorOf(value) - toNumber(value)), raised(errorOf(value) + toNumber(value))];
  }

  private lowest(shape: Shape): number {
    return this.rules.lowestOf(shape, this.enclosure.rangeOf(shape)[0]);
  }
}

const raised = (x: number) => x + BOUND_ERROR * Math.abs(x);
