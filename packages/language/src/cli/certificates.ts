import { MAX_LENGTH, TOO_LARGE } from '@contract-lab/checker';
import { type Answer, type CertificateVerdict, hasTeam, verify } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { NO_TEAM, type Statement } from '@contract-lab/solver/questions';
import { dequal } from 'dequal';
import { UnreadableFile } from '../base/host.js';
import { printable } from '../base/words.js';
import { readPath } from '../node/storage.js';
import { verdictText } from '../presentation/certificates.js';
import { nameSpan } from '../syntax/names.js';
import { EXIT, type Session, type SessionOptions, type Target } from './session.js';

/** Undefined after an error. */
export async function writeCertificate(
  session: Session,
  target: Target,
  answer: Answer,
  file: string,
  timeLimit: number,
) {
  if (!hasTeam(answer)) {
    session.report(target.file, { code: 'algorithm-refused', span: nameSpan(target.node), message: NO_TEAM });
    return undefined;
  }
  const input = { instance: target.meaning.instance, team: memberNames(answer), timeLimit };
  const made = await session.work(target, 'certify', input, () => 'Certifying…');
  if (!made || !(await session.write(target.file, made.certificate, file))) return undefined;
  const { certificate: _, verdict: __, ...summary } = made;
  return { file, ...summary };
}

export async function verifyCommand(session: Session, path: string, options: SessionOptions): Promise<void> {
  let verdict: CertificateVerdict;
  try {
    const text = new TextDecoder().decode(await readPath(path, MAX_LENGTH));
    verdict = verify(text);
    const reason =
      verdict.valid &&
      session.paths.length > 0 &&
      (await differenceFromModel(session, JSON.parse(text).instance, options));
    if (reason) verdict = { valid: false, reason };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    verdict = { valid: false, reason: error.isTooLarge ? TOO_LARGE : `cannot read ${path}: ${error.message}` };
  }
  const about =
    verdict.valid && session.paths.length > 0 ? `\n  It is about the model in ${printable(session.paths[0])}.` : '';
  session.emit({ file: path, ...verdict }, () => printable(verdictText(verdict)) + about);
  if (!verdict.valid) process.exitCode = EXIT.badInput;
}

/** Nothing if some instance of the model is the certificate's, whatever its name. */
async function differenceFromModel(
  session: Session,
  given: Statement,
  { timeLimit }: SessionOptions,
): Promise<string | undefined> {
  const stated: Record<string, unknown> = {
    ...{ objective: 'utility', budget: '1', margin: '0', rules: [] as unknown },
    ...given,
  };
  const targets: Target[] = [];
  for await (const target of session.targets()) targets.push(target);
  const namesakes = targets.filter(({ name }) => name === given.name);
  let reason = 'the model has no instance that it could be about';
  for (const target of namesakes.length > 0 ? namesakes : targets) {
    const own = await session.work(target, 'statement', { instance: target.meaning.instance, timeLimit });
    const parts = Object.entries(own ?? {}).flatMap(([part, value]) =>
      part === 'name' || dequal(value, stated[part]) ? [] : part,
    );
    if (own && parts.length === 0) return undefined;
    if (own)
      reason = `its proof holds, but it differs from the model's ${target.name} in the ${parts.join(' and the ')}`;
  }
  return reason;
}
