import type { SoundInstance } from '../analysis/analyse.js';
import { rewardProblem } from '../analysis/formula.js';
import type { Problem } from '../base/problems.js';
import { keywordSpan, nameSpan } from '../syntax/names.js';
import type { JobFailure } from './runner.js';

export function failureProblem(
  { node, context, meaning }: SoundInstance,
  { code, message, site }: JobFailure,
): Problem {
  if (code === 'algorithm-refused') return context.claim({ code, span: keywordSpan(meaning.rewardNode.body), message });
  return code
    ? context.claim(rewardProblem(context, meaning, { code, message, site }))
    : { code: 'run-failed', span: nameSpan(node), message };
}
