import type { FormulaReward } from '@contract-lab/solver/model';
import type { FormulaBody } from '../../generated/ast.js';
import type { Context } from '../context.js';
import { compile } from '../expressions/compile.js';
import { termOf } from '../expressions/residuals.js';

export function elaborateFormula(context: Context, node: FormulaBody): FormulaReward {
  context.occurrences.push({ kind: 'variable', node, declares: true, binder: node });
  const body = termOf(compile(context, node.value, [node], 'number')([]));
  return { kind: 'formula', body, readings: context.residuals.readings };
}
