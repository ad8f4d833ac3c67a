import { rounded } from '@contract-lab/solver/numbers';
import { decimal, isShort, percent } from '../base/numbers.js';
import { clipped, count, joined, listed } from '../base/words.js';
import type { Sweep, SweepProgress } from '../runs/sweep/sweep.js';
import type { Transition } from '../runs/sweep/transitions.js';
import { teamText, type Unit } from './results.js';
import type { TextTable } from './tables.js';

/** More names than this in a cell are left to the CSV. */
const MAX_NAMED = 40;

export const sweepProgressText = (progress?: SweepProgress): string =>
  progress
    ? `Sweeping… ${progress.done} of ${progress.total}${progress.isRefining ? ', locating a change' : ''}`
    : 'Sweeping…';

export const sweepUnit = ({ points }: Pick<Sweep, 'points'>): Unit =>
  points.some(({ team }) => team[0]?.actions) ? 'action' : 'agent';

/** The exact place where that is known, and otherwise a value that has the new team. */
export function transitionPlace({ at, atExact, newFrom }: Transition): string {
  if (atExact === null) return String(newFrom);
  const above = rounded(at, atExact, 7);
  if (above === at) return String(at);
  return isShort(atExact) ? `${atExact}${atExact.includes('/') ? ` ≈ ${above}` : ''}` : String(newFrom);
}

/** `nobody → ana, ben`, or for larger teams who joins and who leaves. */
export function changeText(transition: Transition, unit: Unit): string {
  // At the exact place either team may be the answer.
  const isPast = transitionPlace(transition).split(' ').at(-1) === String(transition.newFrom);
  return `${movesAt(transition, unit)}${isPast ? '' : `, from ${transition.newFrom} on`}`;
}

function movesAt({ from, to, noTeam }: Transition, unit: Unit): string {
  if (noTeam)
    return noTeam === 'to'
      ? `${teamText(from, unit)} → no team qualifies`
      : `no team qualifies → ${teamText(to, unit)}`;
  if (from.length + to.length <= 4) return `${teamText(from)} → ${teamText(to)}`;
  const only = (team: string[], other: Set<string>) => team.filter((name) => !other.has(name));
  const [joining, leaving] = [only(to, new Set(from)), only(from, new Set(to))];
  const moves = [
    joining.length > 0 && `in: ${listed(joining, MAX_NAMED)}`,
    leaving.length > 0 && `out: ${listed(leaving, MAX_NAMED)}`,
  ];
  return `${from.length} → ${count(to.length, unit)} (${moves.filter(Boolean).join('; ')})`;
}

export function sweepSummary({
  transitions,
  points,
  unlocated,
  interrupted,
}: Pick<Sweep, 'transitions' | 'unlocated' | 'interrupted'> & {
  points: { at: number; value: number | null }[];
}): string {
  const ending = interrupted ? ' (stopped)' : '';
  if (points.length === 0) return `no value was solved${ending}`;
  const places = joined(transitions.slice(0, 4).map(transitionPlace), 4, transitions.length);
  const findings = [
    ...(transitions.length > 0 ? [`the team changes at ${places}`] : []),
    ...(unlocated.length > 0 ? [`the best team is not proved ${stretchesText(unlocated)}`] : []),
  ];
  if (findings.length > 0) return findings.join('; ') + ending;
  if (points.every(({ value }) => value === null)) return `no team qualifies at any value${ending}`;
  return `the same team from ${points[0].at} to ${points[points.length - 1].at}${ending}`;
}

const stretchesText = (stretches: Sweep['unlocated']) =>
  joined(
    stretches.map(({ low, high }) => `from ${Number(low.toPrecision(7))} to ${Number(high.toPrecision(7))}`),
    3,
  );

export const unlocatedText = ({ unlocated }: Pick<Sweep, 'unlocated'>): string | undefined =>
  unlocated.length > 0
    ? `No change is located ${stretchesText(unlocated)}, where the search did not finish. A longer time limit may help.`
    : undefined;

