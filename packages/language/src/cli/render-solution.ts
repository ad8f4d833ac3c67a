import type { Solution } from '@contract-lab/solver';
import type { Colors } from 'picocolors/types.js';
import { both, brief, decimal, duration } from '../base/numbers.js';
import { intervalText, neededText, shareText, totalShareText } from '../base/shares.js';
import { clipped, count, grouped, isolated, listed, printable } from '../base/words.js';
import { wavesTable, wavesText } from '../presentation/equilibria.js';
import { BINDING, hasFixedPay, PAY_TITLES, payCells, retainedText } from '../presentation/pay.js';
import { changesOf, guaranteeText, methodText, nobodyText, prospects, valueText } from '../presentation/results.js';
import { renderTable, tabulate, wrapped } from './terminal.js';

/** A longer team is cut to its largest shares. */
const [MAX_MEMBERS, SUMMARY_ROWS] = [500, 50];
const MAX_ROWS = 30;

export function unprovedText(solution: Solution): string {
  const cause =
    solution.interrupted === 'stopped' ? 'stopped' : solution.interrupted ? 'time limit reached' : 'not proved';
  return solution.algorithm === 'exact' ? `feasible (${cause})` : `feasible, by the ${solution.algorithm} algorithm`;
}

export function renderSolution(solution: Solution, agentCount: number, colors: Colors): string[] {
  const { team, upperBound } = solution;
  const status = solution.status === 'optimal' ? colors.green('✓ optimal') : colors.yellow(unprovedText(solution));
  const isFixed = hasFixedPay(solution);
  const totals = [
    colors.bold(valueText(solution)),
    (solution.objective !== 'utility' || solution.worst) &&
      `${solution.scenarios ? 'expected ' : ''}utility ${both(solution.utility, solution.utilityExact)}`,
    solution.objective !== 'reward' && `reward ${both(solution.reward, solution.rewardExact)}`,
    `${grouped(team.length)} of ${count(agentCount, 'agent')} ${team.length === 1 ? 'works' : 'work'}`,
    team.length > 0 && `Σα = ${totalShareText(solution)}`,
    isFixed && `payroll ${decimal(solution.payroll)}`,
  ];
  const lines = [
    `${colors.bold(isolated(printable(clipped(solution.instance))))}  ${status}  ${colors.dim([duration(solution.seconds), methodText(solution)].filter(Boolean).join(' · '))}`,
    `  ${totals.filter(Boolean).join(' · ')}`,
  ];
  if (solution.status !== 'optimal' && solution.algorithm === 'exact')
    lines.push(...prospects(solution).flatMap(wrapped));
  lines.push(...(solution.warnings ?? []).map((warning) => colors.yellow(printable(`  ⚠ ${warning}`))));
  if (solution.queries) {
    const promise = solution.guarantee
      ? `guarantee ${guaranteeText(solution)}, so the optimum is at most ${decimal(upperBound as number)}`
      : `no guarantee, as ${solution.caveat}`;
    lines.push(
      `  ${promise} · ${count(solution.queries.value, 'value query', 'value queries')}, ${count(solution.queries.demand, 'demand query', 'demand queries')}`,
    );
  }
  const critical = renderCriticalValues(solution, colors);
  const nobody = nobodyText(solution);
  const retained = wrapped(retainedText(solution) ?? '');
  if (team.length === 0) return [...lines, ...wrapped(nobody ?? ''), ...retained, ...critical];

  const isSummary = team.length > MAX_MEMBERS;
  const shown = isSummary ? [...team].sort((a, b) => b.alpha - a.alpha).slice(0, SUMMARY_ROWS) : team;
  const isSet = (solution.scenarios?.length ?? 0) > 1;
  const isRaised = team.some(({ alpha, alphaNeeded }) => alpha > alphaNeeded);
  const rows = shown.map((member) => [
    member.agent,
    decimal(member.cost),
    decimal(member.marginal),
    ...(isRaised ? [neededText(member)] : []),
    shareText(member),
    ...(member.binds ? [...payCells(member), BINDING[member.binds]] : [decimal(member.payment)]),
    ...(isSet ? [member.setBy ?? ''] : []),
    ...(member.actions ? [intervalText(member), listed(member.actions, MAX_MEMBERS)] : []),
  ]);
  const [header, ...body] = tabulate(
    [
      [
        'agent',
        'cost',
        'marginal',
        ...(isRaised ? ['needs'] : []),
        'α',
        ...(isFixed ? [...PAY_TITLES, 'set by'] : ['paid']),
        ...(isSet ? ['needs most in'] : []),
        ...(team[0].actions ? ['holds for α in', 'actions'] : []),
      ],
      ...rows,
    ],
    `lrrr${isRaised ? 'r' : ''}${isFixed ? 'rrrrl' : 'r'}lll`,
  );
  const rest = isSummary
    ? [colors.dim(`  … and ${count(team.length - shown.length, 'more member')} with smaller shares; --csv lists all`)]
    : [];
  const waves = solution.waves?.length ? wrapped(wavesText(solution.waves)) : [];
  const order = wavesTable(solution);
  return [
    ...lines,
    colors.dim(header),
    ...body,
    ...rest,
    ...retained,
    ...waves,
    ...(order ? renderTable(order, colors) : []),
    ...critical,
  ];
}

function renderCriticalValues({ criticalValues = [] }: Solution, colors: Colors): string[] {
  if (criticalValues.length === 0) return [];
  const changes = changesOf(criticalValues.slice(0, MAX_ROWS));
  const rows = changes.map((change, k) => {
    const { alpha, alphaExact, utility, utilityExact } = criticalValues[k];
    return [
      shareText({ alpha, alphaExact, alphaMax: criticalValues[k + 1]?.alpha }),
      brief(utility, utilityExact),
      change,
    ];
  });
  const [header, ...body] = tabulate([['critical α', 'utility', 'actions'], ...rows], 'rrl');
  const more = criticalValues.length - rows.length;
  return [
    colors.dim(header),
    ...body,
    ...(more > 0 ? [colors.dim(`  … and ${count(more, 'more critical value')}; --json lists all`)] : []),
  ];
}
