import type { Classification } from '@contract-lab/solver';
import { CLASS_LABELS } from '@contract-lab/solver/model';
import type { Colors } from 'picocolors/types.js';
import { CLASS_ORDER } from '../base/class-order.js';
import { clipped, printable } from '../base/words.js';
import { classSummary, MARKS } from '../presentation/classes.js';
import { proofExcerpt } from '../presentation/proofs.js';
import { reportClaims } from './claims.js';
import type { Session, SessionOptions } from './session.js';

const MAX_PROOF_LINES = 12;
const LABEL_WIDTH = 19;

export async function classifyCommand(session: Session, { timeLimit }: SessionOptions): Promise<void> {
  for await (const target of session.targets()) {
    const result = await session.work(
      target,
      'classify',
      { instance: target.meaning.instance, timeLimit },
      () => 'Checking classes…',
    );
    if (!result) continue;
    reportClaims(session, target, result.classes);
    session.emitFor(target, result, () => render(result, session.terminal.colors));
  }
}

function render({ instance, classes }: Classification, colors: Colors): string {
  const paints = { holds: colors.green, fails: colors.red, undecided: colors.yellow };
  const lines = CLASS_ORDER.flatMap((name) => {
    const { verdict, reason } = classes[name];
    const proof = proofExcerpt(classes[name], MAX_PROOF_LINES);
    return [
      `  ${paints[verdict](`${MARKS[verdict]} ${CLASS_LABELS[name].padEnd(LABEL_WIDTH)}${verdict.padEnd(11)}`)}${printable(reason)}`,
      ...proof.map((line) => colors.dim(`      ${printable(line)}`)),
    ];
  });
  return [`${colors.bold(printable(clipped(instance)))}  ${classSummary(classes)}`, ...lines].join('\n');
}
