import type { Reading, Term } from '../model/term.js';
import { add, multiply, type Real } from '../numbers/real.js';
import { asCombination } from './shape.js';
import { simplify } from './simplify.js';

/** A constant, plus the weight of each member. */
export interface LinearForm {
  constant: Real;
  weights: Map<number, Real>;
}

/** Undefined unless a term has that form, however it is spelled. A condition counts as 0 or 1. */
export function linearFormOf(body: Term, readings: readonly Reading[]): LinearForm | undefined {
  const { linear, parts } = asCombination(simplify({ kind: 'formula', body, readings }).shape);
  const form: LinearForm = { constant: 0, weights: new Map() };
  for (const { coefficient, shape } of [{ coefficient: 1, shape: linear }, ...parts]) {
    if (shape.kind !== 'linear') return undefined;
    const { agents = [], weights = [] } = shape.sum ?? {};
    const scale = multiply(coefficient, shape.scale);
    form.constant = add(form.constant, multiply(coefficient, shape.constant));
    for (const [k, agent] of agents.entries())
      form.weights.set(agent, add(form.weights.get(agent) ?? 0, multiply(scale, weights[k])));
  }
  return form;
}
