import { ColumnBuilder, realAt } from '../numbers/column.js';
import { divide, multiply, type Real, sign } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { unpack } from '../numbers/text.js';
import type { Instance, Scenario, Scenarios } from './instance.js';

/** Each is elaborated, priced and explained on its own. */
export const MAX_SCENARIOS = 1000;
/** Of scenarios times agents. */
export const MAX_SCENARIO_SIZE = 2_000_000;

export const scenariosOf = ({ scenarios, reduction }: Instance): Scenarios | undefined =>
  scenarios ?? reduction?.scenarios;

const chances = new WeakMap<readonly Scenario[], Real[]>();

/** The weights, as parts of 1. */
export function chancesOf({ list }: Scenarios): Real[] {
  if (!chances.has(list)) {
    const weights = list.map(({ weight }) => unpack(weight));
    const total = sum(weights);
    chances.set(
      list,
      weights.map((weight) => divide(weight, total)),
    );
  }
  return chances.get(list) as Real[];
}

export const expectation = (scenarios: Scenarios, amounts: readonly Real[]): Real =>
  sum(chancesOf(scenarios).map((chance, k) => multiply(chance, amounts[k])));

export function expectedCosts(scenarios: Scenarios) {
  const { list } = scenarios;
  const costs = new ColumnBuilder();
  for (const [agent, first] of list[0].costs.floats.entries()) {
    const isSame = list.every(
      ({ costs: own }) => own.floats[agent] === first && own.denominators[agent] === list[0].costs.denominators[agent],
    );
    if (isSame && Number.isFinite(list[0].costs.denominators[agent])) costs.copy(agent, list[0].costs, agent);
    else
      costs.push(
        expectation(
          scenarios,
          list.map((each) => realAt(each.costs, agent)),
        ),
      );
  }
  return costs.build();
}

/** The instance had one scenario been known. */
export const knowing = (instance: Instance, { costs, reward }: Scenario): Instance => ({
  ...instance,
  costs,
  reward,
  scenarios: undefined,
  reduction: undefined,
});

/** Says so if the scenarios make no sense, or cannot go with the rest of the instance. */
export function faultOfScenarios({ scenarios, agents, owners, guarantee, fairPay }: Instance): string | undefined {
  if (!scenarios) return undefined;
  const { list, allowsShirking, isWorst } = scenarios;
  const signs = list.map(({ weight }) => sign(unpack(weight)));
  if (list.length > MAX_SCENARIOS || list.length * agents.length > MAX_SCENARIO_SIZE) return TOO_MANY_SCENARIOS;
  if (!signs.includes(1)) return 'Some scenario needs a weight above 0.';
  if (fairPay) return 'Fair pay is defined for one reward, and so cannot go with scenarios.';
  if (!allowsShirking) return undefined;
  if (isWorst)
    return 'Shirking cannot go with the worst case, since it is planned by what each scenario adds on average.';
  if (owners)
    return 'Shirking is for agents who either work or not. An agent with actions can drop some of them already.';
  if (guarantee) return 'Shirking cannot go with a guarantee, which asks that the whole team always works.';
  return signs.includes(0) ? 'With shirking, every scenario needs a weight above 0.' : undefined;
}

export const TOO_MANY_SCENARIOS =
  'This passes the limit of 1,000 scenarios, or of 2,000,000 for the scenarios times the agents.';
