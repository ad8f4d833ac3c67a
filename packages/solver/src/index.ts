export {
  type ApproximationOptions,
  approximateAdditive,
  approximateSubmodular,
  approximateXos,
} from './approximation/approximate.js';
export { approximateDemand } from './approximation/approximate-demand.js';
export {
  type Attempt,
  cheapAgents,
  contractFromEstimate,
  contractFromEstimateByValues,
} from './approximation/estimate.js';
export { createOracles, Interrupted, type Oracles, type Queries } from './approximation/oracles.js';
export { Refusal } from './approximation/refusal.js';
export { scaleSet } from './approximation/scaling.js';
export { type Classification, type ClassifyOptions, classify } from './classes/classify.js';
export { CLASS_NAMES, type ClassName } from './classes/hierarchy.js';
export type { Classes, Quantity, Verdict } from './classes/verdicts.js';
export type { Witness, WitnessSet } from './classes/witness.js';
export { type Comparison, compare } from './compare.js';
export {
  checkStability,
  type Equilibria,
  type Equilibrium,
  findEquilibria,
  type Stability,
  type WorseEquilibrium,
} from './equilibria/offers.js';
export type { Limits } from './model/clock.js';
export { type Contract, type Member, priceTeam, type TeamPrice } from './model/contract.js';
export {
  type Amount,
  type ByName,
  createInstance,
  type InstanceDefinition,
  type RewardDefinition,
} from './model/create-instance.js';
export type { Instance, Objective, Team } from './model/instance.js';
export type { Algorithm, Solution, TraceStep } from './model/solution.js';
export type { Cursor } from './rewards/cursor.js';
export type { Progress } from './search/search.js';
export { type SolveOptions, solve } from './solve.js';
