import type { Team } from '../../model/instance.js';
import { TOTAL_ERROR } from '../../numbers/rounding.js';
import { boxCutoff } from '../core/best-first.js';
import type { Search } from '../core/search.js';
import type { Cell } from './cell.js';
import type { CellBound } from './cell-bound.js';

/** In all the teams in doubt. */
const MAX_MEMBERS = 300;

/** A small team from many agents fills its box so thinly that its cell is sooner listed than cut. */
export function hasFewTeams({ members, undecided, low, high }: Cell, sizeAxis: number, most: number): boolean {
  let teams = 0;
  for (let [more, ways] = [0, 1]; more <= undecided.length && members.length + more <= high[sizeAxis]; more++) {
    if (members.length + more >= low[sizeAxis]) teams += ways;
    if (teams > most) return false;
    ways = (ways * (undecided.length - more)) / (more + 1);
  }
  return true;
}

/**
 * After the cell's `bound`: its teams that the plane above the reward and the least shares leave in doubt. Undefined if they are so
 * many that cutting the cell is quicker.
 */
export function teamsInDoubt(search: Search, bounder: CellBound, cell: Cell): Team[] | undefined {
  const { goal, costs, meter } = search;
  const { dimension, weights, slopes, shares } = bounder;
  const { low, high, undecided } = cell;
  const team: number[] = [];
  const found: Team[] = [];
  let room = MAX_MEMBERS;
  // By the size of the team: its totals, then its share and its cost.
  const width = dimension + 2;
  const stack = new Float64Array(width * (cell.members.length + undecided.length + 1));
  const errors = slopes.map((_, k) => bounder.errorOf(k));
  const height = slopes.reduce(
    (total, slope, k) => total + Math.abs(slope) * errors[k],
    bounder.height + TOTAL_ERROR * Math.abs(bounder.height),
  );

  const hire = (agent: number) => {
    const at = width * team.length;
    for (let k = 0; k < dimension; k++) stack[at + width + k] = stack[at + k] + weights[agent * dimension + k];
    stack[at + width + dimension] = stack[at + dimension] + shares.least[agent];
    stack[at + width + dimension + 1] = stack[at + dimension + 1] + costs[agent];
    team.push(agent);
  };
  const isInDoubt = () => {
    const at = width * team.length;
    let reward = height;
    for (let k = 0; k < dimension; k++) {
      if (stack[at + k] < low[k] - errors[k] || stack[at + k] > high[k] + errors[k]) return false;
      reward += slopes[k] * stack[at + k];
    }
    const [share, cost] = [stack[at + dimension], stack[at + dimension + 1]];
    return !(goal.score(goal.gain(reward, cost * (1 - TOTAL_ERROR)), share * (1 - TOTAL_ERROR)) <= boxCutoff(search));
  };
  const extend = (from: number) => {
    meter.spend(1 + dimension / 4);
    if (team.length >= low[dimension] && isInDoubt()) {
      found.push([...team]);
      room -= team.length;
    }
    if (team.length >= high[dimension]) return;
    for (
      let next = from;
      room >= 0 && next < undecided.length && team.length + undecided.length - next >= low[dimension];
      next++
    ) {
      hire(undecided[next]);
      extend(next + 1);
      team.pop();
    }
  };
  cell.members.forEach(hire);
  extend(0);
  return room >= 0 ? found : undefined;
}
