import { count } from '../base/words.js';
import { awaitClaims } from './claims.js';
import type { Session, SessionOptions } from './session.js';

export async function checkCommand(session: Session, options: SessionOptions): Promise<void> {
  session.showsHints = true;
  let sound = 0;
  for await (const target of session.targets()) if (await awaitClaims(session, target, options.timeLimit)) sound++;
  if (options.json) return;
  const tally = ['error', 'warning', 'hint'].flatMap((severity) => {
    const amount = session.diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return amount > 0 ? count(amount, severity) : [];
  });
  session.terminal.error(tally.length > 0 ? `${tally.join(', ')}.` : `No problems in ${count(sound, 'instance')}.`);
}
