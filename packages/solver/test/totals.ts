// Random rules on totals, and whether a team meets them, in plain fractions.
import * as fc from 'fast-check';
import { fraction, total } from './reference.js';

/** Small and tied, a proportion, fractional, too unlike for small whole numbers, and apart by a hair. */
const WEIGHTS = [
  [0, 1, 1, 2, 3, 5],
  [0, 1, 1, -1, -1, 2, -3],
  [0, '7/10', '-3/10', '-3/10'],
  [0, '7/10', '-3/10', '1/3', '5/2', '1/7'],
  [0, '1e-12', '-1e-12', '1e15', '-1e15', 1, '3e-7', '2e40'],
  [1, 1, '1.000000000000000001', '0.999999999999999999', -1, '-1.000000000000000001'],
];

/** The limit is the total of some team, so that it is often met exactly. */
const ruleOnTotal = (agents) =>
  fc
    .constantFrom(...WEIGHTS)
    .chain((pool) =>
      fc.tuple(
        fc.array(fc.constantFrom(...pool), { minLength: agents.length, maxLength: agents.length }),
        fc.subarray(agents),
        fc.constantFrom('atLeast', 'atMost', 'atMost', 'exactly'),
      ),
    )
    .map(([drawn, some, kind]) => {
      const weights = Object.fromEntries(agents.map((agent, k) => [agent, drawn[k]]));
      return { weights, [kind]: totalOf(weights, some).toFraction() };
    });

export const rulesOnTotals = (agents) => fc.array(ruleOnTotal(agents), { minLength: 1, maxLength: 3 });

const totalOf = (weights, team) => total(team.map((agent) => fraction(weights[agent])));

export const meetsTotals = (rules, team) =>
  rules.every(({ weights, exactly, atLeast = exactly, atMost = exactly }) => {
    const held = totalOf(weights, team);
    return (atLeast === undefined || held.gte(atLeast)) && (atMost === undefined || held.lte(atMost));
  });
