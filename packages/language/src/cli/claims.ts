import type { Classes } from '@contract-lab/solver';
import { classesByForm } from '@contract-lab/solver/questions';
import { checkClaims, classesToCheck } from '../analysis/claims.js';
import type { Session, Target } from './session.js';

/** Waits for the class checks that the diagnostics need, and reports them. Returns false if the reward itself failed. */
export async function awaitClaims(session: Session, target: Target, timeLimit: number): Promise<boolean> {
  const { instance } = target.meaning;
  const classes = classesToCheck(target.meaning);
  const input = { instance, timeLimit, classes, proofs: false };
  const verdicts =
    classes.length > 0
      ? (await session.work(target, 'classify', input, () => 'Checking classes…'))?.classes
      : classesByForm(instance);
  if (verdicts) reportClaims(session, target, verdicts);
  return verdicts !== undefined;
}

export function reportClaims(session: Session, target: Target, classes: Partial<Classes>): void {
  for (const problem of checkClaims(target, classes)) session.report(target.file, problem);
}
