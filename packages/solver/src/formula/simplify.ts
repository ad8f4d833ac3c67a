import type { FormulaReward } from '../model/instance.js';
import type { RankedName, Reading, Term } from '../model/term.js';
import { compare, divide, isExact, max, min, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { unpack } from '../numbers/text.js';
import { Algebra, isOperation } from './algebra.js';
import { applyOperation, RewardError } from './evaluate.js';
import { withCommonGuards, withoutIdleGuard } from './guards.js';
import { withCappedCounts } from './quotas.js';
import { isRankedName } from './ranked/index.js';
import { chanceShape, topShape } from './ranked-shapes.js';
import { childrenOf, constant, constantOf, negationOf, type Operation, type Shape, singleOf } from './shape.js';

/** A formula's shape, and for each place in the source the shapes that it stands for. A place in a loop has several. */
export interface Simplified {
  shape: Shape;
  bySite: Map<number, Shape[]>;
}

export function simplify({ body, readings }: FormulaReward): Simplified {
  const simplifier = new Simplifier(readings);
  return { shape: simplifier.of(body), bySite: simplifier.bySite };
}

type Compound = Extract<Term, { operands: unknown }>;

/** A step of an aggregate that only some teams take. */
const isOptional = (term: Term): term is Compound =>
  'operands' in term && term.operator === 'if' && term.operands.length === 2;

class Simplifier {
  readonly bySite = new Map<number, Shape[]>();
  private readonly algebra = new Algebra();
  private readonly known = new Map<Term, Shape>();
  private readonly read: Shape[] = [];

  constructor(private readonly readings: readonly Reading[]) {}

  of(term: Term): Shape {
    if ('constant' in term)
      return constant(typeof term.constant === 'boolean' ? Number(term.constant) : unpack(term.constant));
    const known = this.known.get(term);
    if (known) return known;
    const shape = 'reading' in term ? this.reading(term.reading) : this.compound(term);
    this.known.set(term, shape);
    this.bySite.get(term.site)?.push(shape) ?? this.bySite.set(term.site, [shape]);
    return shape;
  }

  private reading(index: number): Shape {
    const { algebra } = this;
    const { base, plus, minus, isEmptyTest } = this.readings[index];
    if (!this.read[index]) {
      const weights = new Map<number, Real>(plus.map((agent) => [agent, 1]));
      for (const agent of minus) weights.set(agent, -1);
      const size = algebra.linear(base, weights);
      this.read[index] = isEmptyTest ? algebra.not(algebra.positive(size, false) as Shape) : size;
    }
    return this.read[index];
  }

  private compound(term: Compound): Shape {
    const { algebra } = this;
    const { operator, site } = term;
    if ((operator === 'min' || operator === 'max') && term.operands.some(isOptional))
      return this.extreme(operator, term);
    if (isRankedName(operator)) return this.ranked(operator, term);
    const operands = term.operands.map((operand) =>
      isOptional(operand)
        ? this.choice(
            [...operand.operands.map((each) => this.of(each)), constant(Number(operator === 'multiply'))],
            site,
          )
        : this.of(operand),
    );
    const [u, v] = operands;
    switch (operator) {
      case 'add':
        return withCappedCounts(algebra, withCommonGuards(algebra, algebra.total(operands), site));
      case 'negate':
        return algebra.scaled(-1, u);
      case 'multiply':
        return this.quotient(operands, site) ?? algebra.product(operands, site);
      case 'not':
        return algebra.not(u);
      case 'and':
        return algebra.all(operands);
      case 'or':
        return algebra.not(algebra.all(operands.map((operand) => algebra.not(operand))));
      case 'if':
        return this.writtenExtreme(term, operands) ?? this.choice(operands, site);
      case '<':
        return this.less(u, v, site);
      case '>':
        return this.less(v, u, site);
      case '<=':
        return algebra.not(this.less(v, u, site));
      case '>=':
        return algebra.not(this.less(u, v, site));
      case '==':
        return this.equal(u, v, site);
      case '!=':
        return algebra.not(this.equal(u, v, site));
      default:
        return this.operation(operator, operands, site);
    }
  }

  private operation(operator: Operation['operator'], operands: readonly Shape[], site: number): Shape {
    const [u, v] = operands;
    if (operator === 'log' && u.kind === 'operation' && u.operator === 'exp') return u.operands[0];
    if (operator === 'power' && operands.length === 2 && constantOf(v) === 1) return u;
    if ((operator === 'min' || operator === 'max') && operands.length === 1) return u;
    const shape: Operation = { kind: 'operation', operator, operands, site };
    return (
      this.folded(shape) ??
      (operator === 'min' && operands.length === 2 ? (this.cap(u, v) ?? this.cap(v, u)) : undefined) ??
      shape
    );
  }

  /** Whatever looks at one agent only is linear. A fault is left for the team that meets it. */
  private folded(shape: Operation): Shape | undefined {
    let agent: number | undefined;
    for (const operand of shape.operands) {
      const single = singleOf(operand);
      if (single ? single.agent !== (agent ?? single.agent) : constantOf(operand) === undefined) return undefined;
      agent ??= single?.agent;
    }
    try {
      const [absent, present] = (['absent', 'present'] as const).map((state) =>
        applyOperation(shape, (operand) => singleOf(operand)?.[state] ?? (constantOf(operand) as Real)),
      );
      if (agent === undefined) return constant(absent);
      return keepsDigits(absent, present) ? this.algebra.single({ agent, absent, present }) : undefined;
    } catch (error) {
      if (error instanceof RewardError) return undefined;
      throw error;
    }
  }

  /** A cap that any one member fills, as in min(1, size(S & T)), asks only whether there is one. */
  private cap(limit: Shape, shape: Shape): Shape | undefined {
    const most = constantOf(limit);
    if (most === undefined || shape.kind !== 'linear' || !shape.sum?.isWhole || !shape.sum.isPositive) return undefined;
    const room = subtract(most, shape.constant);
    if (sign(room) <= 0 || compare(room, multiply(shape.scale, shape.sum.lightest)) > 0) return undefined;
    return this.algebra.scaled(room, this.algebra.threshold(shape.sum, 1), shape.constant);
  }

  /** x / (x + k) is 1 − k / (x + k), in which the rules see one curve. */
  private quotient(operands: Shape[], site: number): Shape | undefined {
    const { algebra } = this;
    const position = operands.findIndex((operand) => isOperation(operand, 'reciprocal'));
    if (position < 0) return undefined;
    const [top, bottom] = [algebra.product(operands.toSpliced(position, 1), site), childrenOf(operands[position])[0]];
    if (top.kind !== 'linear' || bottom.kind !== 'linear' || !top.sum || top.sum !== bottom.sum) return undefined;
    const limit = divide(top.scale, bottom.scale);
    const rest = subtract(top.constant, multiply(limit, bottom.constant));
    return sign(rest) === 0 ? undefined : algebra.scaled(rest, operands[position], limit);
  }

  private choice(operands: Shape[], site: number): Shape {
    const [condition, ...results] = operands;
    const [yes, no] = results.map(constantOf);
    if (operands.length === 3) {
      const decided = constantOf(condition);
      if (decided !== undefined) return results[1 - sign(decided)];
      if (yes !== undefined && no !== undefined && keepsDigits(no, yes))
        return this.algebra.scaled(subtract(yes, no), condition, no);
      // `if size(S) == 0 then 0 else …` is a guard too.
      if (yes === 0 && (negationOf(condition) || singleOf(condition)?.absent === 1))
        return this.choice([this.algebra.not(condition), results[1], results[0]], site);
      // A linear result cannot fail, so it needs no guard.
      if (no === 0 && cannotFail(results[0]))
        return (
          withoutIdleGuard(this.algebra, condition, results[0]) ?? this.algebra.product([condition, results[0]], site)
        );
    }
    return this.operation('if', operands, site);
  }

  /** `if x < k then x else k` is min(x, k). */
  private writtenExtreme({ operands: [condition], site }: Compound, [, yes, no, more]: Shape[]): Shape | undefined {
    if (more || !('operands' in condition) || !/^[<>]/.test(condition.operator)) return undefined;
    const [u, v] = condition.operands.map((operand) => this.of(operand));
    const keepsFirst = isSame(u, yes) && isSame(v, no);
    if (!keepsFirst && !(isSame(v, yes) && isSame(u, no))) return undefined;
    return this.operation(condition.operator.startsWith('<') === keepsFirst ? 'min' : 'max', [u, v], site);
  }

  /** A step that is skipped gets a value that cannot win. With no step at all, the result is 0. */
  private extreme(operator: 'min' | 'max', { operands, site }: Compound): Shape {
    const { algebra } = this;
    const steps = this.stepsOf(operands);
    const filled = (filler: Shape) =>
      steps.map(({ guard, value }) => (guard ? this.choice([guard, value, filler], site) : value));
    const values = steps.map(({ value }) => constantOf(value));
    const sure = steps.find(({ guard }) => !guard)?.value;
    if (sure) return this.operation(operator, filled(sure), site);
    if (!values.every((value) => value !== undefined))
      return this.operation(
        operator,
        filled(this.operation(operator === 'min' ? 'max' : 'min', filled(constant(0)), site)),
        site,
      );
    const filler = values.reduce(operator === 'min' ? max : min, 0);
    const result = this.operation(operator, filled(constant(filler)), site);
    if (filler === 0) return result;
    return this.choice([algebra.all(steps.map(({ guard }) => algebra.not(guard as Shape))), constant(0), result], site);
  }

  private stepsOf(operands: readonly Term[]): { guard?: Shape; value: Shape }[] {
    return operands.map((operand) =>
      isOptional(operand)
        ? { guard: this.of(operand.operands[0]), value: this.of(operand.operands[1]) }
        : { value: this.of(operand) },
    );
  }

  /** A step that is skipped has no chance, or a value that no other is below. */
  private ranked(operator: RankedName, { operands: [first, ...operands], site }: Compound): Shape {
    const { algebra } = this;
    const count = this.operation('ceil', [this.of(first)], site);
    const steps = this.stepsOf(operands);
    const filled = (filler: Shape) =>
      steps.map(({ guard, value }) => (guard ? this.choice([guard, value, filler], site) : value));
    const values = filled(constant(0));
    if (operator === 'chance_at_least') return chanceShape(algebra, count, values, site);
    const known = steps.map(({ value }) => constantOf(value));
    const lowest = known.every((value) => value !== undefined)
      ? constant(known.reduce(min, 0))
      : this.operation('min', [constant(0), ...values], site);
    if (constantOf(lowest) === 0 || steps.every(({ guard }) => !guard)) return topShape(algebra, count, values, site);
    const places = this.operation(
      'max',
      [constant(0), this.operation('min', [count, constant(steps.length)], site)],
      site,
    );
    const taken = algebra.total(steps.map(({ guard }) => guard ?? constant(1)));
    const vacant = this.operation('max', [constant(0), this.difference(places, taken)], site);
    return this.difference(topShape(algebra, count, filled(lowest), site), algebra.product([lowest, vacant], site));
  }

  private less(u: Shape, v: Shape, site: number): Shape {
    return this.algebra.positive(this.difference(v, u), false) ?? this.operation('<', [u, v], site);
  }

  private equal(u: Shape, v: Shape, site: number): Shape {
    const { algebra } = this;
    const difference = this.difference(u, v);
    const [atLeast, above] = [true, false].map((orZero) => algebra.positive(difference, orZero));
    return atLeast && above ? algebra.all([atLeast, algebra.not(above)]) : this.operation('==', [u, v], site);
  }

  private difference(u: Shape, v: Shape): Shape {
    return this.algebra.combine([
      { coefficient: 1, shape: u },
      { coefficient: -1, shape: v },
    ]);
  }
}

/** Whether start + (end − start) gives the end back. */
const keepsDigits = (start: Real, end: Real) =>
  (isExact(start) && isExact(end)) || sign(end) === 0 || Math.abs(toNumber(end)) > 1e-3 * Math.abs(toNumber(start));

const cannotFail = (shape: Shape): boolean =>
  shape.kind !== 'operation' || shape.operator === 'multiply' ? childrenOf(shape).every(cannotFail) : false;

function isSame(u: Shape, v: Shape): boolean {
  if (u.kind !== 'linear' || v.kind !== 'linear') return u === v;
  return u.sum === v.sum && compare(u.constant, v.constant) === 0 && compare(u.scale, v.scale) === 0;
}
