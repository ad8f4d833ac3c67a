import type { Team } from '../model/instance.js';
import type { Plans } from '../model/plans.js';
import type { Tally } from './cursor.js';
import { VALUES_PER_PIECE } from './grid.js';

type Mover = Pick<Tally, 'add' | 'remove'>;

/** Every way in which some agents can each follow a plan. An index is the sum of each one's plan times their stride. */
export class PlanGrid {
  readonly strides: number[] = [];
  readonly size: number;

  constructor(
    readonly agents: readonly Plans[],
    /** In every team. */
    private readonly base: Team = [],
  ) {
    this.size = agents.reduce((stride, { count }) => {
      this.strides.push(stride);
      return stride * count;
    }, 1);
  }

  /** By agent, the number of their plan. */
  plansAt(index: number): number[] {
    return this.agents.map(({ count }, k) => Math.floor(index / this.strides[k]) % count);
  }

  /** Moves `plans` on to the next index. */
  advance(plans: number[]): void {
    for (let k = 0; k < plans.length && ++plans[k] === this.agents[k].count; k++) plans[k] = 0;
  }

  /** In declaration order. */
  teamAt(index: number): Team {
    return [...this.base, ...this.plansAt(index).flatMap((plan, k) => this.agents[k].at(plan))].sort((a, b) => a - b);
  }

  /** Moves a team through every index in turn, with a pause after each `VALUES_PER_PIECE`. The last to join is the first to leave. */
  *walk(team: Mover, visit: (index: number) => void): Generator<void, void> {
    const choices = this.agents.flatMap((plans) => plans.choices);
    const picks = choices.map(() => 0);
    for (const action of this.base) team.add(action);
    for (let index = 0; index < this.size; index++) {
      if (index % VALUES_PER_PIECE === VALUES_PER_PIECE - 1) yield;
      visit(index);
      for (let k = 0; k < picks.length; k++) {
        const next = picks[k] < choices[k].length ? picks[k] + 1 : 0;
        repick(team, choices[k], picks[k], next);
        picks[k] = next;
        if (next > 0) break;
      }
    }
  }

  /** The same in the order of a Gray code, which takes half the moves. */
  *zigzag(team: Mover, visit: (index: number) => void): Generator<void, void> {
    const choices = this.agents.flatMap((plans) => plans.choices);
    const [picks, directions] = [choices.map(() => 0), choices.map(() => 1)];
    for (const action of this.base) team.add(action);
    visit(0);
    for (let step = 1, index = 0; step < this.size; step++) {
      if (step % VALUES_PER_PIECE === 0) yield;
      let [k, stride] = [0, 1];
      for (; picks[k] === (directions[k] > 0 ? choices[k].length : 0); k++) {
        directions[k] = -directions[k];
        stride *= choices[k].length + 1;
      }
      repick(team, choices[k], picks[k], picks[k] + directions[k]);
      picks[k] += directions[k];
      index += directions[k] * stride;
      visit(index);
    }
  }
}

/** Picks count from 1, and 0 is none. */
function repick(team: Mover, choice: Team, from: number, to: number): void {
  if (from > 0) team.remove(choice[from - 1]);
  if (to > 0) team.add(choice[to - 1]);
}
