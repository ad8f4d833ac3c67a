// What a given team costs the principal.

export { brokenRule } from '../pricing/conditions.js';
export { memberNames, plannedTeam, teamPrice } from '../pricing/contract.js';
export { curvatureOf } from '../pricing/guarantee/curvature.js';
export { Neighbourhood, type Sketch } from '../pricing/neighbourhood.js';
export { isPricing, type Pricing, price } from '../pricing/price.js';
export { reduced, refusalOfScenarios } from '../pricing/reduction.js';
