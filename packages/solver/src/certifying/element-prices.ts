import { MILLION, type Node } from '@contract-lab/checker/steps';
import type { CoverageReward } from '../model/instance.js';
import { type Transposed, transpose } from '../numbers/rows.js';
import { type Element, missOf, pricedElement, type Reach, type Softened } from './elements.js';
import { type Aim, bestShare, type Row } from './multipliers.js';

/*
 * Finds the hints of the checker's bound for coverage, by block coordinate descent on a smoothed version of it. Each agent in
 * turn sets their prices so that all their elements agree on how likely they are to work.
 */

/** What one node hands on to its children. */
export interface Tuning {
  /** By entry of the transposed reach. */
  prices: Float64Array;
  /** By agent: the marginal at which their share has its tangent. */
  points: Float64Array;
  /** The rate, and one for each row. */
  multipliers: number[];
}

/** Temperatures, as parts of a mean element's weight. */
const [ROOT_COOLING, COOLING] = [
  { from: 0.3, to: 0.01, sweeps: 100 },
  { from: 0.08, to: 0.01, sweeps: 14 },
];

/** In this last part of the sweeps only the prices move, so that they fit the tangents and the rate. */
const SETTLING = 0.3;

export class ElementPrices {
  private readonly reach: Transposed;
  private readonly weights: Float64Array;

  /** The `costs` have the margin in them, and the `charges` count against the gain. */
  constructor(
    reward: CoverageReward,
    unit: number,
    readonly costs: Float64Array,
    readonly charges: Float64Array,
  ) {
    this.reach = transpose(reward.reach, reward.elements.length);
    this.weights = reward.weights.floats.map((weight) => weight / unit);
  }

  /** `multipliers` are a start, for a node that inherits none. */
  tune(aim: Aim, node: Node, rows: Row[], inherited: Tuning | undefined, multipliers: () => number[]) {
    const descent = new Descent(this, aim, node, rows, {
      prices: inherited?.prices.slice() ?? new Float64Array(this.reach.rows.length),
      points: inherited?.points.slice() ?? new Float64Array(this.costs.length).fill(Infinity),
      multipliers: inherited?.multipliers.slice() ?? multipliers(),
    });
    const { from, to, sweeps } = inherited ? COOLING : ROOT_COOLING;
    const mean = this.weights.reduce((a, b) => a + b, 0) / this.weights.length || 1;
    for (let sweep = 0; sweep < sweeps; sweep++)
      descent.sweep(mean * from * (to / from) ** (sweep / (sweeps - 1)), sweep < (1 - SETTLING) * sweeps);
    return descent.result();
  }

  *elementsIn({ members, open }: Node): Generator<Reach> {
    const { starts, rows, floats } = this.reach;
    const states = new Int8Array(this.costs.length);
    for (const agent of members) states[agent] = 1;
    for (const agent of open) states[agent] = 2;
    for (const [element, weight] of this.weights.entries()) {
      const [free, inside] = [[] as number[], [] as number[]];
      for (let entry = starts[element]; entry < starts[element + 1]; entry++)
        if (states[rows[entry]] > 0) (states[rows[entry]] === 2 ? free : inside).push(entry);
      const entries = [...free, ...inside];
      if (entries.length > 0)
        yield {
          weight,
          entries,
          openCount: free.length,
          agents: entries.map((k) => rows[k]),
          chances: entries.map((k) => floats[k]),
        };
    }
  }
}

/** The most that an element is worth with an open agent, and without. */
const sidesOf = (element: Element, bit: number) => [true, false].map((isIn) => element.soften(bit, isIn, 1e-300).value);

class Descent {
  private readonly elements: Element[] = [];
  /** By agent: their places in the elements that have prices. */
  private readonly places: { element: Element; bit: number }[][];
  /** By agent: the most that their marginal can be, and the part of that from elements without prices. */
  private readonly ceilings: Float64Array;
  private readonly unpriced: Float64Array;
  private readonly slopes: Float64Array;
  private readonly agents: number[];
  private settled = 0;
  /** They follow the open agents. */
  private readonly likelihoods: number[];

  constructor(
    private readonly model: ElementPrices,
    private readonly aim: Aim,
    private readonly node: Node,
    private readonly rows: Row[],
    private readonly tuning: Tuning,
  ) {
    const { length } = model.costs;
    [this.ceilings, this.unpriced, this.slopes] = [0, 0, 0].map(() => new Float64Array(length));
    this.places = Array.from({ length }, () => []);
    this.agents = [...node.members, ...node.open];
    this.likelihoods = node.open.map(() => 0);
    for (const reach of model.elementsIn(node)) {
      const { weight, agents, chances, openCount } = reach;
      const element = pricedElement(reach, this.slopes, tuning.prices);
      const isMember = (k: number) => k >= openCount;
      for (const [bit, agent] of agents.entries()) {
        const most = weight * chances[bit] * missOf(chances, isMember, bit);
        this.ceilings[agent] += most;
        if (element) this.places[agent].push({ element, bit });
        else this.unpriced[agent] += most;
      }
      if (element) this.elements.push(element);
      else this.settled += weight * (1 - missOf(chances, isMember));
    }
    for (const agent of this.agents) this.movePoint(agent, tuning.points[agent]);
  }

