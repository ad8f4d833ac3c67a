import { agentNumbers } from '../model/create-instance.js';
import type { Instance, Objective, Team } from '../model/instance.js';
import { payeesOf } from '../model/owners.js';
import { type Pay, payOf } from '../model/pay-rules.js';
import { retainerOf } from '../model/terms.js';
import { realAt } from '../numbers/column.js';
import { add, compare, multiply, sign, subtract, toNumber } from '../numbers/real.js';
import { exactText } from '../numbers/text.js';
import { brokenRule } from './conditions.js';
import type { Interval } from './intervals.js';
import { isPricing, type Obstacle, type Pricing, price } from './price.js';
import { alwaysWorking, reduced } from './reduction.js';
import { type ScenarioResult, scenarioResults } from './scenario-results.js';

/** A team with its shares. Each `…Exact` is a fraction, or null when an input is not rational or it passes 200 digits. */
export interface Contract {
  /** In declaration order. */
  team: Member[];
  reward: number;
  rewardExact: string | null;
  /** Σα. */
  share: number;
  shareExact: string | null;
  utility: number;
  utilityExact: string | null;
  welfare: number;
  /** All expected pay, fixed and shared. */
  payroll: number;
  payrollExact: string | null;
  /** Those outside the team who are paid all the same. */
  retained: { agent: string; fixed: number }[];
  objective: Objective;
  /** The objective is its least value among the scenarios. Every other figure is an expectation. */
  worst?: boolean;
  scenarios?: ScenarioResult[];
  /** The objective's value. */
  value: number;
  valueExact: string | null;
  /** Under a guarantee: the members who would work even alone, then those who would follow them, and so on. */
  waves?: string[][];
}

export interface Member {
  agent: string;
  cost: number;
  /** f(S) − f(S∖i). */
  marginal: number;
  /** The share that is paid. */
  alpha: number;
  alphaExact: string | null;
  /** The least that would do, with no pay rule and no guarantee. */
  alphaNeeded: number;
  alphaNeededExact: string | null;
  /** Where pay goes in steps: their size. */
  step?: number;
  /** α·f(S). */
  payment: number;
  /** Paid beside the share. A negative amount is a fee. */
  fixed: number;
  /** Where the instance has fixed pay: that as a fraction, their outside option, and what they keep above it after their cost. */
  fixedExact?: string | null;
  outside?: number;
  surplus?: number;
  /** And what sets their total pay: the incentive on top of their salary, or their outside option. */
  binds?: 'incentive' | 'outside';
  /** The scenario in which they need most, and with shirking those in which they do not work. */
  setBy?: string;
  rests?: string[];
  /** Where agents have several actions: those that this one takes, and the largest share at which they keep to them. */
  actions?: string[];
  alphaMax?: number | null;
  alphaMaxExact?: string | null;
}

/** A team's cheapest contract, or the member who cannot be made to work. */
export type TeamPrice =
  | ({
      incentivizable: true;
      withinBudget: boolean /** The first hiring rule that it does not meet. */;
      brokenRule?: string;
      /** Then `withinBudget` is false too. */
      passesPayroll?: boolean;
    } & Contract)
  | {
      incentivizable: false;
      agent: string;
      marginal: number /** Where agents have several actions: those that conflict, and why. */;
      deviations?: string[][];
      reason?: string;
    };

/** Prices any set of agents exactly, from the definition. */
export function priceTeam(instance: Instance, members: Iterable<string>): TeamPrice {
  return teamPrice(instance, agentNumbers(instance, members));
}

export function teamPrice(instance: Instance, team: Team): TeamPrice {
  if (instance.scenarios) return teamPrice(reduced(instance), alwaysWorking(instance, team));
  const result = price(instance, team);
  const broken = brokenRule(instance, team);
  return isPricing(result)
    ? {
        incentivizable: true,
        withinBudget: result.withinBudget,
        ...(result.passesPayroll && { passesPayroll: true }),
        ...(broken && { brokenRule: broken.text }),
        ...toContract(instance, result),
      }
    : {
        incentivizable: false,
        agent: instance.agents[result.agent],
        marginal: toNumber(result.marginal),
        ...(result.reason && { reason: result.reason }),
        ...conflictFields(instance, result),
      };
}

const namesOf = ({ agents }: Instance, team: Team) => team.map((agent) => agents[agent]);

const conflictFields = (instance: Instance, { conflict }: Obstacle) =>
  conflict && {
    agent: payeesOf(instance)[conflict.owner],
    deviations: conflict.deviations.map((actions) => namesOf(instance, actions)),
    reason: conflict.reason,
  };

const actionFields = (instance: Instance, { actions, most }: Interval) => ({
  actions: namesOf(instance, actions),
  alphaMax: most === undefined ? null : toNumber(most),
  alphaMaxExact: most === undefined ? null : exactText(most),
});

