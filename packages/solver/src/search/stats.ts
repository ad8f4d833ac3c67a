import type { ProverStats } from '../pricing/solution.js';
import type { Search } from './core/search.js';

/** A prover's own bound speaks only of the teams that beat the best. */
export const statsOf = (search: Search): ProverStats[] => {
  const { stats, value, hasTeam } = search;
  return [...stats.values()].map(({ prover, steps, bound, teams }) => ({
    prover,
    steps: Math.round(steps),
    bound: bound === null || (!hasTeam && search.settles(bound)) ? null : hasTeam ? Math.max(bound, value) : bound,
    teams,
  }));
};

/** Of several threads. Each bounds its own share of the teams. */
export function joinStats(all: ProverStats[]): ProverStats[] {
  const joined = new Map<string, ProverStats>();
  for (const own of all) {
    const { steps = 0, teams = 0, bound = own.bound } = joined.get(own.prover) ?? {};
    joined.set(own.prover, {
      ...own,
      steps: steps + own.steps,
      bound: bound === null || own.bound === null ? null : Math.max(bound, own.bound),
      teams: teams + own.teams,
    });
  }
  return [...joined.values()];
}
