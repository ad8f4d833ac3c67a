import type { Team } from '../model/instance.js';

/** Comparing with every earlier type could be quadratic, and a finer partition is still a valid one. */
const MAX_COMPARISONS = 8;

/** Groups agents that are `alike`. Only agents with the same `signature` are compared. */
export function groupAgents(
  agentCount: number,
  signature: (agent: number) => number,
  alike: (first: number, second: number) => boolean,
): Team[] {
  const types: number[][] = [];
  const bySignature = new Map<number, number[][]>();
  for (let agent = 0; agent < agentCount; agent++) {
    const key = signature(agent);
    const candidates = bySignature.get(key) ?? [];
    bySignature.set(key, candidates);
    const type = candidates.find(([first]) => alike(first, agent));
    if (type) type.push(agent);
    else {
      types.push([agent]);
      if (candidates.push(types[types.length - 1]) > MAX_COMPARISONS) candidates.shift();
    }
  }
  return types;
}

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** Scrambles a position and a value into 32 bits, so that sums of these make signatures that ignore order. */
export function scramble(position: number, value: number): number {
  bits[0] = value;
  let hash = Math.imul(position + 1, 0x9e3779b1) ^ words[1];
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ words[0];
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
