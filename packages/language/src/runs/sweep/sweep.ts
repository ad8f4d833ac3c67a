import type { Answer } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import { functions, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { memberNames } from '@contract-lab/solver/pricing';
import { type Fare, fareOf, type Part } from '@contract-lab/solver/questions';
import type { ShownByName } from '../../analysis/shown.js';
import type { Problem } from '../../base/problems.js';
import { advantage, type Family, isProved, isSameTeam, type Point, pricingIn, solveAt } from './points.js';
import { chunkOf, type SweepGrid, wholeGrid } from './range.js';
import { joinStretches, locate, type Sides, type Transition, type Unlocated } from './transitions.js';

export interface Sweep {
  instance: string;
  param: string;
  points: ({ at: number; shown?: ShownByName; declared?: Fare & { regret: number | null } } & Answer)[];
  /** The contract that is best at the param's declared value. Each point says how it fares there. */
  declared?: { at: number; team: string[] };
  transitions: Transition[];
  /** For each transition, the points that the chart needs. */
  sides: Sides[];
  unlocated: Unlocated[];
  /** The values at which the instance has an error, and the first such error. */
  skipped: number[];
  problem?: Pick<Problem, 'code' | 'message' | 'span'>;
  /** It was stopped before the end. */
  interrupted?: 'stopped';
}

export interface SweepProgress {
  done: number;
  total: number;
  isRefining: boolean;
}

export interface SweepTask extends Family {
  instance: string;
  param: string;
  grid: SweepGrid;
  chunk?: Part;
  /** The instance as it is declared, solved. */
  declared?: Point;
  /** The model's `show` values at a point, if it has any. */
  show?(point: Point): ShownByName | undefined;
  report(progress: SweepProgress, soFar: Sweep): void;
}

/** Of the time limit, for the equilibria of a contract whose team no longer works. */
const FARE_PART = 0.01;

/** Solves at each grid value, then locates the changes between neighbours whose proved teams differ. */
export function sweep(task: SweepTask): Sweep {
  const result: Sweep = {
    instance: task.instance,
    param: task.param,
    points: [],
    transitions: [],
    sides: [],
    unlocated: [],
    skipped: [],
    ...(task.declared && {
      declared: { at: real.toNumber(task.declared.at), team: memberNames(task.declared.solution) },
    }),
  };
  const { values, end } = task.grid.isStepGiven || !takesWholeOnly(task) ? task.grid : wholeGrid(task.grid);
  const all = end === undefined ? values : [...values, end];
  const stops = task.chunk ? chunkOf(all, task.chunk) : all;
  /** The values of the latest points, which all have one team. */
  let stretch: Real[] = [];
  let previous: Point | undefined;
  for (const [done, packed] of stops.entries()) {
    if (task.shouldStop()) break;
    task.report({ done, total: all.length, isRefining: false }, result);
    const at = unpack(packed);
    // A second search that runs out of time would only differ by chance.
    const isDeclared = task.declared && !isProved(task.declared) && real.compare(at, task.declared.at) === 0;
    const point = (isDeclared && task.declared) || solveAt(task, at, previous);
    if ('code' in point) {
      // A fraction that nobody asked for is no fault of the instance.
      if (point.needsWhole && previous && (packed === end || !task.grid.isStepGiven)) continue;
      result.skipped.push(real.toNumber(at));
      result.problem ??= { code: point.code, message: point.message, span: point.span };
      continue;
    }
    // An end off the grid is listed only to show a change before it.
    if (packed === end && previous && isSameTeam(previous, point) && isProved(point)) break;
    result.points.push(listed(task, point));
    if (previous && !(isSameTeam(previous, point) && isProved(previous) && isProved(point))) {
      task.report({ done, total: all.length, isRefining: true }, result);
      for (const finding of locate(task, ...bracket(task, result, stretch, previous, point))) {
        if ('low' in finding) result.unlocated = joinStretches([...result.unlocated, finding]);
        else {
          const { sides, ...transition } = finding;
          result.transitions.push(transition);
          result.sides.push(sides);
        }
      }
      stretch = [];
    }
    stretch.push(at);
    previous = point;
  }
  return task.shouldStop() ? { ...result, interrupted: 'stopped' } : result;
}

function listed(
  { declared, timeLimit, shouldStop, show }: SweepTask,
  { at, instance, solution }: Point,
): Sweep['points'][0] {
  const contract = declared && pricingIn(declared.instance, declared);
  const fare =
    contract &&
    fareOf(declared.instance, contract, instance, new Clock({ timeLimit: FARE_PART * timeLimit + 0.01, shouldStop }));
  const regret = fare?.allowed && solution.value !== null ? solution.value - fare.value : null;
  const isNoise = Math.abs(regret ?? 1) <= 1e-12 * (solution.value ?? 0);
  const shown = show?.({ at, instance, solution });
  return {
    at: real.toNumber(at),
    ...solution,
    ...(shown && { shown }),
    ...(fare && { declared: { ...fare, regret: isNoise ? 0 : regret } }),
  };
}

/** Elaboration refuses a fraction as an index or as the end of a range. */
function takesWholeOnly({ elaborate, grid }: SweepTask): boolean {
  const between = elaborate(real.add(functions.ceil(unpack(grid.values[0])), real.divide(1, 2)));
  return 'code' in between && between.needsWhole === true;
}

/**
 * The two points that a change lies between. At a flat crossing the search keeps the old team for a while after the new
 * one has passed it, so this goes back, and corrects the listed points on its way.
 */
function bracket(task: SweepTask, { points }: Sweep, stretch: Real[], previous: Point, latest: Point): [Point, Point] {
  let [left, right] = [previous, latest];
  for (let back = 1; back < stretch.length && isProved(right) && advantage(right, left) > 0; back++) {
    const [corrected, earlier] = [
      solveAt(task, left.at, right),
      solveAt(task, stretch[stretch.length - 1 - back], left),
    ];
    if ('code' in corrected || 'code' in earlier || !isSameTeam(corrected, right)) break;
    points[points.length - 1 - back] = listed(task, corrected);
    [left, right] = [earlier, corrected];
  }
  return [left, right];
}
