import { NumberError, type Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { amountFault } from '../../base/amounts.js';
import { Fault, fail, type Span, spanOf } from '../../base/problems.js';

/** Places an arithmetic failure in the source. */
export function placed<T>(at: AstNode | Span, calculate: () => T): T {
  try {
    return calculate();
  } catch (error) {
    throw error instanceof NumberError
      ? new Fault({ code: error.code, message: error.message, span: spanOf(at) })
      : error;
  }
}

export function checkAmount(value: Real, at: AstNode, what: () => string, isShare = false): Real {
  const fault = amountFault(value, isShare);
  return fault ? fail(fault.code, at, `${what()} ${fault.complaint}`) : value;
}
