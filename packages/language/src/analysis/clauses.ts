import { redundantClauses } from '@contract-lab/solver/rewards';
import type { Context } from '../elaboration/context.js';
import { removeFix } from '../elaboration/fixes.js';
import type { Meaning } from '../elaboration/instance.js';
import { clauseSpan } from '../elaboration/rewards/xos.js';
import { keywordSpan, shownName } from '../syntax/names.js';

export function checkClauses(context: Context, { instance, rewardNode }: Meaning): void {
  const { reward } = instance;
  if (reward.kind !== 'xos') return;
  const origins = context.origins.clauses;
  const spanFor = (row: number) => (origins[row] ? clauseSpan(origins[row]) : keywordSpan(rewardNode.body));
  const named = (row: number) =>
    origins[row] && !origins[row].label ? reward.clauseNames[row] : `clause ${shownName(reward.clauseNames[row])}`;
  const isAlone = (row: number) => origins[row]?.loops.length === 0;
  const subject = (row: number) => (isAlone(row) ? 'This clause' : `Here, ${named(row)}`);
  const fixes = (row: number) => () =>
    isAlone(row) && origins.length > 1 ? [removeFix(origins[row], 'Remove this clause')] : [];

  const { starts } = reward.clauses;
  for (let row = 0; row < reward.clauseNames.length; row++) {
    if (
      starts[row] < starts[row + 1] ||
      (row > 0 && origins[row] === origins[row - 1] && starts[row - 1] === starts[row])
    )
      continue;
    const message = `${subject(row)} is empty: it is worth 0 for every team. Give an agent a weight in it, or remove it.`;
    context.report({ code: 'empty-clause', span: spanFor(row), message, fixes: fixes(row) });
  }
  for (const { clause, by } of redundantClauses(reward.clauses, instance.agents.length)) {
    const reason =
      by === undefined
        ? 'for every team, another clause is worth as much'
        : `${named(by)} gives every agent at least as much`;
    context.report({
      code: 'dominated-clause',
      span: spanFor(clause),
      message: `${subject(clause)} never decides the reward: ${reason}. You can remove it.`,
      related: by === undefined ? undefined : [{ span: spanFor(by), message: 'The clause that dominates it' }],
      fixes: fixes(clause),
    });
  }
}
