import { price } from '@contract-lab/solver/pricing';
import { type Formula, RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import { type Problem, spanOf } from '../base/problems.js';
import type { Context } from '../elaboration/context.js';
import type { Meaning } from '../elaboration/instance.js';

/** Tries a formula on the teams that the file names, and on all teams where that is quick. A run finds the rest. */
export function checkFormula(context: Context, meaning: Meaning): void {
  const { instance, teams } = meaning;
  if (instance.reward.kind !== 'formula') return;
  try {
    const f = rewardFunction(instance);
    f.value([]);
    f.marginalCeilings();
    f.value([...instance.agents.keys()]);
    for (const team of (f as Formula).extremeTeams()) f.value(team);
    for (const { members } of teams) price({ ...instance, owners: undefined }, members);
  } catch (error) {
    if (!(error instanceof RewardError)) throw error;
    context.report(rewardProblem(context, meaning, error));
  }
}

export function rewardProblem(
  context: Context,
  { rewardNode: { body } }: Meaning,
  error: Pick<RewardError, 'code' | 'message' | 'site'>,
): Problem {
  const span =
    error.site === undefined
      ? spanOf(body.$type === 'FormulaBody' ? body.value : body)
      : context.residuals.sites[error.site];
  return { code: error.code, message: error.message, span };
}
