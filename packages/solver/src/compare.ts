import {
  type ApproximationOptions,
  approximate,
  PAPER_ALGORITHMS,
  type PaperAlgorithm,
} from './approximation/approximate.js';
import { Refusal } from './approximation/refusal.js';
import type { Instance, RuledInstance } from './model/instance.js';
import type { Solution } from './pricing/solution.js';
import { type Answer, hasTeam, type NoSolution } from './pricing/solution.js';
import { solve } from './solve.js';

export interface Comparison {
  /** The exact search first, then each algorithm that applies. `shareOfOptimum` is of the best value that any found. */
  results: (Solution & { shareOfOptimum: number })[];
  refusals: { algorithm: PaperAlgorithm; reason: string }[];
  /** If hiring rules left no team. Then there are no results. */
  noSolution?: NoSolution;
}

/** Runs every algorithm that applies, each with the whole time limit. */
export async function compare(instance: Instance, options: ApproximationOptions = {}): Promise<Comparison> {
  const exact: Answer = solve(instance as RuledInstance, options);
  if (!hasTeam(exact)) return { results: [], refusals: [], noSolution: exact };
  const solutions = [exact];
  const refusals: Comparison['refusals'] = [];
  for (const algorithm of Object.keys(PAPER_ALGORITHMS) as PaperAlgorithm[]) {
    if (options.shouldStop?.()) break;
    try {
      solutions.push(await approximate(instance, algorithm, options));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push({ algorithm, reason: error.message });
    }
  }
  const best = Math.max(...solutions.map(({ value }) => value));
  return {
    results: solutions.map((solution) => ({ ...solution, shareOfOptimum: best > 0 ? solution.value / best : 1 })),
    refusals,
  };
}
