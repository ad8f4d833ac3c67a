import { divideDown, type Fraction, UNIT } from './numbers.js';

/** The teams that hold all the `members`, any of the `open` agents, and nobody else. Agents are numbered from 0. */
export interface Node {
  readonly members: readonly number[];
  readonly open: readonly number[];
  /** Only those of these sizes. */
  readonly least: number;
  readonly most: number;
  /** Under an XOS reward: only those whose reward this clause gives. */
  readonly clause?: number;
}

/**
 * For every team of a node that can be made to work, reward − rate × total share is at most `constant` plus the `profits` of
 * its open members. They follow `open`, and one that is undefined is in no such team.
 */
export interface Plane {
  constant: bigint;
  profits: (bigint | undefined)[];
}

/** Fixed point measures money in a `unit` that suits the instance. The `costs` have the margin in them, and are rounded down. */
export interface Scale {
  unit: Fraction;
  costs: bigint[];
  isFree: boolean[];
}

export interface Reward {
  /** Of an XOS reward. */
  readonly clauses?: number;
  value(team: readonly number[]): Fraction;
  /** What the reward loses without each member. */
  marginals(team: readonly number[]): Fraction[];
  /** Undefined if the node has no team that can be made to work. Any `hints` give a true plane, and good ones a low one. */
  plane(node: Node, rate: bigint, hints: Record<string, unknown>): Plane | undefined;
}

/** The least share of an agent whose marginal is at most this. Undefined if none would do. */
export const shareFloor = ({ costs, isFree }: Scale, agent: number, marginal: bigint): bigint | undefined =>
  isFree[agent] ? 0n : marginal > 0n ? divideDown(costs[agent] * UNIT, marginal) : undefined;

/** The plane of a reward that is at most `base` plus what each agent adds. `profitOf` takes their share off that. */
export function planeOf(node: Node, base: bigint, profitOf: (agent: number) => bigint | undefined): Plane | undefined {
  let constant = base;
  for (const member of node.members) {
    const profit = profitOf(member);
    if (profit === undefined) return undefined;
    constant += profit;
  }
  return { constant, profits: node.open.map(profitOf) };
}
