import { hasTeam, type Progress, type Solution } from '@contract-lab/solver';
import { joinParts } from '@contract-lab/solver/questions';
import type { JobResult } from './jobs.js';

type Result = JobResult<'solve'>;

/** What the `count` parts of a search show together. Some may never have started. */
export function joinResults(results: Result[], count: number, hunts: Result[] = []): Result {
  const [found, hunted] = [results, hunts].map((some) => some.filter(({ solution }) => hasTeam(solution)));
  if (found.length === 0) return results[0];
  const parts = found.map(({ solution, split }) => ({ answer: solution as Solution, split }));
  // A part that found no team ended before the split, so its subtrees are still open.
  if (parts.length < count) parts.push({ answer: { ...parts[0].answer, upperBound: null }, split: undefined });
  const solution = joinParts(
    parts,
    hunted.map((result) => result.solution as Solution),
  );
  return { ...[...found, ...hunted].find((result) => result.solution.team === solution.team), solution } as Result;
}

/** The first `count` are of the parts, and any others of threads that only look for teams. */
export function joinProgress(latest: Progress[], count: number): Progress {
  const { splitBound: _, ...best } = latest.filter(Boolean).reduce((a, b) => (b.value > a.value ? b : a));
  const heard = latest.slice(0, count).filter(Boolean);
  const isPartition = heard.length === count && heard.every(({ splitBound }) => splitBound !== undefined);
  const whole = Math.min(...heard.map(({ splitBound, upperBound }) => splitBound ?? upperBound ?? Infinity));
  const shared = isPartition ? Math.max(...heard.map(({ upperBound }) => upperBound ?? Infinity)) : Infinity;
  const bound = Math.max(best.value, Math.min(whole, shared));
  const seconds = Math.max(...heard.map((progress) => progress.seconds));
  return { ...best, seconds, upperBound: Number.isFinite(bound) ? bound : null };
}
