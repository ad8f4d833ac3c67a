import {
  ceilingOf,
  down,
  type Fraction,
  heightOf,
  isBelow,
  limitOf,
  MAX_LISTED,
  Model,
  type Node,
  narrowed,
  over,
  relax,
  rootOf,
  Steps,
  times,
  UNIT,
  undecided,
} from '@contract-lab/checker/steps';
import TinyQueue from 'tinyqueue';
import { Refusal } from '../approximation/refusal.js';
import { Clock, type Limits } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import type { Instance, RuledInstance, Team } from '../model/instance.js';
import { gcd, quotient } from '../numbers/real.js';
import { memberNames } from '../pricing/contract.js';
import { hasTeam } from '../pricing/solution.js';
import { rewardFunction } from '../rewards/index.js';
import { solve } from '../solve.js';
import { Adviser, asFloat, asFraction } from './advice.js';
import type { Tuning } from './element-prices.js';
import { type Statement, statementWithin } from './statement.js';

/*
 * A second, plain search, which knows the optimum and only has to cover all teams with steps that the checker accepts. It
 * chooses them in floating point, and has the checker's own code apply each.
 */

export interface CertifyOptions extends Limits {
  /** The names of the best team known. Without it, the instance is solved first. */
  team?: readonly string[];
}

export interface Certified {
  /** The text of the file. */
  certificate: string;
  /** The one that was given, unless the proof came upon a better. */
  team: string[];
  value: number;
  /** It is above the value if time or room ran out first. */
  bound: number;
  optimal: boolean;
  seconds: number;
}

/** The first search may take this part of the time. */
export const SOLVING_PART = 0.35;
/** Of the proof's text, and of the nodes that wait. */
const [MAX_BYTES, MAX_WAITING_BYTES] = [40e6, 300e6];
/** A table is listed in pieces of this many agents, between which the clock is heard. */
const LISTED_AT_ONCE = 12;

/** Throws a `Refusal` for an instance that the checker does not know, or that has no team. */
export function certify(instance: Instance, { team, ...limits }: CertifyOptions = {}): Certified {
  const clock = new Clock(limits);
  const statement = statementWithin(instance, clock);
  const answer = team
    ? undefined
    : solve(instance as RuledInstance, { ...limits, timeLimit: SOLVING_PART * clock.remaining });
  if (answer && !hasTeam(answer)) throw new Refusal(NO_TEAM);
  const proof = new Certifier(instance, statement, agentNumbers(instance, team ?? (answer ? memberNames(answer) : [])));
  return { ...proof.run(clock), seconds: clock.seconds };
}

export const NO_TEAM = 'No certificate can be made, since no team is known to meet the rules.';

/** A node's steps as text, and the proofs of the nodes that the last of them leaves. */
interface Tree {
  steps: string[];
  children: Tree[];
}

/** It ends with its `closing` step if time runs out. */
interface Waiting {
  tree: Tree;
  node: Node;
  ceiling: bigint;
  closing: string;
  narrowing?: string;
  split: object;
  tuning?: Tuning;
}

class Certifier {
  private readonly model: Model;
  private readonly adviser: Adviser;
  private readonly waiting = new TinyQueue<Waiting>([], (a, b) =>
    a.ceiling > b.ceiling ? -1 : Number(a.ceiling < b.ceiling),
  );
  private best: { team: Team; value: Fraction };
  private limit = 0n;
  private readonly used = { bytes: 0, waitingBytes: 0, listed: 0 };

  constructor(
    instance: Instance,
    private readonly statement: Statement,
    team: Team,
  ) {
    const value = new Model(statement, [1n, 1n]).valueOf(team);
    if (!value)
      throw new Refusal('No certificate can be made, since that team has no contract within the budget and the rules.');
    const ceilings = rewardFunction(instance).marginalCeilings();
    const size =
      quotient(...value) || ceilings.reduce((most, each) => (each < 1e100 ? Math.max(most, each) : most), 0) || 1;
    const [top, bottom = 1n] = asFraction(size, 3).split('/').map(BigInt);
    this.model = new Model(statement, [top, bottom]);
    const aim = { isUtility: statement.objective === 'utility', budget: quotient(...this.model.budget), target: 0 };
    this.adviser = new Adviser(instance, this.model, aim);
    this.best = { team, value };
    this.adopt(team, value);
  }

  private adopt(team: Team, value: Fraction): void {
    this.best = { team, value };
    this.limit = down(over(limitOf(value), this.model.scale.unit));
    this.adviser.aim.target = asFloat(this.limit) * (1 - 2e-10);
  }

