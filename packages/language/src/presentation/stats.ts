import type { Answer } from '@contract-lab/solver';
import { decimal } from '../base/numbers.js';
import { grouped } from '../base/words.js';
import type { TextTable } from './tables.js';

export function statsTable({ stats }: Answer): TextTable | [] {
  if (!stats) return [];
  return {
    id: 'stats',
    title: 'Provers',
    header: ['prover', 'steps', 'bound', 'teams found'],
    alignments: 'lrrr',
    rows: stats.map(({ prover, steps, bound, teams }) => [
      prover,
      grouped(steps),
      bound === null ? '–' : decimal(bound),
      grouped(teams),
    ]),
    notes: [],
  };
}
