import type { FormulaReward, Owners } from '@contract-lab/solver/model';
import type { FormulaBody } from '../../generated/ast.js';
import { compile } from '../compiler/compile.js';
import type { Context } from '../context.js';
import { termOf } from '../residuals.js';
import { theTeam } from '../values/sets.js';

export function elaborateFormula(context: Context, node: FormulaBody, owners?: Owners): FormulaReward {
  context.occurrences.push({ kind: 'variable', node, declares: true, binder: node });
  const code = compile(context, node.value, [{ node, name: node.name, type: 'set' }], 'number');
  const body = termOf(context.residuals.onTeam(() => code([theTeam()])));
  return { kind: 'formula', body, readings: context.residuals.readings, ...(owners?.takesOne && { owners }) };
}
