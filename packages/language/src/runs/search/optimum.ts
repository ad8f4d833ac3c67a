import { hasTeam, type RuledInstance, solve, type Team } from '@contract-lab/solver';
import { agentNumbers, type Limits } from '@contract-lab/solver/model';
import { real } from '@contract-lab/solver/numbers';
import { brokenRule, isPricing, type Pricing, plannedTeam, price, reduced } from '@contract-lab/solver/pricing';

/** Up to here, pricing every team is quicker than starting the solver. An exact answer is worth a longer list. */
const [QUICK_LIST, EXACT_LIST] = [4, 7];
const RIVALS = 6;

export interface Optimum {
  pricing: Pricing;
  /** Another team is known to do just as well. */
  isTied: boolean;
}

/** `none` if no team qualifies. With `isExact`, no team is better even by less than the solver's tolerance. */
export function optimumOf(instance: RuledInstance, limits: Limits, isExact: boolean): Optimum | 'none' | 'unproved' {
  const model = reduced(instance);
  const { length } = model.agents;
  const teams: Team[] = [];
  // The solver's own team comes first, so that among ties it is the one that Solve shows.
  if (isExact || length > QUICK_LIST) {
    const top = isExact && length > EXACT_LIST && !instance.scenarios?.allowsShirking ? RIVALS : undefined;
    const answer = solve(instance, { ...limits, top });
    if (!hasTeam(answer)) return answer.status === 'infeasible' ? 'none' : 'unproved';
    const [{ alternatives = [] }, last] = [answer, answer.alternatives?.[RIVALS - 1]];
    const isCrowded =
      last && last.valueExact !== answer.valueExact && last.value > answer.value - 1e-8 * Math.abs(answer.value);
    if (isCrowded || [answer, ...alternatives].some(({ status }) => status !== 'optimal')) return 'unproved';
    teams.push(plannedTeam(instance, answer), ...alternatives.slice(1).map(({ team }) => agentNumbers(instance, team)));
  }
  if (length <= (isExact ? EXACT_LIST : QUICK_LIST))
    for (let set = 0; set < 2 ** length; set++)
      teams.push([...model.agents.keys()].filter((agent) => set & (1 << agent)));

  let best: Optimum | undefined;
  for (const team of teams) {
    const pricing = brokenRule(model, team) ? undefined : price(model, team);
    if (!pricing || !isPricing(pricing) || !pricing.withinBudget) continue;
    const order = best ? real.compare(pricing.value, best.pricing.value) : 1;
    if (order > 0) best = { pricing, isTied: false };
    else if (best && order === 0 && pricing.team.join() !== best.pricing.team.join()) best.isTied = true;
  }
  return best ?? 'none';
}
