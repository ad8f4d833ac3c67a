import { Intervals } from './intervals.js';
import type { Program } from './program.js';

/** Encloses every slot of a program for a team that grows and shrinks like a stack. Nothing is ever subtracted. */
export class IntervalTeam {
  readonly intervals: Intervals;
  /** By agent: their sums, and then the slots that depend on those. */
  private readonly touched: number[][];
  private readonly trail: number[] = [];

  constructor(private readonly program: Program) {
    const { slots, layout } = program;
    this.intervals = new Intervals(slots.length);
    for (let k = layout.sums.length; k < slots.length; k++) this.intervals.enclose(k, slots);
    this.touched = layout.places.map((places) => {
      const sums = places.map(([sum]) => sum);
      return [...sums, ...program.pathFrom(sums).slots];
    });
  }

  add(agent: number): void {
    const { intervals, trail } = this;
    const { slots, layout } = this.program;
    const places = layout.places[agent] ?? [];
    const touched = this.touched[agent] ?? [];
    for (let at = 0; at < touched.length; at++) {
      const k = touched[at];
      trail.push(intervals.high[k], intervals.low[k]);
      if (at < places.length) intervals.addWeight(k, layout.sums[k], places[at][1]);
      else intervals.enclose(k, slots);
    }
  }

  /** Takes back the latest member. */
  remove(agent: number): void {
    const { intervals, trail } = this;
    const touched = this.touched[agent] ?? [];
    for (let at = touched.length - 1; at >= 0; at--) {
      intervals.low[touched[at]] = trail.pop() as number;
      intervals.high[touched[at]] = trail.pop() as number;
    }
  }
}
