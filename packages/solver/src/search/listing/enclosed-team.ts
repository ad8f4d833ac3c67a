import type { Evaluator } from '../../formula/evaluator.js';
import { IntervalTeam } from '../../formula/interval-team.js';
import { totalOf } from '../../formula/intervals.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import type { Formula } from '../../rewards/formula.js';

/** A team that grows and shrinks like a stack, with the least and the most that a formula may give it. */
export class EnclosedTeam {
  readonly members: number[] = [];
  /** After `measure`. */
  low = 0;
  high = 0;
  private readonly enclosed: IntervalTeam;
  private readonly evaluator: Evaluator;

  /** About what one more team takes. */
  static stepsFor = (f: Formula): number => 7 * f.effort.float + f.reading.program.outputs.length;

  constructor(private readonly f: Formula) {
    this.enclosed = new IntervalTeam(f.reading.program);
    this.evaluator = f.evaluator();
  }

  add(agent: number): void {
    this.members.push(agent);
    this.evaluator.add(agent);
    this.enclosed.add(agent);
  }

  remove(agent: number): void {
    this.members.pop();
    this.evaluator.remove(agent);
    this.enclosed.remove(agent);
  }

  measure(): void {
    [this.low, this.high] = totalOf(this.enclosed.intervals, this.f.reading.program.outputs);
    // Intervals pass over a team that has no value, and the exact value says what is wrong with it.
    if (!(this.high >= 0 && this.high <= MAX_MAGNITUDE && Number.isFinite(this.evaluator.value())))
      this.low = this.high = toNumber(this.f.value(this.members));
  }
}
