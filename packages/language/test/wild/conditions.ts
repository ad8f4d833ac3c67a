// Random conditions for `hire S where`, each with its text and its truth. Numbers are a + b·√2, so that ties are exact.
import * as fc from 'fast-check';
import { fraction, total } from '../../../solver/test/reference.js';

const rational = (...amounts) => amounts.map((amount) => [amount, 0]);
const POOLS = [
  rational(0, 1, 1, 2, 3, 5),
  rational('2/3', '-1/3'),
  rational(0, 1, -1, '7/10', '-3/10', '1/3'),
  rational(0, 1, '1e-12', '-1e-12', '1e15', '-1e15', '1.000000000000000001'),
  [...rational(0, 1, -2), [0, 1], [0, 1], [0, 2], [0, -1], [1, '1/3']],
];

const textOf = ([a, b]) => (b === 0 ? `(${a})` : `(${a} + ${b} * sqrt(2))`);

function signOf(terms) {
  const [a, b] = [0, 1].map((part) => total(terms.map(([side, number]) => fraction(number[part]).mul(side))));
  return a.mul(a).gt(b.mul(b).mul(2)) ? a.compare(0) : b.compare(0);
}

const RELATIONS = { '<=': [-1, 0], '<': [-1], '>=': [0, 1], '>': [1], '==': [0] };

/** The limit is the total of some team, so that it is often met exactly. */
const comparisons = (agents) =>
  fc
    .constantFrom(...POOLS)
    .chain((pool) =>
      fc.tuple(
        fc.array(fc.constantFrom(...pool), { minLength: agents.length, maxLength: agents.length }),
        fc.subarray(agents),
        fc.constantFrom('<=', ...Object.keys(RELATIONS)),
      ),
    )
    .map(([weights, some, relation]) => {
      const steps = agents.map((agent) => `(if a[${agent + 1}] in S then ${textOf(weights[agent])} else 0)`);
      const limit = ['0', ...some.map((agent) => textOf(weights[agent]))].join(' + ');
      const terms = (team, side) => team.map((agent) => [side, weights[agent]]);
      return {
        text: `${steps.join(' + ')} ${relation} ${limit}`,
        holds: (team) => RELATIONS[relation].includes(signOf([...terms(team, 1), ...terms(some, -1)])),
      };
    });

const joined = (word, parts) => ({
  text: `(${parts.map(({ text }) => text).join(` ${word} `)})`,
  holds: (team) => parts[word === 'or' ? 'some' : 'every'](({ holds }) => holds(team)),
});
const negated = ({ text, holds }) => ({ text: `(not ${text})`, holds: (team) => !holds(team) });

export function wildConditions(count) {
  const agents = Array.from({ length: count }, (_, agent) => agent);
  const membership = fc.tuple(fc.constantFrom(...agents), fc.boolean()).map(([agent, isIn]) => ({
    text: `a[${agent + 1}] ${isIn ? 'in' : 'not in'} S`,
    holds: (team) => team.includes(agent) === isIn,
  }));
  const few = (word, part) => fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => joined(word, parts));
  const logic = fc.oneof(
    few('or', membership),
    few('and', membership).map(negated),
    few('or', membership).map(negated),
    fc.tuple(membership, few('and', membership)).map((parts) => joined('or', parts)),
    fc.tuple(membership, membership).map(([a, b]) => ({
      text: `(${a.text}) == (${b.text})`,
      holds: (team) => a.holds(team) === b.holds(team),
    })),
  );
  return few('and', fc.oneof({ weight: 3, arbitrary: comparisons(agents) }, logic));
}
