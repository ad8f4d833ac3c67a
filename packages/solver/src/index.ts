export { type Classification, type ClassifyOptions, classify } from './classes/classify.js';
export { CLASS_NAMES, type ClassName } from './classes/hierarchy.js';
export type { Classes, Quantity, Verdict } from './classes/verdicts.js';
export type { Witness, WitnessSet } from './classes/witness.js';
export type { Limits } from './model/clock.js';
export { type Contract, type Member, priceTeam, type TeamPrice } from './model/contract.js';
export {
  type Amount,
  type ByName,
  createInstance,
  type InstanceDefinition,
  type RewardDefinition,
} from './model/create-instance.js';
export type { Instance, Objective } from './model/instance.js';
export type { Progress } from './search/search.js';
export { type Solution, type SolveOptions, solve } from './solve.js';
