import { implies } from '../model/classes.js';
import type { CoverageReward, FormulaReward, Reward } from '../model/instance.js';
import type { Reading, Term } from '../model/term.js';
import { type Column, ColumnBuilder, columnOf, realAt } from '../numbers/column.js';
import { add, isExact, multiply, type Real, toNumber } from '../numbers/real.js';
import { type Rows, RowsBuilder, rowCount } from '../numbers/rows.js';
import { sum } from '../numbers/sum.js';
import { fullText, pack } from '../numbers/text.js';
import { Formula } from './formula.js';
import { rewardFunction } from './index.js';

/** A reward with its weight, and where each of its agents is among those of the mixture. */
export interface Ingredient {
  weight: Real;
  reward: Reward;
  agents: readonly string[];
  placeOf(agent: number): number;
}

/** The plainest kind that a reward can be written as. */
export function plainestReward(given: Pick<Ingredient, 'reward' | 'agents'>): Reward {
  const f = rewardFunction(given);
  return (f instanceof Formula && f.lowered()) || given.reward;
}

/** The weighted sum of some rewards, in the plainest kind that holds it. */
export function mixture(given: Ingredient[], agents: readonly string[]): Reward {
  const plain = given.map((each) => ({ ...each, reward: plainestReward(each) }));
  const areAll = (parts: Ingredient[], ...kinds: Reward['kind'][]) =>
    parts.every(({ reward }) => kinds.includes(reward.kind));
  if (areAll(plain, 'additive')) return ofValues(plain, agents.length);
  if (areAll(plain, 'coverage')) return ofCoverage(plain, agents.length);
  return areAll(given, 'formula', 'xos', 'additive') ? ofFormulas(given) : ofAnything(given, agents);
}

function ofValues(parts: Ingredient[], count: number): Reward {
  const terms = Array.from({ length: count }, (): Real[] => []);
  for (const { weight, reward, placeOf } of parts) {
    const { values } = reward as { values: Column };
    for (const agent of values.floats.keys()) terms[placeOf(agent)].push(multiply(weight, realAt(values, agent)));
  }
  return { kind: 'additive', values: columnOf(terms.map((each) => sum(each))) };
}

const isSame = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length && Array.prototype.every.call(a, (value, k) => value === b[k]);

const isSameRows = (a: Rows, b: Rows) =>
  isSame(a.starts, b.starts) &&
  isSame(a.columns, b.columns) &&
  isSame(a.values.floats, b.values.floats) &&
  isSame(a.values.denominators, b.values.denominators) &&
  a.values.long.size === 0;

/** Each part keeps elements of its own, unless all reach theirs in the same way. */
function ofCoverage(parts: Ingredient[], count: number): Reward {
  const rewards = parts.map(({ reward }) => reward as CoverageReward);
  const [first] = rewards;
  const isAlike = ({ reach, elements }: CoverageReward) =>
    elements.length === first.elements.length && isSameRows(reach, first.reach);
  if (rowCount(first.reach) === count && rewards.every(isAlike)) {
    const weightOf = (element: number) =>
      sum(rewards.map(({ weights }, k) => multiply(parts[k].weight, realAt(weights, element))));
    return { ...first, weights: columnOf(first.elements.map((_, element) => weightOf(element))) };
  }
  const [rows, weights] = [new RowsBuilder(), new ColumnBuilder()];
  for (const [k, { reach, weights: own }] of rewards.entries()) {
    for (let agent = 0; agent < rowCount(reach); agent++)
      for (let entry = reach.starts[agent]; entry < reach.starts[agent + 1]; entry++)
        rows.addFrom(parts[k].placeOf(agent), weights.length + reach.columns[entry], reach.values, entry);
    for (const element of own.floats.keys()) weights.push(multiply(parts[k].weight, realAt(own, element)));
  }
  const elements = rewards.flatMap((reward) => reward.elements);
  return { kind: 'coverage', elements, weights: weights.build(), reach: rows.build(count, elements.length) };
}

function ofFormulas(parts: Ingredient[]): FormulaReward {
  const [readings, numbers] = [[] as Reading[], new Map<string, number>()];
  const numberOf = (reading: Reading) => {
    const key = JSON.stringify(reading);
    if (!numbers.has(key)) numbers.set(key, readings.push(reading) - 1);
    return numbers.get(key) as number;
  };
  const apply = (operator: 'add' | 'multiply' | 'max', operands: Term[]): Term => ({ operator, operands, site: -1 });
  const times = (factor: Real, term: Term) => apply('multiply', [{ constant: pack(factor) }, term]);

  const termOf = ({ reward, placeOf }: Ingredient): Term => {
    const weighted = (agent: number, value: Real) =>
      times(value, { reading: numberOf({ base: 0, plus: [placeOf(agent)], minus: [], isEmptyTest: false }), site: -1 });
    const total = (terms: Term[]) => apply('add', [{ constant: pack(0) }, ...terms]);
    if (reward.kind === 'additive')
      return total(Array.from(reward.values.floats, (_, agent) => weighted(agent, realAt(reward.values, agent))));
    if (reward.kind === 'xos') {
      const { starts, columns, values } = reward.clauses;
      const clauses = reward.clauseNames.map((_, k) =>
        Array.from(columns.subarray(starts[k], starts[k + 1]), (agent, at) =>
          weighted(agent, realAt(values, starts[k] + at)),
        ),
      );
      return apply('max', clauses.map(total));
    }
    const { body, readings: own } = reward as FormulaReward;
    const places = own.map((each) =>
      numberOf({ ...each, plus: each.plus.map(placeOf), minus: each.minus.map(placeOf) }),
    );
    // A formula may use one term many times.
    const moved = new Map<Term, Term>();
    const move = (term: Term): Term => {
      if ('constant' in term) return term;
      if (!moved.has(term))
        moved.set(
          term,
          'reading' in term
            ? { ...term, reading: places[term.reading] }
            : { ...term, operands: term.operands.map(move) },
        );
      return moved.get(term) as Term;
    };
    return move(body);
  };
  const body = apply(
    'add',
    parts.map((part) => times(part.weight, termOf(part))),
  );
  return { kind: 'formula', body, readings, owners: (parts[0].reward as FormulaReward).owners };
}

function ofAnything(parts: Ingredient[], agents: readonly string[]): Reward {
  const places = new Map(agents.map((name, place) => [name, place]));
  const functions = parts.map(rewardFunction);
  const isSubmodular = functions.every((f) =>
    (['submodular', 'monotone', 'normalized'] as const).every((name) => implies(f.form(), name)),
  );
  const value = (names: string[]) => {
    const members = new Set(names.map((name) => places.get(name)));
    const total = parts.reduce((soFar: Real, { weight, placeOf, agents: own }, k) => {
      const team = [...own.keys()].filter((agent) => members.has(placeOf(agent)));
      return add(soFar, multiply(weight, functions[k].value(team)));
    }, 0);
    return isExact(total) ? fullText(total) : toNumber(total);
  };
  return { kind: 'oracle', value, ...(isSubmodular && { promise: 'submodular' }) };
}
