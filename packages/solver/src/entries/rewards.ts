// Evaluating a reward, or a part of a formula.

export { RewardError } from '../formula/evaluate.js';
export { type LinearForm, linearFormOf } from '../formula/linear-form.js';
export * from '../formula/operators.js';
export { Formula } from '../rewards/formula.js';
export { rewardFunction } from '../rewards/index.js';
export { Xos } from '../rewards/xos.js';
export { redundantClauses } from '../rewards/xos-redundancy.js';
