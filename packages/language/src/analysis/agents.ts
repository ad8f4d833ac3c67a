import { excessOfActions } from '@contract-lab/solver/model';
import { rewardFunction } from '@contract-lab/solver/rewards';
import { decimal } from '../base/numbers.js';
import { spanOf } from '../base/problems.js';
import type { Context } from '../elaboration/context.js';
import type { Meaning } from '../elaboration/instance.js';
import { affected } from './affected.js';

export function checkAgents(context: Context, { instance }: Meaning): void {
  const cases = instance.scenarios?.list ?? [instance];
  const ceilings = cases
    .map(({ reward }) => rewardFunction({ ...instance, reward }).marginalCeilings())
    .reduce((most, own) => most.map((ceiling, agent) => Math.max(ceiling, own[agent])));
  const costs = cases
    .map((each) => each.costs.floats)
    .reduce((least, own) => least.map((cost, agent) => Math.min(cost, own[agent])));

  for (const { declared, subject, isPlural } of affected(context.agents, (agent) => ceilings[agent] === 0)) {
    const message = `${subject} ${isPlural ? 'add' : 'adds'} nothing to any team. Give them a part in the reward, or remove them.`;
    context.report({ code: 'idle-agent', span: spanOf(declared.name), message });
  }
  const isCostly = (agent: number) => ceilings[agent] > 0 && costs[agent] > ceilings[agent] * (1 + 1e-9);
  for (const {
    declared,
    numbers: [agent],
    subject,
    isPlural,
  } of affected(context.agents, isCostly)) {
    const message = isPlural
      ? `${subject} each cost more than they can add, so no contract hires them.`
      : `${subject} costs ${decimal(costs[agent])} but adds at most ${decimal(ceilings[agent])}, so no contract hires them.`;
    context.report({ code: 'costly-agent', span: spanOf(declared.name), message });
  }
}

export function checkActionLimit(context: Context, { instance }: Meaning): void {
  const excess = excessOfActions(instance);
  if (excess)
    context.report({
      code: 'limit-actions',
      span: spanOf(context.owners.declarationOf(excess.owner).name),
      message: excess.message,
    });
}
