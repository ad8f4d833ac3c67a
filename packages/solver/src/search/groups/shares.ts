import { Enclosure } from '../../formula/enclosure.js';
import { highestProduct } from '../../formula/intervals.js';
import { OP, type Program, stepsOf } from '../../formula/program.js';
import { hasChoices } from '../../model/owners.js';
import { BOUND_ERROR, EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { shareOf } from '../../pricing/goal.js';
import type { Search } from '../core/search.js';
import { AXIS_FIELDS, type Deviation, FIRST_AXIS, type Option } from './option.js';

/** The slot through which a formula reads an axis, and the `growth` of that slot if it is an exponential. */
export function leverOf({ slots }: Program, axis: number): { slot: number; growth: number } {
  const only = (slot: number) => (slots[slot].readers.length === 1 ? slots[slot].readers[0] : undefined);
  const first = only(axis);
  const [slot, growth] =
    first !== undefined && slots[first].op === OP.affine ? [only(first), slots[first].p] : [first, 1];
  return slot !== undefined && slots[slot].op === OP.exp && growth !== 0 ? { slot, growth } : { slot: axis, growth: 0 };
}

/** The least shares of a group's options, over the box of axes that `enclosure` was last set to. */
export class GroupShares {
  readonly enclosure: Enclosure;
  /** Under equal pay, the range of the common share. */
  levels = { least: 0, most: Infinity };
  private readonly levers: ReturnType<typeof leverOf>[];
  /** After `price`: by axis of the group, the least and the most that the reward gains for a unit of worth. */
  private readonly scales: number[] = [];
  private readonly hasActions: boolean;
  private readonly changeSteps: number;

  constructor(
    private readonly search: Search,
    program: Program,
  ) {
    this.enclosure = new Enclosure(program);
    this.levers = program.layout.sums.map((_, axis) => leverOf(program, axis));
    this.hasActions = hasChoices(search.instance);
    this.changeSteps = 10 + 3 * stepsOf(program.slots);
  }

  /** Prices each option by the steepest that the formula can be. That is cheap, and `sharpen` may add to it. */
  price(axes: number[], options: readonly Option[]): void {
    const { scales, search } = this;
    const isLinear = this.measure(axes, options);
    search.meter.spend(30 + 4 * options.length);
    for (const option of options) {
      const least = scales[2 * option.axis];
      const most = scales[2 * option.axis + 1];
      const isPlain = option.axis >= 0 && (least >= 0 || most <= 0) && !search.goal.equalPay;
      option.isSharp = isLinear && !this.hasActions && option.axis >= 0 && (option.isTeam || !search.goal.equalPay);
      if (option.isTeam && !isPlain) this.settle(option, (deviation) => this.mostLost(deviation));
      else {
        const price = most > 0 ? option.risingPrice : option.fallingPrice;
        const share = option.axis < 0 ? 0 : price === Infinity ? price : shareOf(price, Math.max(most, -least));
        option.share = Math.max(share, option.payees * this.levels.least);
        option.level = 0;
      }
      this.addFixedPay(option);
    }
  }

  /** Prices each deviation through the formula itself. */
  sharpen(axes: number[], option: Option): void {
    const { share } = option;
    option.isSharp = true;
    const mostLost = (deviation: Deviation) => {
      this.search.meter.spend(this.changeSteps);
      return this.enclosure.change(axes, deviation, AXIS_FIELDS, FIRST_AXIS);
    };
    if (option.isTeam) this.settle(option, mostLost);
    else option.share = option.leastShare((deviation) => this.atLevel(shareOf(deviation[0], mostLost(deviation))));
    this.addFixedPay(option);
    option.share = Math.max(option.share, share);
  }

  /** Turns an option's share into all its pay, as a part of the most reward in the box. */
  private addFixedPay(option: Option): void {
    const { high } = this.enclosure;
    if (option.fees + option.flat > 0 && high > 0)
      option.share = Math.max(option.share + option.fees / high, option.flat / high) * (1 - BOUND_ERROR);
  }

  /** Under equal pay, every member gets the common share, and nobody who needs more can be one. */
  private atLevel(need: number): number {
    return need > this.levels.most ? Infinity : Math.max(need, this.levels.least);
  }

  /** Sets the scales. Returns whether the formula is a line in each of the levers. */
  private measure(axes: number[], options: readonly Option[]): boolean {
    const { enclosure, scales } = this;
    const { low, high } = enclosure.ranges;
    const reach = axes.flatMap(() => [0, 0]);
    for (const option of options)
      for (let k = 0; k < reach.length; k += 2) {
        if (option.reach[k] < reach[k]) reach[k] = option.reach[k];
        if (option.reach[k + 1] > reach[k + 1]) reach[k + 1] = option.reach[k + 1];
      }
    let isLinear = true;
    scales.length = 0;
    for (const axis of axes) {
      const { slot, growth } = this.levers[axis];
      this.search.meter.spend(this.changeSteps);
      enclosure.secant(axes, reach, slot);
      const { stepLow, stepHigh } = enclosure;
      isLinear &&= stepHigh - stepLow <= 1e-12 * Math.abs(stepHigh) && stepHigh < Infinity;
      const [from, to] = growth === 0 ? [1, 1] : [low[slot], high[slot]];
      scales.push(-highestProduct(-stepHigh, -stepLow, from, to), highestProduct(stepLow, stepHigh, from, to));
    }
    return isLinear;
  }

  private mostLost(deviation: Deviation): number {
    const { scales } = this;
    let [most, size] = [0, 0];
    for (let k = 0, at = FIRST_AXIS + 2; k < scales.length; k += 2, at += AXIS_FIELDS) {
      const term = highestProduct(scales[k], scales[k + 1], deviation[at], deviation[at + 1]);
      most += term;
      size += Math.abs(term);
    }
    this.search.meter.spend(4 + scales.length);
    return most + EXPRESSION_ERROR * size;
  }

  /** Each payee needs the share that outweighs every saving, and must not be tempted by a dearer plan at that share. */
  private settle(option: Option, mostLost: (deviation: Deviation) => number): void {
    const { goal } = this.search;
    let [total, level, tolerance] = [0, 0, this.levels.most];
    for (const deviations of option.deviations() ?? []) {
      let [least, most] = [0, Infinity];
      for (const deviation of deviations) {
        if (deviation[0] === 0 && !goal.equalPay && !this.hasActions) continue;
        const lost = mostLost(deviation);
        if (deviation[0] > 0) least = Math.max(least, shareOf(deviation[0], lost));
        else if (lost < 0) most = Math.min(most, (deviation[0] / lost) * (1 + BOUND_ERROR));
      }
      total += least > most ? Infinity : least;
      level = Math.max(level, least);
      tolerance = Math.min(tolerance, most);
      if (total > goal.room) break;
    }
    option.level = level;
    const common = Math.max(level, this.levels.least);
    option.share =
      !goal.equalPay || total === Infinity ? total : common > tolerance ? Infinity : common * option.payees;
  }
}
