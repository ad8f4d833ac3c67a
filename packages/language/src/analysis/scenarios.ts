import type { Instance } from '@contract-lab/solver';
import type { Scenario } from '@contract-lab/solver/model';
import { pack } from '@contract-lab/solver/numbers';
import { refusalOfScenarios } from '@contract-lab/solver/pricing';
import { dequal } from 'dequal';
import { isError, type Problem, SEVERITIES, spanOf } from '../base/problems.js';
import { Context } from '../elaboration/context.js';
import { elaborateInstance, type Meaning } from '../elaboration/instance.js';
import type { DeclaredScenario, ScenarioPlan } from '../elaboration/scenarios.js';
import type { ParamDeclaration } from '../generated/ast.js';
import { keywordSpan, nameSpan, shownName } from '../syntax/names.js';
import { checkFormula } from './formula.js';

/** What is signed, or settled, before the scenario is known. */
const FIXED: [string, (keyof Instance)[]][] = [
  ['the agents', ['agents', 'owners']],
  ['a hiring rule', ['hiring', 'conditions']],
  ['the budget', ['budget']],
  ['a term of pay', ['pay', 'ownPay', 'bands', 'fixedPay', 'payroll']],
];

const changeIn = (declared: Instance, changed: Instance) =>
  FIXED.find(([, fields]) => fields.some((field) => !dequal(declared[field], changed[field])))?.[0];

/** Elaborates the instance again for each scenario, and pauses before each. Returns undefined after an error, or if cut short. */
export function* withScenarios(
  context: Context,
  meaning: Meaning,
  plan: ScenarioPlan,
  isImpatient?: () => boolean,
): Generator<void, Meaning | undefined> {
  const { instance } = meaning;
  const list: Scenario[] = [];
  const seen = new Set<object>();
  for (const scenario of plan.list) {
    context.awaitsScenarios = isImpatient?.() === true;
    if (context.awaitsScenarios) return undefined;
    yield;
    const own = elaborateUnder(context, scenario, scenario.params);
    if (own.meaning) checkFormula(own.context, own.meaning);
    if (!seen.has(scenario.node)) adoptNames(context, own.context, scenario);
    seen.add(scenario.node);
    for (const problem of own.context.problems) adoptProblem(context, own.context, problem, scenario);
    context.failed ||= own.context.failed;
    if (!own.meaning || context.failed) return undefined;
    const { costs, reward } = own.meaning.instance;
    if (changeIn(instance, own.meaning.instance)) return blame(context, instance, scenario, own.meaning.instance);
    list.push({
      name: scenario.name,
      weight: pack(scenario.weight),
      costs: dequal(costs, instance.costs) ? instance.costs : costs,
      reward: dequal(reward, instance.reward) ? instance.reward : reward,
    });
  }
  const whole = { ...instance, scenarios: { ...plan, list } };
  const message = list.length === 0 ? 'These loops make no scenario.' : refusalOfScenarios(whole);
  if (!message) return { ...meaning, instance: whole };
  const cause = ['ShirkingDeclaration', 'GuaranteeDeclaration', 'ScenarioDeclaration']
    .map((type) => context.items.find((item) => item.$type === type))
    .find(Boolean);
  context.report({ code: 'unsupported-combination', span: keywordSpan(cause ?? context.node), message });
  return undefined;
}

function elaborateUnder(declared: Context, scenario: DeclaredScenario, params: ParamDeclaration[]) {
  const context = new Context(declared.node, declared.options);
  context.setting = { ...scenario, params };
  context.residuals.shareSites(declared.residuals);
  return { context, meaning: elaborateInstance(context) };
}

/** A list that a scenario sets is compiled only there. */
function adoptNames(context: Context, own: Context, { params }: DeclaredScenario): void {
  const known = new Set(context.occurrences.map(({ node }) => node));
  const isInside = (offset: number) =>
    params.some(({ value }) => spanOf(value).offset <= offset && offset < spanOf(value).end);
  context.occurrences.push(...own.occurrences.filter(({ node }) => !known.has(node) && isInside(spanOf(node).offset)));
  for (const { name } of own.definitions.used) {
    const definition = context.definitions.byName.get(name);
    if (definition) context.definitions.used.add(definition);
  }
}

function adoptProblem(context: Context, own: Context, problem: Problem, { node, name }: DeclaredScenario): void {
  if (SEVERITIES[problem.code] === 'hint') return;
  if (context.doubts.some(({ message }) => message === problem.message)) return;
  const related = [...(problem.related ?? []), { span: spanOf(node.scenario), message: 'The scenario' }];
  const named = { ...problem, related, message: `In the scenario ${shownName(name)}: ${problem.message}` };
  if (isError(problem) || !own.doubts.includes(problem)) context.report(named);
  else if (!context.doubts.some(({ span }) => span.offset === problem.span.offset)) context.doubt(named);
}

function blame(context: Context, declared: Instance, scenario: DeclaredScenario, changed: Instance): undefined {
  const isCause = (param: ParamDeclaration) => {
    const alone = elaborateUnder(context, scenario, [param]).meaning;
    return alone && changeIn(declared, alone.instance);
  };
  const param = scenario.params.find(isCause) ?? scenario.params[0];
  context.report({
    code: 'unsupported-combination',
    span: nameSpan(param),
    message: `In the scenario ${shownName(scenario.name)}, ${shownName(param.name)} changes ${changeIn(declared, changed)}. A scenario may change only costs and the reward, since the contract is signed before it is known.`,
  });
  return undefined;
}
