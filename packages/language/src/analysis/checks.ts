import type { Context } from '../elaboration/context.js';
import type { Meaning } from '../elaboration/instance.js';
import { checkActionLimit, checkAgents } from './agents.js';
import { checkClauses } from './clauses.js';
import { checkFormula } from './formula.js';
import { checkBaseline, checkFairPay } from './pay.js';
import { checkSharedColumns } from './shared-columns.js';
import { checkUnusedElements, checkUnusedParams } from './unused.js';

type Check = (context: Context, meaning: Meaning) => void;

export const ERROR_CHECKS: Check[] = [checkActionLimit, checkFormula, checkFairPay];

/** They run on instances without errors, and read the elaborated meaning, never the tree. */
export const CHECKS: Check[] = [
  ...ERROR_CHECKS,
  checkBaseline,
  checkAgents,
  checkClauses,
  checkSharedColumns,
  checkUnusedParams,
  checkUnusedElements,
];
