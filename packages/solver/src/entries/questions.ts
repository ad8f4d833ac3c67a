// The questions that the command and the editor ask, beyond those of the public API.

export { MAX_TOP, pricingOf, withAlternatives } from '../alternatives.js';
export { approximate } from '../approximation/approximate.js';
export { DEFAULT_EPSILON } from '../approximation/fptas.js';
export { DEFAULT_XI } from '../approximation/guessing.js';
export { type Baselines, baselinesOf } from '../baselines.js';
export { NO_TEAM, SOLVING_PART } from '../certifying/certify.js';
export { type Statement, statementWithin } from '../certifying/statement.js';
export { classesByForm } from '../classes/verdicts.js';
export { equilibriaOf } from '../equilibria/find.js';
export { stabilityOf } from '../equilibria/stability.js';
export { type ExplainProgress, explainSolution, joinExplanations } from '../explaining/explain.js';
export { type Fare, fareOf } from '../explaining/fares.js';
export { type Outlook, outlookOf } from '../explaining/outlook.js';
export type { Part, Split } from '../search/core/split.js';
export { joinParts, type PartAnswer, type PartOptions, SEARCH_PART, solvePart, solving } from '../solve.js';
