// For a program that writes proofs, and wants each step checked as it goes.

export { ceilingOf, heightOf, narrowed, relax, undecided } from './bound.js';
export { MAX_PRICED, MILLION } from './coverage.js';
export { Model } from './model.js';
export { down, type Fraction, isBelow, over, times, UNIT } from './numbers.js';
export { limitOf, MAX_LISTED, rootOf, Steps } from './proof.js';
export type { Node } from './reward.js';
