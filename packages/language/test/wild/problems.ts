// Whole problems around the random formulas, and their optimum from the definition.
import { createInstance } from '@contract-lab/solver';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { hiringRules, runs, variants } from '../../../solver/test/arbitraries.js';
import { fraction, subsets } from '../../../solver/test/reference.js';
import { analyseText, inInstance } from '../support.js';
import { subtract, Unsure } from './ball.js';
import { wildFormulas } from './formulas.js';

const namesOf = (count) => Array.from({ length: count }, (_, agent) => `a[${agent + 1}]`);

/** Costs are parts of a typical marginal, so that the best team is seldom nobody or everybody. */
export const wildProblems = (count) =>
  fc.record({
    formula: wildFormulas(count),
    parts: fc.array(fc.constantFrom(0.1, 0.03, 0.03, 0.2, 0.01, 0.001, 0.5, 1e-12, 0), {
      minLength: count,
      maxLength: count,
    }),
    goal: fc.oneof(fc.constant({}), variants),
    hiring: fc.oneof({ weight: 3, arbitrary: fc.constant([]) }, hiringRules(namesOf(count))),
    actionsEach: fc.constantFrom(1, 1, 1, 1, 2, 3),
  });

/** The instance, or undefined if it has an error. A problem may have `takesOne`, which says by agent who has levels. */
export function instanceOf({ formula, goal, hiring, actionsEach, takesOne }, costs, order = [...costs.keys()]) {
  const declared = (word, some) => some.map((agent) => `${word} a[${agent + 1}] cost ${costs[agent]}`).join('\n');
  const agents = takesOne
    ? order
        .filter((agent) => agent % actionsEach === 0)
        .map(
          (first, k) =>
            `agent o${k} ${takesOne[k] ? 'one of' : ''} { ${declared('action', order.slice(first, first + actionsEach))} }`,
        )
        .join('\n')
    : declared('agent', order);
  const text = inInstance(`param n = ${costs.length}\n${agents}\nreward formula(S) = ${formula.text}`);
  const { instances, problems } = analyseText(text);
  const fault = problems.find(({ code }) => /internal-error|syntax|type-mismatch|unknown-name/.test(code));
  if (fault) throw new Error(`${fault.message}\n${text}`);
  const instance = instances[0].meaning?.instance;
  if (!instance) return undefined;
  const free = instance.agents.map((name) => [name, 0]);
  const rules = createInstance({ costs: free, reward: { kind: 'additive', values: {} }, budget: goal.budget, hiring });
  const of = Int32Array.from(order, (agent) => Math.floor(agent / actionsEach));
  const owners = { names: Array.from({ length: Math.ceil(costs.length / actionsEach) }, (_, k) => `o${k}`), of };
  return { ...(actionsEach > 1 && { owners }), ...instance, ...goal, budget: rules.budget, hiring: rules.hiring };
}

export function costsFor({ formula, parts }) {
  const everybody = [...parts.keys()];
  const sizes = [0, 1, parts.length >> 1, parts.length].map(
    (size) => valueOr(formula, everybody.slice(0, size))?.x ?? 0,
  );
  const marginal = (Math.max(...sizes) - Math.min(...sizes) || sizes[0] || 1) / parts.length;
  return parts.map((part) => (part === 0 ? '0' : Math.min(1e90, Math.max(1e-90, part * marginal)).toExponential(1)));
}

function valueOr(formula, team) {
  try {
    return formula.at(team);
  } catch (error) {
    if (error instanceof Unsure) return undefined;
    throw error;
  }
}

/** Every team's reward, and a value that the optimum surely reaches. Undefined if some reward is in doubt. */
export function reference(problem, costs) {
  const teams = subsets([...costs.keys()]);
  const rewards = teams.map((team) => valueOr(problem.formula, team));
  if (!rewards.every((reward, mask) => (reward && reward.x < 1e99) || !isPossible(problem, mask))) return undefined;
  const scores = teams.map((_, mask) => sureScore(problem, costs.map(Number), rewards, mask));
  return { teams, rewards, scores, optimum: Math.max(...scores) };
}

const isPossible = ({ actionsEach, takesOne = [] }, mask) =>
  takesOne.every((hasLevels, k) => {
    const own = (mask >> (k * actionsEach)) & ((1 << actionsEach) - 1);
    return !hasLevels || (own & (own - 1)) === 0;
  });

/** At most the team's value, and −∞ unless it is surely allowed. */
function sureScore(problem, costs, rewards, mask) {
  const { goal, hiring, actionsEach } = problem;
  if (!isPossible(problem, mask)) return -Infinity;
  const names = namesOf(costs.length).filter((_, agent) => mask & (1 << agent));
  for (const { of, exactly, atLeast = exactly ?? 0, atMost = exactly ?? Infinity } of hiring) {
    const held = names.filter((name) => of?.includes(name) ?? true).length;
    if (held < atLeast || held > atMost) return -Infinity;
  }
  const costOf = (some) => costs.reduce((total, cost, agent) => (some & (1 << agent) ? total + cost : total), 0);
  const needs = [];
  for (let first = 0; first < costs.length; first += actionsEach) {
    const own = (((1 << actionsEach) - 1) << first) & (rewards.length - 1);
    if ((mask & own) === 0) continue;
    const need = { least: 0, most: Infinity };
    for (let flips = own; flips > 0; flips = (flips - 1) & own) {
      if (!isPossible(problem, mask ^ flips)) continue;
      const difference = subtract(rewards[mask], rewards[mask ^ flips]);
      const lost = difference.x - 20 * difference.radius;
      const saved = costOf(flips & mask) * (1 + 1e-13) - costOf(flips & ~mask) * (1 - 1e-13);
      if (lost > 0) need.least = Math.max(need.least, saved / lost);
      else if (saved > 0) return -Infinity;
      else if (lost < 0) need.most = Math.min(need.most, saved / lost);
    }
    needs.push(need);
  }
  const level = Math.max(0, ...needs.map(({ least }) => least));
  const shares = needs.map(({ least }) => (goal.equalPay ? level : least));
  const share = shares.reduce((a, b) => a + b, 0) * (1 + 1e-12);
  if (needs.some(({ most }, k) => shares[k] > most) || share > fraction(goal.budget ?? 1).valueOf()) return -Infinity;
  const reward = Math.max(0, rewards[mask].x - 20 * rewards[mask].radius);
  if (goal.objective === 'reward') return reward;
  return goal.objective === 'welfare' ? reward - costOf(mask) * (1 + 1e-13) : reward * (1 - share);
}

/** Calls `check` for each drawn problem that has a value at every team. */
export async function forProblems(sizes, count, check) {
  let met = 0;
  const property = (problem) => {
    const costs = costsFor(problem);
    const truth = reference(problem, costs);
    const instance = truth && instanceOf(problem, costs);
    if (!instance) return;
    met++;
    check(instance, truth);
  };
  await fc.assert(fc.property(fc.oneof(...sizes.map(wildProblems)), property), { ...runs(count), endOnFailure: true });
  expect(met).toBeGreaterThan(count / 2);
}
