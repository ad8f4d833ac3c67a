import { isOperation } from '../formula/algebra.js';
import type { FormulaReading } from '../formula/reading.js';
import {
  asCombination,
  constantOf,
  isAny,
  type Linear,
  negationOf,
  type Part,
  type Shape,
  singleOf,
} from '../formula/shape.js';
import type { CoverageReward, Reward } from '../model/instance.js';
import { ColumnBuilder } from '../numbers/column.js';
import { exp, log } from '../numbers/functions.js';
import { add, compare, divide, max, multiply, negate, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { RowsBuilder, rowsOfColumns } from '../numbers/rows.js';
import { manageable } from '../numbers/sum.js';

// A formula that is a sum, the best of some sums, or a coverage function, as a reward of that kind.

/** The levels of a facility location take entries in the square of the sites that reach a client. */
const MAX_ENTRIES = 4_000_000;

export function lower({ shape, rules }: FormulaReading, agentCount: number): Reward | undefined {
  if (sign(rules.valueAt(shape) ?? 1) !== 0) return undefined;
  const clauses = clausesOf(1, shape);
  if (clauses?.length === 1) {
    const values = new ColumnBuilder(agentCount);
    for (const [agent, value] of clauses[0]) values.set(agent, value);
    return { kind: 'additive', values: values.build() };
  }
  if (!clauses) return asCoverage(shape, agentCount);
  const rows = new RowsBuilder();
  for (const [row, clause] of clauses.entries()) for (const [agent, value] of clause) rows.add(row, agent, value);
  return { kind: 'xos', clauses: rows.build(clauses.length, agentCount), clauseNames: clauses.map(() => '') };
}

type Weights = Map<number, Real>;

const weightsOf = (factor: Real, { scale, sum }: Linear): Weights =>
  new Map(sum?.agents.map((agent, k) => [agent, multiply(multiply(factor, scale), sum.weights[k])]));

const isRising = (weights: Weights) => [...weights.values()].every((weight) => sign(weight) > 0);

/** A sum of maxima would take a clause for every choice among them, so only one maximum is allowed. */
function clausesOf(factor: Real, shape: Shape): Weights[] | undefined {
  if (shape.kind === 'linear') {
    const weights = weightsOf(factor, shape);
    return sign(shape.constant) === 0 && isRising(weights) ? [weights] : undefined;
  }
  const parts =
    shape.kind === 'combination'
      ? [
          clausesOf(factor, shape.linear),
          ...shape.parts.map((part) => clausesOf(multiply(factor, part.coefficient), part.shape)),
        ]
      : isOperation(shape, 'max') && sign(factor) > 0
        ? shape.operands.map((operand) => clausesOf(factor, operand))
        : [undefined];
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (shape.kind !== 'combination') return parts.flat();
  const [choices = [new Map()], ...more] = parts.filter((part) => part.length > 1);
  const common = parts.flatMap((part) => (part.length === 1 ? [...part[0]] : []));
  if (more.length > 0 || choices.length * common.length > MAX_ENTRIES) return undefined;
  for (const clause of choices)
    for (const [agent, weight] of common) clause.set(agent, add(clause.get(agent) ?? 0, weight));
  return choices;
}

interface Element {
  weight: Real;
  chances: [agent: number, chance: Real][];
}

function asCoverage(shape: Shape, agentCount: number): CoverageReward | undefined {
  const { linear, parts } = asCombination(shape);
  const weights = new ColumnBuilder();
  const coverers: Element['chances'][] = [];
  let entries = 0;
  for (const part of [{ coefficient: 1, shape: linear }, ...parts]) {
    const elements = elementsOf(part);
    if (!elements) return undefined;
    for (const { weight, chances } of elements) {
      coverers.push(chances);
      entries += chances.length;
      weights.push(weight);
      if (entries > MAX_ENTRIES) return undefined;
    }
  }
  const elements = Array.from({ length: weights.length }, () => '');
  return { kind: 'coverage', elements, weights: weights.build(), reach: rowsOfColumns(coverers, agentCount) };
}

/** The elements that give a part, less its value for the empty team. */
function elementsOf({ coefficient, shape }: Part): Iterable<Element> | undefined {
  const surely = (agents: readonly number[]) => agents.map((agent): [number, Real] => [agent, 1]);
  if (shape.kind === 'linear') {
    const weights = weightsOf(coefficient, shape);
    return isRising(weights)
      ? [...weights].map(([agent, weight]) => ({ weight, chances: surely([agent]) }))
      : undefined;
  }
  if (sign(coefficient) < 0) {
    const misses = missesOf(shape);
    const chances = [...(misses?.byAgent ?? [])].map(([agent, miss]): [number, Real] => [agent, subtract(1, miss)]);
    return misses && [{ weight: multiply(negate(coefficient), misses.start), chances }];
  }
  if (shape.kind === 'threshold')
    return isAny(shape) ? [{ weight: coefficient, chances: surely(shape.sum.agents) }] : undefined;
  if (!isOperation(shape, 'max')) return undefined;

  // The best member: an element for each level of service, covered by all who reach that level.
  const singles = shape.operands.flatMap((operand) => singleOf(operand) ?? []);
  const constants = shape.operands.flatMap((operand) => constantOf(operand) ?? []);
  if (
    singles.length + constants.length < shape.operands.length ||
    singles.some(({ absent, present }) => compare(present, absent) < 0)
  )
    return undefined;
  const base = [...constants, ...singles.map(({ absent }) => absent)].reduce(max);
  const ranked = singles
    .filter(({ present }) => compare(present, base) > 0)
    .sort((a, b) => compare(b.present, a.present));
  return (function* () {
    const reaching = new Map<number, [number, Real]>();
    for (const [k, { agent, present }] of ranked.entries()) {
      reaching.set(agent, [agent, 1]);
      const weight = multiply(coefficient, subtract(present, ranked[k + 1]?.present ?? base));
      if (sign(weight) > 0) yield { weight, chances: [...reaching.values()] };
    }
  })();
}

/** A shape as start·Π missᵢ over the members, with every miss from 0 to 1. */
function missesOf(shape: Shape): { start: Real; byAgent: Weights } | undefined {
  const within = (start: Real, byAgent: Weights) =>
    sign(start) > 0 && [...byAgent.values()].every((miss) => compare(miss, 1) <= 0) ? { start, byAgent } : undefined;
  const single = singleOf(shape);
  if (single) return sign(single.present) === 0 ? within(single.absent, new Map([[single.agent, 0]])) : undefined;
  if (shape.kind === 'combination') {
    const inner = negationOf(shape);
    const isNone = inner?.kind === 'threshold' && isAny(inner);
    return isNone ? { start: 1, byAgent: new Map(inner.sum.agents.map((agent) => [agent, 0])) } : undefined;
  }
  if (shape.kind !== 'operation') return undefined;
  const { operator, operands, factors } = shape;
  if (factors) {
    const start = factors.reduce((product: Real, { absent }) => manageable(multiply(product, absent)), 1);
    return within(start, new Map(factors.map(({ agent, absent, present }) => [agent, divide(present, absent)])));
  }
  if (operator === 'multiply') {
    const parts = operands.map(missesOf);
    if (!parts.every((part) => part !== undefined)) return undefined;
    const byAgent: Weights = new Map();
    for (const part of parts)
      for (const [agent, miss] of part.byAgent) byAgent.set(agent, multiply(byAgent.get(agent) ?? 1, miss));
    return { start: parts.reduce((product: Real, { start }) => multiply(product, start), 1), byAgent };
  }
  const [exponent, base] = [operands[operands.length - 1], constantOf(operands[0])];
  const logBase =
    operator === 'exp' ? 1 : operator === 'power' && base !== undefined && sign(base) > 0 ? log(base) : undefined;
  if (logBase === undefined || exponent.kind !== 'linear') return undefined;
  const logs = [...weightsOf(logBase, exponent)];
  // A smaller chance would lose too many digits as 1 − exp(−x).
  if (logs.some(([, each]) => toNumber(each) > -1e-4 || toNumber(each) < -500)) return undefined;
  return within(exp(multiply(logBase, exponent.constant)), new Map(logs.map(([agent, each]) => [agent, exp(each)])));
}
