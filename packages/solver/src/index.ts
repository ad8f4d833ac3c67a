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