function scenarioFields({ reduction }: Instance, { setBy, intervals, needs }: Pricing, k: number) {
  if (!reduction) return undefined;
  const { list } = reduction.scenarios;
  const nameOf = (scenario?: number) => (sign(needs[k]) > 0 ? list[scenario ?? -1]?.name : undefined);
  if (reduction.form !== 'actions' || !intervals) return { setBy: nameOf(setBy?.[k] ?? 0) };
  const { actions, below = [] } = intervals[k];
  const [taken, kept] = [actions, below].map((some) => new Set(some.map((action) => action % list.length)));
  return {
    setBy: nameOf([...taken].find((scenario) => !kept.has(scenario))),
    rests: list.flatMap(({ name }, scenario) => (taken.has(scenario) ? [] : name)),
  };
}

const stepField = ({ step }: Pay) => step !== undefined && { step: toNumber(step) };

function fixedFields({ fixedPay, costs }: Instance, pricing: Pricing, payee: number, k: number) {
  if (!fixedPay || !pricing.fixed) return undefined;
  const [fixed, outside] = [pricing.fixed[k], realAt(fixedPay.outsides, payee)];
  const cost = pricing.intervals?.[k].cost ?? realAt(costs, payee);
  return {
    fixed: toNumber(fixed),
    fixedExact: exactText(fixed),
    outside: toNumber(outside),
    surplus: Math.max(
      0,
      toNumber(subtract(add(fixed, multiply(pricing.alphas[k], pricing.reward)), add(cost, outside))),
    ),
    binds: compare(fixed, realAt(fixedPay.salaries, payee)) > 0 ? ('outside' as const) : ('incentive' as const),
  };
}

function retainedBeside(instance: Instance, hired: Team): Contract['retained'] {
  const { fixedPay } = instance;
  if (!fixedPay?.retained) return [];
  const members = new Set(hired);
  return payeesOf(instance).flatMap((agent, payee) =>
    fixedPay.retained?.[payee] && !members.has(payee) ? { agent, fixed: toNumber(retainerOf(fixedPay, payee)) } : [],
  );
}

export function toContract(instance: Instance, pricing: Pricing): Contract {
  if (instance.scenarios) return toContract(reduced(instance), pricing);
  const { intervals } = pricing;
  const payees = payeesOf(instance);
  const hired = intervals?.map(({ owner }) => owner) ?? pricing.team;
  return {
    team: hired.map((agent, k) => ({
      agent: payees[agent],
      cost: intervals ? toNumber(intervals[k].cost) : instance.costs.floats[agent],
      marginal: toNumber(pricing.marginals[k]),
      alpha: toNumber(pricing.alphas[k]),
      alphaExact: exactText(pricing.alphas[k]),
      alphaNeeded: toNumber(pricing.needs[k]),
      alphaNeededExact: exactText(pricing.needs[k]),
      ...stepField(payOf(instance, agent)),
      payment: toNumber(multiply(pricing.alphas[k], pricing.reward)),
      fixed: 0,
      ...fixedFields(instance, pricing, agent, k),
      ...(intervals && instance.reduction?.form !== 'actions' && actionFields(instance, intervals[k])),
      ...scenarioFields(instance, pricing, k),
    })),
    reward: toNumber(pricing.reward),
    rewardExact: exactText(pricing.reward),
    share: toNumber(pricing.share),
    shareExact: exactText(pricing.share),
    utility: toNumber(pricing.utility),
    utilityExact: exactText(pricing.utility),
    welfare: toNumber(pricing.welfare),
    payroll: toNumber(pricing.payroll),
    payrollExact: exactText(pricing.payroll),
    retained: retainedBeside(instance, hired),
    objective: instance.objective ?? 'utility',
    ...(instance.reduction?.scenarios.isWorst && { worst: true }),
    ...(instance.reduction && { scenarios: scenarioResults(instance, pricing) }),
    value: toNumber(pricing.value),
    valueExact: exactText(pricing.value),
    ...(pricing.waves && { waves: pricing.waves.map((wave) => namesOf(instance, wave)) }),
  };
}

/** The set that f is taken of: the members, or where they have several actions, those that they take. */
export const memberNames = (contract: { team: readonly Pick<Member, 'agent' | 'actions'>[] }): string[] =>
  contract.team.flatMap(({ agent, actions }) => actions ?? agent);

/** A contract's team as `reduced` numbers it. */
export function plannedTeam(
  instance: Instance,
  contract: { team: readonly Pick<Member, 'agent' | 'actions' | 'rests'>[] },
): Team {
  const team = agentNumbers(instance, memberNames(contract));
  const { allowsShirking, list = [] } = instance.scenarios ?? {};
  if (!allowsShirking) return team;
  return team.flatMap((agent, member) =>
    list.flatMap(({ name }, k) => (contract.team[member].rests?.includes(name) ? [] : agent * list.length + k)),
  );
}
