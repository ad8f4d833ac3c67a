import { MAX_SCENARIO_SIZE, MAX_SCENARIOS, TOO_MANY_SCENARIOS } from '@contract-lab/solver/model';
import { type Real, real } from '@contract-lab/solver/numbers';
import { LIMITS } from '../base/limits.js';
import { decimal } from '../base/numbers.js';
import { fail, spanOf } from '../base/problems.js';
import { nearest } from '../base/words.js';
import {
  isNumberLiteral,
  isParamDeclaration,
  isScenarioDeclaration,
  type ScenarioDeclaration,
} from '../generated/ast.js';
import { keywordSpan, nameSpan, shownName } from '../syntax/names.js';
import { compileNumber } from './compiler/compile.js';
import { Loops } from './compiler/loops.js';
import { compileName } from './compiler/references.js';
import type { Context, Setting } from './context.js';
import { removeFix, replaceFix } from './fixes.js';
import { single } from './questions.js';
import { isFamily } from './scope/definitions.js';
import { checkAmount } from './values/amounts.js';
import type { Variables } from './values/types.js';

/** One step of a `scenario` item. What it makes of the instance is worked out later. */
export interface DeclaredScenario extends Setting {
  node: ScenarioDeclaration;
  name: string;
  weight: Real;
}

export interface ScenarioPlan {
  list: DeclaredScenario[];
  isWorst: boolean;
  allowsShirking: boolean;
}

/** It comes last, so that the work of one scenario is known. */
export function declareScenarios(context: Context): ScenarioPlan | undefined {
  const nodes = context.items.filter(isScenarioDeclaration);
  const shirking = single(context, 'ShirkingDeclaration', "'allow shirking'");
  const worst = context.items.find((item) => item.$type === 'ObjectiveDeclaration' && item.isWorst);
  if (nodes.length === 0) {
    for (const item of [shirking, worst].filter((each) => each !== undefined))
      context.report({
        code: 'unsupported-combination',
        span: spanOf(item),
        message: 'This needs scenarios. Add some, as in: scenario slump weight 25% { param demand = 1/2 }',
        fixes: () => [removeFix(item, 'Remove it')],
      });
    return undefined;
  }
  const most = Math.min(MAX_SCENARIOS, MAX_SCENARIO_SIZE / context.agents.names.length);
  const [byName, steps] = [new Map<string, DeclaredScenario>(), context.steps];
  const add = (scenario: DeclaredScenario) => {
    const { node, name } = scenario;
    const earlier = byName.get(name)?.node;
    // A variant's scenario replaces the one that it inherits.
    if (earlier?.$container === node.$container)
      fail('duplicate', node.scenario, `There is already a scenario ${shownName(name)}. Give each a name of its own.`);
    if (byName.set(name, scenario).size > most) fail('limit-entries', keywordSpan(node), TOO_MANY_SCENARIOS);
    if (byName.size * steps > LIMITS.entries)
      fail('limit-entries', keywordSpan(node), 'Together the scenarios pass the limit of 20,000,000 entries.');
  };
  for (const node of nodes) context.attempt(() => declare(context, node, add));
  const list = [...byName.values()];
  doubtPercentages(context, list);
  return { list, isWorst: worst !== undefined, allowsShirking: shirking !== undefined };
}

function declare(context: Context, node: ScenarioDeclaration, add: (scenario: DeclaredScenario) => void): void {
  const loops = new Loops(context, node.loops, []);
  const { binders } = loops;
  checkParams(context, node);
  for (const param of node.params) {
    context.occurrences.push({ kind: 'param', node: param, declares: false });
    // Its value is only checked here, so that a slip shows at once.
    if (!isFamily(param)) compileNumber(context, param.value, binders);
  }
  const name = compileName(context, node.scenario, binders);
  const code = node.weight && compileNumber(context, node.weight, binders);
  const variables: Variables = [];
  loops.forEach(variables, () => {
    const weight = code && node.weight ? checkAmount(code(variables), node.weight, () => 'The weight') : 1;
    add({ node, name: name(variables), weight, params: node.params, binders, variables: [...variables] });
  });
}

function checkParams({ items }: Context, { params }: ScenarioDeclaration): void {
  const known = items.filter(isParamDeclaration).map(({ name }) => name);
  for (const [k, param] of params.entries()) {
    const name = shownName(param.name);
    if (params.findIndex((other) => other.name === param.name) < k)
      fail('duplicate', nameSpan(param), `This scenario sets ${name} twice. Remove one.`);
    if (known.includes(param.name)) continue;
    const meant = nearest(param.name, known);
    const advice = meant ? `Did you mean ${shownName(meant)}?` : 'Declare it in the instance, with its usual value.';
    fail('unknown-name', nameSpan(param), `The instance has no param ${name} for a scenario to set. ${advice}`, {
      fixes: () => (meant ? [replaceFix(param, meant)] : []),
    });
  }
}

function doubtPercentages(context: Context, list: DeclaredScenario[]): void {
  const percentage = list.find(({ node: { weight } }) => isNumberLiteral(weight) && weight.text.endsWith('%'));
  const total = list.reduce((sum, { weight }) => sum + real.toNumber(weight), 0);
  if (percentage?.node.weight && Math.abs(total - 1) > 1e-9 && !context.failed)
    context.doubt({
      code: 'uneven-weights',
      span: spanOf(percentage.node.weight),
      message: `The scenarios' weights sum to ${decimal(100 * total)}%, so each is divided by that. A scenario without a weight has 100%.`,
    });
}
