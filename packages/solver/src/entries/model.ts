// The plain data that an instance is made of, with its limits and names.

export { CLASS_LABELS, implies } from '../model/classes.js';
export { Clock, DEFAULT_TIME_LIMIT } from '../model/clock.js';
export { isWorkable } from '../model/create-instance.js';
export { brokenRule, MAX_HIRING_RULES } from '../model/hiring.js';
export * from '../model/instance.js';
export { actionsOf, excessOfActions, payeesOf } from '../model/owners.js';
export { faultOfPayRules, NO_GUARANTEE_OF_ACTIONS, packPayRules } from '../model/pay-rules.js';
export type * from '../model/term.js';
export { setText } from '../model/wording.js';
