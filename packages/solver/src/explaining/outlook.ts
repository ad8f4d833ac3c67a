import { pricingOf } from '../alternatives.js';
import { playOut } from '../equilibria/scenario-offers.js';
import type { Clock } from '../model/clock.js';
import type { Instance, RuledInstance } from '../model/instance.js';
import { knowing } from '../model/scenarios.js';
import { multiply, subtract, toNumber } from '../numbers/real.js';
import { memberNames } from '../pricing/contract.js';
import { allFixedOf } from '../pricing/price.js';
import type { ScenarioResult } from '../pricing/scenario-results.js';
import { hasTeam, type Solution } from '../pricing/solution.js';
import { solve } from '../solve.js';

/** One scenario under three contracts. */
export interface ScenarioOutlook extends ScenarioResult {
  /** The objective's optimum had it been known. Null if no team qualifies, or time ran out before any did. */
  best: number | null;
  /** The utility of that contract. */
  bestUtility: number | null;
  /** How the contract for the declared numbers fares in it. Null if there is none. */
  declared: { utility: number; working: string[] } | null;
  /** Whether both are proved. */
  proved: boolean;
}

export interface Outlook {
  scenarios: ScenarioOutlook[];
  /** The mean of the scenarios' `best`, less this contract's mean: what it would be worth to know the scenario first. */
  foresight: number | null;
}

export function outlookOf(instance: Instance, solution: Solution, clock: Clock): Outlook | undefined {
  const { scenarios } = instance;
  if (!scenarios || !solution.scenarios) return undefined;
  const { list } = scenarios;
  const optimum = (known: Instance, parts: number) => {
    const options = { timeLimit: clock.remaining / parts, shouldStop: () => clock.expired() };
    const answer = clock.expired()
      ? undefined
      : clock.attempt(() => solve(known as RuledInstance, { ...options, start: memberNames(solution) }));
    const proved = answer?.status === 'optimal' || answer?.status === 'infeasible';
    return { solution: answer && hasTeam(answer) ? answer : undefined, proved };
  };
  const plain = { ...instance, scenarios: undefined };
  const declared = optimum(plain, 4);
  const fares = clock.attempt(() => {
    if (!declared.solution) return undefined;
    const contract = pricingOf(plain, declared.solution);
    const payees = contract.intervals?.map(({ owner }) => owner) ?? contract.team;
    const shares = new Map(payees.map((payee, k) => [payee, contract.alphas[k]]));
    const { played, complete } = playOut(instance, scenarios, shares, clock.share(3));
    declared.proved &&= complete;
    return played.map(({ team, reward }) => ({
      utility: toNumber(subtract(multiply(subtract(1, contract.share), reward), allFixedOf(contract))),
      working: team.map((agent) => instance.agents[agent]),
    }));
  });
  const outlooks = solution.scenarios.map((result, k): ScenarioOutlook => {
    const known = optimum(knowing(instance, list[k]), list.length - k);
    return {
      ...result,
      best: known.solution?.value ?? null,
      bestUtility: known.solution?.utility ?? null,
      declared: fares?.[k] ?? null,
      proved: known.proved && declared.proved,
    };
  });
  const mean = outlooks.reduce((total, { best, weight }) => total + weight * (best ?? Number.NaN), 0);
  const foresight = mean - solution[solution.objective];
  return { scenarios: outlooks, foresight: Number.isNaN(foresight) ? null : foresight };
}
