import { Refusal } from '../approximation/refusal.js';
import { heedClock } from '../model/abandoning.js';
import { type Clock, GRACE } from '../model/clock.js';
import type { HiringRule, Instance, Reward } from '../model/instance.js';
import { hasTerms } from '../model/terms.js';
import { type Column, columnOf, realAt } from '../numbers/column.js';
import { isExact, negate, type Real } from '../numbers/real.js';
import { type Rows, rowCount } from '../numbers/rows.js';
import { type Packed, pack, unpack } from '../numbers/text.js';
import { type Feature, featuresOf } from '../pricing/features.js';
import { rewardFunction } from '../rewards/index.js';
import { plainestReward } from '../rewards/mixture.js';

const IN_SCOPE: Feature[] = ['budget', 'objective', 'margin', 'hiring rules'];
const NOUNS: Partial<Record<Feature, string>> = {
  'pay limits': 'steps or limits of pay',
  conditions: 'a hiring rule that is not linear, and no more than 100 linear ones',
};
/** A formula of no plain kind is written out as a table. */
const MAX_TABULATED = 16;

function refuse(cause: string): never {
  throw new Refusal(`No certificate can be made, since ${cause}.`);
}

const exactly = (amount: Real): string =>
  isExact(amount)
    ? (pack(amount) as string)
    : refuse('some number is not an exact fraction, as a root or a logarithm is not');

/** The instance as a certificate states it. Throws a `Refusal` if the checker does not know its kind. */
function statementOf(instance: Instance) {
  const { name, agents, costs, objective = 'utility', budget = '1', pay, hiring = [] } = instance;
  const beyond = featuresOf(instance).find((feature) => !IN_SCOPE.includes(feature));
  const noun = instance.owners
    ? 'actions'
    : instance.guarantee
      ? 'guarantee'
      : hasTerms(instance)
        ? 'terms of pay'
        : beyond && (NOUNS[beyond] ?? beyond);
  if (noun) refuse(`the checker knows no ${noun.replace(/^a /, '')}`);
  const stated = (amount: Packed) => exactly(unpack(amount));
  return {
    name,
    agents: agents.map((agent, k) => ({ name: agent, cost: exactly(realAt(costs, k)) })),
    objective,
    budget: stated(budget),
    margin: stated(pay?.margin ?? '0'),
    rules: hiring.flatMap((rule) => rowsOf(rule, agents.length)),
    reward: rewardOf(instance),
  };
}

export type Statement = ReturnType<typeof statementOf>;

export const statementWithin = (instance: Instance, clock: Clock): Statement =>
  clock.attempt(() => statementOf(instance), GRACE.answer) ??
  refuse('time ran out while the formula was written as a table');

/** A floor is a cap on the negated weights. */
function rowsOf({ agents, weights, least, most, stated }: HiringRule, count: number) {
  const own = stated?.isRounded ? stated : undefined;
  const counted = agents ?? Array.from({ length: count }, (_, agent) => agent);
  const limitOf = (whole: number, given: Packed | undefined, isIdle: boolean) =>
    own ? given && unpack(given) : Number.isFinite(whole) && !isIdle ? whole : undefined;
  const sides = [
    { limit: limitOf(most, own?.most, !weights && most >= counted.length), turn: (amount: Real) => amount },
    { limit: limitOf(least, own?.least, !weights && least <= 0), turn: negate },
  ];
  return sides.flatMap(({ limit, turn }) =>
    limit === undefined || limit === ''
      ? []
      : {
          weights: counted.map((agent, k): [number, string] => [
            agent,
            exactly(turn(own ? realAt(own.weights, k) : (weights?.[k] ?? 1))),
          ]),
          most: exactly(turn(limit)),
          ...(own?.isStrict && { strict: true }),
        },
  );
}

const numbersIn = (column: Column) => Array.from(column.floats, (_, k) => exactly(realAt(column, k)));

const entriesIn = (rows: Rows) =>
  Array.from({ length: rowCount(rows) }, (_, row) =>
    Array.from(rows.columns.subarray(rows.starts[row], rows.starts[row + 1]), (column, k) => [
      column,
      exactly(realAt(rows.values, rows.starts[row] + k)),
    ]),
  );

function rewardOf(instance: Instance) {
  const plain = plainestReward(instance);
  const reward = plain.kind === 'formula' ? tabulated(instance) : plain;
  switch (reward.kind) {
    case 'additive':
      return { kind: reward.kind, values: numbersIn(reward.values) };
    case 'xos':
      return { kind: reward.kind, clauses: entriesIn(reward.clauses) };
    case 'coverage':
      return { kind: reward.kind, weights: numbersIn(reward.weights), covers: entriesIn(reward.reach) };
    case 'table':
      return { kind: reward.kind, agents: reward.agents, values: numbersIn(reward.values) };
    default:
      return refuse('the reward is a function that a file cannot hold');
  }
}

function tabulated(instance: Instance): Reward {
  const agents = [...instance.agents.keys()];
  if (agents.length > MAX_TABULATED)
    refuse(`the formula is not additive, XOS or coverage by its shape, and has more than ${MAX_TABULATED} agents`);
  const tally = rewardFunction(instance).tally();
  const values: Real[] = [];
  // Gray's code moves one agent at a time.
  for (let step = 0, set = 0; step < 2 ** agents.length; step++) {
    heedClock(1000);
    const moved = 31 - Math.clz32(step & -step);
    if (step > 0) {
      set ^= 1 << moved;
      tally[set & (1 << moved) ? 'add' : 'remove'](moved);
    }
    values[set] = tally.value();
    exactly(values[set]);
  }
  return { kind: 'table', agents, values: columnOf(values) };
}
