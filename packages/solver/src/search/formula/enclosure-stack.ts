import type { Enclosure } from '../../formula/enclosure.js';
import type { TeamStack } from '../core/submodular-bounder.js';

/** A team's figures under a formula, from intervals around the team's own totals. */
export class EnclosureStack implements TeamStack {
  private readonly members: number[] = [];
  private isCurrent = false;

  readonly steps: number;

  constructor(private readonly enclosure: Enclosure) {
    this.steps = enclosure.stepEffort;
  }

  get value(): number {
    return this.current().high;
  }

  get doubt(): number {
    return this.current().high - this.enclosure.low;
  }

  push(agent: number): void {
    this.members.push(agent);
    this.isCurrent = false;
  }

  pop(): void {
    this.members.pop();
    this.isCurrent = false;
  }

  gain(agent: number): number {
    return this.current().step(agent, true);
  }

  marginal(member: number): number {
    return this.current().step(member);
  }

  private current(): Enclosure {
    const { enclosure } = this;
    if (!this.isCurrent) enclosure.setBox(enclosure.boxOf(this.members));
    this.isCurrent = true;
    return enclosure;
  }
}
