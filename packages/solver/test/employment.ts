// Terms of pay straight from their definition. Like `reference.ts`, it shares no code with the solver.
import * as fc from 'fast-check';
import { fraction, largest, meetsRules, ONE, subsets, total, without, ZERO } from './reference.js';

const max = (a, b) => (a.gt(b) ? a : b);

/** The instance's own terms, with those of the agent's entries over them. */
function termsOf({ terms = [], ...general }, agent) {
  const own = terms.filter(({ of }) => of.includes(agent));
  const band = terms.findIndex(({ of, equalPay }) => equalPay && of.includes(agent));
  const given = own.flatMap(Object.entries).filter(([, value]) => value !== undefined);
  return { ...general, ...Object.fromEntries(given), band: band >= 0 ? band : general.equalPay ? 'rest' : undefined };
}

/** The least share at or above this that all these terms allow. */
function allowed(share, all) {
  const least = largest([share, ...all.map(({ payAtLeast = 0 }) => fraction(payAtLeast))]);
  const steps = all.flatMap(({ payStep }) => (payStep ? fraction(payStep) : []));
  if (steps.length === 0) return least;
  const step = steps.reduce((a, b) => a.lcm(b));
  return least.div(step).ceil().mul(step);
}

/** A team's contract from its members' needs, costs and reward. Undefined if it is not allowed. */
export function employ(definition, team, needs, costs, reward, payees = Object.keys(definition.costs)) {
  const terms = team.map((agent) => termsOf(definition, agent));
  const scales = terms.map(({ margin = 0 }) => ONE.add(fraction(margin)));
  let wanted = needs.map((need, k) => need.mul(scales[k]));
  if (definition.fairPay && reward.gt(0)) {
    const others = (k) => reward.sub(costs[k].div(needs[k]));
    const floor = largest(wanted.map((need, k) => (need.gt(0) ? need.mul(others(k)).div(reward) : ZERO)));
    wanted = wanted.map((need) => max(need, floor));
  }
  const shares = terms.map(({ band }, k) => {
    const mates = [...team.keys()].filter((other) => other === k || (band !== undefined && terms[other].band === band));
    return allowed(
      largest(mates.map((mate) => wanted[mate])),
      mates.map((mate) => terms[mate]),
    );
  });
  if (shares.some((share, k) => terms[k].payAtMost !== undefined && share.gt(fraction(terms[k].payAtMost))))
    return undefined;
  const idle = payees.filter((agent) => definition.retain?.includes(agent) && !team.includes(agent));
  const resting = idle.map((agent) => termsOf(definition, agent));
  const fixed = terms.map(({ salary = 0, outside = 0 }, k) =>
    max(fraction(salary), fraction(outside).add(scales[k].mul(costs[k])).sub(shares[k].mul(reward))),
  );
  const retainers = resting.map(({ salary = 0, outside = 0 }) => max(fraction(salary), fraction(outside)));
  const payroll = total([total(shares).mul(reward), ...fixed, ...retainers]);
  if (total(shares).gt(fraction(definition.budget ?? 1))) return undefined;
  if (definition.payroll !== undefined && payroll.gt(fraction(definition.payroll))) return undefined;
  const outsides = [...terms, ...resting].map(({ outside = 0 }) => fraction(outside));
  const values = { reward, utility: reward.sub(payroll), welfare: reward.sub(total([...costs, ...outsides])) };
  return { team, shares, fixed, payroll, value: values[definition.objective ?? 'utility'] };
}

export function contractFor(definition, team, f) {
  if (!meetsRules(definition, team)) return undefined;
  const costs = team.map((agent) => fraction(definition.costs[agent]));
  const marginals = team.map((agent) => f(team).sub(f(without(team, agent))));
  if (marginals.some((marginal, k) => costs[k].gt(0) && marginal.lte(0))) return undefined;
  const needs = costs.map((cost, k) => (cost.gt(0) ? cost.div(marginals[k]) : ZERO));
  const contract = employ(definition, team, needs, costs, f(team));
  return contract?.shares.some((share, k) => share.gt(0) && marginals[k].lt(0)) ? undefined : contract;
}

/** Best first. */
export const contractsOf = (definition, f) =>
  subsets(Object.keys(definition.costs))
    .flatMap((team) => contractFor(definition, team, f) ?? [])
    .sort((a, b) => b.value.compare(a.value));

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const salary = maybe(0, '1/10', '1/2', 1, 3, -1, '-1/4', -20);
const outside = maybe(0, '1/4', 1, 2, 5);
const ownRules = { margin: maybe('1/2', 0), payStep: maybe('1/20', '1/6'), payAtMost: maybe('1/5', '1/2') };
const eachAgent = (agents, fields) =>
  fc.tuple(...agents.map((agent) => fc.record({ of: fc.constant([agent]), ...fields })));

/** By item, the fields that it adds to a definition. */
export const TERMS = {
  salary: (agents) => fc.record({ salary, terms: eachAgent(agents, { salary }) }),
  outside: (agents) => fc.record({ outside, terms: eachAgent(agents, { outside }) }),
  retain: (agents) => fc.record({ outside: fc.constantFrom('1/4', 1), retain: fc.subarray(agents) }),
  payroll: () => fc.record({ payroll: fc.constantFrom(0, 1, 2, 3, 5, 12, 30) }),
  rules: (agents) => fc.record({ terms: eachAgent(agents, ownRules) }),
  bands: (agents) =>
    fc.tuple(...agents.map(() => fc.nat(2))).map((bands) => ({
      terms: [0, 1].map((band) => ({ of: agents.filter((_, k) => bands[k] === band), equalPay: true })),
    })),
};

export const joined = (...parts) => ({
  ...Object.assign({}, ...parts),
  terms: parts.flatMap(({ terms = [] }) => terms),
});

export const someTerms = (agents, items = undefined) =>
  (items ? fc.constant(items) : fc.subarray(Object.keys(TERMS), { minLength: 1 }))
    .chain((chosen) => fc.tuple(...chosen.map((item) => TERMS[item](agents))))
    .map((parts) => joined(...parts));
