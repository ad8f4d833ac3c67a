import { compareAt, realAt } from '../numbers/column.js';
import { compare } from '../numbers/real.js';
import { type Rows, rowCount, transpose } from '../numbers/rows.js';
import { sum } from '../numbers/sum.js';

/** This runs on every keystroke, so it gives up on the rest after this many steps. */
const MAX_WORK = 1_000_000;
const MAX_ENUMERATED_WIDTH = 12;

/**
 * Non-empty clauses that can all be removed together without changing f. `by` is a clause that is at least as large
 * for every agent. A narrow clause is also found when it takes several others to dominate it.
 */
export function redundantClauses(clauses: Rows, agentCount: number): { clause: number; by?: number }[] {
  const { starts, columns, values } = clauses;
  const byAgent = transpose(clauses, agentCount);
  const removed = new Uint8Array(rowCount(clauses));
  let work = 0;

  const rivalsAt = (agent: number, clause: number) => {
    work += byAgent.starts[agent + 1] - byAgent.starts[agent];
    const rivals = new Map<number, number>();
    for (let k = byAgent.starts[agent]; k < byAgent.starts[agent + 1]; k++) {
      if (byAgent.rows[k] !== clause && !removed[byAgent.rows[k]]) rivals.set(byAgent.rows[k], byAgent.entries[k]);
    }
    return rivals;
  };

  /** The clauses at least as large everywhere; undefined if some agent alone shows that the clause matters. */
  const dominators = (clause: number): number[] | undefined => {
    let survivors: number[] | undefined;
    const isNarrow = starts[clause + 1] - starts[clause] <= MAX_ENUMERATED_WIDTH;
    for (let k = starts[clause]; k < starts[clause + 1] && (isNarrow || survivors?.length !== 0); k++) {
      const larger = rivalsAt(columns[k], clause);
      for (const [rival, entry] of larger) if (compareAt(values, entry, k) < 0) larger.delete(rival);
      if (larger.size === 0) return undefined;
      survivors = survivors?.filter((rival) => larger.has(rival)) ?? [...larger.keys()];
    }
    return isNarrow || survivors?.length ? survivors : undefined;
  };

  /** Agents outside the clause only help its rivals, so its own subsets are enough to try. */
  const isAlwaysMatched = (clause: number): boolean => {
    const own = Array.from(columns.subarray(starts[clause], starts[clause + 1]), (_, k) => starts[clause] + k);
    const rivals = own.map((k) => rivalsAt(columns[k], clause));
    for (let subset = 2 ** own.length - 1; subset > 0; subset--) {
      const terms = new Map<number, number[]>();
      own.forEach((_, k) => {
        if (subset & (1 << k))
          for (const [rival, entry] of rivals[k]) terms.set(rival, [...(terms.get(rival) ?? []), entry]);
      });
      work += 20 * terms.size * own.length;
      const worth = (entries: number[]) => sum(entries.map((entry) => realAt(values, entry)));
      const target = worth(own.filter((_, k) => subset & (1 << k)));
      if (work > MAX_WORK || ![...terms.values()].some((entries) => compare(worth(entries), target) >= 0)) return false;
    }
    return true;
  };

  const found: { clause: number; by?: number }[] = [];
  for (let clause = removed.length - 1; clause >= 0 && work <= MAX_WORK; clause--) {
    const larger = dominators(clause);
    if (!larger || (larger.length === 0 && !isAlwaysMatched(clause))) continue;
    removed[clause] = 1;
    found.push({ clause, by: larger[0] });
  }
  return found.reverse();
}