  private movePoint(agent: number, to: number): void {
    const ceiling = this.ceilings[agent];
    this.tuning.points[agent] = Math.max(ceiling / 100, Math.min(ceiling, to || ceiling)) || 1e-30;
  }

  private revalue(): void {
    const { points, multipliers } = this.tuning;
    for (const agent of this.agents)
      this.slopes[agent] = (multipliers[0] * this.model.costs[agent]) / points[agent] ** 2;
    for (const element of this.elements) element.revalue();
  }

  /** An agent's profit before their prices and any row. */
  private ownProfit(agent: number, isOpen: boolean): number {
    const tangent = this.slopes[agent] * (this.unpriced[agent] - 2 * this.tuning.points[agent]);
    return tangent + (isOpen ? this.unpriced[agent] : 0) - this.model.charges[agent];
  }

  /** A Newton step of the tangent's point towards the marginal that the agent can expect. */
  private follow(agent: number, parts: Softened[], heat: number): void {
    const point = this.tuning.points[agent];
    const expected = parts.reduce((total, { mean }) => total + mean, this.unpriced[agent]);
    const variance = parts.reduce((total, each) => total + each.variance, 0);
    const step = (expected - point) / (1 + (2 * this.slopes[agent] * variance) / (heat * point));
    this.movePoint(agent, point + Math.max(-0.1 * point, Math.min(0.1 * point, step / 2)));
  }

  sweep(heat: number, movesTangents: boolean): void {
    const { node, rows, tuning, model, likelihoods } = this;
    const [rate, ...rowPrices] = tuning.multipliers;
    const shareOf = (agent: number) => Math.min(2, model.costs[agent] / tuning.points[agent]);
    this.revalue();
    let height = rows.reduce((total, { room }, r) => total + rowPrices[r] * room, this.settled);
    const slopes = [0, ...rows.map(({ room }) => room)];
    const curves = slopes.map(() => 0);
    for (const [k, agent] of node.open.entries()) {
      const places = this.places[agent];
      const parts = places.map(({ element, bit }) => element.soften(bit, true, heat));
      const leads = places.map(({ element, bit }, at) => parts[at].value - element.soften(bit, false, heat).value);
      const own = rows.reduce(
        (profit, { weights }, r) => profit - rowPrices[r] * weights[k],
        this.ownProfit(agent, true),
      );
      const profit = places.reduce(
        (total, { element, bit }, at) => total + leads[at] + tuning.prices[element.entries[bit]],
        own,
      );
      const part = profit / (places.length + 1);
      for (const [at, { element, bit }] of places.entries()) element.reprice(bit, leads[at] - part);
      const likelihood = 1 / (1 + Math.exp(-part / heat));
      likelihoods[k] = likelihood;
      height += Math.max(0, part);
      for (const [r, weight] of [shareOf(agent), ...rows.map(({ weights }) => weights[k])].entries()) {
        slopes[r] -= likelihood * weight;
        curves[r] += ((likelihood * (1 - likelihood) + 0.01) * weight * weight) / (heat * (places.length + 1));
      }
      if (movesTangents) this.follow(agent, parts, heat);
    }
    if (!movesTangents) return;
    for (const member of node.members) {
      height += this.ownProfit(member, false);
      slopes[0] -= shareOf(member);
      this.follow(
        member,
        this.places[member].map(({ element, bit }) => element.soften(bit, true, heat)),
        heat,
      );
    }
    for (const element of this.elements) height += Math.max(...sidesOf(element, 0));
    slopes[0] += bestShare(this.aim, rate, height);
    curves[0] += 1 / Math.max(rate, 1e-3);
    tuning.multipliers = tuning.multipliers.map((value, r) => {
      const [moved, most] = [value - slopes[r] / curves[r] || 0, r === 0 ? 0.1 * value + 1e-3 : Infinity];
      return Math.max(0, Math.min(value + most, Math.max(value - most, Number.isFinite(moved) ? moved : value)));
    });
  }

  result() {
    const { node, tuning, likelihoods, ceilings } = this;
    const soft = tuning.prices.slice();
    this.revalue();
    // Each agent takes over what their elements prefer, so that the checker can decide more of them.
    const doubts = likelihoods.map((likelihood) => likelihood * (1 - likelihood));
    for (const k of [...doubts.keys()].sort((a, b) => doubts[a] - doubts[b]))
      for (const { element, bit } of this.places[node.open[k]]) {
        const [inside, outside] = sidesOf(element, bit);
        element.reprice(bit, inside - outside);
      }
    const millionths = (part: number) => Math.max(-1e15, Math.min(1e15, Math.round(MILLION * part) || 0));
    const merits = node.open.map((agent, k) => (doubts[k] + 1e-9) ** (1 / 6) * ceilings[agent]);
    return {
      tangents: this.agents.map((agent) =>
        Math.max(1, Math.min(MILLION, millionths(tuning.points[agent] / ceilings[agent]))),
      ),
      prices: this.elements.flatMap(({ weight, entries, openCount }) =>
        entries.slice(0, openCount).map((entry) => millionths(tuning.prices[entry] / weight)),
      ),
      tuning: { ...tuning, prices: soft },
      ranking: [...merits.keys()].sort((a, b) => merits[b] - merits[a]).map((k) => node.open[k]),
    };
  }
}
