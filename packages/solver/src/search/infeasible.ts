import type { Clock } from '../model/clock.js';
import type { Instance } from '../model/instance.js';
import { HIRING_RULES, quotedRules, rulesOf, textsOf } from '../model/rules.js';
import { ColumnBuilder } from '../numbers/column.js';
import type { NoSolution } from '../pricing/solution.js';
import { anyTeam, causeIn, exampleText } from './causes.js';
import type { Search } from './core/search.js';

const UNDECIDED = {
  rulesAtFault: [],
  message: 'The search found no team that meets the rules, and did not prove that there is none.',
};

/** The answer of a search that found no team. */
export function noSolution(search: Search): NoSolution {
  const { instance, clock, bound } = search;
  const isProved = search.isSettled;
  const interrupted = isProved ? undefined : clock.ended;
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
    payroll: null,
    payrollExact: null,
    retained: [],
    objective: instance.objective ?? 'utility',
    value: null,
    valueExact: null,
    upperBound: isProved || !Number.isFinite(bound) ? null : bound,
    ...(isProved ? conflictIn(instance, clock.portion(0.1)) : UNDECIDED),
    ...(interrupted && { interrupted }),
    seconds: clock.seconds,
  };
}

function conflictIn(instance: Instance, clock: Clock): Pick<NoSolution, 'rulesAtFault' | 'message'> {
  const cause = causeIn(instance, rulesOf(instance), clock);
  const hiring = cause.rules.filter(({ name }) => name === HIRING_RULES);
  const terms = cause.rules.filter(({ name }) => name !== HIRING_RULES);
  const unmet = `No team meets ${quotedRules(textsOf([...hiring, ...terms]))}`;
  const rulesAtFault = textsOf(hiring);
  if (terms.length > 0) return { rulesAtFault, message: `${unmet}.${exampleText(cause, clock)}` };
  // Where work costs nothing every team can be had, so only the rules themselves are left to blame.
  const costs = new ColumnBuilder(instance.agents.length);
  for (const agent of instance.agents.keys()) costs.set(agent, 0);
  const example = anyTeam({ ...cause.instance, reduction: undefined, costs: costs.build() }, clock);
  if (example === null) return { rulesAtFault, message: `${unmet}.` };
  const message = `${unmet} with shares that make its members work and total at most 100%.`;
  return { rulesAtFault, message: message + exampleText({ ...cause, example }, clock) };
}
