import type { Team } from '../model/instance.js';
import { compareAt } from '../numbers/column.js';
import { type Rows, rowCount, type Transposed } from '../numbers/rows.js';
import { groupAgents, scramble } from './types.js';

/** Two agents are of one type when swapping them turns every clause into a clause. */
export function xosTypes(clauses: Rows, byAgent: Transposed): Team[] {
  const { starts, columns, values } = clauses;
  const hashes = new Float64Array(rowCount(clauses));
  const contents = new Float64Array(hashes.length);
  const byHash = new Map<number, number>();
  for (let clause = 0; clause < hashes.length; clause++) {
    for (let k = starts[clause]; k < starts[clause + 1]; k++) {
      hashes[clause] += scramble(columns[k], values.floats[k]);
      contents[clause] += scramble(0, values.floats[k]);
    }
    byHash.set(hashes[clause], clause);
  }

  const entriesOf = (agent: number) => {
    const entries = new Map<number, number>();
    for (let k = byAgent.starts[agent]; k < byAgent.starts[agent + 1]; k++)
      entries.set(byAgent.rows[k], byAgent.entries[k]);
    return entries;
  };
  const same = (i?: number, j?: number) =>
    i === undefined || j === undefined ? i === j : compareAt(values, i, j) === 0;
  const part = (agent: number, entry?: number) => (entry === undefined ? 0 : scramble(agent, values.floats[entry]));

  const isImage = (clause: number, image: number, a: number, b: number) => {
    const target = new Map<number, number>();
    for (let k = starts[image]; k < starts[image + 1]; k++) target.set(columns[k], k);
    for (let k = starts[clause]; k < starts[clause + 1]; k++) {
      if (!same(k, target.get(columns[k] === a ? b : columns[k] === b ? a : columns[k]))) return false;
    }
    return target.size === starts[clause + 1] - starts[clause];
  };

  const swappable = (a: number, b: number) => {
    const [ofA, ofB] = [entriesOf(a), entriesOf(b)];
    return [...ofA.keys(), ...ofB.keys()].every((clause) => {
      const [i, j] = [ofA.get(clause), ofB.get(clause)];
      if (same(i, j)) return true;
      const image = byHash.get(hashes[clause] - part(a, i) - part(b, j) + part(a, j) + part(b, i));
      return image !== undefined && isImage(clause, image, a, b);
    });
  };

  const signature = (agent: number) => {
    let total = 0;
    for (let k = byAgent.starts[agent]; k < byAgent.starts[agent + 1]; k++) {
      total += scramble(contents[byAgent.rows[k]] | 0, byAgent.floats[k]);
    }
    return total;
  };
  return groupAgents(byAgent.starts.length - 1, signature, swappable);
}
