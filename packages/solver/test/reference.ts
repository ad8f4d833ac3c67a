// The model straight from its definition, in plain fractions. It shares no code with the solver.
import Fraction from 'fraction.js';

export const ZERO = new Fraction(0);
export const ONE = new Fraction(1);

export function fraction(amount) {
  const [mantissa, exponent = 0] = String(amount).split('e');
  return new Fraction(mantissa).mul(new Fraction(10).pow(Number(exponent)));
}

export const total = (terms) => terms.reduce((sum, term) => sum.add(term), ZERO);
export const largest = (terms) => terms.reduce((best, term) => (term.gt(best) ? term : best), ZERO);

export const subsets = (items) =>
  Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_, k) => mask & (1 << k)));

export function rewardOf({ reward }, team) {
  const additive = (values) => total(team.map((agent) => fraction(values[agent] ?? 0)));
  if (reward.kind === 'additive') return additive(reward.values);
  if (reward.kind === 'xos') return largest(reward.clauses.map(additive));
  if (reward.kind === 'table') {
    const row = reward.rows.find(([set]) => set.length === team.length && set.every((agent) => team.includes(agent)));
    return fraction(row?.[1] ?? 0);
  }
  return total(
    Object.entries(reward.weights).map(([element, weight]) => {
      const miss = team.reduce((all, agent) => all.mul(ONE.sub(fraction(reward.covers[agent]?.[element] ?? 0))), ONE);
      return fraction(weight).mul(ONE.sub(miss));
    }),
  );
}

/** f with every value remembered. */
export function functionOf(definition) {
  const known = new Map();
  return (team) => {
    const key = [...team].sort().join();
    if (!known.has(key)) known.set(key, rewardOf(definition, team));
    return known.get(key);
  };
}

export const without = (team, agent) => team.filter((other) => other !== agent);

/** The shares that the pay rules make of the members' needs, or undefined when there are none. */
export function paidShares(definition, team, f, givenNeeds = undefined) {
  const { margin = 0, payAtLeast = 0, payStep, payAtMost, equalPay } = definition;
  const costs = team.map((agent) => fraction(definition.costs[agent]));
  const marginals = givenNeeds ? [] : team.map((agent) => f(team).sub(f(without(team, agent))));
  if (marginals.some((marginal, k) => costs[k].gt(0) && marginal.lte(0))) return undefined;
  const needs = givenNeeds ?? costs.map((cost, k) => (cost.gt(0) ? cost.div(marginals[k]) : ZERO));
  const raised = needs.map((need) => largest([need.mul(ONE.add(fraction(margin))), fraction(payAtLeast)]));
  const shares = raised
    .map((share) => (equalPay ? largest(raised) : share))
    .map((share) => (payStep ? share.div(fraction(payStep)).ceil().mul(fraction(payStep)) : share));
  if (marginals.some((marginal, k) => marginal.lt(0) && shares[k].gt(0))) return undefined;
  return payAtMost !== undefined && shares.some((share) => share.gt(fraction(payAtMost))) ? undefined : shares;
}

/** The objective's value at these shares, or undefined when they pass the budget. */
export function valueAt(definition, team, shares, f) {
  if (!shares || total(shares).gt(fraction(definition.budget ?? 1))) return undefined;
  if (definition.objective === 'reward') return f(team);
  const cost = total(team.map((agent) => fraction(definition.costs[agent])));
  return definition.objective === 'welfare' ? f(team).sub(cost) : f(team).mul(ONE.sub(total(shares)));
}

/** The objective's value for a team, or undefined when the team is not allowed. */
export const scoreOf = (definition, team, f = functionOf(definition)) =>
  valueAt(definition, team, paidShares(definition, team, f), f);

export const meetsRules = ({ hiring = [] }, team) =>
  hiring.every(({ of, atLeast = 0, atMost = Infinity, exactly }) => {
    const { length } = team.filter((agent) => !of || of.includes(agent));
    return exactly === undefined ? atLeast <= length && length <= atMost : length === exactly;
  });

export function optimumOf(definition) {
  const f = functionOf(definition);
  return largest(subsets(Object.keys(definition.costs)).map((team) => scoreOf(definition, team, f) ?? ZERO));
}

/** Whether nobody gains by changing their mind, given a share for each agent. */
export function isEquilibrium(definition, alphas, team, f = functionOf(definition)) {
  return Object.entries(definition.costs).every(([agent, cost]) => {
    const alpha = fraction(alphas[agent] ?? 0);
    const working = alpha.mul(f([...without(team, agent), agent])).sub(fraction(cost));
    const shirking = alpha.mul(f(without(team, agent)));
    return team.includes(agent) ? working.gte(shirking) : shirking.gte(working);
  });
}
