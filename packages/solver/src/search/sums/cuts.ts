import { Evaluator } from '../../formula/evaluator.js';
import { shareOf } from '../../pricing/goal.js';
import type { Search } from '../core/search.js';
import type { Cell, Cut } from './cell.js';
import type { CellBound } from './cell-bound.js';

/** The box is cut while its error is this part of what keeps a cell open, or of what the agent in doubt is worth. */
const [PART_OF_SLACK, PART_OF_AGENT] = [0.4, 0.06];
export const FRACTION = 1e-9;
const MAX_DECIDED_DIRECTLY = 12;
/** So many members stand for all, in finding the sum whose width matters most. */
const SAMPLED = 3;
const WIDTH_WEIGHT = 0.6;
/** A sum explains an error only as far as it accounts for this part of it. */
const EXPLAINED = 0.1;

/** By agent, how far the relaxation hires them. */
export type Mixture = Map<number, number>;

/** Cuts whatever accounts for most of the relaxation's error: the box, the pay level, or the fractions of agents. */
export class Cutter {
  private readonly evaluator: Evaluator;
  private turn = 0;

  constructor(
    private readonly search: Search,
    private readonly bounder: CellBound,
  ) {
    this.evaluator = new Evaluator(bounder.enclosure.program);
  }

  /** `point` holds the mixture's totals. */
  choose(cell: Cell, mixture: Mixture, point: Float64Array): Cut {
    const { dimension, slack, shares, enclosure } = this.bounder;
    const { goal } = this.search;
    const { low, high, undecided } = cell;
    const isOpen = new Set(undecided);
    let [size, spent, level] = [0, shares.start, 0];
    let [agent, doubt] = [undecided[0], -1];
    for (let k = 0; k < dimension; k++) spent += shares.slopes[k] * point[k];
    for (const [member, part] of mixture) {
      size += part;
      spent += part * shares.own[member];
      level = Math.max(level, shares.least[member]);
      if (isOpen.has(member) && Math.min(part, 1 - part) > doubt) [agent, doubt] = [member, Math.min(part, 1 - part)];
    }
    // A few agents are sooner decided one by one than many sums are narrowed.
    if (undecided.length <= Math.min(2 * dimension, MAX_DECIDED_DIRECTLY)) return { agent };
    const { rate } = this;
    // Where the budget does not bind yet, a share that is too low may be all that keeps it from binding.
    const errorOf = (more: number) =>
      Math.max(more > 0 ? rate * more : 0, spent + more > goal.room && doubt < FRACTION ? slack : 0);

    const truth = this.truthAt(point, mixture);
    const [shareError, planeError] = [
      errorOf(truth.share - spent),
      Math.max(0, this.planeAt(point) - truth.reward) || 0,
    ];
    const levelError = goal.equalPay && level > low[dimension + 1] * (1 + 1e-9) ? errorOf(size * level - spent) : 0;
    // While the best team is poor, the slack is wide for that reason alone.
    const isEnough = (error: number) =>
      error > (doubt < FRACTION ? 0 : Math.min(PART_OF_SLACK * slack, PART_OF_AGENT * this.worthOf(agent, rate)));
    // The level is one number, so a cut of it does more than one of a box with many sides.
    if (levelError >= Math.min(shareError + planeError, slack) / dimension && isEnough(levelError))
      return { axis: dimension + 1, at: (Math.max(low[dimension + 1], spent / size) + level) / 2, isWhole: false };
    const axis = isEnough(shareError + planeError) ? this.widestAxis(cell, mixture, point, shareError, planeError) : -1;
    if (axis >= 0)
      return { axis, at: (low[axis] + high[axis]) / 2, isWhole: enclosure.program.layout.sums[axis].isWhole };
    const isSizeOpen = Math.abs(size - Math.round(size)) > 1e-6 && size > low[dimension] && size < high[dimension];
    return isSizeOpen ? { axis: dimension, at: size, isWhole: true } : { agent };
  }

  /** What the shares at the point would cost the relaxation, beyond their least in the box. */
  shareError(point: Float64Array, mixture: Mixture): number {
    const { shares } = this.bounder;
    let more = this.truthAt(point, mixture).share;
    for (const [agent, part] of mixture) more -= part * shares.least[agent];
    return this.rate * more;
  }

