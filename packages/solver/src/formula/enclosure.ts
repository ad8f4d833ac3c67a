import type { Reading, Term } from '../model/term.js';
import { toNumber } from '../numbers/real.js';
import { unpack } from '../numbers/text.js';

/*
 * Interval arithmetic over a box of count vectors. Beside the range of a term, it keeps for each type the range of the
 * term's change when one more agent of that type joins, which for the whole formula is that agent's marginal.
 * A condition is the number 0 or 1.
 */

export type Interval = readonly [number, number];

export interface Enclosure {
  range: Interval;
  steps: Interval[];
}

const ANYTHING: Interval = [-Infinity, Infinity];
const ZERO: Interval = [0, 0];
const isZero = ([low, high]: Interval) => low === 0 && high === 0;

/** The least interval around some results, widened for their rounding. */
function around(...ends: number[]): Interval {
  if (ends.some(Number.isNaN)) return ANYTHING;
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  return [low - Math.abs(low) * 1e-15, high + Math.abs(high) * 1e-15];
}

const hull = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
const plus = (a: Interval, b: Interval): Interval => (isZero(a) ? b : isZero(b) ? a : around(a[0] + b[0], a[1] + b[1]));
const minus = ([low, high]: Interval): Interval => [-high, -low];
const times = (a: Interval, b: Interval): Interval =>
  isZero(a) || isZero(b) ? ZERO : around(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]);
const inverse = ([low, high]: Interval): Interval => (low > 0 || high < 0 ? around(1 / low, 1 / high) : ANYTHING);
const image = ([low, high]: Interval, rising: (x: number) => number) => around(rising(Math.max(low, 0)), rising(high));

/** By the mean value theorem, the step of g(u) is some derivative of g times the step of u. */
const smooth = (u: Enclosure, range: Interval, derivative: Interval): Enclosure => ({
  range,
  steps: u.steps.map((step) => times(derivative, step)),
});

/** Where a term may jump, a step is bounded only by its whole range, unless no operand depends on that type. */
function jumping(range: Interval, operands: Enclosure[]): Enclosure {
  const jump = range[0] === range[1] ? ZERO : plus(range, minus(range));
  return {
    range,
    steps: operands[0].steps.map((_, type) => (operands.every(({ steps }) => isZero(steps[type])) ? ZERO : jump)),
  };
}

const negated = (u: Enclosure): Enclosure => ({ range: minus(u.range), steps: u.steps.map(minus) });

const added = (u: Enclosure, v: Enclosure): Enclosure => ({
  range: plus(u.range, v.range),
  steps: u.steps.map((step, type) => plus(step, v.steps[type])),
});

const multiplied = (u: Enclosure, v: Enclosure): Enclosure => ({
  range: times(u.range, v.range),
  steps: u.steps.map((step, type) => plus(times(step, v.range), times(u.range, v.steps[type]))),
});

function larger(u: Enclosure, v: Enclosure): Enclosure {
  if (u.range[0] >= v.range[1]) return u;
  if (v.range[0] >= u.range[1]) return v;
  const range: Interval = [Math.max(u.range[0], v.range[0]), Math.max(u.range[1], v.range[1])];
  return { range, steps: u.steps.map((step, type) => hull(step, v.steps[type])) };
}

const exponential = (u: Enclosure) => {
  const range = around(Math.exp(u.range[0]), Math.exp(u.range[1]));
  return smooth(u, range, range);
};
const logarithm = (u: Enclosure) => smooth(u, image(u.range, Math.log), inverse(u.range));

function raised(u: Enclosure, v: Enclosure): Enclosure {
  const [[low, high], [least, most]] = [u.range, v.range];
  if (u.range[0] > 0 && !v.steps.every(isZero)) return exponential(multiplied(v, logarithm(u)));
  const isWhole = least === most && Number.isInteger(least);
  if (!v.steps.every(isZero) || !(low > 0 || (low === 0 && least > 0) || (isWhole && least > 0)))
    return jumping(ANYTHING, [u, v]);
  const powers = (shift: number) => {
    const ends = [low, high, ...(low < 0 && high > 0 ? [0] : [])];
    return around(...ends.flatMap((x) => [x ** (least + shift), x ** (most + shift)]));
  };
  return smooth(u, powers(0), times(v.range, powers(-1)));
}

const truth = (isSure: boolean, isRuledOut: boolean, operands: Enclosure[]) =>
  jumping([isSure ? 1 : 0, isRuledOut ? 0 : 1], operands);
