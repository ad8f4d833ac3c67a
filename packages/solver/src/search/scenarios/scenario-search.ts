import { implies } from '../../model/classes.js';
import type { AdditiveReward, Instance, Reward, Scenarios } from '../../model/instance.js';
import { payOf } from '../../model/pay-rules.js';
import { columnOf, realAt } from '../../numbers/column.js';
import { add, divide, max, multiply, type Real, sign, subtract } from '../../numbers/real.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { Coverage } from '../../rewards/coverage.js';
import { CoverageStack } from '../../rewards/coverage-arrays.js';
import { rewardFunction } from '../../rewards/index.js';
import { plainestReward } from '../../rewards/mixture.js';
import { Xos } from '../../rewards/xos.js';
import { boundOf } from '../core/branch-and-bound.js';
import { searchCases } from '../core/cases.js';
import { CursorStack } from '../core/cursor-stack.js';
import { searchAgents } from '../core/frontier.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import type { TeamStack } from '../core/submodular-bounder.js';
import { Subtree } from '../core/subtree.js';
import { ScenarioBounder } from './bounder.js';

const plainRewards = ({ agents }: Instance, { list }: Scenarios): Reward[] =>
  list.map(({ reward }) => plainestReward({ reward, agents }));

/**
 * The expected instance, in which no member needs more than they do. Under additive rewards a need is a constant, and a
 * higher cost stands for it exactly. That would count against welfare, and against an outside option unless that is lowered.
 */
export function expectedInstance(instance: Instance, scenarios: Scenarios): Partial<Instance> {
  const rewards = plainRewards(instance, scenarios);
  const { reward, costs, fixedPay, objective, owners } = instance;
  if (reward.kind !== 'additive' || objective === 'welfare' || owners) return { reduction: undefined };
  const raised = instance.agents.map((_, agent): Real => {
    const mayRise = !fixedPay || (fixedPay.salaries.floats[agent] >= 0 && !fixedPay.retained?.[agent]);
    if (!mayRise) return realAt(costs, agent);
    const needs = scenarios.list.map((each, k) => {
      const [cost, value] = [realAt(each.costs, agent), realAt((rewards[k] as AdditiveReward).values, agent)];
      return sign(cost) === 0 ? 0 : sign(value) === 0 ? 2 : divide(cost, value);
    });
    return max(realAt(costs, agent), multiply(needs.reduce(max), realAt(reward.values, agent)));
  });
  const outsides =
    fixedPay &&
    raised.map((cost, agent) => {
      const rise = multiply(payOf(instance, agent).scale, subtract(realAt(costs, agent), cost));
      return max(0, add(realAt(fixedPay.outsides, agent), rise));
    });
  return {
    reduction: undefined,
    costs: columnOf(raised),
    fixedPay: fixedPay && outsides && { ...fixedPay, outsides: columnOf(outsides) },
  };
}

/** Branch and bound on agents. Under XOS rewards, first on the clause that supports the team in each scenario. */
export function searchScenarios(search: Search, scenarios: Scenarios): Proof | undefined {
  const { instance } = search;
  const functions = plainRewards(instance, scenarios).map((reward) => rewardFunction({ ...instance, reward }));
  if (!functions.every((f) => f instanceof Xos || implies(f.form(), 'submodular'))) return undefined;
  const lines = search.twinsOf();
  const clausesOf = (scenario: number) => {
    const f = functions[scenario];
    return f instanceof Xos ? f.reward.clauseNames.length : 1;
  };
  const bounderFor = (chosen: number[]) => {
    search.meter.spend(2000 + 3 * functions.length * lines.length);
    const stacks = functions.map((f, k) => {
      if (f instanceof Xos)
        return new ValueStack(k < chosen.length ? clauseOf(f, chosen[k], lines.length) : f.marginalCeilings());
      if (f instanceof Coverage) return new CoverageStack(f.arrays);
      return implies(f.form(), 'additive') ? new ValueStack(f.marginalCeilings()) : new CursorStack(f);
    });
    return new ScenarioBounder(search, scenarios, stacks, (team) =>
      functions.every((f, k) => !(f instanceof Xos) || k >= chosen.length || f.supportingClause(team) === chosen[k]),
    );
  };
  if (!functions.some((f) => f instanceof Xos)) return searchAgents(search, bounderFor([]), lines);
  function* rootBound(chosen: number[]): Proof {
    const bound = boundOf(search, bounderFor(chosen), new Subtree(lines.flat(), lines.length));
    if (search.meter.isPauseDue) yield bound;
    return bound;
  }
  return searchCases<number[]>(search, {
    roots: [[]],
    halves: (chosen) =>
      chosen.length < functions.length
        ? Array.from({ length: clausesOf(chosen.length) }, (_, clause) => [...chosen, clause])
        : undefined,
    prove: (chosen) =>
      chosen.length < functions.length ? rootBound(chosen) : searchAgents(search, bounderFor(chosen), lines, false),
  });
}

function clauseOf({ reward: { clauses } }: Xos, clause: number, agentCount: number): Float64Array {
  const values = new Float64Array(agentCount);
  for (let k = clauses.starts[clause]; k < clauses.starts[clause + 1]; k++)
    values[clauses.columns[k]] = clauses.values.floats[k];
  return values;
}

class ValueStack implements TeamStack {
  readonly steps = 0.2;
  private readonly totals = [0];

  constructor(private readonly values: Float64Array) {}

  get value(): number {
    return this.totals[this.totals.length - 1] * (1 + BOUND_ERROR);
  }

  push(agent: number): void {
    this.totals.push(this.totals[this.totals.length - 1] + this.values[agent]);
  }

  pop(): void {
    this.totals.pop();
  }

  gain(agent: number): number {
    return this.values[agent];
  }

  marginal(member: number): number {
    return this.values[member];
  }
}
