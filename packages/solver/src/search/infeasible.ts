import type { Clock } from '../model/clock.js';
import type { HiringRule, Instance } from '../model/instance.js';
import type { NoSolution } from '../pricing/solution.js';
import { Search } from './core/search.js';
import { schedule } from './schedule.js';

/** The answer of a search that found no team. */
export function noSolution(search: Search): NoSolution {
  const { instance, clock, bound } = search;
  const isProved = search.isSettled;
  const interrupted = isProved ? undefined : clock.ended;
  const rulesAtFault = isProved ? [...new Set(conflictIn(instance, clock).map(({ text }) => text))] : [];
  const quoted = rulesAtFault.map((text) => `"${text}"`).join(' together with ');
  return {
    instance: instance.name,
    algorithm: 'exact',
    status: isProved ? 'infeasible' : 'unknown',
    team: [],
    reward: null,
    rewardExact: null,
    share: null,
    shareExact: null,
    utility: null,
    utilityExact: null,
    welfare: null,
    objective: instance.objective ?? 'utility',
    value: null,
    valueExact: null,
    upperBound: isProved || !Number.isFinite(bound) ? null : bound,
    rulesAtFault,
    message: isProved
      ? `No team within the budget${instance.pay || instance.guarantee ? ` and the ${instance.pay ? 'rules of pay' : 'guarantee'}` : ''} meets ${quoted}.`
      : 'The search found no team that meets the hiring rules, and did not prove that there is none.',
    ...(interrupted && { interrupted }),
    seconds: clock.seconds,
  };
}

/** Leaves out each rule in turn, for good if the others still admit no team. */
function conflictIn(instance: Instance, overall: Clock): readonly HiringRule[] {
  let rules = instance.hiring ?? [];
  const clock = overall.portion(0.1);
  for (const rule of rules) {
    if (rules.length === 1 || clock.expired()) break;
    const others = rules.filter((other) => other !== rule);
    const search: Search = new Search(
      { ...instance, hiring: others },
      clock.until(() => search.hasTeam),
    );
    if (!search.hasTeam) search.clock.finish(schedule(search));
    clock.attempt(() => search.priceSuggestion(true));
    if (!search.hasTeam && search.isSettled) rules = others;
  }
  return rules;
}
