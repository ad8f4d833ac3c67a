import { setText } from '../model/wording.js';
import type { Real } from '../numbers/real.js';
import { sign } from '../numbers/real.js';
import { NumberError } from '../numbers/text.js';
import { OPERATORS } from './operators.js';
import type { Operation, Shape } from './shape.js';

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

/** One operation, given a way to evaluate its operands. It asks for none that a condition guards against. */
export function applyOperation({ operator, operands, site }: Operation, evaluate: (operand: Shape) => Real): Real {
  if (operator === 'and') return Number(operands.every((operand) => sign(evaluate(operand)) !== 0));
  if (operator === 'if') {
    let k = 0;
    for (; k + 1 < operands.length; k += 2) if (sign(evaluate(operands[k])) !== 0) return evaluate(operands[k + 1]);
    return evaluate(operands[k]);
  }
  const values = operands.map(evaluate);
  try {
    const result = OPERATORS[operator](values);
    return typeof result === 'boolean' ? Number(result) : result;
  } catch (error) {
    throw error instanceof NumberError ? new RewardError(error.code, error.message, site) : error;
  }
}