  run(clock: Clock): Omit<Certified, 'seconds'> {
    const { model, waiting, used, statement } = this;
    const splitter = new Steps(model, this.best.value);
    const { clauses = 1 } = model.reward;
    const root: Tree = { steps: [], children: [] };
    const split = (tree: Tree, node: Node, step: object, tuning?: Tuning) => {
      this.write(tree, JSON.stringify(step));
      for (const child of splitter.apply(node, step))
        this.visit(tree.children[tree.children.push({ steps: [], children: [] }) - 1], child, tuning);
    };
    if (clauses > 1) split(root, rootOf(model), { clauses });
    else this.visit(root, rootOf(model));
    // Writing the file takes a moment too.
    const isOver = () =>
      clock.expired() ||
      clock.remaining < used.bytes * 2e-8 ||
      used.bytes > MAX_BYTES ||
      used.waitingBytes > MAX_WAITING_BYTES;
    while (waiting.length > 0 && !isOver() && used.listed < MAX_LISTED - 2 ** (LISTED_AT_ONCE + 1)) {
      const top = waiting.pop() as Waiting;
      this.count(top, -1);
      if (top.ceiling <= this.limit) this.write(top.tree, top.closing);
      else {
        if (top.narrowing) this.write(top.tree, top.narrowing);
        split(top.tree, top.node, top.split, top.tuning);
      }
    }
    for (const { tree, closing } of waiting.data) tree.steps.push(closing);

    const { team, value } = this.best;
    const ceiling = waiting.peek()?.ceiling ?? 0n;
    const optimal = ceiling <= this.limit;
    const bound = optimal ? value : times([ceiling, UNIT], model.scale.unit);
    const names = team.toSorted((a, b) => a - b).map((agent) => model.names[agent]);
    const valueText = lowest(value);
    const claim = {
      format: 1,
      team: names,
      value: valueText,
      bound: optimal ? valueText : lowest(bound),
      instance: statement,
    };
    const lines = Object.entries(claim).map(([name, part]) => `"${name}": ${JSON.stringify(part)},`);
    const proof = `"proof": {"unit": "${lowest(model.scale.unit)}", "steps": [\n${flattened(root).join(',\n')}\n]}`;
    return {
      certificate: `{\n${lines.join('\n')}\n${proof}\n}\n`,
      team: names,
      value: quotient(...value),
      bound: quotient(...bound),
      optimal,
    };
  }

  private write(tree: Tree, step: string): void {
    tree.steps.push(step);
    this.used.bytes += step.length;
  }

  private count({ node, closing, tuning }: Waiting, sign: 1 | -1): void {
    this.used.bytes += sign * closing.length;
    this.used.waitingBytes +=
      sign * (600 + 8 * (node.members.length + node.open.length + (tuning?.prices.length ?? 0)));
  }

  /** Narrows a node for as long as that pays, and then closes it, lists it, or leaves it to be split. */
  private visit(tree: Tree, start: Node, inherited?: Tuning): void {
    const { model } = this;
    for (let [node, tuning] = [start, inherited]; ; ) {
      const isListed = node.open.length <= (this.statement.reward.kind === 'table' ? LISTED_AT_ONCE : 0);
      const { hints, relaxation, ceiling, ...advice } = this.bestAdvice(node, tuning);
      const closing = JSON.stringify({ close: hints });
      const isClosed = !relaxation || ceiling <= this.limit;
      if (isClosed || isListed) {
        this.write(tree, isClosed ? closing : this.list(node));
        return;
      }
      const keep = undecided(model, node, relaxation, this.limit);
      const kept = new Set(keep);
      const rest = narrowed(node, relaxation, kept);
      const narrowing = keep.length < node.open.length ? JSON.stringify({ narrow: { ...hints, keep } }) : undefined;
      tuning = advice.tuning ?? tuning;
      if (narrowing && keep.length < 0.5 * node.open.length) {
        this.write(tree, narrowing);
        node = rest;
        continue;
      }
      const agent = advice.ranking.find((each) => kept.has(each)) ?? keep[0];
      const split = advice.size === undefined ? { agent } : { size: advice.size };
      const entry = { tree, node: rest, ceiling, closing, narrowing, split, tuning };
      this.count(entry, 1);
      this.waiting.push(entry);
      return;
    }
  }

  private bestAdvice(node: Node, tuning?: Tuning) {
    const { model } = this;
    const tried = [];
    for (const advice of this.adviser.adviceOn(node, tuning)) {
      const relaxation = relax(model, node, advice.hints);
      const ceiling = relaxation ? ceilingOf(model, relaxation.rate, heightOf(relaxation)) : 0n;
      tried.push({ ...advice, relaxation, ceiling });
      if (ceiling <= this.limit) break;
    }
    return tried.reduce((a, b) => (b.ceiling < a.ceiling ? b : a));
  }

  /** A team that beats the best takes its place. Every step so far still holds under the higher bound. */
  private list({ members, open }: Node): string {
    const { model } = this;
    let limit = limitOf(this.best.value);
    for (let set = 0; set < 2 ** open.length; set++) {
      const team = [...members, ...open.filter((_, k) => set & (1 << k))];
      const value = isBelow(limit, model.reward.value(team)) && model.valueOf(team);
      if (!value || !isBelow(limit, value)) continue;
      this.adopt(team, value);
      limit = limitOf(value);
    }
    this.used.listed += 2 ** open.length;
    return `{"list":${open.length}}`;
  }
}

function lowest([top, bottom]: Fraction): string {
  const common = gcd(top, bottom);
  return bottom === common ? `${top / common}` : `${top / common}/${bottom / common}`;
}

/** Without recursion, since a proof may be deep. */
function flattened(root: Tree): string[] {
  const steps: string[] = [];
  for (const stack = [root]; stack.length > 0; ) {
    const tree = stack.pop() as Tree;
    steps.push(...tree.steps);
    for (const child of tree.children.toReversed()) stack.push(child);
  }
  return steps;
}
