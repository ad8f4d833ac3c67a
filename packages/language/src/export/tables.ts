import type { Solution } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { roundedShare } from '../base/shares.js';
import type { Variant } from '../presentation/explanation.js';
import type { Sweep } from '../runs/sweep/sweep.js';
import { csvText, namesCell, SPREADSHEET_DIGITS } from './csv.js';

export function teamCsv({ team }: Solution): string {
  const rows = team.map(({ agent, cost, marginal, alpha, alphaExact, payment, actions, alphaMax = null }) => [
    agent,
    cost,
    marginal,
    roundedShare({ alpha, alphaExact, alphaMax }, SPREADSHEET_DIGITS) ?? alpha,
    alphaExact,
    payment,
    ...(actions ? [alphaMax, namesCell(actions)] : []),
  ]);
  return csvText([
    [
      'agent',
      'cost',
      'marginal',
      'alpha',
      'alphaExact',
      'payment',
      ...(team[0]?.actions ? ['alphaMax', 'actions'] : []),
    ],
    ...rows,
  ]);
}

export function sweepCsv(sweeps: Sweep[]): string {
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
    ]),
  );
  return csvText([
    [sweeps[0]?.param ?? 'at', 'value', 'utility', 'reward', 'share', 'status', 'size', 'team', 'instance'],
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
