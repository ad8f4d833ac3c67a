import { TOTAL_ERROR } from '../../numbers/rounding.js';
import type { RuleRows } from '../core/rules.js';
import { Cover } from './cover.js';

/** The hiring rules that cap a total of weights that are not negative. Each limits how far the added agents can lift the mean. */
export class Caps {
  private readonly caps: { row: number; cover: Cover; room: number }[];

  /** `lifts` are by place among the undecided agents. */
  constructor(
    private readonly rules: RuleRows,
    lifts: Float64Array,
  ) {
    this.caps = rules.list.flatMap(({ lowest, most, highest }, row) =>
      lowest === 0 && most < highest ? { row, cover: new Cover(lifts), room: 0 } : [],
    );
  }

  prepare(members: readonly number[], undecided: Int32Array): void {
    const { rules } = this;
    for (const cap of this.caps) {
      const held = members.reduce((total, member) => total + rules.weightOf(member, cap.row), 0);
      cap.room = (rules.list[cap.row].most - held) * (1 + TOTAL_ERROR);
      for (const [place, agent] of undecided.entries()) cap.cover.weights[place] = rules.weightOf(agent, cap.row);
      cap.cover.prepare(undecided.length, 1);
    }
  }

  allow(lift: number): boolean {
    return this.caps.every(({ cover, room }) => cover.least(lift) <= room);
  }

  /** After `allow`: the same, if the agent at this place is among the added. */
  allowWith(place: number): boolean {
    return this.caps.every(({ cover, room }) => cover.leastWith(place) <= room);
  }
}