const below = ([u, v]: Enclosure[]) => truth(u.range[1] < v.range[0], u.range[0] >= v.range[1], [u, v]);
const not = ([u]: Enclosure[]) => truth(u.range[1] === 0, u.range[0] === 1, [u]);
const equal = ([u, v]: Enclosure[]) =>
  truth(u.range[0] === v.range[1] && u.range[1] === v.range[0], u.range[1] < v.range[0] || v.range[1] < u.range[0], [
    u,
    v,
  ]);
const floored = (u: Enclosure) => jumping([Math.floor(u.range[0]), Math.floor(u.range[1])], [u]);

type Rule = (operands: Enclosure[]) => Enclosure;
const RULES: Record<Exclude<Extract<Term, { site: number }>['operator'], 'if'>, Rule> = {
  add: (operands) => operands.reduce(added),
  multiply: (operands) => operands.reduce(multiplied),
  max: (operands) => operands.reduce(larger),
  min: (operands) => negated(operands.map(negated).reduce(larger)),
  power: (operands) => operands.reduce(raised),
  negate: ([u]) => negated(u),
  reciprocal: ([u]) => smooth(u, inverse(u.range), minus(times(inverse(u.range), inverse(u.range)))),
  sqrt: ([u]) =>
    smooth(
      u,
      image(u.range, Math.sqrt),
      image(u.range, (x) => 0.5 / Math.sqrt(x)),
    ),
  abs: ([u]) => larger(u, negated(u)),
  floor: ([u]) => floored(u),
  ceil: ([u]) => negated(floored(negated(u))),
  log: ([u]) => logarithm(u),
  exp: ([u]) => exponential(u),
  whole: ([u]) => u,
  '<': below,
  '>': ([u, v]) => below([v, u]),
  '<=': ([u, v]) => not([below([v, u])]),
  '>=': (operands) => not([below(operands)]),
  '==': equal,
  '!=': (operands) => not([equal(operands)]),
  not,
  and: (operands) =>
    truth(
      operands.every(({ range }) => range[0] === 1),
      operands.some(({ range }) => range[1] === 0),
      operands,
    ),
  or: (operands) =>
    truth(
      operands.some(({ range }) => range[0] === 1),
      operands.every(({ range }) => range[1] === 0),
      operands,
    ),
};

/** `sizes` encloses each reading's size. */
export function enclose(body: Term, readings: readonly Reading[], sizes: Enclosure[]): Enclosure {
  const fixed = (range: Interval): Enclosure => ({ range, steps: (sizes[0]?.steps ?? []).map(() => ZERO) });

  const choose = (operands: readonly Term[], skipped: Interval): Enclosure => {
    const [conditions, results]: Enclosure[][] = [[], []];
    for (let k = 0; k <= operands.length; k += 2) {
      const condition = k + 1 < operands.length ? of(operands[k]) : fixed([1, 1]);
      if (condition.range[1] === 0) continue;
      conditions.push(condition);
      results.push(k < operands.length ? of(operands[Math.min(k + 1, operands.length - 1)]) : fixed(skipped));
      if (condition.range[0] === 1) break;
    }
    return results.length === 1
      ? results[0]
      : jumping(results.map(({ range }) => range).reduce(hull), [...conditions, ...results]);
  };

  const of = (term: Term, skipped: Interval = ZERO): Enclosure => {
    if ('constant' in term) {
      const value = typeof term.constant === 'boolean' ? Number(term.constant) : unpack(term.constant);
      return fixed(typeof value === 'number' ? [value, value] : around(toNumber(value)));
    }
    if ('reading' in term)
      return readings[term.reading].isEmptyTest ? equal([sizes[term.reading], fixed(ZERO)]) : sizes[term.reading];
    const { operator, operands } = term;
    if (operator === 'if') return choose(operands, skipped);
    const parts = operands.map((operand) => of(operand, operator === 'multiply' ? [1, 1] : ZERO));
    const skips = operands.some(
      (operand) => 'operands' in operand && operand.operator === 'if' && operand.operands.length === 2,
    );
    // A min or max whose steps may be skipped is still one of them, or 0.
    if (skips && (operator === 'min' || operator === 'max'))
      return jumping(parts.map(({ range }) => range).reduce(hull, ZERO), parts.concat(sizes));
    return RULES[operator](parts);
  };
  return of(body);
}
