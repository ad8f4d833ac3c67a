import type { Solution } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { roundedShare } from '../base/shares.js';
import type { Variant } from '../presentation/explanation.js';
import { hasFixedPay } from '../presentation/pay.js';
import { shownNames } from '../presentation/sweep.js';
import type { Sweep } from '../runs/sweep/sweep.js';
import { csvText, namesCell, SPREADSHEET_DIGITS } from './csv.js';

export function teamCsv(solution: Solution): string {
  const { team, retained } = solution;
  const header = [
    ...['agent', 'cost', 'marginal', 'alpha', 'alphaExact', 'payment'],
    ...(team[0]?.actions ? ['alphaMax', 'actions'] : []),
    ...(hasFixedPay(solution) ? ['fixed', 'total', 'surplus', 'binds'] : []),
  ];
  const rows: Record<string, string | number | null>[] = [
    ...team.map((member) => ({
      ...member,
      alpha: roundedShare(member, SPREADSHEET_DIGITS) ?? member.alpha,
      actions: namesCell(member.actions ?? []),
      total: member.fixed + member.payment,
    })),
    ...retained.map(({ agent, fixed }) => ({ agent, fixed, total: fixed })),
  ];
  return csvText([header, ...rows.map((row) => header.map((column) => row[column] ?? null))]);
}

export function sweepCsv(sweeps: Sweep[]): string {
  const names = shownNames(sweeps.flatMap(({ points }) => points));
  const cell = (value?: number | string | boolean) => (typeof value === 'boolean' ? String(value) : (value ?? null));
  const rows = sweeps.flatMap(({ points }) =>
    points.map((point) => [
      point.at,
      point.value,
      point.utility,
      point.reward,
      point.share,
      point.status,
      point.team.length,
      namesCell(memberNames(point)),
      point.instance,
      ...names.map((name) => cell(point.shown?.[name])),
    ]),
  );
  return csvText([
    [
      sweeps[0]?.param ?? 'at',
      'value',
      'utility',
      'reward',
      'share',
      'status',
      'size',
      'team',
      'instance',
      ...names.map((name) => `show ${name}`),
    ],
    ...rows,
  ]);
}

export function variantsCsv(variants: Variant[]): string {
  const rows = variants.map(({ name, parent = null, answer }) => [
    name,
    parent,
    answer?.status ?? 'not solved',
    ...(answer ? [answer.objective, answer.value, namesCell(answer.team)] : [null, null, null]),
  ]);
  return csvText([['instance', 'extends', 'status', 'objective', 'value', 'team'], ...rows]);
}
