import type { HiringRule, Team } from '../model/instance.js';
import { halvesOfRange, type Range, searchCases } from './core/cases.js';
import { limited, type Proof, type Run } from './core/proof.js';
import type { Search } from './core/search.js';
import { View } from './core/view.js';

/*
 * A rule such as "30% of the team are juniors" has one positive weight and one negative. A linear program meets it with 4.8
 * juniors, and branching on agents never closes that gap, since another junior takes the fraction. So this branches on how
 * many juniors there are. For each number, the rule is a quota on the others, which the usual provers handle well.
 */

/** A range of numbers gets this many steps before it is halved. */
const TRIAL = 2e5;

/** Some agents who have one weight, and its size. */
interface Side {
  agents: Team;
  weight: number;
}

interface Proportion {
  rule: HiringRule;
  gainers: Side;
  losers: Side;
}

/** Of the rules of proportion, the one on the most agents. */
export function proportionIn({ instance: { hiring = [] } }: Search): Proportion | undefined {
  for (const rule of hiring.toSorted((a, b) => (b.agents?.length ?? 0) - (a.agents?.length ?? 0))) {
    const { agents = [], weights = [], stated } = rule;
    if (!stated || stated.isRounded) continue;
    const distinct = [...new Set(weights)].sort((a, b) => b - a);
    if (distinct.length !== 2 || distinct[0] < 0 || distinct[1] > 0) continue;
    const [gainers, losers] = distinct.map((weight) => ({
      agents: agents.filter((_, k) => weights[k] === weight),
      weight: Math.abs(weight),
    }));
    return { rule, gainers, losers };
  }
  return undefined;
}

export function searchProportions(search: Search, run: Run): Proof | undefined {
  const proportion = proportionIn(search);
  if (!proportion) return undefined;
  const whole = { from: 0, to: proportion.gainers.agents.length };
  return searchCases(search, {
    roots: halvesOfRange(whole) ?? [whole],
    halves: halvesOfRange,
    prove(range) {
      const view = viewOf(search, proportion, range);
      return range.from < range.to ? limited(search, run(view, { without: ['proportions'] }), TRIAL) : run(view);
    },
  });
}

/** The teams that hold from `from` to `to` of the gainers. */
function viewOf(search: Search, { rule, gainers, losers }: Proportion, { from, to }: Range): View {
  const { length } = losers.agents;
  const fewest = Math.ceil((gainers.weight * from - rule.most) / losers.weight);
  const most = Math.floor((gainers.weight * to - rule.least) / losers.weight);
  const hiring = [
    ...(search.instance.hiring ?? []).filter((other) => other !== rule || from < to),
    { agents: gainers.agents, least: from, most: to, text: '' },
    { agents: losers.agents, least: Math.max(0, Math.min(length + 1, fewest)), most: Math.min(length, most), text: '' },
  ];
  search.meter.spend(1000 + hiring.length * search.costs.length);
  return new View(search, { hiring });
}
