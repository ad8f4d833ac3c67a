import { addEvent } from '../../formula/ranked/chance.js';
import { enough, oneShort, TINY, type Trials } from './trials.js';

/*
 * The expectation of any function of the count of events is linear in each agent's chance. Where it is highest, no added agent
 * does harm, so a likelier one in their place does none either. So its highest value over all subsets of the undecided agents is
 * at a prefix: the likeliest t of them. A line that lies above the prefixes therefore lies above every subset.
 */

/** Two chances that differ by less than this many roundings give no useful chord. */
const APART = 1000;
const STEEPEST = 1e100;

/** value ≤ height − slope·chance. */
export interface Line {
  height: number;
  slope: number;
}

/** The chance of enough events, and one more figure, at each prefix. */
export class PrefixCurve {
  readonly chances: Float64Array;
  readonly values: Float64Array;
  length = 0;

  constructor(
    capacity: number,
    private readonly rounding: number,
  ) {
    [this.chances, this.values] = [new Float64Array(capacity), new Float64Array(capacity)];
  }

  get highest(): number {
    let highest = 0;
    for (let t = 0; t < this.length; t++) highest = Math.max(highest, this.values[t]);
    return highest * (1 + this.rounding) + TINY;
  }

  /** A line above all the points, parallel to the chord from this point to the next, or to the last good one before. */
  lineAlong(from: number): Line {
    const { chances, values, rounding, length } = this;
    let t = from;
    while (t > 0 && chances[t + 1] - chances[t] < APART * rounding * chances[t]) t--;
    const chord = t + 1 < length ? (values[t] - values[t + 1]) / (chances[t + 1] - chances[t]) : 0;
    const slope = Math.abs(chord) < STEEPEST ? chord : 0;
    let height = -Infinity;
    for (let point = 0; point < length; point++) {
      const lift = slope * chances[point];
      height = Math.max(height, values[point] + lift + rounding * (values[point] + Math.abs(lift)));
    }
    return { height: height + TINY * (1 + Math.abs(slope)), slope };
  }
}

/** The most that a line reaches between two chances. */
export const peakOf = ({ height, slope }: Line, low: number, high: number): number =>
  height - slope * (slope > 0 ? low : high) + 4 * Number.EPSILON * Math.abs(height);

/** What the members have together with the likeliest t undecided agents, for each t. */
export class Prefixes {
  /** Σ wᵢπᵢ over the members, where πᵢ is the chance that the others are one event short. */
  readonly members: PrefixCurve;
  /** With one event fewer, as an added agent sees it: the chance of being one short. */
  readonly joiner: PrefixCurve;
  private readonly counts: Float64Array;
  private readonly weighted: Float64Array;

  constructor(private readonly trials: Trials) {
    const { agents, rounding, k } = trials;
    [this.members, this.joiner] = [0, 1].map(() => new PrefixCurve(agents.length + 1, rounding));
    [this.counts, this.weighted] = [0, 1].map(() => new Float64Array(k + 1));
  }

  /** `spare` agents are not members. `weighted` is Σ wᵢ times the distribution without member i. */
  trace(counts: Float64Array, weighted: Float64Array, spare: number, likeliest: Int32Array, most: number): void {
    const { members, joiner, trials } = this;
    const { hits, misses, idlers, idle, k } = trials;
    this.counts.set(counts);
    this.weighted.set(weighted);
    [members.length, joiner.length] = [most + 1, most];
    for (let t = 0; t <= most; t++) {
      members.chances[t] = idle === 0 ? this.counts[k] : enough(this.counts, idlers[spare - t]);
      members.values[t] = idle === 0 ? this.weighted[k - 1] : oneShort(this.weighted, idlers[spare - t]);
      if (t === most) break;
      joiner.chances[t] = idle === 0 ? this.counts[k] : enough(this.counts, idlers[spare - t - 1]);
      joiner.values[t] = idle === 0 ? this.counts[k - 1] : oneShort(this.counts, idlers[spare - t - 1]);
      addEvent(this.counts, hits[likeliest[t]], misses[likeliest[t]]);
      addEvent(this.weighted, hits[likeliest[t]], misses[likeliest[t]]);
    }
  }
}
