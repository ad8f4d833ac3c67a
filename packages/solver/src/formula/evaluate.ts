import type { Reading, Term } from '../model/term.js';
import { setText } from '../model/wording.js';
import type { Real } from '../numbers/real.js';
import { NumberError, unpack } from '../numbers/text.js';
import { OPERATORS, type Scalar } from './operators.js';

/** A reward has no usable value for some team. */
export class RewardError extends RangeError {
  constructor(
    readonly code: NumberError['code'] | 'negative' | 'limit-magnitude',
    message: string,
    /** The `site` of the term at fault, if one is. */
    readonly site?: number,
  ) {
    super(message);
  }

  forTeam(names: readonly string[]): RewardError {
    return new RewardError(this.code, `${this.message} This happens for the team ${setText(names)}.`, this.site);
  }
}

type Closure = (readings: Int32Array) => Scalar;

/** Turns a term into closures. The arithmetic is exact, since a rounded comparison could pick the wrong branch. */
export function compileTerm(term: Term, readings: readonly Reading[]): Closure {
  if ('constant' in term) {
    const value = typeof term.constant === 'boolean' ? term.constant : unpack(term.constant);
    return () => value;
  }
  if ('reading' in term) {
    const { reading } = term;
    return readings[reading].isEmptyTest ? (sizes) => sizes[reading] === 0 : (sizes) => sizes[reading];
  }
  const operands = term.operands.map((operand) => compileTerm(operand, readings));
  switch (term.operator) {
    case 'not':
      return (sizes) => !operands[0](sizes);
    case 'and':
      return (sizes) => operands.every((operand) => operand(sizes));
    case 'or':
      return (sizes) => operands.some((operand) => operand(sizes));
    case 'if':
      return (sizes) => {
        let k = 0;
        for (; k + 1 < operands.length; k += 2) if (operands[k](sizes)) return operands[k + 1](sizes);
        return k < operands.length ? operands[k](sizes) : (ABSENT as never);
      };
  }
  const operate = OPERATORS[term.operator];
  const identity = term.operator === 'multiply' ? 1 : 0;
  return (sizes) => {
    const values: Real[] = [];
    for (const operand of operands) {
      const value = operand(sizes);
      if (value !== ABSENT) values.push(value as Real);
    }
    try {
      return values.length === 0 ? identity : operate(values);
    } catch (error) {
      throw error instanceof NumberError ? new RewardError(error.code, error.message, term.site) : error;
    }
  };
}

/** What an `if` without a last result gives: a step of an aggregate that this team skips. */
const ABSENT = undefined;

export const countTerms = (term: Term): number =>
  'operands' in term ? term.operands.reduce((count, operand) => count + countTerms(operand), 1) : 1;
