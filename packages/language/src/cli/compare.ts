import type { Comparison, NoSolution, Solution } from '@contract-lab/solver';
import type { Colors } from 'picocolors/types.js';
import { decimal, duration, percent } from '../base/numbers.js';
import { braced, clipped, printable } from '../base/words.js';
import { guaranteeText } from '../presentation/results.js';
import { keywordSpan } from '../syntax/names.js';
import type { Session, SessionOptions } from './session.js';
import { tabulate } from './terminal.js';

export interface AlgorithmOptions extends SessionOptions {
  epsilon: number;
  xi: number;
  force?: boolean;
}

export async function compareCommand(
  session: Session,
  { timeLimit, epsilon, xi, force, json }: AlgorithmOptions,
): Promise<void> {
  for await (const target of session.targets()) {
    const { instance, rewardNode } = target.meaning;
    const comparison = await session.work(target, 'compare', { instance, timeLimit, epsilon, xi, force });
    if (!comparison) continue;
    const { noSolution, results } = comparison;
    const { colors } = session.terminal;
    session.emitFor(target, noSolution ?? results, () =>
      noSolution ? renderNoSolution(noSolution, colors) : render(comparison, colors),
    );
    for (const { reason } of json ? comparison.refusals : []) {
      session.report(target.file, { code: 'algorithm-skipped', span: keywordSpan(rewardNode.body), message: reason });
    }
  }
}

function render({ results, refusals }: Comparison, colors: Colors): string {
  const number = (amount?: number) => amount?.toLocaleString('en-US') ?? '';
  const rows = results.map((result) => [
    result.algorithm,
    decimal(result.value),
    percent(result.shareOfOptimum),
    number(result.team.length),
    guaranteeText(result),
    number(result.queries?.value),
    number(result.queries?.demand),
    duration(result.seconds),
  ]);
  const [{ instance, objective, status }] = results;
  const titles = [
    'algorithm',
    objective,
    status === 'optimal' ? 'of optimum' : 'of best',
    'team',
    'guarantee',
    'value queries',
    'demand queries',
    'time',
  ];
  const [header, ...body] = tabulate([titles, ...rows], 'lrrrrrrr');
  const notes = [
    ...results.flatMap(({ algorithm, caveat }) => (caveat ? `${algorithm} has no guarantee, as ${caveat}.` : [])),
    ...new Set(refusals.map(({ reason }) => reason)),
  ];
  return [
    colors.bold(printable(clipped(instance))),
    colors.dim(header),
    ...body,
    ...notes.map((note) => colors.dim(`  ${printable(note)}`)),
  ].join('\n');
}

export const renderNoSolution = ({ instance, status, seconds, message }: NoSolution, colors: Colors): string =>
  `${colors.bold(printable(clipped(instance)))}  ${colors.yellow(status)}  ${colors.dim(duration(seconds))}\n  ${printable(message)}`;

export function renderTrace({ trace = [] }: Solution): string[] {
  if (trace.length === 0) return [];
  const rows = trace.map((step) =>
    'estimate' in step
      ? [
          decimal(step.estimate),
          decimal(step.psi),
          decimal(step.utility),
          braced(step.demandSet, 3) + (step.isDemandExact ? '' : ' (best found)'),
          braced(step.scaledSet, 3),
        ]
      : [decimal(step.scale), decimal(step.unit), decimal(step.utility), braced(step.team, 3)],
  );
  const header =
    'estimate' in trace[0] ? ['ỹ', 'Ψ', 'utility', 'demand set', 'scaled set'] : ['b', 'δb', 'utility', 'team'];
  return ['', ...tabulate([header, ...rows], 'rrrll')];
}
