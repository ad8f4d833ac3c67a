import type { AnalysedInstance } from '../analysis.js';
import type { Problem } from '../problems.js';
import { nameSpan } from '../syntax/names.js';
import type { JobFailure } from './runner.js';

export function failureProblem({ node }: AnalysedInstance, failure: JobFailure): Problem {
  return { code: 'run-failed', span: nameSpan(node), message: failure.message };
}
