import { BOUND_ERROR } from '../../numbers/rounding.js';
import { BlackBox } from '../../rewards/black-box.js';
import { Formula } from '../../rewards/formula.js';
import type { Grid } from '../../rewards/grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { EnclosedTeam } from './enclosed-team.js';

/** Up to here exact values are sure to be quick. */
export const SMALL_GRID = 2 ** 14;
/** Covers the rounding of a cursor's values, relative to them and to the largest that it has held. */
const TRACE = 1e-22;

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
    return { valueSteps: EnclosedTeam.stepsFor(f), fill: (grid: Grid) => byIntervals(f, grid) };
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
  const high = values.map((value) => value * (1 + BOUND_ERROR) + trace);
  for (let index = 0; index < values.length; index++) values[index] = values[index] * (1 - BOUND_ERROR) - trace;
  return { low: values, high };
}

function* byIntervals(f: Formula, grid: Grid): Generator<void, RewardTable> {
  const [low, high] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  const team = new EnclosedTeam(f);
  yield* grid.walk(team, (index) => {
    team.measure();
    low[index] = team.low;
    high[index] = team.high;
  });
  return { low, high };
}
