import { count, listed } from '../base/words.js';
import type { Sweep, SweepProgress } from '../runs/sweep/sweep.js';
import type { Transition } from '../runs/sweep/transitions.js';
import { teamText, type Unit } from './results.js';

export const sweepProgressText = (progress?: SweepProgress): string =>
  progress
    ? `Sweeping… ${progress.done} of ${progress.total}${progress.isRefining ? ', locating a change' : ''}`
    : 'Sweeping…';

export const sweepUnit = ({ points }: Pick<Sweep, 'points'>): Unit =>
  points.some(({ team }) => team[0]?.actions) ? 'action' : 'agent';

export function transitionPlace({ at, atExact }: Transition): string {
  const rounded = String(Number(at.toPrecision(7)));
  return atExact?.includes('/') && atExact.length <= 11
    ? `${atExact} ${Number(rounded) === at ? '=' : '≈'} ${rounded}`
    : rounded;
}

/** `nobody → ana, ben`, or for larger teams who joins and who leaves. */
export function changeText({ from, to, noTeam }: Transition, unit: Unit): string {
  if (noTeam)
    return noTeam === 'to'
      ? `${teamText(from, unit)} → no team qualifies`
      : `no team qualifies → ${teamText(to, unit)}`;
  if (from.length + to.length <= 4) return `${teamText(from)} → ${teamText(to)}`;
  const only = (team: string[], other: Set<string>) => team.filter((name) => !other.has(name));
  const [joining, leaving] = [only(to, new Set(from)), only(from, new Set(to))];
  const moves = [joining.length > 0 && `in: ${listed(joining, 4)}`, leaving.length > 0 && `out: ${listed(leaving, 4)}`];
  return `${from.length} → ${count(to.length, unit)} (${moves.filter(Boolean).join('; ')})`;
}

export function sweepSummary({
  transitions,
  points,
  interrupted,
}: Pick<Sweep, 'transitions' | 'interrupted'> & { points: { at: number; value: number | null }[] }): string {
  if (points.length === 0) return 'no value was solved';
  if (points.every(({ value }) => value === null)) return 'no team qualifies at any value';
  const places = listed(transitions.slice(0, 4).map(transitionPlace), 4, transitions.length);
  const summary =
    transitions.length > 0
      ? `the team changes at ${places}`
      : `the same team from ${points[0].at} to ${points[points.length - 1].at}`;
  return interrupted ? `${summary} (stopped)` : summary;
}

export function skippedText({
  param,
  skipped,
  problem,
}: Pick<Sweep, 'param' | 'skipped' | 'problem'>): string | undefined {
  return (
    problem &&
    `Skipped ${param} = ${listed(skipped.slice(0, 4).map(String), 4, skipped.length)}. At ${skipped[0]}: ${problem.message}`
  );
}
