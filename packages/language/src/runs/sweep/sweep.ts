import { type Instance, type Solution, solve } from '@contract-lab/solver';
import { exactText, functions, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { isPricing, memberNames, price } from '@contract-lab/solver/pricing';
import { RewardError } from '@contract-lab/solver/rewards';
import type { Problem } from '../../base/problems.js';
import type { SweepGrid } from './range.js';

export interface Sweep {
  instance: string;
  param: string;
  points: ({ at: number } & Solution)[];
  transitions: Transition[];
  /** The values at which the instance has an error, and the first such error. */
  skipped: number[];
  problem?: Pick<Problem, 'code' | 'message' | 'span'>;
  /** It was stopped before the end. */
  interrupted?: 'stopped';
}

export interface Transition {
  /** For a parameter that must be whole, the first value with the new team. */
  at: number;
  /** Present when the two teams tie exactly there, or one of them meets the budget exactly. */
  atExact: string | null;
  from: string[];
  to: string[];
}

export interface SweepProgress {
  done: number;
  total: number;
  isRefining: boolean;
}

export interface SweepTask {
  instance: string;
  param: string;
  grid: SweepGrid;
  timeLimit: number;
  /** The instance with the parameter set to a value, or its first error. */
  elaborate(value: Real): Instance | Problem;
  /** Places a fault of the reward that only solving finds. */
  place(error: RewardError): Problem;
  shouldStop(): boolean;
  report(progress: SweepProgress): void;
}

/** A tenth of the relative 1e-6 that is promised. */
const PRECISION = 1e-7;

interface Point {
  at: Real;
  instance: Instance;
  solution: Solution;
}

/** Solves at each grid value, then bisects wherever neighbours have different teams. */
export function sweep(task: SweepTask): Sweep {
  const result: Sweep = { instance: task.instance, param: task.param, points: [], transitions: [], skipped: [] };
  let previous: Point | undefined;
  const { values, end, isStepGiven } = task.grid;
  const stops = end === undefined ? values : [...values, end];
  for (const [done, packed] of stops.entries()) {
    if (task.shouldStop()) break;
    task.report({ done, total: stops.length, isRefining: false });
    const at = unpack(packed);
    const point = solveAt(task, at, previous);
    // An end off the grid is listed only to show a change before it.
    if (packed === end && ('code' in point || !previous || isSameTeam(previous, point))) break;
    if ('code' in point) {
      result.skipped.push(real.toNumber(at));
      result.problem ??= { code: point.code, message: point.message, span: point.span };
      continue;
    }
    result.points.push({ at: real.toNumber(at), ...point.solution });
    if (previous && !isSameTeam(previous, point)) {
      task.report({ done, total: stops.length, isRefining: true });
      result.transitions.push(...locate(task, previous, point, 1e-12 * real.toNumber(real.subtract(at, previous.at))));
    }
    previous = point;
  }
  // Fractions that nobody asked for are no fault of a parameter that must be whole.
  const takesWholeOnly = result.points.length > 0 && result.points.every(({ at }) => Number.isInteger(at));
  if (!isStepGiven && takesWholeOnly && !result.skipped.some(Number.isInteger)) {
    result.skipped = [];
    result.problem = undefined;
  }
  return task.shouldStop() ? { ...result, interrupted: 'stopped' } : result;
}

/** Starting from the neighbour's team keeps it while it is optimal, so that a tie never looks like a change. */
function solveAt(task: SweepTask, at: Real, neighbour?: Point): Point | Problem {
  const instance = task.elaborate(at);
  if ('code' in instance) return instance;
  const known = new Set(instance.agents);
  const start = neighbour && memberNames(neighbour.solution).filter((name) => known.has(name));
  try {
    return {
      at,
      instance,
      solution: solve(instance, { timeLimit: task.timeLimit, shouldStop: task.shouldStop, start }),
    };
  } catch (error) {
    if (error instanceof RewardError) return task.place(error);
    throw error;
  }
}

const isSameTeam = ({ solution: a }: Point, { solution: b }: Point) =>
  a.team.length === b.team.length && a.team.every(({ agent }, k) => agent === b.team[k].agent);

/** A team's exact contract in an instance, if it is allowed there. */
function pricingIn(instance: Instance, { solution }: Point) {
  const names = new Set(memberNames(solution));
  const members = [...instance.agents.keys()].filter((agent) => names.has(instance.agents[agent]));
  const pricing = members.length === names.size ? price(instance, members) : undefined;
  return pricing && isPricing(pricing) && pricing.withinBudget ? pricing : undefined;
}

function changesExactlyIn(instance: Instance, left: Point, right: Point): boolean {
  const [before, after] = [left, right].map((point) => pricingIn(instance, point));
  const isSame = (a?: Real, b?: Real) =>
    a !== undefined && b !== undefined && real.isExact(a) && real.compare(a, b) === 0;
  const budget = unpack(instance.budget ?? 1);
  return isSame(before?.value, after?.value) || isSame(before?.share, budget) || isSame(after?.share, budget);
}

function locate(task: SweepTask, left: Point, right: Point, floor: number): Transition[] {
  if (isSameTeam(left, right)) return [];
  if (task.shouldStop()) return [];
  const teams = { from: memberNames(left.solution), to: memberNames(right.solution) };
  const [low, high] = [real.toNumber(left.at), real.toNumber(right.at)];
  if (high - low <= Math.max(floor, PRECISION * Math.min(Math.abs(low), Math.abs(high)))) {
    const at = simplestBetween(left.at, right.at);
    const instance = task.elaborate(at);
    const isExact = !('code' in instance) && changesExactlyIn(instance, left, right);
    return [{ at: real.toNumber(at), atExact: isExact ? exactText(at) : null, ...teams }];
  }

  // Whole values come first, in case the parameter takes no others.
  const half = real.divide(real.add(left.at, right.at), 2);
  const whole = functions.floor(half);
  const isInside = (at: Real) => real.compare(at, left.at) > 0 && real.compare(at, right.at) < 0;
  let middle: Point | undefined;
  for (const at of [whole, real.add(whole, 1), half].filter(isInside)) {
    const point = middle ?? solveAt(task, at, left);
    if (!('code' in point)) middle = point;
  }
  if (!middle) return [{ at: high, atExact: null, ...teams }];
  if (!isSameTeam(left, middle)) {
    const rival = pricingIn(middle.instance, right)?.value;
    if (rival !== undefined && real.toNumber(rival) >= middle.solution.value * (1 - 1e-13))
      middle = { ...middle, solution: right.solution };
  }
  return [...locate(task, left, middle, floor), ...locate(task, middle, right, floor)];
}

/** The fraction with the smallest denominator in an interval, by continued fractions. */
function simplestBetween(low: Real, high: Real): Real {
  const whole = functions.ceil(low);
  if (real.compare(whole, high) <= 0) return whole;
  const base = functions.floor(low);
  const inverse = (end: Real) => real.divide(1, real.subtract(end, base));
  return real.add(base, real.divide(1, simplestBetween(inverse(high), inverse(low))));
}
