import type { Team } from '../../model/instance.js';
import { countBroken } from '../../pricing/conditions.js';
import { rewardFunction } from '../../rewards/index.js';
import type { Search } from '../core/search.js';

/**
 * A team near `start` that may meet conditions which no bound sees. It takes the members, best first, unless they break one more rule.
 * Then it adds outsiders until all rules are met, and drops those again that it can do without.
 */
export function* mended({ instance, costs, meter }: Search, start: Team): Generator<number, Team> {
  const f = rewardFunction(instance);
  const cursor = f.evaluator?.() ?? f.cursor();
  for (const member of start) cursor.add(member);
  const members = new Set(start);
  const burdens: number[] = [];
  for (const [agent, cost] of costs.entries()) {
    const marginal = members.has(agent) ? cursor.loss(agent) : cursor.gain(agent);
    burdens.push(cost === 0 ? 0 : marginal > 0 ? cost / marginal ** (members.has(agent) ? 2 : 1) : Number.MAX_VALUE);
    meter.spend(100);
    if (meter.isPauseDue) yield Infinity;
  }
  function* brokenBy(team: Team): Generator<number, number> {
    meter.spend(200 + 2 * costs.length);
    if (meter.isPauseDue) yield Infinity;
    return countBroken(instance, team);
  }

  let [team, broken]: [Team, number] = [[], yield* brokenBy([])];
  const order = [...costs.keys()].sort(
    (a, b) => Number(members.has(b)) - Number(members.has(a)) || burdens[a] - burdens[b],
  );
  for (const agent of order) {
    if (broken === 0 && !members.has(agent)) break;
    const after = yield* brokenBy([...team, agent]);
    if (after <= broken) [team, broken] = [[...team, agent], after];
  }
  for (const agent of team.filter((each) => broken === 0 && !members.has(each)).reverse()) {
    const without = team.filter((other) => other !== agent);
    if ((yield* brokenBy(without)) === 0) team = without;
  }
  return team.toSorted((a, b) => a - b);
}
