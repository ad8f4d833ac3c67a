import { IntervalTeam } from '../../formula/interval-team.js';
import { totalOf } from '../../formula/intervals.js';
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
  const [low, high] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  const [enclosed, evaluator] = [new IntervalTeam(program), f.evaluator()];
  const team: number[] = [];
  const mover = {
    add(agent: number) {
      team.push(agent);
      evaluator.add(agent);
      enclosed.add(agent);
    },
    remove(agent: number) {
      team.pop();
      evaluator.remove(agent);
      enclosed.remove(agent);
    },
  };
  yield* grid.walk(mover, (index) => {
    [low[index], high[index]] = totalOf(enclosed.intervals, program.outputs);
    // Intervals pass over a team that has no value, and the exact value says what is wrong with it.
    if (!(high[index] >= 0 && high[index] <= MAX_MAGNITUDE && Number.isFinite(evaluator.value())))
      low[index] = high[index] = toNumber(f.value(team));
  });
  return { low, high };
}
