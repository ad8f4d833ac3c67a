import { type Model, type Node, relax, UNIT } from '@contract-lab/checker/steps';
import type { Instance } from '../model/instance.js';
import { quotient } from '../numbers/real.js';
import { pack, parseReal } from '../numbers/text.js';
import { Goal } from '../pricing/goal.js';
import { plainestReward } from '../rewards/mixture.js';
import { ElementPrices, type Tuning } from './element-prices.js';
import { type Aim, bestMultipliers, bestShare, type Knapsack, type Row } from './multipliers.js';

/** A bound for the checker to try at a node, and the step by which to split it if that is not enough. */
export interface Advice {
  hints: object;
  /** The open agents, from the best to split on. With a `size`, that is better still. */
  ranking: number[];
  size?: number;
  tuning?: Tuning;
}

export const asFloat = (fixed: bigint): number => Number(fixed) / Number(UNIT);
export const asFraction = (amount: number, digits = 12): string =>
  pack(parseReal(amount.toPrecision(digits)) ?? 0) as string;

/** So many agents at the break-even rate are better split by their number than one by one. */
const MANY_TIED = 3;

export class Adviser {
  private readonly unit: number;
  private readonly prices: ElementPrices | undefined;
  private readonly rules: { weights: Map<number, number>; most: number }[];

  constructor(
    instance: Instance,
    private readonly model: Model,
    readonly aim: Aim,
  ) {
    this.unit = quotient(...model.scale.unit);
    this.rules = model.rules.map(({ weights, most }) => ({
      weights: new Map([...weights].map(([agent, weight]) => [agent, quotient(...weight)])),
      most: quotient(...most),
    }));
    const [reward, { scale, isWelfare }] = [plainestReward(instance), new Goal(instance)];
    const scaled = (factor: number) => instance.costs.floats.map((cost) => (factor * cost) / this.unit);
    if (reward.kind === 'coverage')
      this.prices = new ElementPrices(reward, this.unit, scaled(scale), scaled(Number(isWelfare)));
  }

  /** The likeliest to close the node come first. */
  *adviceOn(node: Node, inherited?: Tuning): Generator<Advice> {
    const { prices, aim, rules } = this;
    const rows = this.rowsAt(node, node.open);
    const linear = () => bestMultipliers(aim, this.knapsackAt(node).knapsack).slice(0, 1 + rules.length);
    if (prices && node.open.length > 0 && aim.target > 0) {
      const { tuning, ranking, ...hints } = prices.tune(aim, node, rows.slice(0, rules.length), inherited, linear);
      yield { hints: { ...this.written(tuning.multipliers), ...hints }, ranking, tuning };
      if (rules.length === 0 && aim.budget === 1 && node.open.length > MANY_TIED) return;
    }
    yield this.linearAdvice(node);
  }

  private linearAdvice(node: Node): Advice {
    const { aim } = this;
    const { open, knapsack } = this.knapsackAt(node);
    const { gains, shares, rows } = knapsack;
    // Where nobody is the best team, only a steep rate shows that each agent needs more than the whole reward.
    const multipliers = aim.target > 0 ? bestMultipliers(aim, knapsack) : [1e12];
    const [rate, ...prices] = multipliers;
    const profits = gains.map((gain, k) =>
      prices.reduce((left, price, r) => left - price * rows[r].weights[k], gain - rate * shares[k]),
    );
    const closeness = profits.map((profit, k) => Math.abs(profit) / Math.abs(gains[k]) || Number(gains[k] === 0) * 1e9);
    const hints = this.written(multipliers, node);
    const ranking = [...open.keys()].sort((a, b) => closeness[a] - closeness[b]).map((k) => open[k]);
    const tied = [...open.keys()].filter((k) => closeness[k] < 1e-6);
    if (tied.length >= MANY_TIED && !this.prices) {
      const taken = [...open.keys()].filter((k) => profits[k] > 0 && closeness[k] >= 1e-6);
      const total = (some: number[], amounts: number[]) => some.reduce((all, k) => all + amounts[k], 0);
      const height =
        knapsack.gain -
        rate * knapsack.share +
        total(taken, profits) +
        prices.reduce((all, price, r) => all + price * rows[r].room, 0);
      const left = bestShare(aim, rate, height) - knapsack.share - total(taken, shares);
      const size = node.members.length + taken.length + (left * tied.length) / total(tied, shares);
      if (node.least < size && size < node.most && Math.abs(size - Math.round(size)) > 1e-4)
        return { hints, ranking, size: Math.floor(size) };
    }
    return { hints, ranking };
  }

  /** The checker's own plane, at two rates, gives each agent's gain and share. */
  private knapsackAt(node: Node): { open: number[]; knapsack: Knapsack } {
    const { model } = this;
    const [free, charged] = ['0', model.scale.unit.join('/')].map((rate) => relax(model, node, { rate }));
    const places = [...node.open.keys()].filter((k) => free?.profits[k] !== undefined);
    const open = places.map((k) => node.open[k]);
    const spent = (before = 0n, after = 0n) => asFloat(before - after);
    const knapsack = {
      gain: asFloat(free?.constant ?? 0n),
      share: spent(free?.constant, charged?.constant),
      gains: places.map((k) => asFloat(free?.profits[k] ?? 0n)),
      shares: places.map((k) => spent(free?.profits[k], charged?.profits[k])),
      rows: this.rowsAt(node, open),
    };
    return { open, knapsack };
  }

  /** The hiring rules, and then each limit on the size that a split has set. */
  private rowsAt(node: Node, open: readonly number[]): Row[] {
    const { members } = node;
    const sizes = this.sizeLimits(node).map(({ sign, limit }) => ({
      weights: open.map(() => sign),
      room: sign * (limit - members.length),
    }));
    const rules = this.rules.map(({ weights, most }) => ({
      weights: open.map((agent) => weights.get(agent) ?? 0),
      room: members.reduce((room, member) => room - (weights.get(member) ?? 0), most),
    }));
    return [...rules, ...sizes];
  }

  private sizeLimits({ least, most }: Node) {
    return [
      ...(most < this.model.names.length ? [{ name: 'smaller', sign: 1, limit: most }] : []),
      ...(least > 0 ? [{ name: 'larger', sign: -1, limit: least }] : []),
    ];
  }

  private written(multipliers: number[], node?: Node): object {
    const inMoney = (value = 0) => (value > 1e-30 && value * this.unit < 1e250 ? asFraction(value * this.unit) : '0');
    const { length } = this.rules;
    return {
      rate: inMoney(multipliers[0]),
      ...(length > 0 && { rules: this.rules.map((_, r) => inMoney(multipliers[1 + r])) }),
      ...Object.fromEntries(
        (node ? this.sizeLimits(node) : []).map(({ name }, k) => [name, inMoney(multipliers[1 + length + k])]),
      ),
    };
  }
}
