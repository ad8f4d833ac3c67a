// The plain data that an instance is made of, with its limits and names.

export { isWorkable } from '../model/amounts.js';
export { CLASS_LABELS, implies } from '../model/classes.js';
export { Clock, DEFAULT_TIME_LIMIT, GRACE, type Limits } from '../model/clock.js';
export { agentNumbers } from '../model/create-instance.js';
export { MAX_CAPS, MAX_HIRING_RULES, placeRules, slackOf } from '../model/hiring.js';
export type { Condition } from '../model/instance.js';
export * from '../model/instance.js';
export { actionsOf, excessOfActions, isPossible, oneLevelEach, ownersOf, payeesOf, takesOne } from '../model/owners.js';
export { faultOfPayRules, NO_GUARANTEE_OF_ACTIONS, packPayRules, payOf, unpackPayRules } from '../model/pay-rules.js';
export { Random } from '../model/random.js';
export { quotedRules, rulesOf, textsOf } from '../model/rules.js';
export { MAX_SCENARIO_SIZE, MAX_SCENARIOS, TOO_MANY_SCENARIOS } from '../model/scenarios.js';
export { completeTable } from '../model/table-rows.js';
export type * from '../model/term.js';
export { hasTerms, NO_FAIR_ACTIONS, NO_FAIR_REWARD, packFixedPay, packOwnPay } from '../model/terms.js';
export { type Limits as TotalLimits, weightedRule } from '../model/weighted-rule.js';
export { setText } from '../model/wording.js';
