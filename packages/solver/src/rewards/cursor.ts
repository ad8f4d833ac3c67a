import type { Team } from '../model/instance.js';
import { type Real, subtract, toNumber } from '../numbers/real.js';

/** A team that changes one agent at a time, with its exact value. */
export interface Tally {
  add(agent: number): void;
  remove(agent: number): void;
  value(): Real;
}

/** A team that changes one agent at a time, in floating point. It is what makes millions of value queries affordable. */
export interface Cursor {
  add(agent: number): void;
  remove(agent: number): void;
  value(): number;
  /** What an outsider would add. */
  gain(agent: number): number;
  /** What a member adds to the others. */
  loss(agent: number): number;
  /**
   * Returns a function that names the member with the least `loss` relative to its unit, which is given by agent.
   * Members may leave between calls, but none may join. It is for cursors that can do this faster than by asking each.
   */
  ranking?(members: Team, units: Float64Array): () => number;
}

export function cursorOver(tally: Tally): Cursor {
  let value: ReturnType<Tally['value']> | undefined;
  const current = () => {
    value ??= tally.value();
    return value;
  };
  const peek = (agent: number, there: 'add' | 'remove', back: 'add' | 'remove') => {
    const before = current();
    tally[there](agent);
    const after = tally.value();
    tally[back](agent);
    return toNumber(subtract(after, before));
  };
  const move = (how: 'add' | 'remove') => (agent: number) => {
    tally[how](agent);
    value = undefined;
  };
  return {
    add: move('add'),
    remove: move('remove'),
    value: () => toNumber(current()),
    gain: (agent) => peek(agent, 'add', 'remove'),
    loss: (agent) => -peek(agent, 'remove', 'add'),
  };
}
