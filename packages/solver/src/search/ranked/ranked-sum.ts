import { asCombination, constantOf, type Factor, type Part, type Shape, singleOf } from '../../formula/shape.js';
import type { Team } from '../../model/instance.js';
import { errorOf, multiply, type Real, sign, toNumber } from '../../numbers/real.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { fullText } from '../../numbers/text.js';

/** The relative error that the searches here allow for in each number that they are given. */
export const BLUR = EXPRESSION_ERROR;

/** A positive multiple of `top` or `chance_at_least`, whose operands are constants or look at one agent each. */
export interface RankedPart {
  operator: 'top' | 'chance_at_least';
  coefficient: number;
  k: number;
  constants: Real[];
  /** No agent has two. */
  singles: Factor[];
}

/** offset + Σ values over the members + Σ parts. */
export interface RankedSum {
  offset: number;
  values: Map<number, Real>;
  parts: RankedPart[];
}

export const isSharp = (number: Real): boolean => errorOf(number) <= BLUR * Math.abs(toNumber(number));

export function rankedSumOf(shape: Shape): RankedSum | undefined {
  const { linear, parts: given } = asCombination(shape);
  // A sum of maxima alone is coverage.
  if (!given.some((part) => part.shape.kind === 'operation' && /^(top|chance_at_least)$/.test(part.shape.operator)))
    return undefined;
  const parts = given.map(rankedPartOf);
  const { agents = [], weights = [] } = linear.sum ?? {};
  const values = new Map(agents.map((agent, k) => [agent, multiply(linear.scale, weights[k])]));
  if (!parts.every((part) => part !== undefined) || ![linear.constant, ...values.values()].every(isSharp))
    return undefined;
  return { offset: toNumber(linear.constant), values, parts };
}

function rankedPartOf({ coefficient, shape }: Part): RankedPart | undefined {
  if (shape.kind !== 'operation' || sign(coefficient) <= 0 || !isSharp(coefficient)) return undefined;
  const operator = shape.operator === 'max' ? 'top' : shape.operator;
  const [k, operands] =
    shape.operator === 'max' ? [1, shape.operands] : [constantOf(shape.operands[0]), shape.operands.slice(1)];
  if ((operator !== 'top' && operator !== 'chance_at_least') || typeof k !== 'number' || k < 1) return undefined;
  const constants = operands.flatMap((operand) => constantOf(operand) ?? []);
  const singles = operands.flatMap((operand) => singleOf(operand) ?? []);
  if (constants.length + new Set(singles.map(({ agent }) => agent)).size < operands.length) return undefined;
  const numbers = [...constants, ...singles.flatMap(({ absent, present }) => [absent, present])];
  return numbers.every((number) => isSharp(number) && sign(number) >= 0)
    ? { operator, coefficient: toNumber(coefficient), k, constants, singles }
    : undefined;
}

/** The order of a part's operands does not matter, so agents with the same numbers everywhere are one type. */
export function typesIn({ values, parts }: RankedSum): Team[] {
  const keys = new Map([...values].map(([agent, value]) => [agent, fullText(value)]));
  for (const [part, { singles }] of parts.entries())
    for (const { agent, absent, present } of singles)
      keys.set(agent, `${keys.get(agent)} ${part} ${fullText(absent)} ${fullText(present)}`);
  const types = new Map<string, number[]>();
  for (const [agent, key] of keys) types.get(key)?.push(agent) ?? types.set(key, [agent]);
  return [...types.values()];
}
