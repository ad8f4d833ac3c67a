import { implies, NO_FAIR_REWARD, oneLevelEach } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { curvatureOf } from '@contract-lab/solver/pricing';
import { RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import { decimal, percent } from '../base/numbers.js';
import { type Fix, spanOf } from '../base/problems.js';
import type { Context } from '../elaboration/context.js';
import { insertAfter, removeFix } from '../elaboration/fixes.js';
import type { Meaning } from '../elaboration/instance.js';
import { keywordSpan, writeName } from '../syntax/names.js';

export function checkFairPay(context: Context, { instance }: Meaning): void {
  const item = context.items.find((each) => each.$type === 'PayDeclaration' && each.rule === 'fair');
  if (item && !instance.scenarios && curvatureOf(instance) !== 'submodular')
    context.report({
      code: 'unsupported-combination',
      span: spanOf(item),
      message: NO_FAIR_REWARD,
      fixes: () => [removeFix(item, "Remove 'pay fair'")],
    });
}

/** Shares are paid on the whole reward, also on what comes with nobody working. A fee wins that back. */
export function checkBaseline(context: Context, meaning: Meaning): void {
  const { instance, rewardNode } = meaning;
  if (instance.fixedPay?.salaries.floats.some((salary) => salary < 0)) return;
  try {
    const f = rewardFunction(instance);
    const base = real.toNumber(f.value([]));
    if (base === 0) return;
    const whole = real.toNumber(f.value(oneLevelEach(instance.owners, [...instance.agents.keys()].reverse())));
    if (base <= whole / 2 || base >= whole) return;
    context.report({
      code: 'shared-baseline',
      span: keywordSpan(rewardNode.body),
      message: `The reward is ${decimal(base)} with nobody working, which is ${percent(base / whole)} of what everybody brings. Shares are paid on that too, so few are worth hiring. Share only what lies above it.`,
      fixes: () => aboveBaseline(context, meaning),
    });
  } catch (error) {
    if (!(error instanceof RewardError)) throw error;
  }
}

/** The formula becomes a function, so that its baseline follows the params. */
function aboveBaseline({ definitions, agents }: Context, { instance, rewardNode }: Meaning): Fix[] {
  const { body } = rewardNode;
  if (body.$type !== 'FormulaBody') return [];
  let name = 'gross';
  for (let k = 2; definitions.byName.has(name) || agents.find(name) !== undefined; k++) name = `gross${k}`;
  const team = writeName(body.name);
  const above = `${name}(${team}) - ${name}({})`;
  const isRising = implies(rewardFunction(instance).form(), 'monotone');
  return [
    {
      title: 'Share only what lies above it',
      edits: [
        { offset: spanOf(rewardNode).offset, end: spanOf(body.value).offset, text: `function ${name}(${team}) = ` },
        insertAfter(rewardNode, [`reward formula(${team}) = ${isRising ? above : `max(0, ${above})`}`]),
      ],
    },
  ];
}
