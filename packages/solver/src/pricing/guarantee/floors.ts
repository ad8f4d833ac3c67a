import { Enclosure } from '../../formula/enclosure.js';
import { heedClock } from '../../model/abandoning.js';
import type { Team } from '../../model/instance.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { Formula } from '../../rewards/formula.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { Xos } from '../../rewards/xos.js';

/** For one of the `later` agents: at least what they add to all of `before` and any of the other later ones. */
export type Floors = (before: Team, later: Team) => (agent: number) => number;

/** Undefined for a reward that gives nothing but its values. */
export function floorsOf(f: RewardFunction): Floors | undefined {
  if (f instanceof Xos) return byClauses(f);
  if (!(f instanceof Formula)) return undefined;
  const enclosure = new Enclosure(f.reading.program);
  return (before, later) => {
    enclosure.setBox(enclosure.boxOf(before, later));
    return (agent) => {
      enclosure.step(agent);
      return enclosure.stepLow;
    };
  };
}

/** Under a supermodular reward, an agent adds least when nobody else comes. */
export function floorsAlone(f: RewardFunction): Floors {
  return (before) => {
    const cursor = f.cursor();
    for (const agent of before) cursor.add(agent);
    return (agent) => cursor.gain(agent);
  };
}

/** Whichever clause a gives the others their value, any clause b gives at least b(T) + bᵢ with the agent. */
function byClauses({ reward: { clauses, clauseNames } }: Xos): Floors {
  const rows = clauseNames.map((_, k) => {
    const entries = clauses.columns.subarray(clauses.starts[k], clauses.starts[k + 1]);
    return new Map(Array.from(entries, (agent, at) => [agent, clauses.values.floats[clauses.starts[k] + at]]));
  });
  return (before, later) => {
    const [sure, open] = [before, later].map((team) =>
      rows.map((row) => Float64Array.from(team, (agent) => row.get(agent) ?? 0)),
    );
    /** The least of b(T) − a(T). */
    const leadOf = (b: number, a: number) => {
      heedClock(before.length + later.length);
      let [lead, size] = [0, 0];
      for (let k = 0; k < before.length; k++)
        [lead, size] = [lead + sure[b][k] - sure[a][k], size + sure[b][k] + sure[a][k]];
      for (let k = 0; k < later.length; k++)
        [lead, size] = [lead + Math.min(0, open[b][k] - open[a][k]), size + open[b][k] + open[a][k]];
      return lead - (BOUND_ERROR + (before.length + later.length) * Number.EPSILON) * size;
    };
    const leads = rows.map((_, a) => rows.map((_, b) => (a === b ? 0 : leadOf(b, a))));
    // A clause that another always beats never gives the value.
    const supports = [...rows.keys()].filter((a) => leads[a].every((lead) => lead <= 0));
    return (agent) => {
      heedClock(rows.length * supports.length);
      const own = rows.map((row) => row.get(agent) ?? 0);
      const gainUnder = (a: number) =>
        own.reduce((most, value, b) => Math.max(most, value + leads[a][b] - Math.min(0, value - own[a])), 0);
      return supports.reduce((least, a) => Math.min(least, gainUnder(a)), Infinity) * (1 - BOUND_ERROR);
    };
  };
}
