import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import type { Cursor } from '../../rewards/cursor.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import type { TeamStack } from './submodular-bounder.js';

/** A team's figures from the reward's own values. */
export class CursorStack implements TeamStack {
  private readonly cursor: Cursor;
  readonly steps: number;

  constructor(f: RewardFunction) {
    this.cursor = f.cursor();
    this.steps = f.effort.exact;
  }

  get value(): number {
    return this.cursor.value() * (1 + EXPRESSION_ERROR);
  }

  push(agent: number): void {
    this.cursor.add(agent);
  }

  pop(agent: number): void {
    this.cursor.remove(agent);
  }

  gain(agent: number): number {
    return this.hopeful(this.cursor.gain(agent));
  }

  marginal(member: number): number {
    return this.hopeful(this.cursor.loss(member));
  }

  private hopeful(marginal: number): number {
    return marginal > 0 ? marginal + EXPRESSION_ERROR * (this.cursor.value() + marginal) : marginal;
  }
}
