import { ceilingOf, heightOf, narrowed, relax, undecided } from './bound.js';
import type { Model } from './model.js';
import { down, type Fraction, isBelow, over, times } from './numbers.js';
import { fields, list, object, quoted, Rejection, reject, whole } from './read.js';
import type { Node } from './reward.js';

/** No team may pass the bound by more than one part in a billion. */
const TOLERANCE: Fraction = [1_000_000_001n, 1_000_000_000n];
/** In all of a proof. It keeps a short file from asking for endless work. */
export const MAX_LISTED = 2 ** 21;

export const limitOf = (bound: Fraction): Fraction => times(bound, TOLERANCE);

export const rootOf = ({ names }: Model): Node => ({
  members: [],
  open: [...names.keys()],
  least: 0,
  most: names.length,
});

/** Applies steps to nodes. Each returns the nodes that hold all of its teams that may still pass the bound. */
export class Steps {
  private readonly limit: Fraction;
  private readonly fixedLimit: bigint;
  private listed = 0;

  constructor(
    private readonly model: Model,
    bound: Fraction,
  ) {
    this.limit = limitOf(bound);
    this.fixedLimit = down(over(this.limit, model.scale.unit));
  }

  apply(node: Node, step: unknown): Node[] {
    const entries = Object.entries(object(step, 'a step'));
    const [kind, detail] = entries.length === 1 ? entries[0] : reject('a step must have one field');
    switch (kind) {
      case 'agent':
        return this.splitOnAgent(node, detail);
      case 'size':
        return this.splitOnSize(node, detail);
      case 'clauses':
        return this.splitOnClause(node, detail);
      case 'narrow':
        return this.narrow(node, detail);
      case 'close':
        return this.close(node, detail);
      case 'list':
        return this.list(node, detail);
      default:
        return reject(`there is no step ${quoted(kind)}`);
    }
  }

  private splitOnAgent(node: Node, detail: unknown): Node[] {
    const agent = node.open.find((each) => each === detail) ?? reject('that agent is not open');
    const open = node.open.filter((other) => other !== agent);
    return [
      { ...node, open, members: [...node.members, agent] },
      { ...node, open },
    ];
  }

  private splitOnSize(node: Node, detail: unknown): Node[] {
    const size = whole(detail, 'the size', node.least, node.most - 1);
    return [
      { ...node, most: size },
      { ...node, least: size + 1 },
    ];
  }

  private splitOnClause(node: Node, detail: unknown): Node[] {
    const { clauses } = this.model.reward;
    if (clauses === undefined || detail !== clauses || node.clause !== undefined)
      reject('there are no such clauses to choose from');
    return Array.from({ length: clauses }, (_, clause) => ({ ...node, clause }));
  }

  private narrow(node: Node, detail: unknown): Node[] {
    const { keep, ...hints } = object(detail, 'a bound');
    const kept = new Set(list(keep, 'keep', (agent) => agent));
    const relaxation = relax(this.model, node, hints) ?? reject('this node has no team, so it is to be closed');
    const stray = undecided(this.model, node, relaxation, this.fixedLimit).find((agent) => !kept.has(agent));
    return stray === undefined
      ? [narrowed(node, relaxation, kept)]
      : reject(`its multipliers do not decide ${quoted(this.model.names[stray])}`);
  }

  private close(node: Node, detail: unknown): Node[] {
    const { model, fixedLimit } = this;
    const relaxation = relax(model, node, detail);
    const isClosed = !relaxation || ceilingOf(model, relaxation.rate, heightOf(relaxation)) <= fixedLimit;
    return isClosed ? [] : reject('its multipliers leave room for a team above the bound');
  }

  /** Prices every team. No objective is above the reward, which spares most of them. */
  private list({ members, open }: Node, detail: unknown): Node[] {
    const { model, limit } = this;
    if (detail !== open.length) reject(`it must name the number of open agents, which is ${open.length}`);
    this.listed += 2 ** open.length;
    if (this.listed > MAX_LISTED) reject(`the proof lists more than ${MAX_LISTED} teams`);
    for (let set = 0; set < 2 ** open.length; set++) {
      const team = [...members, ...open.filter((_, k) => set & (1 << k))];
      const value = isBelow(limit, model.reward.value(team)) ? model.valueOf(team) : undefined;
      if (value && isBelow(limit, value))
        reject(`the team {${team.map((agent) => model.names[agent]).join(', ')}} passes the bound`);
    }
    return [];
  }
}

/** The steps are a tree, written with each step before the proofs of its nodes. Returns how many there are. */
export function checkProof(model: Model, bound: Fraction, proof: unknown): number {
  const written = list(fields(proof, ['unit', 'steps'], 'the proof').steps, 'the steps', (step) => step);
  const [steps, unproved] = [new Steps(model, bound), [rootOf(model)]];
  for (const [place, step] of written.entries()) {
    try {
      for (const node of steps.apply(unproved.pop() ?? reject('the proof has already ended'), step).reverse())
        unproved.push(node);
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`step ${place + 1} fails: ${error.message}`) : error;
    }
  }
  return unproved.length === 0
    ? written.length
    : reject(`the proof ends after step ${written.length}, with teams left over`);
}
