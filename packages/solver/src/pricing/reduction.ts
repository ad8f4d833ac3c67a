import { MAX_HIRING_RULES } from '../model/hiring.js';
import type { HiringRule, Instance, Scenarios, Team } from '../model/instance.js';
import { chancesOf, expectedCosts, faultOfScenarios, knowing } from '../model/scenarios.js';
import { columnOf, realAt } from '../numbers/column.js';
import { multiply } from '../numbers/real.js';
import { mixture } from '../rewards/mixture.js';
import { curvatureOf } from './guarantee/curvature.js';

/*
 * Scenarios in the terms that the rest of the solver knows. Where everybody always works, the costs and the reward are the
 * expected ones, and only the members' needs still ask for each scenario. With shirking, to work in a scenario is an action.
 */

export function refusalOfScenarios(instance: Instance): string | undefined {
  const isUnsafe = () => instance.scenarios?.list.some((each) => curvatureOf(knowing(instance, each)) !== 'submodular');
  return (
    faultOfScenarios(instance) ??
    (instance.guarantee && isUnsafe()
      ? 'With scenarios, a guarantee needs a reward that is known to be submodular in each of them.'
      : undefined)
  );
}

const models = new WeakMap<Scenarios, Partial<Instance>>();
const known = new WeakMap<Instance, Instance>();

export function reduced(instance: Instance): Instance {
  const { scenarios, agents } = instance;
  if (!scenarios) return instance;
  if (known.has(instance)) return known.get(instance) as Instance;
  const refusal = refusalOfScenarios(instance);
  if (refusal) throw new RangeError(refusal);
  const form = scenarios.list.length === 1 ? 'single' : scenarios.allowsShirking ? 'actions' : 'mean';
  const model = models.get(scenarios) ?? MODELS[form](scenarios, agents);
  models.set(scenarios, model);
  const result: Instance = {
    ...instance,
    ...model,
    ...(form === 'actions' && rulesOnActions(instance, scenarios.list.length)),
    // Under submodular rewards the usual shares are a guarantee already.
    ...(form === 'mean' && { guarantee: false }),
    scenarios: undefined,
    reduction: { form, scenarios, agents },
    namedTeams: instance.namedTeams?.map((team) => alwaysWorking(instance, team)),
  };
  known.set(instance, result);
  return result;
}

/** A team of the instance as one of its reduction. */
export function alwaysWorking({ scenarios }: Instance, team: Team): Team {
  const count = scenarios?.allowsShirking ? scenarios.list.length : 1;
  return count === 1 ? team : team.flatMap((agent) => Array.from({ length: count }, (_, k) => agent * count + k));
}

const mixed = (
  scenarios: Scenarios,
  agents: readonly string[],
  all: readonly string[],
  placeOf: (agent: number, scenario: number) => number,
) =>
  mixture(
    scenarios.list.map(({ reward }, k) => ({
      reward,
      agents,
      weight: chancesOf(scenarios)[k],
      placeOf: (agent) => placeOf(agent, k),
    })),
    all,
  );

const MODELS: Record<string, (scenarios: Scenarios, agents: readonly string[]) => Partial<Instance>> = {
  single: ({ list: [{ costs, reward }] }) => ({ costs, reward }),
  mean: (scenarios, agents) => ({
    costs: expectedCosts(scenarios),
    reward: mixed(scenarios, agents, agents, (agent) => agent),
  }),
  actions(scenarios, agents) {
    const { list } = scenarios;
    const chances = chancesOf(scenarios);
    const actions = agents.flatMap((agent) => list.map(({ name }) => `${agent} in ${name}`));
    return {
      agents: actions,
      owners: { names: agents, of: Int32Array.from(actions, (_, action) => Math.floor(action / list.length)) },
      costs: columnOf(
        agents.flatMap((_, agent) => list.map(({ costs }, k) => multiply(chances[k], realAt(costs, agent)))),
      ),
      reward: mixed(scenarios, agents, actions, (agent, k) => agent * list.length + k),
    };
  },
};

/** A hiring rule speaks of all who ever work. A cap on heads then holds in each scenario too, which the bounds can use. */
function rulesOnActions({ hiring = [], conditions = [], agents }: Instance, count: number): Partial<Instance> {
  const caps = hiring.filter((rule) => !rule.weights && rule.most < (rule.agents ?? agents).length);
  const inScenario = (rule: HiringRule, k: number): HiringRule => ({
    ...rule,
    least: 0,
    agents: (rule.agents ?? [...agents.keys()]).map((agent) => agent * count + k),
  });
  const implied = caps.flatMap((rule) => Array.from({ length: count }, (_, k) => inScenario(rule, k)));
  return {
    hiring: implied.slice(0, MAX_HIRING_RULES),
    conditions: [...conditions, ...hiring.map((rule) => ({ text: rule.text, rule }))].map((each) => ({
      ...each,
      payees: agents,
    })),
  };
}
