import type { AstNode } from 'langium';
import type { Span } from '../../base/problems.js';
import { Fault, fail } from '../../base/problems.js';
import { type NumberValue, Residual, type Residuals, type Truth } from '../residuals.js';
import type { Scope } from '../scope/scope.js';

/** Whether an agent is in a set, as two bits: one for when it is in S, and one for when it is not. */
const [NEVER, WITH_S, WITHOUT_S, ALWAYS] = [0, 1, 2, 3];
type Membership = number | Residual;

/** A set of agents that may depend on the team S. */
export class AgentSet {
  /** Its size and whether it is empty, once asked for. */
  readonly measures = new Map<boolean, NumberValue | Truth>();

  constructor(
    readonly listed: ReadonlyMap<number, Membership> = new Map(),
    readonly others = NEVER,
  ) {}

  membership(agent: number): Membership {
    return this.listed.get(agent) ?? this.others;
  }

  isFewerThan(count: number): boolean {
    return this.others === NEVER && this.listed.size < count;
  }

  /** Of a set that does not depend on S, in declaration order. */
  members(): number[] {
    return [...this.listed.keys()].filter((agent) => this.listed.get(agent) === ALWAYS).sort((a, b) => a - b);
  }
}

export const theTeam = () => new AgentSet(new Map(), WITH_S);

export const setOf = (agents: readonly number[]) => new AgentSet(new Map(agents.map((agent) => [agent, ALWAYS])));

const crowds = new WeakMap<Scope, AgentSet>();

/** The built-in `agents`. */
export function everybody(scope: Scope, at: AstNode): AgentSet {
  const { isOpen, isIncomplete, names } = scope.agents;
  if (isOpen) fail('cycle', at, 'Which agents exist cannot depend on the set of all agents.');
  if (isIncomplete) throw new Fault();
  const all = crowds.get(scope) ?? setOf([...names.keys()]);
  crowds.set(scope, all);
  return all;
}

export const membershipOf = (truth: Truth): Membership => (truth === true ? ALWAYS : truth === false ? NEVER : truth);

const BITWISE = {
  '&': (a: number, b: number) => a & b,
  '|': (a: number, b: number) => a | b,
  '-': (a: number, b: number) => a & ~b,
  differ: (a: number, b: number) => a ^ b,
};

/** The operations on sets, at one place in the source. */
export class SetAlgebra {
  constructor(
    private readonly scope: Scope & { residuals: Residuals },
    private readonly at: AstNode | Span,
  ) {}

  contains(set: AgentSet, agent: number): Truth {
    const membership = set.membership(agent);
    if (membership instanceof Residual) return membership;
    if (membership === NEVER || membership === ALWAYS) return membership === ALWAYS;
    const absent = this.scope.residuals.read({ base: 0, plus: [agent], minus: [], isEmptyTest: true }, this.at);
    return membership === WITHOUT_S ? absent : this.scope.residuals.not(absent, this.at);
  }

  combine(operator: keyof typeof BITWISE, first: AgentSet, second: AgentSet): AgentSet {
    const { residuals } = this.scope;
    this.scope.spend(first.listed.size + second.listed.size, this.at);
    const listed = new Map<number, Membership>();
    for (const agent of [...first.listed.keys(), ...second.listed.keys()]) {
      if (listed.has(agent)) continue;
      const [a, b] = [first.membership(agent), second.membership(agent)];
      if (typeof a === 'number' && typeof b === 'number') listed.set(agent, BITWISE[operator](a, b));
      else {
        const inSecond = this.contains(second, agent);
        const given = (bits: number) => {
          const [yes, no] = [BITWISE[operator](bits, ALWAYS) !== NEVER, BITWISE[operator](bits, NEVER) !== NEVER];
          return yes === no ? yes : yes ? inSecond : residuals.not(inSecond, this.at);
        };
        listed.set(agent, residuals.build('if', [this.contains(first, agent), given(ALWAYS), given(NEVER)], this.at));
      }
    }
    return new AgentSet(listed, BITWISE[operator](first.others, second.others));
  }

  /** One of several sets, by conditions that depend on S; the arms are as for the operator `if`. */
  choose(arms: (Truth | AgentSet)[]): AgentSet {
    const choice = (agent: number) => {
      const operands = arms.map((arm) => (arm instanceof AgentSet ? this.contains(arm, agent) : arm));
      return this.scope.residuals.build('if', operands, this.at);
    };
    return new AgentSet(new Map(this.scope.agents.names.map((_, agent) => [agent, choice(agent)])));
  }

  /** The agents who may be in a set, in declaration order. With `among`, only those of them. */
  candidates(set: AgentSet, among?: number[]): number[] {
    if (among) return among.filter((agent) => set.membership(agent) !== NEVER);
    if (set.others !== NEVER) return [...this.scope.agents.names.keys()];
    return [...set.listed.keys()].filter((agent) => set.listed.get(agent) !== NEVER).sort((a, b) => a - b);
  }

  size(set: AgentSet): NumberValue {
    return this.measure(set, false) as NumberValue;
  }

  equal(first: AgentSet, second: AgentSet): Truth {
    return this.measure(this.combine('differ', first, second), true) as Truth;
  }

  private measure(set: AgentSet, isEmptyTest: boolean): NumberValue | Truth {
    const known = set.measures.get(isEmptyTest) ?? this.count(set, isEmptyTest);
    set.measures.set(isEmptyTest, known);
    return known;
  }

  private count(set: AgentSet, isEmptyTest: boolean): NumberValue | Truth {
    const { residuals } = this.scope;
    const candidates = this.candidates(set);
    this.scope.spend(set.others === NEVER ? 0 : candidates.length, this.at);
    const those = (bits: number) => candidates.filter((agent) => set.membership(agent) === bits);
    const [plus, minus] = [those(WITH_S), those(WITHOUT_S)];
    const base = those(ALWAYS).length + minus.length;
    const open = [...set.listed.values()].filter((membership) => membership instanceof Residual);
    const isConstant = plus.length + minus.length === 0;
    if (open.length === 0) {
      if (isConstant) return isEmptyTest ? base === 0 : base;
      return residuals.read({ base, plus, minus, isEmptyTest }, this.at);
    }
    const settled = isConstant ? base : residuals.read({ base, plus, minus, isEmptyTest: false }, this.at);
    const size = residuals.build(
      'add',
      [settled, ...open.map((truth) => residuals.build('if', [truth, 1, 0], this.at))],
      this.at,
    );
    return isEmptyTest ? residuals.build('==', [size, 0], this.at) : size;
  }
}
