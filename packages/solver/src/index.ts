export { type CertificateVerdict, verify } from '@contract-lab/checker';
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
export { createOracles, Interrupted, type Oracles } from './approximation/oracles.js';
export { Refusal } from './approximation/refusal.js';
export { scaleSet } from './approximation/scaling.js';
export { type Certified, type CertifyOptions, certify } from './certifying/certify.js';
export { type Classification, type ClassifyOptions, classify } from './classes/classify.js';
export { locateHighs } from './classes/linear-program.js';
export type { Classes, Quantity, Verdict } from './classes/verdicts.js';
export type { Witness, WitnessSet } from './classes/witness.js';
export { type Comparison, compare } from './compare.js';
export { findEquilibria } from './equilibria/find.js';
export type { Equilibria, Equilibrium } from './equilibria/offers.js';
export type { Shirker } from './equilibria/shirkers.js';
export { checkStability, type Stability, type WorseEquilibrium } from './equilibria/stability.js';
export { type ConstraintCost, type Explanation, explain } from './explaining/explain.js';
export type { ScenarioOutlook } from './explaining/outlook.js';
export type { ShareSplit } from './explaining/splits.js';
export type { Standing } from './explaining/standings.js';
export type { Amount, ByName } from './model/amounts.js';
export { CLASS_NAMES, type ClassName } from './model/classes.js';
export type { Limits } from './model/clock.js';
export {
  type ActionsDefinition,
  createInstance,
  type InstanceDefinition,
  type RewardDefinition,
} from './model/create-instance.js';
export type { HiringRuleDefinition } from './model/create-rules.js';
export type { PayDefinition } from './model/create-terms.js';
export type { Instance, Objective, RuledInstance, Team } from './model/instance.js';
export { type Contract, type Member, priceTeam, type TeamPrice } from './pricing/contract.js';
export type { ScenarioResult } from './pricing/scenario-results.js';
export {
  type Algorithm,
  type Alternative,
  type Answer,
  type CriticalValue,
  hasTeam,
  type Method,
  type NoSolution,
  type ProverStats,
  type Queries,
  type Solution,
  type TraceStep,
} from './pricing/solution.js';
export type { Cursor } from './rewards/cursor.js';
export type { Progress } from './search/core/search.js';
export { type SolveOptions, solve } from './solve.js';
