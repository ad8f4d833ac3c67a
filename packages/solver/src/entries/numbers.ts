// Exact numbers, and columns and sparse matrices of them.

export * from '../numbers/column.js';
export { mapCurves } from '../numbers/curves.js';
export * as functions from '../numbers/functions.js';
export type { Real } from '../numbers/real.js';
export * as real from '../numbers/real.js';
export * from '../numbers/rows.js';
export * from '../numbers/safe-side.js';
export * from '../numbers/text.js';
