import type { Operator } from '../model/term.js';
import { add, type Real } from '../numbers/real.js';

/*
 * A formula in a normal form, in which equivalent spellings look alike. The team enters only through weighted sums, and a
 * condition is the number 0 or 1. Evaluation, the class rules and the searches all read this form.
 */

/** W(S) = Σ wᵢ over the members. Formulas that differ only by a factor share one. */
export interface Sum {
  readonly id: number;
  readonly agents: readonly number[];
  readonly weights: readonly Real[];
  readonly floats: readonly number[];
  /** Its weights are whole and small, so floating point adds them exactly. */
  readonly isWhole: boolean;
  readonly isPositive: boolean;
  /** The least and the most that a team can have, and the size of the smallest weight. */
  readonly low: number;
  readonly high: number;
  readonly lightest: number;
}

/** constant + scale·W. */
export interface Linear {
  readonly kind: 'linear';
  readonly constant: Real;
  readonly scale: Real;
  readonly sum?: Sum;
}

/** Whether W ≥ least, for a whole W. */
export interface Threshold {
  readonly kind: 'threshold';
  readonly sum: Sum;
  readonly least: number;
}

export interface Part {
  readonly coefficient: Real;
  readonly shape: Shape;
}

export interface Combination {
  readonly kind: 'combination';
  readonly linear: Linear;
  readonly parts: readonly Part[];
}

/** One agent's positive factor in a product. */
export interface Factor {
  readonly agent: number;
  readonly absent: Real;
  readonly present: Real;
}

export interface Operation {
  readonly kind: 'operation';
  /** `if` is as in a `Term`, with its last result. `and` stops at the first 0. */
  readonly operator: Exclude<Operator, 'add' | 'negate' | '>' | '>=' | '<=' | '!='> | 'if' | 'and';
  readonly operands: readonly Shape[];
  readonly site?: number;
  /** A product of factors is `exp` of the sum of their logarithms. These keep it exact. */
  readonly factors?: readonly Factor[];
}

export type Shape = Linear | Threshold | Combination | Operation;

export const constant = (value: Real): Linear => ({ kind: 'linear', constant: value, scale: 0 });

export const constantOf = (shape: Shape): Real | undefined =>
  shape.kind === 'linear' && !shape.sum ? shape.constant : undefined;

export const asCombination = (shape: Shape): Combination =>
  shape.kind === 'combination'
    ? shape
    : {
        kind: 'combination',
        ...(shape.kind === 'linear'
          ? { linear: shape, parts: [] }
          : { linear: constant(0), parts: [{ coefficient: 1, shape }] }),
      };

export function childrenOf(shape: Shape): readonly Shape[] {
  if (shape.kind === 'combination') return [shape.linear, ...shape.parts.map((part) => part.shape)];
  return shape.kind === 'operation' ? shape.operands : [];
}

/** Every distinct part of a shape, itself included. */
export function nodesOf(shape: Shape): Set<Shape> {
  const nodes = new Set([shape]);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child);
  return nodes;
}

export function sumsOf(shape: Shape): Sum[] {
  const sums = new Set<Sum>();
  for (const node of nodesOf(shape)) if ('sum' in node && node.sum) sums.add(node.sum);
  return [...sums];
}

/** Whether a threshold asks for any one of its agents, or for all of them. */
export const isAny = ({ sum, least }: Threshold): boolean => sum.isPositive && least <= sum.lightest;
export const isAll = ({ sum, least }: Threshold): boolean => sum.isPositive && least > sum.high - sum.lightest;

/** The two values of a shape that looks at one agent only. */
export function singleOf(shape: Shape): Factor | undefined {
  if (shape.kind !== 'linear' || shape.sum?.agents.length !== 1) return undefined;
  return { agent: shape.sum.agents[0], absent: shape.constant, present: add(shape.constant, shape.scale) };
}

/** The condition that this one is the negation of, if it is written as 1 − condition. */
export const negationOf = (shape: Shape): Shape | undefined =>
  shape.kind === 'combination' &&
  shape.parts.length === 1 &&
  shape.parts[0].coefficient === -1 &&
  constantOf(shape.linear) === 1
    ? shape.parts[0].shape
    : undefined;
