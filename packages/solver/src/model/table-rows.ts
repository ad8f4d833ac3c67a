import { type Column, type ColumnBuilder, compareAt } from '../numbers/column.js';
import type { Owners, Team } from './instance.js';
import { byOwner, takesOne } from './owners.js';

/**
 * Finds the rows that a table lacks; bit k of an index stands for `agents[k]`. A set with two levels of one agent needs none.
 * It gets the most that a subset has, which keeps a monotone table monotone.
 */
export function completeTable(
  agents: Team,
  values: ColumnBuilder,
  isGiven: (index: number) => boolean,
  owners?: Owners,
): { column: Column; missing: number[] } {
  const levels = (owners ? byOwner(owners, agents) : [])
    .filter(([owner]) => takesOne(owners, owner))
    .map(([, own]) => own.reduce((mask, action) => mask | (1 << agents.indexOf(action)), 0));
  const given = values.build();
  const missing: number[] = [];
  /** By index, the one whose value it has. */
  const sources = Int32Array.from(given.floats.keys());
  for (let index = 1; index < sources.length; index++) {
    if (isGiven(index)) continue;
    if (levels.every((mask) => (index & mask & ((index & mask) - 1)) === 0)) {
      missing.push(index);
      continue;
    }
    for (let rest = index; rest > 0; rest &= rest - 1) {
      const source = sources[index ^ (rest & -rest)];
      if (compareAt(given, source, sources[index]) > 0) sources[index] = source;
    }
    values.copy(index, given, sources[index]);
  }
  return { column: values.build(), missing };
}
