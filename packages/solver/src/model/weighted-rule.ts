import { columnOf } from '../numbers/column.js';
import { ceil, floor } from '../numbers/functions.js';
import { divide, errorOf, type Real, sign, subtract, sureSign, toNumber } from '../numbers/real.js';
import { commonUnit, sum } from '../numbers/sum.js';
import { pack } from '../numbers/text.js';
import type { HiringRule } from './instance.js';

/** The sizes of a rule's whole weights sum to less than this, which leaves a linear program some digits to spare. */
const MAX_TOTAL = 2 ** 44;

/** At least one of the two is given. */
export interface Limits {
  least?: Real;
  most?: Real;
  isStrict?: boolean;
}

/** Whole weights, and the limits on their total. */
interface Row {
  weights: number[];
  least: number;
  most: number;
}

/** The rule that the members' weights sum to something within limits. Where all weigh the same, it only counts. */
export function weightedRule(byAgent: ReadonlyMap<number, Real>, limits: Limits, text: string): HiringRule {
  const entries = [...byAgent].filter(([, weight]) => sureSign(weight) !== 0).sort(([a], [b]) => a - b);
  const [agents, given] = [entries.map(([agent]) => agent), entries.map(([, weight]) => weight)];
  const unit = given.length === 0 ? 1 : commonUnit(given, MAX_TOTAL);
  const row = unit === undefined ? roundedRow(given, limits) : exactRow(given, limits, unit);
  const counting = unit === undefined ? undefined : asCount(row);
  if (counting) return { agents, ...counting, text };

  const { least, most, isStrict = false } = limits;
  const [lowest, highest] = [-1, 1].map((side) => sum(given.filter((weight) => sign(weight) === side)));
  const isSafe = (slack: Real) => sureSign(slack) > 0 || (slack === 0 && !isStrict);
  return {
    agents,
    weights: row.weights,
    least: least === undefined || isSafe(subtract(lowest, least)) ? -Infinity : row.least,
    most: most === undefined || isSafe(subtract(most, highest)) ? Infinity : row.most,
    stated: {
      weights: columnOf(given),
      ...(least !== undefined && { least: pack(least) }),
      ...(most !== undefined && { most: pack(most) }),
      isStrict,
      isRounded: unit === undefined,
    },
    text,
  };
}

/** Any limit that is out of every team's reach means the same. */
const withinReach = (limit: number) => Math.max(-2 * MAX_TOTAL, Math.min(2 * MAX_TOTAL, limit));

function exactRow(given: Real[], { least, most, isStrict }: Limits, unit: Real): Row {
  const whole = (limit: Real, round: (x: Real) => Real) => {
    const scaled = divide(limit, unit);
    return withinReach(toNumber(Math.abs(toNumber(scaled)) < 2 * MAX_TOTAL ? round(scaled) : scaled));
  };
  return {
    weights: given.map((weight) => toNumber(divide(weight, unit))),
    least: least === undefined ? -Infinity : isStrict ? whole(least, floor) + 1 : whole(least, ceil),
    most: most === undefined ? Infinity : isStrict ? whole(most, ceil) - 1 : whole(most, floor),
  };
}

/** Every team that meets the rule meets this row, since its limits give way by all that the rounding could add up to. */
function roundedRow(given: Real[], { least, most }: Limits): Row {
  const unit = given.reduce((total: number, weight) => total + Math.abs(toNumber(weight)), 0) / (MAX_TOTAL / 2);
  const scaled = given.map((weight) => toNumber(weight) / unit);
  // No weight rounds to 0, so the signs still say whom the rule may need.
  const weights = scaled.map((weight) => Math.sign(weight) * Math.max(1, Math.round(Math.abs(weight))));
  const drift = scaled.reduce(
    (total, weight, k) => total + Math.abs(weights[k] - weight) + errorOf(given[k]) / unit,
    1,
  );
  const widened = (limit: Real, side: number) =>
    Math.round(withinReach((toNumber(limit) + side * errorOf(limit)) / unit + side * drift));
  return {
    weights,
    least: least === undefined ? -Infinity : widened(least, -1),
    most: most === undefined ? Infinity : widened(most, 1),
  };
}

function asCount({ weights, least, most }: Row): Pick<Row, 'least' | 'most'> | undefined {
  const { length } = weights;
  const side = weights[0] ?? 1;
  if (weights.some((weight) => weight !== side)) return undefined;
  const [from, to] = side > 0 ? [least, most] : [-most, -least];
  // A limit below 0 is met by no team, as one above the number of agents is.
  return to < 0
    ? { least: length + 1, most: length }
    : { least: Math.min(Math.max(0, from), length + 1), most: Math.min(Math.abs(to), length) };
}
