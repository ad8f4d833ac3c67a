import { ColumnBuilder, columnOf } from '../numbers/column.js';
import { RowsBuilder } from '../numbers/rows.js';
import { pack } from '../numbers/text.js';
import { type Amount, type ByName, entries, readAmount, readShare } from './amounts.js';
import { createRules, type HiringRuleDefinition } from './create-rules.js';
import { createTerms, TERMS_FIELDS, type TermsDefinition } from './create-terms.js';
import {
  type Instance,
  MAX_TABLE_AGENTS,
  OBJECTIVES,
  type Objective,
  type Owners,
  PROMISES,
  type PromisedClass,
  type Reward,
  type RuledInstance,
  type Scenarios,
} from './instance.js';
import { excessOfActions, ownersOf } from './owners.js';
import { NO_GUARANTEE_OF_ACTIONS } from './pay-rules.js';
import { faultOfScenarios } from './scenarios.js';
import { isIterable, isPair, requireFields, requireOneOf } from './shapes.js';
import { completeTable } from './table-rows.js';
import { NO_FAIR_ACTIONS } from './terms.js';

export interface InstanceDefinition extends TermsDefinition {
  name?: string;
  /** Declares the agents, or with `actions` their actions. */
  costs: ByName<Amount>;
  /** For each agent who has several actions, their names in `costs`. Any other name there is an agent with one action. */
  actions?: ByName<ActionsDefinition>;
  reward: RewardDefinition;
  objective?: Objective;
  budget?: Amount;
  /** The shares must leave the team as the only pure equilibrium. */
  guarantee?: boolean;
  hiring?: readonly HiringRuleDefinition[];
  /** One contract serves them all. Each has the declared costs and reward, unless it gives its own. */
  scenarios?: readonly ScenarioDefinition[];
  /** The objective is its least value among the scenarios. */
  worst?: boolean;
  /** A member may work in some scenarios only. */
  allowShirking?: boolean;
}

export interface ScenarioDefinition {
  name: string;
  /** Defaults to 1. The weights are divided by their sum. */
  weight?: Amount;
  /** Of the agents whose cost differs. */
  costs?: ByName<Amount>;
  reward?: RewardDefinition;
}

/** An agent takes any subset of a list, or at most one of `oneOf`. */
export type ActionsDefinition = readonly string[] | { oneOf: readonly string[] };

export type RewardDefinition =
  | { kind: 'additive'; values: ByName<Amount> }
  | { kind: 'xos'; clauses: readonly ByName<Amount>[] }
  /** Every possible non-empty set of the agents that it mentions, at most 20 of them. The empty set defaults to 0. */
  | { kind: 'table'; rows: Iterable<readonly [readonly string[], Amount]> }
  | {
      kind: 'coverage';
      /** Declares the elements. */
      weights: ByName<Amount>;
      /** For each agent, the elements it is sure to reach, or a probability for each. */
      covers: ByName<readonly string[] | ByName<Amount>>;
    }
  | {
      kind: 'oracle';
      /** f of a team, whose names are in declaration order. A `number` that is not whole counts as approximate. */
      value(team: string[]): Amount;
      /** A team that maximizes f(S) − Σ prices. A price may be `Infinity`. Without this, demand takes a search. */
      demand?(prices: ReadonlyMap<string, number>): Iterable<string>;
      /** That f is normalized, monotone and of this class. It is not checked, and guarantees and bounds rest on it. */
      promise?: PromisedClass;
    };

const FIELDS = [
  'name',
  'costs',
  'reward',
  'objective',
  'budget',
  ...TERMS_FIELDS,
  'guarantee',
  'hiring',
  'actions',
  'scenarios',
  'worst',
  'allowShirking',
];

const REWARD_FIELDS = {
  additive: ['values'],
  xos: ['clauses'],
  coverage: ['weights', 'covers'],
  table: ['rows'],
  oracle: ['value', 'demand', 'promise'],
};