  /** A team's score in plain floating point. */
  estimate(team: number[]): number {
    const { evaluator, bounder } = this;
    evaluator.assume(bounder.enclosure.boxOf(team).high);
    const reward = evaluator.value();
    if (!(reward > this.search.cutoff)) return -Infinity;
    this.search.meter.spend((team.length * bounder.enclosure.stepEffort) / 8);
    return this.search.estimate(
      team,
      reward,
      team.map((member) => evaluator.loss(member) || 0),
    );
  }

  /** What a unit of share costs the relaxation. */
  private get rate(): number {
    const { rate, program, budgetRow } = this.bounder;
    return rate + Math.max(0, program.duals[budgetRow]);
  }

  private truthAt(point: Float64Array, mixture: Mixture): { reward: number; share: number } {
    const { evaluator } = this;
    const { shares, enclosure } = this.bounder;
    this.search.meter.spend((mixture.size * enclosure.stepEffort) / 8);
    evaluator.assume(point);
    let share = 0;
    const reward = evaluator.value();
    for (const [agent, part] of mixture) {
      const own = shares.withFixedPay(agent, shareOf(this.search.costs[agent], evaluator.loss(agent)), reward);
      share += part * Math.min(1, Math.max(own, shares.least[agent]));
    }
    return { reward, share };
  }

  private planeAt(point: Float64Array): number {
    const { slopes, height } = this.bounder;
    return slopes.reduce((total, slope, k) => total + slope * point[k], height);
  }

  private worthOf(agent: number, rate: number): number {
    const { dimension, slopes, weights, shares } = this.bounder;
    let worth = rate * shares.least[agent];
    for (let k = 0; k < dimension; k++) worth += Math.abs(slopes[k] * weights[agent * dimension + k]);
    return worth;
  }

  /** The sum whose width accounts for most of both errors, judged by holding each in turn at the point. */
  private widestAxis(
    cell: Cell,
    mixture: Mixture,
    point: Float64Array,
    shareError: number,
    planeError: number,
  ): number {
    const { shares, enclosure, envelope } = this.bounder;
    const { sums } = enclosure.program.layout;
    const { rate } = this;
    const { low, high } = this.bounder.boxOf(cell);
    const axes = [...low.keys()].filter(
      (k) => high[k] - low[k] > (sums[k].isWhole ? 0 : 1e-11 * Math.max(-low[k], high[k])),
    );
    if (axes.length < 2) return axes[0] ?? -1;

    const members = [...mixture.keys()];
    const sampled =
      members.length <= SAMPLED
        ? members
        : Array.from({ length: SAMPLED }, () => members[this.turn++ % members.length]);
    const gains = axes.map((k) => {
      const own = sampled.some((agent) => this.bounder.weights[agent * low.length + k] !== 0)
        ? []
        : members.filter((agent) => this.bounder.weights[agent * low.length + k] !== 0).slice(0, 1);
      this.search.meter.spend(100 + 2 * envelope.steps + (sampled.length + own.length) * shares.agentSteps);
      shares.setBox({ low: low.with(k, point[k]), high: high.with(k, point[k]) });
      envelope.point.set(point);
      const reward = Math.min(enclosure.high, envelope.planeAt(enclosure.ranges));
      const rise = [...sampled, ...own].reduce(
        (total, agent) => total + Math.max(0, Math.min(1, shares.shareOf(agent)) - shares.least[agent]),
        0,
      );
      // A width counted in agents breaks ties, so that no sum is passed over for ever.
      const width = ((high[k] - low[k]) * sums[k].agents.length) / (sums[k].high - sums[k].low);
      return { reward: -reward, rise, width };
    });
    const least = Math.min(...gains.map(({ reward }) => reward));
    // Where no sum explains an error, the one that explains most of it is only the one with the most rounding.
    const partsOf = (amounts: number[], error = 0) => {
      const most = Math.max(...amounts, EXPLAINED * error);
      return amounts.map((amount) => amount / most || 0);
    };
    const byReward = partsOf(
      gains.map(({ reward }) => reward - least),
      planeError,
    );
    const byRise = partsOf(
      gains.map(({ rise }) => rise),
      (shareError / rate) * (sampled.length / members.length) || 0,
    );
    const byWidth = partsOf(gains.map(({ width }) => width));
    const merits = axes.map(
      (_, k) =>
        planeError * byReward[k] + shareError * byRise[k] + WIDTH_WEIGHT * (planeError + shareError) * byWidth[k],
    );
    return axes[merits.indexOf(Math.max(...merits))] ?? axes[0];
  }
}
