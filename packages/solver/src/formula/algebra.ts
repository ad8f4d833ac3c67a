import { abs, ceil, floor, log } from '../numbers/functions.js';
import { add, divide, isExact, multiply, negate, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { commonUnit, sum } from '../numbers/sum.js';
import { fullText } from '../numbers/text.js';
import {
  constant,
  constantOf,
  type Factor,
  isAll,
  isAny,
  type Linear,
  negationOf,
  type Operation,
  type Part,
  type Shape,
  type Sum,
  singleOf,
} from './shape.js';

const MAX_WHOLE = 2 ** 50;

/** Builds shapes in their normal form. It keeps one copy of each weighted sum. */
export class Algebra {
  private readonly sums = new Map<string | number, Sum>();

  /** The weights go by agent. */
  linear(start: Real, byAgent: ReadonlyMap<number, Real>): Linear {
    const agents = [...byAgent.keys()].filter((agent) => sign(byAgent.get(agent) as Real) !== 0).sort((a, b) => a - b);
    if (agents.length === 0) return constant(start);
    const given = agents.map((agent) => byAgent.get(agent) as Real);
    const size = agents.length === 1 ? abs(given[0]) : (commonUnit(given, MAX_WHOLE) ?? 1);
    const scale = sign(given[0]) < 0 ? negate(size) : size;
    const weights = agents.length === 1 ? [1] : given.map((weight) => divide(weight, scale));
    const key = agents.length === 1 ? agents[0] : `${agents} ${weights.map(fullText)}`;
    const sum = this.sums.get(key) ?? sumOf(this.sums.size, agents, weights);
    this.sums.set(key, sum);
    return { kind: 'linear', constant: start, scale, sum };
  }

  single({ agent, absent, present }: Factor): Linear {
    return this.linear(absent, new Map([[agent, subtract(present, absent)]]));
  }

  /** start + Σ coefficient·shape. */
  combine(terms: readonly Part[], start: Real = 0): Shape {
    let offset = start;
    const scales = new Map<Sum, Real>();
    const coefficients = new Map<Shape, Real>();
    const take = (coefficient: Real, shape: Shape) => {
      if (sign(coefficient) === 0) return;
      if (shape.kind === 'combination') {
        take(coefficient, shape.linear);
        for (const part of shape.parts) take(multiply(coefficient, part.coefficient), part.shape);
      } else if (shape.kind === 'linear' && (isExact(coefficient) || !shape.sum || shape.sum.agents.length === 1)) {
        // A rounded factor stays outside its sum, so that sqrt(2) * 3 is the same number wherever it is written.
        offset = add(offset, multiply(coefficient, shape.constant));
        if (shape.sum) scales.set(shape.sum, add(scales.get(shape.sum) ?? 0, multiply(coefficient, shape.scale)));
      } else coefficients.set(shape, add(coefficients.get(shape) ?? 0, coefficient));
    };
    for (const { coefficient, shape } of terms) take(coefficient, shape);

    const linear = this.merged(offset, scales);
    const parts = [...coefficients].map(([shape, coefficient]) => ({ coefficient, shape }));
    if (parts.length === 0) return linear;
    const isBare = parts.length === 1 && parts[0].coefficient === 1 && constantOf(linear) === 0;
    return isBare ? parts[0].shape : { kind: 'combination', linear, parts };
  }

  scaled(coefficient: Real, shape: Shape, start: Real = 0): Shape {
    return this.combine([{ coefficient, shape }], start);
  }

  total(shapes: readonly Shape[]): Shape {
    return this.combine(shapes.map((shape) => ({ coefficient: 1, shape })));
  }

  not(condition: Shape): Shape {
    return this.scaled(-1, condition, 1);
  }

  /** Whether W ≥ least. */
  threshold(sum: Sum, least: number): Shape {
    if (least <= sum.low || least > sum.high) return constant(Number(least <= sum.low));
    return sum.agents.length === 1 ? { kind: 'linear', constant: 0, scale: 1, sum } : { kind: 'threshold', sum, least };
  }

  /** Whether a shape is above 0, or at least 0, if it is exact and linear. */
  positive(shape: Shape, orZero: boolean): Shape | undefined {
    if (shape.kind !== 'linear' || !shape.sum?.isWhole || !isExact(shape.constant) || !isExact(shape.scale))
      return undefined;
    const root = divide(negate(shape.constant), shape.scale);
    const isRising = sign(shape.scale) > 0;
    const reached = this.threshold(shape.sum, isRising === orZero ? toNumber(ceil(root)) : toNumber(floor(root)) + 1);
    return isRising ? reached : this.not(reached);
  }

  /** Whether all of some conditions hold. Those on single agents become one threshold. */
  all(conditions: readonly Shape[]): Shape {
    const open: Shape[] = [];
    const singles: Shape[] = [];
    for (const condition of conditions.flatMap((each) => (isOperation(each, 'and') ? each.operands : each))) {
      if (constantOf(condition) === 0) return condition;
      if (constantOf(condition) === undefined) {
        const literals = this.literalsOf(condition);
        for (const each of literals ?? [condition]) (literals ? singles : open).push(each);
      }
    }
    const counted = this.combine(
      singles.map((shape) => ({ coefficient: 1, shape })),
      -singles.length,
    );
    const met = this.positive(counted, true) ?? constant(Number(constantOf(counted) === 0));
    // Asking about single agents first is safe, since it cannot fail and only spares the others.
    const operands = singles.length > 0 || open.length === 0 ? [met, ...open] : open;
    return operands.length === 1 ? operands[0] : { kind: 'operation', operator: 'and', operands };
  }

  /** A product, in which the factors that look at one agent each are gathered. */
  product(shapes: readonly Shape[], site?: number): Shape {
    let coefficient: Real = 1;
    const [others, conditions]: Shape[][] = [[], []];
    const factors: Factor[] = [];
    const take = (shape: Shape) => {
      const single = singleOf(shape);
      const [absent, present] = single ? [sign(single.absent), sign(single.present)] : [];
      if (shape.kind === 'linear' && !shape.sum) coefficient = multiply(coefficient, shape.constant);
      else if (shape.kind === 'combination' && shape.parts.length === 1 && constantOf(shape.linear) === 0) {
        coefficient = multiply(coefficient, shape.parts[0].coefficient);
        take(shape.parts[0].shape);
      } else if (isOperation(shape, 'multiply')) shape.operands.forEach(take);
      else if (shape.kind === 'operation' && shape.factors) for (const factor of shape.factors) factors.push(factor);
      else if (shape.kind === 'threshold') conditions.push(shape);
      else if (single && absent === 1 && present === 1) factors.push(single);
      else if (single && (absent === 0 || present === 0)) {
        coefficient = multiply(coefficient, absent === 0 ? single.present : single.absent);
        conditions.push(
          this.single({ agent: single.agent, absent: Number(absent !== 0), present: Number(absent === 0) }),
        );
      } else others.push(shape);
    };
    shapes.forEach(take);
    if (factors.length > 0) others.unshift(this.geometric(factors));
    if (conditions.length > 0) others.unshift(this.all(conditions));
    if (others.length < 2) return this.scaled(coefficient, others[0] ?? constant(1));
    return this.scaled(coefficient, { kind: 'operation', operator: 'multiply', operands: others, site });
  }

  private geometric(all: Factor[]): Shape {
    const byAgent = new Map<number, Factor>();
    for (const { agent, absent, present } of all) {
      const earlier = byAgent.get(agent) ?? { absent: 1, present: 1 };
      byAgent.set(agent, {
        agent,
        absent: multiply(earlier.absent, absent),
        present: multiply(earlier.present, present),
      });
    }
    const factors = [...byAgent.values()];
    if (factors.length === 1) return this.single(factors[0]);
    const logs = new Map(factors.map(({ agent, absent, present }) => [agent, log(divide(present, absent))]));
    const exponent = this.linear(sum(factors.map(({ absent }) => log(absent))), logs);
    if (!exponent.sum) return constant(factors.reduce((product: Real, { absent }) => multiply(product, absent), 1));
    // An agent whose factors cancel is in no sum, so no product would hear of them.
    const [fixed, moving] = [true, false].map((isFixed) =>
      factors.filter(({ agent }) => (logs.get(agent) === 0) === isFixed),
    );
    if (fixed.length === 0) return { kind: 'operation', operator: 'exp', operands: [exponent], factors };
    return this.scaled(
      fixed.reduce((product: Real, { absent }) => multiply(product, absent), 1),
      this.geometric(moving),
    );
  }

  /** The conditions on single agents that together are this one, if it is of that kind. */
  private literalsOf(condition: Shape): Shape[] | undefined {
    if (singleOf(condition)) return [condition];
    const inner = negationOf(condition) ?? condition;
    const isNegated = inner !== condition;
    if (inner.kind !== 'threshold' || !(isNegated ? isAny(inner) : isAll(inner)) || inner.sum.agents.length > 8)
      return undefined;
    return inner.sum.agents.map((agent) =>
      this.single({ agent, absent: Number(isNegated), present: Number(!isNegated) }),
    );
  }

  private merged(start: Real, scales: Map<Sum, Real>): Linear {
    const [[only, scale] = []] = scales;
    if (only && scale !== undefined && scales.size === 1)
      return sign(scale) === 0 ? constant(start) : { kind: 'linear', constant: start, scale, sum: only };
    const byAgent = new Map<number, Real>();
    for (const [{ agents, weights }, factor] of scales)
      for (const [k, agent] of agents.entries())
        byAgent.set(agent, add(byAgent.get(agent) ?? 0, multiply(factor, weights[k])));
    return this.linear(start, byAgent);
  }
}

export const isOperation = <O extends Operation['operator']>(
  shape: Shape,
  operator: O,
): shape is Operation & { operator: O } => shape.kind === 'operation' && shape.operator === operator;

function sumOf(id: number, agents: number[], weights: Real[]): Sum {
  const floats = weights.map(toNumber);
  let [low, high, lightest] = [0, 0, Infinity];
  for (const weight of floats) {
    if (weight < 0) low += weight;
    else high += weight;
    lightest = Math.min(lightest, Math.abs(weight));
  }
  const isWhole = high - low < MAX_WHOLE && weights.every((weight) => typeof weight === 'number');
  return { id, agents, weights, floats, isWhole, isPositive: low === 0, low, high, lightest };
}
