import { INPUT_ERROR, sumError } from '../../numbers/rounding.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import type { Layer } from './chain.js';
import { paretoStates } from './choices.js';

const MAX_LABELS = 400_000;
/** The first pass keeps only this many labels in a layer, to find a good team quickly. */
const BEAM = 2000;

/** A path from the first layer, by its totals and the latest agent that it hires. */
interface Label {
  gain: number;
  share: number;
  hired?: { agent: number; earlier: Label['hired'] };
}

/**
 * The best path through a chain's layers. At a rate λ, a backward pass gives the most gain − λ·share that each node can still
 * earn. The forward pass keeps the Pareto labels at each node that could beat the cutoff even so.
 */
export function* searchPaths(search: Search, layers: Layer[]): Proof {
  const { goal, costs, meter } = search;
  const gainOf = ({ agent, rewards }: Layer, edge: number) =>
    goal.gain(rewards[edge], edge & 1 ? costs[agent] : 0) * (1 + INPUT_ERROR);
  const rests = [...layers.map(({ targets }) => new Float64Array(targets.length / 2)), new Float64Array(1)];
  let rate = 0;
  const profitOf = (step: number, edge: number) =>
    gainOf(layers[step], edge) - rate * layers[step].shares[edge] + rests[step + 1][layers[step].targets[edge]];
  const isTooLow = (tried: number) => {
    rate = tried;
    for (let step = layers.length - 1; step >= 0; step--)
      for (let node = 0; node < rests[step].length; node++)
        rests[step][node] = Math.max(profitOf(step, 2 * node), profitOf(step, 2 * node + 1));
    let [gain, share, node] = [0, 0, 0];
    for (const [step, layer] of layers.entries()) {
      const edge = 2 * node + Number(profitOf(step, 2 * node + 1) > profitOf(step, 2 * node));
      [gain, share, node] = [gain + gainOf(layer, edge), share + layer.shares[edge], layer.targets[edge]];
    }
    return goal.step(gain, share, rate) < 0;
  };
  let [low, high] = [1e-150, 1e150];
  while (high > low * (1 + 1e-4)) {
    meter.spend(rests.reduce((steps, { length }) => steps + 3 * length, 0));
    if (meter.isPauseDue) yield Infinity;
    const middle = Math.sqrt(low * high);
    if (isTooLow(middle)) low = middle;
    else high = middle;
  }
  isTooLow(high);
  const rounding = sumError(4 * layers.length) * (Math.abs(rests[0][0]) + rate);
  const bound = goal.ceiling(rests[0][0] + rounding, rate);

  /** Returns the best score, unless it had to leave labels out. */
  function* walk(most: number): Generator<number, number | undefined> {
    const threshold = goal.threshold(search.cutoff, rate) - rounding;
    let nodes = new Map<number, Label[]>([[0, [{ gain: 0, share: 0 }]]]);
    let isCut = false;
    for (const [step, layer] of layers.entries()) {
      if (meter.isPauseDue) yield bound;
      const next = new Map<number, Label[]>();
      const promise = (node: number, { gain, share }: Label) => gain - rate * share + rests[step + 1][node];
      for (const [node, labels] of nodes) {
        for (const edge of [2 * node, 2 * node + 1]) {
          const target = layer.targets[edge];
          for (const { gain, share, hired } of labels) {
            const label = {
              gain: gain + gainOf(layer, edge),
              share: share + layer.shares[edge],
              hired: edge & 1 ? { agent: layer.agent, earlier: hired } : hired,
            };
            if (label.share <= goal.room && promise(target, label) >= threshold)
              next.get(target)?.push(label) ?? next.set(target, [label]);
          }
        }
      }
      nodes = new Map([...next].map(([node, labels]) => [node, paretoStates(labels)]));
      const all = [...nodes].flatMap(([node, labels]) =>
        labels.map((label) => ({ node, label, merit: promise(node, label) })),
      );
      meter.spend(100 * (all.length + 1));
      if (all.length <= most) continue;
      if (most > BEAM) return undefined;
      isCut = true;
      nodes = new Map();
      for (const { node, label } of all.sort((a, b) => b.merit - a.merit).slice(0, most))
        nodes.get(node)?.push(label) ?? nodes.set(node, [label]);
    }
    const scored = (nodes.get(0) ?? []).map(({ gain, share, hired }) => ({ hired, score: goal.score(gain, share) }));
    for (const { hired, score } of scored.sort((a, b) => b.score - a.score)) {
      if (search.settles(score)) break;
      const team: number[] = [];
      for (let link = hired; link; link = link.earlier) team.push(link.agent);
      search.offer(team);
    }
    return isCut ? undefined : (scored[0]?.score ?? -Infinity);
  }
  return (yield* walk(BEAM)) ?? (yield* walk(MAX_LABELS)) ?? bound;
}
