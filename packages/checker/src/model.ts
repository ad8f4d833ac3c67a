import { Clauses } from './clauses.js';
import { Coverage } from './coverage.js';
import { down, type Fraction, isBelow, isZero, minus, ONE, over, plus, times, total, ZERO } from './numbers.js';
import { amount, fields, fraction, list, object, reject, sparse, text, whole } from './read.js';
import type { Reward, Scale } from './reward.js';
import { Table } from './table.js';

const OBJECTIVES = ['utility', 'reward', 'welfare'];
const MAX_TABLE_AGENTS = 20;

/** The members' weights sum to at most `most`, or with `isStrict` to less. */
export interface Rule {
  weights: Map<number, Fraction>;
  most: Fraction;
  isStrict: boolean;
}

/** The problem that a certificate speaks of. */
export class Model {
  readonly names: string[];
  readonly costs: Fraction[];
  readonly objective: string;
  readonly budget: Fraction;
  readonly rules: Rule[];
  readonly scale: Scale;
  readonly reward: Reward;
  /** The costs that the shares must cover, which have the margin on top. */
  private readonly covered: Fraction[];

  constructor(given: unknown, unit: Fraction) {
    const known = ['name', 'agents', 'reward', 'objective', 'budget', 'margin', 'rules'];
    const {
      agents,
      reward,
      objective = 'utility',
      budget = '1',
      margin = '0',
      rules = [],
    } = fields(given, known, 'the instance');
    const declared = list(agents, 'the agents', (agent) => fields(agent, ['name', 'cost'], 'an agent'));
    this.names = declared.map(({ name }) => text(name, "an agent's name"));
    if (new Set(this.names).size < this.names.length) reject('two agents have the same name');
    this.costs = declared.map(({ cost }) => amount(cost, 'a cost'));
    const raise = plus(ONE, amount(margin, 'the margin'));
    this.covered = this.costs.map((cost) => times(raise, cost));
    this.objective = OBJECTIVES.find((name) => name === objective) ?? reject('the objective is unknown');
    this.budget = amount(budget, 'the budget');
    if (isBelow(ONE, this.budget)) reject('the budget cannot pass 1');
    this.rules = list(rules, 'the rules', (rule) => {
      const { weights, most, strict } = fields(rule, ['weights', 'most', 'strict'], 'a rule');
      if (strict !== undefined && strict !== true) reject('`strict` must be true, or left out');
      const read = sparse(weights, "a rule's weights", declared.length, fraction);
      return { weights: read, most: fraction(most, "a rule's limit"), isStrict: strict === true };
    });
    this.scale = { unit, costs: this.covered.map((cost) => down(over(cost, unit))), isFree: this.costs.map(isZero) };
    this.reward = readReward(reward, this.scale);
  }

  /** The objective under a team's cheapest contract. Undefined if it has none within the budget and the rules. */
  valueOf(team: readonly number[]): Fraction | undefined {
    for (const { weights, most, isStrict } of this.rules) {
      const held = total(team.map((agent) => weights.get(agent) ?? ZERO));
      if (isStrict ? !isBelow(held, most) : isBelow(most, held)) return undefined;
    }
    const marginals = this.reward.marginals(team);
    const costs = team.map((agent) => this.covered[agent]);
    if (costs.some((cost, k) => !isZero(cost) && !isBelow(ZERO, marginals[k]))) return undefined;
    const share = total(costs.map((cost, k) => (isZero(cost) ? ZERO : over(cost, marginals[k]))));
    if (isBelow(this.budget, share)) return undefined;
    const reward = this.reward.value(team);
    if (this.objective === 'utility') return times(minus(ONE, share), reward);
    return this.objective === 'reward' ? reward : minus(reward, total(team.map((agent) => this.costs[agent])));
  }
}

function readReward(given: unknown, scale: Scale): Reward {
  const count = scale.costs.length;
  const part = (...names: string[]) => fields(given, ['kind', ...names], 'the reward');
  const amounts = (value: unknown, what: string, length?: number) =>
    list(value, what, (each) => amount(each, what), length);
  switch (object(given, 'the reward').kind) {
    case 'additive':
      return new Clauses([new Map(amounts(part('values').values, 'the values', count).entries())], scale);
    case 'xos': {
      const clauses = list(part('clauses').clauses, 'the clauses', (clause) => sparse(clause, 'a clause', count));
      return clauses.length > 0 ? new Clauses(clauses, scale) : reject('an XOS reward needs a clause');
    }
    case 'coverage': {
      const { weights, covers } = part('weights', 'covers');
      const read = amounts(weights, 'the weights');
      const chances = list(covers, 'the covers', (own) => sparse(own, "an agent's covers", read.length), count);
      if (chances.some((own) => [...own.values()].some((chance) => isBelow(ONE, chance))))
        reject('a chance cannot pass 1');
      return new Coverage(read, chances, scale);
    }
    case 'table': {
      const { agents, values } = part('agents', 'values');
      const listed = list(agents, "the table's agents", (agent) => whole(agent, "a table's agent", 0, count - 1));
      if (listed.length > MAX_TABLE_AGENTS) reject(`a table has at most ${MAX_TABLE_AGENTS} agents`);
      if (new Set(listed).size < listed.length) reject('the table has an agent twice');
      return new Table(listed, amounts(values, "the table's values", 1 << listed.length), scale);
    }
    default:
      return reject('the kind of reward is unknown');
  }
}
