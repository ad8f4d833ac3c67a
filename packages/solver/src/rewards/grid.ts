import { heedClock } from '../model/abandoning.js';
import type { Clock } from '../model/clock.js';
import type { Team } from '../model/instance.js';
import { type Column, ColumnBuilder } from '../numbers/column.js';
import type { Tally } from './cursor.js';
import type { RewardFunction } from './reward-function.js';

export const VALUES_PER_PIECE = 32;

/**
 * Teams as vectors of counts. Axis t lists steps of one or more agents, and count k stands for its first k steps.
 * With an axis for each type of agent the grid holds every team up to symmetry; with a few agents it is a window on f.
 */
export class Grid {
  readonly sizes: number[];
  readonly strides: number[] = [];
  readonly size: number;

  constructor(
    private readonly axes: readonly (readonly Team[])[],
    /** In every team. */
    readonly base: Team = [],
  ) {
    this.sizes = axes.map((steps) => steps.length);
    this.size = this.sizes.reduce((stride, size) => {
      this.strides.push(stride);
      return stride * (size + 1);
    }, 1);
  }

  static ofTypes(types: readonly Team[], base: Team = []): Grid {
    return new Grid(
      types.map((type) => type.map((agent) => [agent])),
      base,
    );
  }

  counts(index: number): number[] {
    return this.sizes.map((size, axis) => Math.floor(index / this.strides[axis]) % (size + 1));
  }

  /** Moves `counts` on to the next index. */
  advance(counts: number[]): void {
    for (let axis = 0; axis < counts.length && ++counts[axis] > this.sizes[axis]; axis++) counts[axis] = 0;
  }

  step(axis: number, position: number): Team {
    return this.axes[axis][position];
  }

  team(counts: readonly number[]): Team {
    const team: number[] = [];
    for (let axis = 0; axis < counts.length; axis++)
      for (let k = 0; k < counts[axis]; k++) for (const agent of this.axes[axis][k]) team.push(agent);
    for (const agent of this.base) team.push(agent);
    return team;
  }

  /** Every team with these counts. */
  *teamsLike(counts: readonly number[]): Generator<Team> {
    const picks = counts.map((count) => Array.from({ length: count }, (_, k) => k));
    for (let axis = 0; axis < picks.length || picks.length === 0; ) {
      if (axis === 0) yield picks.flatMap((pick, a) => pick.flatMap((k) => this.axes[a][k])).sort((a, b) => a - b);
      if (picks.length === 0) return;
      // The next combination on this axis, or its first one and a carry to the next axis.
      const pick = picks[axis];
      const moved = pick.findLastIndex((k, position) => k < this.sizes[axis] - pick.length + position);
      const start = moved < 0 ? 0 : pick[moved] + 1 - moved;
      for (let position = Math.max(moved, 0); position < pick.length; position++) pick[position] = start + position;
      axis = moved < 0 ? axis + 1 : 0;
    }
  }

  /** Writes the indices of all vectors up to `counts`, and returns how many. Position p and its mirror sum to `counts`. */
  below(counts: readonly number[], indices: Int32Array): number {
    let length = 1;
    indices[0] = 0;
    for (let axis = 0; axis < counts.length; axis++) {
      const grown = length * (counts[axis] + 1);
      for (let p = length; p < grown; p++) indices[p] = indices[p - length] + this.strides[axis];
      length = grown;
    }
    return length;
  }

  /** f at every index, or undefined if the clock runs out. */
  tabulate(f: Pick<RewardFunction, 'tally'>, clock: Clock): Column | undefined {
    return clock.finish(this.tabulating(f));
  }

  /** The same, with a pause after each `VALUES_PER_PIECE`. */
  *tabulating(f: Pick<RewardFunction, 'tally'>): Generator<void, Column> {
    const tally = f.tally();
    const values = new ColumnBuilder();
    yield* this.walk(tally, () => values.push(tally.value()));
    return values.build();
  }

  /** Moves a team through every index in turn, and leaves it at the base. The last to join is always the first to leave. */
  *walk(team: Pick<Tally, 'add' | 'remove'>, visit: (index: number) => void): Generator<void, void> {
    const counts = this.sizes.map(() => 0);
    for (const agent of this.base) team.add(agent);
    for (let index = 0; index < this.size; index++) {
      if (index % VALUES_PER_PIECE === VALUES_PER_PIECE - 1) yield;
      heedClock(5);
      visit(index);
      for (let axis = 0; axis < counts.length; axis++) {
        if (counts[axis] < this.sizes[axis]) {
          for (const agent of this.axes[axis][counts[axis]++]) team.add(agent);
          break;
        }
        while (counts[axis] > 0) {
          const step = this.axes[axis][--counts[axis]];
          for (let k = step.length - 1; k >= 0; k--) team.remove(step[k]);
        }
      }
    }
  }
}

export const gridSize = (types: readonly Team[]): number => types.reduce((size, type) => size * (type.length + 1), 1);
