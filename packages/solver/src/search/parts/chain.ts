import type { Team } from '../../model/instance.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import type { CoverageArrays } from '../../rewards/coverage-arrays.js';
import type { Search } from '../core/search.js';

/*
 * Where agents overlap only along a chain or a ring, they can be decided in turn. An element's worth is known once all who
 * cover it are decided, and so is an agent's share once all their elements are. So only a few of the past choices matter
 * at any step, and the teams are the paths through a layered graph whose nodes are those choices.
 */

/** The most choices that are remembered at once, and the most edges in all. */
const MAX_WIDTH = 13;
const MAX_EDGES = 3_000_000;

/** The choice of one agent. Edge 2·node + hired leads to `targets[edge]` in the next layer. */
export interface Layer {
  agent: number;
  targets: Int32Array;
  rewards: Float64Array;
  /** Infinite where some member would add nothing. */
  shares: Float64Array;
}

export function chainOf(arrays: CoverageArrays, coverers: Team[], { costs, goal }: Search): Layer[] | undefined {
  const { starts, elements, chances, misses, weights } = arrays;
  if (coverers.some(({ length }) => length > MAX_WIDTH)) return undefined;
  const elementsOf = (agent: number) => [...elements.subarray(starts[agent], starts[agent + 1])];
  const order = sweepOrder(costs.length, (agent) => elementsOf(agent).flatMap((element) => coverers[element]));
  const steps = new Int32Array(costs.length);
  for (const [step, agent] of order.entries()) steps[agent] = step;
  const latest = (times: number[], least: number) => times.reduce((a, b) => Math.max(a, b), least);
  const closed = coverers.map((agents) =>
    latest(
      agents.map((agent) => steps[agent]),
      -1,
    ),
  );
  const priced = Array.from(steps, (step, agent) =>
    latest(
      elementsOf(agent).map((element) => closed[element]),
      step,
    ),
  );
  const needed = coverers.map((agents) =>
    latest(
      agents.map((agent) => priced[agent]),
      -1,
    ),
  );
  const forgotten = priced.map((step, agent) =>
    latest(
      elementsOf(agent).map((element) => needed[element]),
      step,
    ),
  );

  const windows: number[][] = [];
  let edges = 0;
  for (const [step, agent] of order.entries()) {
    windows.push([agent, ...(windows[step - 1] ?? []).filter((other) => forgotten[other] >= step)]);
    edges += 2 ** windows[step].length;
    if (windows[step].length > MAX_WIDTH || edges > MAX_EDGES) return undefined;
  }

  const hired = new Uint8Array(costs.length);
  const entriesOf = coverers.map((agents, element) => agents.map((agent) => elements.indexOf(element, starts[agent])));
  /** The chance that some member but `absent` reaches an element, and that none does. */
  const reach = (element: number, absent = -1) => {
    let [hit, miss] = [0, 1];
    for (const [k, agent] of coverers[element].entries()) {
      if (!hired[agent] || agent === absent) continue;
      hit += miss * chances[entriesOf[element][k]];
      miss *= misses[entriesOf[element][k]];
    }
    return { hit, miss };
  };
  const marginalOf = (agent: number) => {
    let marginal = 0;
    for (let k = starts[agent]; k < starts[agent + 1]; k++)
      marginal += weights[elements[k]] * chances[k] * reach(elements[k], agent).miss;
    return marginal * (1 + EXPRESSION_ERROR);
  };
  return windows.map((window, step) => {
    const length = 2 ** window.length;
    const layer = {
      agent: order[step],
      targets: new Int32Array(length),
      rewards: new Float64Array(length),
      shares: new Float64Array(length),
    };
    const kept = window.filter((agent) => forgotten[agent] > step);
    const due = window.filter((agent) => priced[agent] === step);
    const closing = elementsOf(order[step]).filter((element) => closed[element] === step);
    for (let edge = 0; edge < length; edge++) {
      for (let bit = 0; bit < window.length; bit++) hired[window[bit]] = (edge >> bit) & 1;
      for (let bit = 0; bit < kept.length; bit++) layer.targets[edge] |= hired[kept[bit]] << bit;
      for (const element of closing) layer.rewards[edge] += weights[element] * reach(element).hit;
      for (const agent of due) if (hired[agent]) layer.shares[edge] += goal.shareOf(costs[agent], marginalOf(agent));
    }
    return layer;
  });
}

/** Breadth first from one end of each connected part, which a first pass finds. */
function sweepOrder(count: number, neighbours: (agent: number) => number[]): number[] {
  const spread = (start: number) => {
    const reached = new Set([start]);
    for (const agent of reached) for (const other of neighbours(agent)) reached.add(other);
    return [...reached];
  };
  const order = new Set<number>();
  for (let agent = 0; agent < count; agent++)
    if (!order.has(agent)) for (const other of spread(spread(agent).pop() as number)) order.add(other);
  return [...order];
}