/** Checks a definition and packs it for the solver. Throws a `RangeError` that names what is wrong. */
export function createInstance(
  definition: InstanceDefinition & { hiring: readonly HiringRuleDefinition[] },
): RuledInstance;
export function createInstance(definition: InstanceDefinition): Instance;
export function createInstance(definition: InstanceDefinition): Instance {
  requireFields(definition, FIELDS, 'An instance');
  const costs = entries(definition.costs, 'The costs');
  const agents = costs.map(([name]) => name);
  const { objective, budget, guarantee } = definition;
  if (objective !== undefined) requireOneOf(objective, OBJECTIVES, 'The objective');
  if (guarantee !== undefined) requireOneOf(guarantee, [true, false], 'guarantee');
  if (guarantee && definition.actions !== undefined) throw new RangeError(NO_GUARANTEE_OF_ACTIONS);
  if (definition.fairPay && definition.actions !== undefined) throw new RangeError(NO_FAIR_ACTIONS);
  const owners = definition.actions === undefined ? undefined : createOwners(definition.actions, agents);
  const payees = owners?.names ?? agents;
  let payeeOf: ((name: string) => number) | undefined;
  const terms = createTerms(definition, payees, (name) => {
    payeeOf ??= numbering(payees, 'agent');
    return payeeOf(name);
  });
  const instance = {
    name: definition.name ?? 'Instance',
    agents,
    costs: columnOf(costs.map(([name, cost]) => readAmount(cost, `The cost of ${name}`))),
    reward: createReward(definition.reward, agents, owners),
    objective,
    budget: budget === undefined ? undefined : pack(readShare(budget, 'The budget')),
    ...terms,
    ...(guarantee && { guarantee }),
    ...(owners && { owners }),
    ...(definition.hiring !== undefined && {
      ...createRules(definition.hiring, agents.length, numbering(agents, 'agent')),
    }),
  };
  const excess = excessOfActions(instance);
  if (excess) throw new RangeError(excess.message);
  const scenarios = createScenarios(definition, instance);
  const fault = scenarios && faultOfScenarios({ ...instance, scenarios });
  if (fault) throw new RangeError(fault);
  return scenarios ? { ...instance, scenarios } : instance;
}

function createScenarios(
  { scenarios, worst, allowShirking }: InstanceDefinition,
  declared: Instance,
): Scenarios | undefined {
  for (const [name, flag] of Object.entries({ worst, allowShirking })) {
    if (flag !== undefined) requireOneOf(flag, [true, false], name);
    if (flag && !scenarios) throw new RangeError(`${name} needs scenarios.`);
  }
  if (scenarios === undefined) return undefined;
  if (!Array.isArray(scenarios) || scenarios.length === 0)
    throw new RangeError('scenarios must be a list of at least one.');
  const { agents, owners } = declared;
  const [numberOf, names] = [numbering(agents, 'agent'), new Set<string>()];
  const list = scenarios.map((scenario: ScenarioDefinition) => {
    requireFields(scenario, ['name', 'weight', 'costs', 'reward'], 'A scenario');
    const { name, weight = 1, reward } = scenario;
    if (typeof name !== 'string' || names.has(name)) throw new RangeError('Each scenario needs a name of its own.');
    names.add(name);
    const costs = new ColumnBuilder();
    for (const agent of agents.keys()) costs.copy(agent, declared.costs, agent);
    for (const [agent, cost] of entries(scenario.costs ?? {}, `The costs of ${name}`))
      costs.set(numberOf(agent), readAmount(cost, `The cost of ${agent} in ${name}`));
    return {
      name,
      weight: pack(readAmount(weight, `The weight of ${name}`)),
      costs: costs.build(),
      reward: reward ? createReward(reward, [...agents], owners) : declared.reward,
    };
  });
  return { list, isWorst: worst, allowsShirking: allowShirking };
}

function createOwners(definition: ByName<ActionsDefinition>, actions: string[]): Owners {
  const numberOf = numbering(actions, 'action');
  const given = new Map(entries(definition, 'The actions'));
  const ownerNames = new Map<number, string>();
  const choosers = new Set<string>();
  for (const [name, listed] of given) {
    const isChoice = typeof listed === 'object' && listed !== null && 'oneOf' in listed;
    if (isChoice) {
      requireFields(listed, ['oneOf'], `The choice of ${name}`);
      choosers.add(name);
    }
    const own = isChoice ? listed.oneOf : listed;
    if (!Array.isArray(own) || own.length === 0)
      throw new RangeError(
        `The actions of ${name} must be a list of at least one name, or { oneOf } with such a list.`,
      );
    for (const action of own) {
      if (ownerNames.has(numberOf(action))) throw new RangeError(`The action "${action}" is listed twice.`);
      ownerNames.set(numberOf(action), name);
    }
  }
  const stray = actions.find((name, action) => given.has(name) && !ownerNames.has(action));
  if (stray !== undefined)
    throw new RangeError(`"${stray}" has both a cost and actions. List it among its own actions, or rename one.`);
  const byAction = actions.map((name, action) => ownerNames.get(action) ?? name);
  const names = [...new Set(byAction)];
  return ownersOf(names, byAction.map(numbering(names, 'agent')), choosers);
}

