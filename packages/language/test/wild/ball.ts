// Numbers for the reference evaluator: a fraction while it is exact, and else a float with a radius. No solver code is used.
import Fraction from 'fraction.js';
import { fraction } from '../../../solver/test/reference.js';

/** The formula has no value here, or rounding leaves open whether it has. */
export class Unsure extends Error {}

const ULPS = 1e-15;
const LONG = 10n ** 140n;

const near = (x, radius) => {
  if (!Number.isFinite(x + radius) || (x !== 0 && Math.abs(x) < 1e-250)) throw new Unsure();
  return { x, radius: radius + ULPS * Math.abs(x) };
};
const exactly = (q) => {
  if (q.n > LONG * LONG || q.d > LONG * LONG) throw new Unsure();
  const x = Number(q.s * q.n) / Number(q.d);
  return q.n > LONG || q.d > LONG ? near(x, 0) : { q, ...near(x, 0) };
};
export const of = (amount) => exactly(fraction(amount));

export const add = (a, b) => (a.q && b.q ? exactly(a.q.add(b.q)) : near(a.x + b.x, a.radius + b.radius));
export const negate = (a) => ({ q: a.q?.neg(), x: -a.x, radius: a.radius });
export const subtract = (a, b) => add(a, negate(b));
export function multiply(a, b) {
  if (a.q && b.q) return exactly(a.q.mul(b.q));
  if (a.q?.equals(0) || b.q?.equals(0)) return of(0);
  return near(a.x * b.x, Math.abs(a.x) * b.radius + Math.abs(b.x) * a.radius + a.radius * b.radius);
}

export function sign(a) {
  if (a.q) return a.q.compare(0);
  if (Math.abs(a.x) <= 100 * a.radius) throw new Unsure();
  return Math.sign(a.x);
}

/** For a function that is monotone around the number. */
function through(apply, a) {
  const [x, below, above] = [a.x, a.x - a.radius, a.x + a.radius].map(apply);
  if (x === 0 && a.x !== 0 && a.x !== 1) throw new Unsure();
  return near(x, Math.max(Math.abs(below - x), Math.abs(above - x)) + 4 * ULPS * Math.abs(x));
}

export function power(a, b) {
  if (a.q?.equals(0) && sign(b) > 0) return a;
  if (b.q?.d === 1n && a.q && sign(a) !== 0) return exactly(a.q.pow(b.q));
  if (b.q?.d === 1n) return sign(a) === 0 ? log(a) : through((x) => x ** b.x, a);
  return exp(multiply(b, log(a)));
}
export const divide = (a, b) => multiply(a, power(b, of(-1)));
export const exp = (a) => (a.q?.equals(0) ? of(1) : through(Math.exp, a));
export function log(a) {
  if (sign(a) <= 0) throw new Unsure();
  return a.q?.equals(1) ? of(0) : through(Math.log, a);
}
/** By the series of the error function, which is good up to about 3. */
export function normcdf(a) {
  const series = (z) => {
    let [term, total] = [z, z];
    for (let n = 1; n < 80; n++) {
      term *= (-z * z) / (2 * n);
      total += term / (2 * n + 1);
    }
    return 0.5 + total / Math.sqrt(2 * Math.PI);
  };
  return near(series(a.x), a.radius + 2e-14);
}
export function floor(a) {
  if (a.q) return exactly(a.q.floor());
  if (Math.floor(a.x - 100 * a.radius) !== Math.floor(a.x + 100 * a.radius)) throw new Unsure();
  return exactly(new Fraction(BigInt(Math.floor(a.x))));
}
export function max(a, b) {
  const { x, radius, q } = subtract(a, b);
  if (q) return q.gte(0) ? a : b;
  return Math.abs(x) > radius ? (x > 0 ? a : b) : near(Math.max(a.x, b.x), a.radius + b.radius);
}
export const min = (a, b) => negate(max(negate(a), negate(b)));
