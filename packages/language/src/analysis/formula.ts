import { Clock, oneLevelEach } from '@contract-lab/solver/model';
import { price } from '@contract-lab/solver/pricing';
import { type Formula, RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import { type Problem, spanOf } from '../base/problems.js';
import type { Context } from '../elaboration/context.js';
import type { Meaning } from '../elaboration/instance.js';
import { PRICING_SECONDS } from './team-prices.js';

/** Tries a formula on the teams that the file names, and on all teams where that is quick. A run finds the rest. */
export function checkFormula(context: Context, meaning: Meaning): void {
  const { instance, teams } = meaning;
  if (instance.reward.kind !== 'formula') return;
  try {
    const f = rewardFunction(instance);
    f.value([]);
    f.marginalCeilings();
    // Levels tend to be listed from the lowest up, so the last make the most extreme team.
    for (const team of [[...instance.agents.keys()], ...(f as Formula).extremeTeams()])
      f.value(oneLevelEach(instance.owners, team.toReversed()));
    new Clock({ timeLimit: PRICING_SECONDS }).attempt(() => {
      for (const { members } of teams) price({ ...instance, owners: undefined, scenarios: undefined }, members);
    });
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
    error.site === undefined || error.site < 0
      ? spanOf(body.$type === 'FormulaBody' ? body.value : body)
      : context.residuals.sites[error.site];
  if (body.$type !== 'FormulaBody') return { code: error.code, message: error.message, span };
  const guard = GUARDS.find(({ code, cause }) => code === error.code && cause.test(error.message));
  const edits = [
    { offset: span.offset, end: span.offset, text: 'max(0, ' },
    { offset: span.end, end: span.end, text: ')' },
  ];
  return {
    code: error.code,
    message: guard ? `${error.message} ${guard.advice}` : error.message,
    span,
    ...(error.code === 'negative' && { fixes: () => [{ title: 'Write max(0, …)', edits }] }),
  };
}

/** How to keep a formula defined, by what went wrong. */
const GUARDS: { code: RewardError['code']; cause: RegExp; advice: string }[] = [
  { code: 'negative', cause: /^/, advice: 'To count a loss as 0, write max(0, …).' },
  { code: 'division-by-zero', cause: /^/, advice: 'Guard it, as in if size(S) == 0 then 0 else 1 / size(S).' },
  { code: 'non-finite', cause: /^sqrt/, advice: 'Guard it, as in sqrt(max(0, …)).' },
  { code: 'non-finite', cause: /^log/, advice: 'Guard it, as in log(1 + …) or log(max(1, …)).' },
  { code: 'non-finite', cause: /whole power/, advice: 'Guard it, as in max(0, …)^0.5.' },
];
