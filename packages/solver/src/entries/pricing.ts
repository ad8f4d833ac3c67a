// What a given team costs the principal.

export { memberNames, teamPrice } from '../pricing/contract.js';
export { curvatureOf } from '../pricing/guarantee/curvature.js';
export { Neighbourhood, type Sketch } from '../pricing/neighbourhood.js';
export { isPricing, price } from '../pricing/price.js';
