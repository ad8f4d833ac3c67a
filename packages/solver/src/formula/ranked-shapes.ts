import { compare, type Real, sign, toNumber } from '../numbers/real.js';
import type { Algebra } from './algebra.js';
import { constant, constantOf, type Shape, singleOf } from './shape.js';

// The normal forms of `top` and `chance_at_least`. Where a plainer operation means the same, it takes their place.

export function topShape(algebra: Algebra, count: Shape, values: Shape[], site: number): Shape {
  const k = toNumber(constantOf(count) ?? Number.NaN);
  if (k >= values.length) return algebra.total(values);
  if (k === 1) return { kind: 'operation', operator: 'max', operands: values, site };
  return { kind: 'operation', operator: 'top', operands: [count, ...values], site };
}

const isChance = (value: Real) => sign(value) >= 0 && compare(value, 1) <= 0;

export function chanceShape(algebra: Algebra, count: Shape, given: Shape[], site: number): Shape {
  const chances = given.filter((chance) => constantOf(chance) !== 0);
  const endsOf = (chance: Shape) => {
    const single = singleOf(chance);
    return single ? [single.absent, single.present] : [constantOf(chance) ?? -1];
  };
  const k = toNumber(constantOf(count) ?? Number.NaN);
  // Any other chance has to be checked for each team.
  if (!chances.flatMap(endsOf).every(isChance))
    return { kind: 'operation', operator: 'chance_at_least', operands: [count, ...chances], site };
  if (k <= 0 || k > chances.length) return constant(Number(k <= 0));
  if (k === chances.length) return algebra.product(chances, site);
  if (k === 1)
    return algebra.not(
      algebra.product(
        chances.map((chance) => algebra.not(chance)),
        site,
      ),
    );
  // With the likeliest first, the enclosure of a marginal is tight.
  const likeliest = new Map(chances.map((chance) => [chance, Math.max(...endsOf(chance).map(toNumber))]));
  const ranked = chances.toSorted((a, b) => (likeliest.get(b) as number) - (likeliest.get(a) as number));
  return { kind: 'operation', operator: 'chance_at_least', operands: [count, ...ranked], site };
}
