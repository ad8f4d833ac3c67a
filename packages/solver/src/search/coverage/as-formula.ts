import type { CoverageReward, FormulaReward } from '../../model/instance.js';
import type { Term } from '../../model/term.js';
import { realAt } from '../../numbers/column.js';
import { type Real, subtract } from '../../numbers/real.js';
import { pack } from '../../numbers/text.js';

/** Σ wₑ·(1 − Π misses), in which each product is a curve of one sum of logarithms. */
export function asFormula({ weights, reach }: CoverageReward, agentCount: number): FormulaReward {
  const number = (value: Real): Term => ({ constant: pack(value) });
  const of = (operator: 'add' | 'multiply' | 'negate' | 'if', ...operands: Term[]): Term => ({
    operator,
    operands,
    site: 0,
  });
  const misses = Array.from(weights.floats, (): Term[] => [number(1)]);
  for (let agent = 0; agent < agentCount; agent++) {
    for (let k = reach.starts[agent]; k < reach.starts[agent + 1]; k++)
      misses[reach.columns[k]].push(
        of('if', { reading: agent, site: 0 }, number(1), number(subtract(1, realAt(reach.values, k)))),
      );
  }
  const parts = misses.map((operands, element) =>
    of(
      'multiply',
      number(realAt(weights, element)),
      of('add', number(1), of('negate', { operator: 'multiply', operands, site: 0 })),
    ),
  );
  return {
    kind: 'formula',
    readings: Array.from({ length: agentCount }, (_, agent) => ({
      base: 0,
      plus: [agent],
      minus: [],
      isEmptyTest: true,
    })),
    body: of('add', number(0), ...parts),
  };
}