/** For each agent who is ever in the team, the part of the values at which they are. The commonest come first. */
export function presenceOf({ points }: Pick<Sweep, 'points'>): { agent: string; part: number }[] {
  const counts = new Map<string, number>();
  for (const { team } of points)
    for (const name of team.flatMap(({ agent, actions }) => actions ?? agent))
      counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([agent, times]) => ({ agent, part: times / points.length })).sort((a, b) => b.part - a.part);
}

export const shownNames = (points: Sweep['points']): string[] => [
  ...new Set(points.flatMap(({ shown }) => Object.keys(shown ?? {}))),
];

const [MAX_GROUPS, MAX_SHOWN_ROWS] = [15, 25];

/** How sure the answer is: how often each agent is in, and how the contract of the declared value fares. */
export function sweepTables(sweep: Pick<Sweep, 'points' | 'param' | 'declared'>): TextTable[] {
  const { points, param, declared } = sweep;
  const groups = new Map<string, string[]>();
  for (const { agent, part } of presenceOf(sweep))
    groups.get(percent(part))?.push(agent) ?? groups.set(percent(part), [agent]);
  const rows = [...groups].map(([part, names]) => [part, listed(names, MAX_NAMED)]);
  const fares = points.flatMap(({ at, value, declared: fare }) => (fare ? { ...fare, at, best: value ?? 0 } : []));
  const priced = fares.flatMap(({ regret, ...fare }) => (regret === null ? [] : { ...fare, regret }));
  const worst = priced.toSorted((a, b) => b.regret - a.regret)[0];
  const ofAll = (some: unknown[]) => `${some.length} of ${count(fares.length, 'value')}`;
  const [names, stride] = [shownNames(points), Math.ceil(points.length / MAX_SHOWN_ROWS)];
  const cell = (value: unknown = '') => (typeof value === 'number' ? decimal(value) : clipped(String(value)));
  const tables: TextTable[] = [
    {
      id: 'sweep-shown',
      title: 'Shown values',
      header: [param, ...names.map((name) => clipped(name))],
      alignments: 'r'.repeat(1 + names.length),
      rows: points
        .filter((_, k) => names.length > 0 && k % stride === 0)
        .map(({ at, shown }) => [String(Number(at.toPrecision(10))), ...names.map((name) => cell(shown?.[name]))]),
      notes: stride > 1 ? ['The CSV lists every value.'] : [],
    },
    {
      id: 'presence',
      title: 'How often each is in the team',
      header: ['values', `${sweepUnit(sweep)}s`],
      alignments: 'rl',
      rows: rows.slice(0, MAX_GROUPS),
      notes: rows.length > MAX_GROUPS ? ['… and others who are in less often. The CSV lists every team.'] : [],
    },
    {
      id: 'fare',
      title: `If the contract for ${param} = ${Number(declared?.at.toPrecision(10))} were signed`,
      header: [],
      alignments: 'll',
      rows: [
        ...(fares.length > 0 ? [['its team still works at', ofAll(fares.filter(({ works }) => works))]] : []),
        ...(fares.some(({ allowed }) => !allowed)
          ? [['it breaks a constraint at', ofAll(fares.filter(({ allowed }) => !allowed))]]
          : []),
        ...(worst
          ? [
              ['mean regret', decimal(priced.reduce((total, { regret }) => total + regret, 0) / priced.length)],
              [
                'largest regret',
                `${decimal(worst.regret)}${worst.best > 0 ? ` (${percent(worst.regret / worst.best)})` : ''}, at ${param} = ${Number(worst.at.toPrecision(10))}`,
              ],
            ]
          : []),
      ],
      notes: ['Regret is what the best contract for a value gives, less what this one gives there.'],
    },
  ];
  return tables.filter((table) => table.rows.length > 0);
}

export function skippedText({
  param,
  skipped,
  problem,
}: Pick<Sweep, 'param' | 'skipped' | 'problem'>): string | undefined {
  return (
    problem &&
    `Skipped ${param} = ${joined(skipped.slice(0, 4).map(String), 4, skipped.length)}. At ${skipped[0]}: ${problem.message}`
  );
}