function createReward(reward: RewardDefinition, agents: string[], owners?: Owners): Reward {
  requireOneOf(reward?.kind, Object.keys(REWARD_FIELDS), "The reward's kind");
  requireFields(reward, ['kind', ...REWARD_FIELDS[reward.kind]], `A reward of kind ${reward.kind}`);
  const agent = numbering(agents, 'agent');
  switch (reward.kind) {
    case 'additive': {
      const values = new ColumnBuilder(agents.length);
      for (const [name, value] of entries(reward.values, 'The values'))
        values.set(agent(name), readAmount(value, `The value of ${name}`));
      return { kind: 'additive', values: values.build() };
    }
    case 'xos': {
      if (!(reward.clauses?.length > 0 && isIterable(reward.clauses)))
        throw new RangeError('An XOS reward needs a list of at least one clause.');
      const rows = new RowsBuilder();
      reward.clauses.forEach((clause, row) => {
        for (const [name, value] of entries(clause, `The values of clause ${row + 1}`))
          rows.add(row, agent(name), readAmount(value, `The value of ${name}`));
      });
      const clauseNames = reward.clauses.map((_, row) => `clause ${row + 1}`);
      return { kind: 'xos', clauses: rows.build(clauseNames.length, agents.length), clauseNames };
    }
    case 'coverage': {
      const weights = entries(reward.weights, 'The weights');
      const elements = weights.map(([name]) => name);
      const element = numbering(elements, 'element');
      const rows = new RowsBuilder();
      for (const [name, reach] of entries(reward.covers, 'The covers')) {
        const pairs = isIterable(reach) ? [...reach].map((e) => (typeof e === 'string' ? [e, 1] : e)) : reach;
        for (const [target, chance] of entries(pairs as ByName<Amount>, `What ${name} covers`)) {
          rows.add(agent(name), element(target), readShare(chance, `The probability that ${name} covers ${target}`));
        }
      }
      return {
        kind: 'coverage',
        elements,
        weights: columnOf(weights.map(([name, weight]) => readAmount(weight, `The weight of ${name}`))),
        reach: rows.build(agents.length, elements.length),
      };
    }
    case 'oracle': {
      if (typeof reward.value !== 'function' || (reward.demand !== undefined && typeof reward.demand !== 'function'))
        throw new RangeError("An oracle's value and demand must be functions.");
      if (reward.promise !== undefined) requireOneOf(reward.promise, PROMISES, 'The promise');
      const demand = (prices: ArrayLike<number>) =>
        [...(reward.demand?.(new Map(agents.map((name, k) => [name, prices[k]]))) ?? [])].map(agent);
      return {
        kind: 'oracle',
        value: (team) => reward.value(team),
        demand: reward.demand && demand,
        promise: reward.promise,
      };
    }
    case 'table': {
      const rows = isIterable(reward.rows) ? [...reward.rows] : undefined;
      if (!rows?.every((row) => isPair(row) && Array.isArray(row[0])))
        throw new RangeError("The rows must be a list of pairs, such as [['ana', 'ben'], 4].");
      return createTable(rows, agent, owners);
    }
  }
}

function createTable(
  rows: (readonly [readonly string[], Amount])[],
  agent: (name: string) => number,
  owners?: Owners,
): Reward {
  const agents = [...new Set(rows.flatMap(([set]) => set.map(agent)))].sort((a, b) => a - b);
  if (agents.length > MAX_TABLE_AGENTS) throw new RangeError(`A table may mention at most ${MAX_TABLE_AGENTS} agents.`);
  const values = new ColumnBuilder(2 ** agents.length);
  const given = new Set<number>();
  for (const [set, value] of rows) {
    const index = set.reduce((mask, name) => mask | (1 << agents.indexOf(agent(name))), 0);
    if (given.has(index)) throw new RangeError(`The table lists {${set.join(', ')}} twice.`);
    given.add(index);
    values.set(index, readAmount(value, `The value of {${set.join(', ')}}`));
  }
  const { column, missing } = completeTable(agents, values, (index) => given.has(index), owners);
  if (missing.length > 0) throw new RangeError(`The table lacks ${missing.length} of its rows.`);
  return { kind: 'table', agents, values: column };
}

/** Returns the function from a name to its position. */
export function numbering(names: readonly string[], kind: string): (name: string) => number {
  const positions = new Map(names.map((name, position) => [name, position]));
  return (name) => {
    const position = positions.get(name);
    if (position === undefined) throw new RangeError(`Unknown ${kind} "${name}".`);
    return position;
  };
}

/** The numbers of some agents, each once. For a few among millions it is far quicker than `numbering`. */
export function agentNumbers({ agents }: Pick<Instance, 'agents'>, names: Iterable<string>): number[] {
  const numbers = new Map(Array.from(names, (name) => [name, -1]));
  for (let agent = 0; agent < agents.length; agent++) if (numbers.has(agents[agent])) numbers.set(agents[agent], agent);
  for (const [name, agent] of numbers) if (agent < 0) throw new RangeError(`Unknown agent "${name}".`);
  return [...numbers.values()];
}
