import { stepsOf } from './program.js';
import type { FormulaReading } from './reading.js';
import { childrenOf, nodesOf, type Shape } from './shape.js';

const SAMPLES = 8;

/** From a few agents: the steps that a value takes after one of them moves, in floating point and exactly. */
export function effortOf({ layout, program }: FormulaReading): { float: number; exact: number } {
  const agents = layout.places.filter(Boolean);
  const sampled = agents.filter((_, k) => k % Math.ceil(agents.length / SAMPLES) === 0);
  let [float, exact] = [2, 30];
  for (const places of sampled) {
    const sums = places.map(([sum]) => sum);
    float += (sums.length + stepsOf(program.slots, program.pathFrom(sums).slots)) / sampled.length;
    // The exact tally redoes each whole part that reads them.
    for (const part of new Set(sums.flatMap((sum) => layout.readers[sum])))
      for (const node of nodesOf(layout.parts[part].shape)) exact += exactSteps(node) / sampled.length;
  }
  return { float: Math.ceil(float), exact: Math.ceil(exact) };
}

function exactSteps(shape: Shape): number {
  const factors = shape.kind === 'operation' ? (shape.factors?.length ?? 0) : 0;
  return 40 + 25 * childrenOf(shape).length + 60 * Math.min(factors, 150);
}
