import { hasTeam } from '@contract-lab/solver';
import { type Packed, pack } from '@contract-lab/solver/numbers';
import { memberNames } from '@contract-lab/solver/pricing';
import type { Colors } from 'picocolors/types.js';
import { decimal, headroom } from '../base/numbers.js';
import { totalShareText } from '../base/shares.js';
import { normalName } from '../base/text.js';
import { clipped, printable } from '../base/words.js';
import { sweepCsv } from '../export/tables.js';
import { sweepView } from '../presentation/report.js';
import { teamText } from '../presentation/results.js';
import {
  changeText,
  presenceOf,
  skippedText,
  sweepProgressText,
  sweepSummary,
  sweepTables,
  sweepUnit,
  transitionPlace,
  unlocatedText,
} from '../presentation/sweep.js';
import { gridOf, type SweepGrid } from '../runs/sweep/range.js';
import type { Sweep } from '../runs/sweep/sweep.js';
import { type Session, type SessionOptions, type Target, UsageError } from './session.js';
import { renderTable, tabulate } from './terminal.js';

interface SweepOptions extends SessionOptions {
  param: string;
  step?: string;
  csv?: boolean;
  svg?: string;
}

const MAX_ROWS = 25;

export async function sweepCommand(session: Session, options: SweepOptions): Promise<void> {
  const { param, grid } = parseRange(options);
  if (options.svg !== undefined) session.outputs.plan('--svg', options.svg, '.svg');
  const targets: Target[] = [];
  for await (const target of session.targets([param]))
    if (target.context.values.param(param) !== undefined) targets.push(target);
  if (options.svg !== undefined && targets.length > 1)
    throw new UsageError(
      `--svg draws one instance, but ${targets.length} have the param ${param}. Choose one with --instance.`,
    );

  const sweeps: Sweep[] = [];
  for (const target of targets) {
    const { file, name: instance } = target;
    const fixed = [...(options.set ?? [])].map(([name, value]): [string, Packed] => [name, pack(value)]);
    const input = {
      text: file.text.getText(),
      data: file.data,
      fixed,
      instance,
      param,
      grid,
      timeLimit: options.timeLimit,
    };
    const sweep = await session.work(target, 'sweep', input, sweepProgressText);
    if (!sweep) continue;
    sweeps.push(sweep);
    const { problem, ...result } = sweep;
    if (problem) session.report(file, { ...problem, message: skippedText(sweep) as string });
    if (!options.csv)
      session.emitFor(target, { ...result, presence: presenceOf(sweep) }, () => render(sweep, session.terminal.colors));
    if (options.svg !== undefined) await writeChart(session, target, sweep, options.svg);
  }
  if (options.csv) session.terminal.csv(sweepCsv(sweeps));
}

function parseRange({ param, step }: SweepOptions): { param: string; grid: SweepGrid } {
  const split = param.lastIndexOf('=');
  if (split <= 0) throw new UsageError(`--param needs a name and a range, such as v=1..200, but got '${param}'.`);
  try {
    return { param: normalName(param.slice(0, split).trim()), grid: gridOf(param.slice(split + 1), step) };
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  }
}

async function writeChart(session: Session, { file }: Target, sweep: Sweep, path: string): Promise<void> {
  const [{ svgFile }, { sweepChart }] = await Promise.all([
    import('../export/svg.js'),
    import('../presentation/sweep-chart.js'),
  ]);
  const svg = svgFile((canvas) => sweepChart(sweepView(sweep), canvas));
  if (svg) await session.write(file, svg, path);
}

const fareText = ({ works, regret }: NonNullable<Sweep['points'][0]['declared']>) =>
  `${regret === null ? 'not allowed' : decimal(regret)}${works ? '' : ', someone shirks'}`;

function render(sweep: Sweep, colors: Colors): string {
  const { instance, param, points, transitions } = sweep;
  const unit = sweepUnit(sweep);
  const stride = Math.ceil(points.length / MAX_ROWS);
  const shown = points.filter((_, k) => k % stride === 0 || k === points.length - 1);
  const rows = shown.map((point) => [
    String(Number(point.at.toPrecision(10))),
    ...(hasTeam(point)
      ? [
          decimal(point.value),
          totalShareText(point),
          teamText(memberNames(point), unit),
          ...(point.declared ? [fareText(point.declared)] : []),
          point.status === 'optimal' ? '' : `not proved: ${headroom(point)}`,
        ]
      : ['', '', point.status, '']),
  ]);
  const [header, ...body] = tabulate(
    [[param, points[0]?.objective ?? 'value', 'Σα', 'team', ...(sweep.declared ? ['regret'] : []), ''], ...rows],
    'rrrlll',
  );
  return [
    `${colors.bold(printable(clipped(instance)))}  ${sweepSummary(sweep)}`,
    colors.dim(header),
    ...body,
    ...(stride > 1 ? [colors.dim(`  ${shown.length} of ${points.length} values; --csv and --json list all`)] : []),
    ...transitions.map((transition) =>
      printable(`  at ${param} = ${transitionPlace(transition)}: ${changeText(transition, unit)}`),
    ),
    ...(sweep.unlocated.length > 0 ? [`  ${unlocatedText(sweep)}`] : []),
    ...sweepTables(sweep).flatMap((table) => renderTable(table, colors)),
  ].join('\n');
}
