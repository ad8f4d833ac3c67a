// What the language package builds on beyond the public API. The published package does not export it.

export { approximate } from './approximation/approximate.js';
export { DEFAULT_EPSILON } from './approximation/fptas.js';
export { DEFAULT_XI } from './approximation/guessing.js';
export { CLASS_LABELS } from './classes/hierarchy.js';
export { classesByForm } from './classes/verdicts.js';
export { RewardError } from './formula/evaluate.js';
export * from './formula/operators.js';
export type * from './formula/term.js';
export { Clock, DEFAULT_TIME_LIMIT } from './model/clock.js';
export { teamPrice } from './model/contract.js';
export { isWorkable } from './model/create-instance.js';
export type * from './model/instance.js';
export { MAX_TABLE_AGENTS } from './model/instance.js';
export { Neighbourhood, type Sketch } from './model/neighbourhood.js';
export { isPricing, price } from './model/pricing.js';
export { setText } from './model/wording.js';
export * from './numbers/column.js';
export * as functions from './numbers/functions.js';
export type { Real } from './numbers/real.js';
export * as real from './numbers/real.js';
export * from './numbers/rows.js';
export * from './numbers/text.js';
export { rewardFunction } from './rewards/index.js';
export { Table } from './rewards/table.js';
export { Xos } from './rewards/xos.js';
export { redundantClauses } from './rewards/xos-redundancy.js';
