import type { TeamStack } from './submodular-bounder.js';

/** A search seldom comes back to a team from more than this many members above it. */
const HEIGHTS = 8;

/** The branch that leaves an agent out has the same members as its parent, so half of all marginals were asked for before. */
export class RememberingStack implements TeamStack {
  readonly steps: number;
  /** For each of the last heights and each agent: the number of a team, and the agent's marginal in it. */
  private readonly known: Float64Array;
  /** The number of the team at each height below the present one. No number is used twice. */
  private readonly below: number[] = [];
  private team = 1;
  private latest = 1;
  private offset = 0;

  constructor(
    private readonly stack: TeamStack,
    private readonly agentCount: number,
  ) {
    this.steps = stack.steps;
    this.known = new Float64Array(2 * HEIGHTS * agentCount);
  }

  get value(): number {
    return this.stack.value;
  }

  get doubt(): number | undefined {
    return this.stack.doubt;
  }

  push(agent: number): void {
    this.stack.push(agent);
    this.below.push(this.team);
    this.turnTo(++this.latest);
  }

  pop(agent: number): void {
    this.stack.pop(agent);
    this.turnTo(this.below.pop() as number);
  }

  gain(agent: number): number {
    const at = this.offset + 2 * agent;
    return this.known[at] === this.team ? this.known[at + 1] : this.keep(at, this.stack.gain(agent));
  }

  marginal(member: number): number {
    const at = this.offset + 2 * member;
    return this.known[at] === this.team ? this.known[at + 1] : this.keep(at, this.stack.marginal(member));
  }

  private turnTo(team: number): void {
    this.team = team;
    this.offset = 2 * (this.below.length % HEIGHTS) * this.agentCount;
  }

  private keep(at: number, marginal: number): number {
    this.known[at] = this.team;
    this.known[at + 1] = marginal;
    return marginal;
  }
}
