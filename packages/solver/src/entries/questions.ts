// The questions that the command and the editor ask, beyond those of the public API.

export { approximate } from '../approximation/approximate.js';
export { DEFAULT_EPSILON } from '../approximation/fptas.js';
export { DEFAULT_XI } from '../approximation/guessing.js';
export { type Baselines, baselinesOf } from '../baselines.js';
export { classesByForm } from '../classes/verdicts.js';
export { equilibriaOf } from '../equilibria/offers.js';
export type { Part, Split } from '../search/core/split.js';
export { joinParts, type PartAnswer, solvePart, solving } from '../solve.js';
