import type { Team } from '../../model/instance.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import type { Search } from '../core/search.js';

interface Point {
  value: number;
  cost: number;
}

/** A level with the least share that may be paid for it, and the most. */
export interface Level {
  action: number;
  value: number;
  share: number;
  ceiling: number;
}

/**
 * The levels that may be an agent's best response at some share, if each brings its value. The best responses are the lower
 * hull of cost against value, so a level need only be held against the corners around it.
 */
export function levelsUnder({ goal, costs }: Search, own: Team, values: Map<number, number>): Level[] {
  const points = own
    .map((action) => ({ action, value: values.get(action) ?? 0, cost: costs[action] }))
    .sort((a, b) => a.value - b.value || b.cost - a.cost);
  const hull = lowerHull(points);
  let corner = 0;
  return points.flatMap(({ action, value, cost }) => {
    while (hull[corner].value < value) corner++;
    let [least, most] = [0, Infinity];
    for (const rival of hull.slice(Math.max(0, corner - 1), corner + 2)) {
      const lost = value - rival.value + EXPRESSION_ERROR * (value + rival.value);
      const saved = cost - rival.cost - EXPRESSION_ERROR * (cost + rival.cost);
      if (lost > 0) least = Math.max(least, saved / lost);
      else if (saved > 0) return [];
      else if (lost < 0) most = Math.min(most, saved / lost);
    }
    // The margin is in the costs, which raises the ceiling that it should lower.
    const [share, ceiling] = [goal.paid(least), most / goal.scale ** 2];
    return share <= Math.min(goal.room, ceiling) ? { action, value, share, ceiling } : [];
  });
}

/** Of points in the order of their values, from doing nothing to the highest value. */
function lowerHull(points: Point[]): Point[] {
  const hull: Point[] = [{ value: 0, cost: 0 }];
  const slope = (from: Point, to: Point) => (to.cost - from.cost) / (to.value - from.value);
  for (const point of points.filter(({ value }) => value > 0)) {
    for (let k = hull.length - 1; k > 0; k--) {
      if (hull[k].value < point.value && slope(hull[k - 1], hull[k]) < slope(hull[k], point)) break;
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}
