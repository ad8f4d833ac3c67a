import type { Random } from '../../model/random.js';
import type { Crew } from './crew.js';
import type { Kin } from './kin.js';

/** A move: how many leave, how many join, whether they are kin of the first, and how often it is drawn. */
const KINDS: [leaving: number, joining: number, areKin: boolean, weight: number][] = [
  [0, 1, false, 3],
  [1, 0, false, 2],
  [1, 1, false, 3],
  [1, 1, true, 6],
  [2, 1, true, 1],
  [1, 2, true, 1],
  [2, 2, true, 2],
  [0, 2, true, 1],
  [2, 0, true, 1],
  [0, 3, true, 1],
  [3, 0, true, 1],
  [0, 2, false, 1],
  [2, 0, false, 1],
];
export const MOVE_KINDS = KINDS.length;
const DRAWS = KINDS.flatMap(([, , , weight], kind) => new Array<number>(weight).fill(kind));
const MEMORY = 128;
const TRIES = 6;

/** Proposes moves. Most agents are clearly in or clearly out, so it favours those who have moved of late. */
export class Moves {
  /** After `propose`: the agents to flip. */
  readonly agents: number[] = [];
  private readonly recent = new Int32Array(MEMORY).fill(-1);
  private remembered = 0;

  constructor(
    private readonly crew: Crew,
    private readonly kin: Kin,
    public random: Random,
  ) {}

  /** Returns the kind of move. It may have fewer agents than its kind, or none. */
  propose(): number {
    const kind = DRAWS[this.random.below(DRAWS.length)];
    const [leaving, joining, areKin] = KINDS[kind];
    const { agents } = this;
    agents.length = 0;
    for (let k = 0; k < leaving + joining; k++) {
      const agent = areKin && agents.length > 0 ? this.kinOf(agents[0], k < leaving) : this.anyone(k < leaving);
      if (agent >= 0 && !agents.includes(agent)) this.include(agent);
    }
    return kind;
  }

  /** The latest proposal was taken. */
  remember(): void {
    for (const agent of this.agents) this.recent[this.remembered++ % MEMORY] = agent;
  }

  /** An agent who takes up a level leaves the one that they have. */
  private include(agent: number): void {
    const { agents, crew } = this;
    if (agents.some((other) => crew.areRivals(agent, other) && !crew.members.has(other))) return;
    const rival = crew.rivalOf(agent);
    if (rival >= 0 && !agents.includes(rival)) agents.push(rival);
    agents.push(agent);
  }

  private anyone(isMember: boolean): number {
    const { random, recent } = this;
    const { members } = this.crew;
    for (let tries = random.next() < 0.5 ? 3 : 0; tries > 0; tries--) {
      const agent = recent[random.below(MEMORY)];
      if (agent >= 0 && members.has(agent) === isMember) return agent;
    }
    const count = isMember ? members.size : members.list.length - members.size;
    return count === 0 ? -1 : members.list[(isMember ? 0 : members.size) + random.below(count)];
  }

  private kinOf(first: number, isMember: boolean): number {
    const { crew, random } = this;
    const siblings = crew.payees !== crew.members && random.next() < 0.5 ? crew.siblingsOf(first) : undefined;
    for (let tries = 0; tries < TRIES; tries++) {
      const agent = siblings ? siblings[random.below(siblings.length)] : this.kin(first, random);
      if (crew.members.has(agent) === isMember && !this.agents.includes(agent)) return agent;
    }
    return this.anyone(isMember);
  }
}
