import { type Packed, pack } from '@contract-lab/solver/numbers';
import type { Colors } from 'picocolors/types.js';
import { duration } from '../base/numbers.js';
import { clipped, listed, printable } from '../base/words.js';
import type { SearchPlan } from '../elaboration/searches.js';
import { effortText, findingText, searchProgressText, witnessText } from '../presentation/searches.js';
import { type Finding, findingOf } from '../runs/search/finding.js';
import { writeName } from '../syntax/names.js';
import { EXIT, type Session, type SessionOptions, type Target, UsageError } from './session.js';
import { wrapped } from './terminal.js';

interface SearchOptions extends SessionOptions {
  search?: string;
  seed: number;
  points?: number;
}

export async function searchCommand(session: Session, options: SearchOptions): Promise<void> {
  const { search: only, seed, points, given, set = new Map() } = options;
  if (options.instance !== undefined)
    throw new UsageError('a search names its own instances. Choose one with --search.');
  const targets: Target[] = [];
  for await (const target of session.targets()) targets.push(target);
  const all = session.files.flatMap((file) => file.analysis.searches);
  const chosen = all.filter(({ name }) => (only ?? name) === name);
  if (chosen.length === 0 && !session.diagnostics.some(({ severity }) => severity === 'error'))
    throw new UsageError(
      all.length > 0
        ? `there is no search named ${only}. There is: ${listed(
            all.map(({ name }) => name),
            8,
          )}.`
        : 'there is no search here. Add one, as in: search Worst { vary v in 0..1 maximize A.utility / B.utility }',
    );
  // A count of points gives the same answer on every machine only if the clock cannot end it.
  const timeLimit = points !== undefined && !given.includes('timeLimit') ? Infinity : options.timeLimit;
  const fixed = [...set].map(([name, value]): [string, Packed] => [name, pack(value)]);
  for (const { name, plan } of chosen) {
    const home = targets.find(({ node }) => node === plan?.instances[0]);
    if (!plan || !home || session.isInterrupted) continue;
    const input = {
      text: home.file.text.getText(),
      data: home.file.data,
      fixed,
      search: name,
      seed,
      points,
      timeLimit,
      isExpecting: plan.aim.kind === 'expect',
    };
    const found = await session.work({ ...home, name }, 'search', input, (progress) =>
      searchProgressText(plan.aim.kind, progress),
    );
    if (!found) continue;
    const finding = findingOf(name, found);
    session.emitFor(home, finding, () => render(plan, finding, session.terminal.colors));
    if (finding.status === 'counterexample') process.exitCode = EXIT.badInput;
  }
}

function render({ varied }: SearchPlan, finding: Finding, colors: Colors): string {
  const { search, status, params, seconds, skipReason, skipped, tried } = finding;
  const paint = status === 'counterexample' ? colors.red : status === 'none-found' ? colors.yellow : colors.green;
  const witness = varied.flatMap(({ node: { name }, keys }) =>
    Object.hasOwn(params, name) ? printable(`  param ${writeName(name)} = ${witnessText(params[name], keys)}`) : [],
  );
  return [
    `${colors.bold(printable(clipped(search)))}  ${paint(findingText(finding))}  ${colors.dim(`${duration(seconds)} · ${effortText(finding)}`)}`,
    ...witness,
    ...(skipped > tried / 2 ? wrapped(`The first that was skipped: ${skipReason}`).map(colors.dim) : []),
  ].join('\n');
}
