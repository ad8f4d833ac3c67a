import type { CoverageArrays } from '../../rewards/coverage-arrays.js';

/**
 * By element: whether everyone who covers the one before it covers it too, as with the levels of one client's service.
 * Among agents who cover two such elements equally often, they are one element. Under chances, none is nested.
 */
export function nestedElements({ starts, elements, weights, certain }: CoverageArrays): Uint8Array {
  const isNested = new Uint8Array(weights.length + 1).fill(Number(certain), 1, weights.length);
  const lastCoverer = new Int32Array(weights.length + 1).fill(-1);
  for (let agent = 0; certain && agent < starts.length - 1; agent++) {
    const own = elements.subarray(starts[agent], starts[agent + 1]);
    for (const element of own) lastCoverer[element] = agent;
    for (const element of own) if (lastCoverer[element + 1] !== agent) isNested[element + 1] = 0;
  }
  return isNested;
}
