import type { Column } from '../numbers/column.js';
import type { Rows } from '../numbers/rows.js';
import type { Packed } from '../numbers/text.js';
import type { Reading, Term } from './term.js';

/** A contract design problem as plain data. Build one with `createInstance`. Agents are numbered in declaration order. */
export interface Instance {
  readonly name: string;
  readonly agents: readonly string[];
  readonly costs: Column;
  readonly reward: Reward;
  /** Defaults to `utility`. */
  readonly objective?: Objective;
  /** The most that the shares may sum to. Defaults to 1. */
  readonly budget?: Packed;
  /** Every member gets the largest share that any of them needs. */
  readonly equalPay?: boolean;
  /** Every member gets enough that none would swap shares with another. */
  readonly fairPay?: boolean;
  readonly pay?: PayRules;
  readonly ownPay?: OwnPay;
  /** By payee, the band whose members get one share, or −1. `equalPay` makes one more band of the rest. */
  readonly bands?: Int32Array;
  readonly fixedPay?: FixedPay;
  /** The most that all expected pay may come to. */
  readonly payroll?: Packed;
  /** The shares must leave the team as the only pure equilibrium. */
  readonly guarantee?: boolean;
  readonly hiring?: readonly HiringRule[];
  /** Hiring rules that no bound can use. Each team is checked. */
  readonly conditions?: readonly Condition[];
  /** They replace `costs` and `reward`, which are then only the declared numbers. */
  readonly scenarios?: Scenarios;
  /** In place of `scenarios`, in an instance that the solver has derived from them. */
  readonly reduction?: Reduction;
  /** Where agents have several actions. Then `agents`, `costs`, the reward and the rules all speak of actions. */
  readonly owners?: Owners;
  /** Teams that the modeller has in mind. The answer is at least as good as each. */
  readonly namedTeams?: readonly Team[];
}

export interface Scenario {
  readonly name: string;
  readonly weight: Packed;
  readonly costs: Column;
  readonly reward: Reward;
}

/** One contract is signed, then one of these comes about, and the agents see it before they choose. */
export interface Scenarios {
  readonly list: readonly Scenario[];
  /** The objective is its least value among them, and not its expectation. */
  readonly isWorst?: boolean;
  /** A member may work in some of them only. */
  readonly allowsShirking?: boolean;
}

/** See `pricing/reduction.ts`. */
export interface Reduction {
  readonly form: 'single' | 'mean' | 'actions';
  readonly scenarios: Scenarios;
  readonly agents: readonly string[];
}

/** It has a `test` that is 1 for the teams that meet it, or a `rule`. */
export interface Condition {
  readonly text: string;
  readonly test?: FormulaReward;
  readonly rule?: HiringRule;
  /** It speaks of these agents, of whom a team holds all who take any action. */
  readonly payees?: readonly string[];
}

/** What turns a member's need into the share that they are paid. */
export interface PayRules {
  /** Members still work if their costs are higher by this part. */
  readonly margin?: Packed;
  /** Every share is a multiple of this. */
  readonly step?: Packed;
  readonly least?: Packed;
  readonly most?: Packed;
}

/** Rules that replace the instance's own, each of its kind, for some payees. */
export interface OwnPay {
  readonly rules: readonly PayRules[];
  /** By payee, a place in `rules`, or −1. */
  readonly of: Int32Array;
}

/** By payee. It changes nobody's incentive. */
export interface FixedPay {
  /** The least fixed pay of whoever is employed. A negative one is a fee that they can afford. */
  readonly salaries: Column;
  /** What they would have elsewhere, after the cost of effort. */
  readonly outsides: Column;
  /** Those who are employed whether or not they work. */
  readonly retained?: Uint8Array;
}

/** The agents behind the actions. */
export interface Owners {
  readonly names: readonly string[];
  /** By action, the number of its agent. */
  readonly of: Int32Array;
  /** By agent: their actions are levels, of which they take at most one. Absent if nobody's are. */
  readonly takesOne?: Uint8Array;
}

/** An instance that may have hiring rules, so that no team may qualify. */
export interface RuledInstance extends Instance {
  readonly hiring: readonly HiringRule[];
}

/** The team must hold from `least` to `most` of these agents, each counted with their weight. */
export interface HiringRule {
  /** Everybody, if absent. */
  readonly agents?: Team;
  /** They follow `agents`, and default to 1. They are whole, not 0, and so small that floating point adds them exactly. */
  readonly weights?: readonly number[];
  /** With weights, a limit that no team passes is infinite. */
  readonly least: number;
  readonly most: number;
  /** The rule in its own units, where its weights have any. */
  readonly stated?: StatedRule;
  /** As messages quote it. */
  readonly text: string;
}

export interface StatedRule {
  readonly weights: Column;
  readonly least?: Packed;
  readonly most?: Packed;
  /** The total may not equal a limit. */
  readonly isStrict: boolean;
  /** No small whole numbers are in these proportions. Then the whole weights only relax the rule, and this one decides. */
  readonly isRounded: boolean;
}

/** f(S) less all pay, f(S), or f(S) less the costs and the outside options. */
export const OBJECTIVES = ['utility', 'reward', 'welfare'] as const;
export type Objective = (typeof OBJECTIVES)[number];

export type Reward = AdditiveReward | XosReward | CoverageReward | TableReward | FormulaReward | OracleReward;

export interface AdditiveReward {
  readonly kind: 'additive';
  readonly values: Column;
}

export interface XosReward {
  readonly kind: 'xos';
  /** A row for each clause and a column for each agent. */
  readonly clauses: Rows;
  readonly clauseNames: readonly string[];
}

export interface CoverageReward {
  readonly kind: 'coverage';
  readonly elements: readonly string[];
  readonly weights: Column;
  /** A row for each agent and a column for each element, holding the probability of reaching it. */
  readonly reach: Rows;
}

export interface TableReward {
  readonly kind: 'table';
  /** The agents that the table mentions. The others add nothing. */
  readonly agents: Team;
  /** Bit k of an index says whether `agents[k]` is in the set. */
  readonly values: Column;
}

export const MAX_TABLE_AGENTS = 20;

export interface FormulaReward {
  readonly kind: 'formula';
  readonly readings: readonly Reading[];
  readonly body: Term;
  /** Where some agents take one of their actions. A team with two of those needs no value, and gets 0 if it has none. */
  readonly owners?: Owners;
}

export const PROMISES = ['additive', 'submodular', 'xos'] as const;
export type PromisedClass = (typeof PROMISES)[number];

/** The one kind that is not plain data, and so cannot cross to a worker. */
export interface OracleReward {
  readonly kind: 'oracle';
  value(team: string[]): number | bigint | string;
  demand?(prices: ArrayLike<number>): Team;
  readonly promise?: PromisedClass;
}

/** Agent numbers, each at most once. */
export type Team = readonly number[];

/** The search multiplies and divides costs and values in floating point, so they must stay within this of 1. */
export const MAX_MAGNITUDE = 1e100;
