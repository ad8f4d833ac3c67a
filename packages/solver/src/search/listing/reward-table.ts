import { Intervals, totalOf } from '../../formula/intervals.js';
import { MAX_MAGNITUDE } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { BlackBox } from '../../rewards/black-box.js';
import { Formula } from '../../rewards/formula.js';
import type { Grid } from '../../rewards/grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';

/** Up to here exact values are sure to be quick. */
export const SMALL_GRID = 2 ** 14;
/** Covers the rounding of a cursor's values, relative to them and to the largest that it has held. */
const [NOISE, TRACE] = [1e-13, 1e-22];

/** By index of a grid, the least and the most that the reward may be. */
export interface RewardTable {
  low: Float64Array;
  high: Float64Array;
}

/** The quickest sound way to fill a table. `fill` pauses after each `VALUES_PER_PIECE`. */
export function tabulation(f: RewardFunction, teams: number) {
  const { float, exact } = f.effort;
  if (!(f instanceof BlackBox)) return { valueSteps: 2 * float, fill: (grid: Grid) => byCursor(f, grid) };
  if (f instanceof Formula && teams > SMALL_GRID)
    return { valueSteps: 7 * float + f.reading.program.outputs.length, fill: (grid: Grid) => byIntervals(f, grid) };
  return { valueSteps: exact, fill: (grid: Grid) => exactly(f, grid) };
}

function* exactly(f: RewardFunction, grid: Grid): Generator<void, RewardTable> {
  const { floats } = yield* grid.tabulating(f);
  return { low: floats, high: floats };
}

function* byCursor(f: RewardFunction, grid: Grid): Generator<void, RewardTable> {
  const cursor = f.cursor();
  const values = new Float64Array(grid.size);
  yield* grid.walk(cursor, (index) => {
    values[index] = cursor.value();
  });
  const trace = TRACE * values.reduce((a, b) => Math.max(a, b));
  const high = values.map((value) => value * (1 + NOISE) + trace);
  for (let index = 0; index < values.length; index++) values[index] = values[index] * (1 - NOISE) - trace;
  return { low: values, high };
}

function* byIntervals(f: Formula, grid: Grid): Generator<void, RewardTable> {
  const { program } = f.reading;
  const { slots, outputs, layout } = program;
  const [low, high] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  const intervals = new Intervals(slots.length);
  for (let k = layout.sums.length; k < slots.length; k++) intervals.enclose(k, slots);
  const evaluator = f.evaluator();
  const paths = layout.places.map((places) => program.pathFrom(places.map(([sum]) => sum)).slots);
  const touched = paths.map((path, agent) => [...layout.places[agent].map(([sum]) => sum), ...path]);
  const team: number[] = [];
  // A grid takes agents back in the reverse order, so a trail restores each interval as it was.
  const trail: number[] = [];
  const mover = {
    add(agent: number) {
      team.push(agent);
      evaluator.add(agent);
      if (!paths[agent]) return;
      for (const k of touched[agent]) trail.push(intervals.high[k], intervals.low[k]);
      for (const [sum, position] of layout.places[agent]) intervals.addWeight(sum, layout.sums[sum], position);
      for (const k of paths[agent]) intervals.enclose(k, slots);
    },
    remove(agent: number) {
      team.pop();
      evaluator.remove(agent);
      for (let at = (touched[agent]?.length ?? 0) - 1; at >= 0; at--) {
        intervals.low[touched[agent][at]] = trail.pop() as number;
        intervals.high[touched[agent][at]] = trail.pop() as number;
      }
    },
  };
  yield* grid.walk(mover, (index) => {
    [low[index], high[index]] = totalOf(intervals, outputs);
    // Intervals pass over a team that has no value, and the exact value says what is wrong with it.
    if (!(high[index] >= 0 && high[index] <= MAX_MAGNITUDE && Number.isFinite(evaluator.value())))
      low[index] = high[index] = toNumber(f.value(team));
  });
  return { low, high };
}
