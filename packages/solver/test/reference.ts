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

/** The objective's value for a team, or undefined when the team is not allowed. */
export function scoreOf(definition, team, f = functionOf(definition)) {
  const costs = team.map((agent) => fraction(definition.costs[agent]));
  const marginals = team.map((agent) => f(team).sub(f(without(team, agent))));
  if (costs.some((cost, k) => cost.gt(0) && marginals[k].lte(0))) return undefined;
  const needed = costs.map((cost, k) => (cost.gt(0) ? cost.div(marginals[k]) : ZERO));
  const share = definition.equalPay ? largest(needed).mul(team.length) : total(needed);
  if (definition.equalPay && share.gt(0) && marginals.some((marginal) => marginal.lt(0))) return undefined;
  if (share.gt(fraction(definition.budget ?? 1))) return undefined;
  if (definition.objective === 'reward') return f(team);
  return definition.objective === 'welfare' ? f(team).sub(total(costs)) : f(team).mul(ONE.sub(share));
}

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
