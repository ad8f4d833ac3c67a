import { Clock } from '@contract-lab/solver/model';
import { exactText, fullText, type Packed, type Real, real, unpack } from '@contract-lab/solver/numbers';
import type { Part } from '@contract-lab/solver/questions';
import { analyse } from '../../analysis/analyse.js';
import { simplestBetween } from '../../base/fractions.js';
import type { SearchPlan } from '../../elaboration/searches.js';
import type { Control } from '../control.js';
import { parsed, type Source } from '../source.js';
import type { SearchPart, SearchProgress } from './finding.js';
import { countOf, pointsOf, rangesOf } from './space.js';
import { type Outcome, type Point, Skip, tryPoint, valuesAt } from './trial.js';

export interface SearchInput extends Source {
  search: string;
  seed?: number;
  /** The most to try, on all threads together. */
  points?: number;
  timeLimit: number;
  part?: Part;
  /** How far an earlier run had come when it had to be ended. */
  soFar?: Tally;
}

interface Tally {
  tried: number;
  skipped: number;
  firstSkip?: { reason: string; place: number };
  isOpen?: boolean;
  /** Each point that was the best when it was tried, the latest last. */
  records: { point: Packed[]; place: number; score: number }[];
}

/** Of the time limit: what is kept for making the best point exact and short, and what one point may take. */
const [CLOSING_PART, POINT_PART] = [0.04, 0.25];
const [REPORT_SECONDS, MAX_RECORDS] = [0.15, 8];
/** Short fractions may lose this part of the value. */
const NEXT_TO_NOTHING = 1e-4;

export async function runSearch(input: SearchInput, control: Control<SearchProgress>): Promise<SearchPart> {
  const { timeLimit, seed = 1, points = Infinity, part = { index: 0, count: 1 } } = input;
  const clock = new Clock({ timeLimit: (1 - CLOSING_PART) * timeLimit, shouldStop: control.shouldStop });
  const { parse, options } = parsed(input);
  const plan = analyse(parse, options).searches.find(({ name }) => name === input.search)?.plan as SearchPlan;
  const [total, isExpecting] = [countOf(plan), plan.aim.kind === 'expect'];
  const tally: Tally = input.soFar ?? { tried: 0, skipped: 0, records: [] };
  const attempt = (point: Point, isExact: boolean, within: Clock) =>
    tryPoint(
      plan,
      options,
      point,
      new Clock({ timeLimit: POINT_PART * timeLimit, shouldStop: () => within.expired() }),
      isExact,
    );

  let [isWhole, due] = [false, 0];
  let refuting: Witness | undefined;
  const source = pointsOf(plan, seed, part);
  for (let score = 0; !refuting && !input.soFar && !clock.expired(); ) {
    const { done, value: next } = source.next(score);
    isWhole = done === true;
    if (done || next[1] >= points) break;
    const [point, place] = next;
    let outcome = await attempt(point, total !== undefined, clock);
    // Neither a tie nor the solver's tolerance may make a counterexample.
    if (!(outcome instanceof Skip) && outcome?.isCounterexample && total === undefined)
      outcome = await attempt(point, true, clock);
    if (outcome instanceof Skip && clock.ended) break;
    tally.tried++;
    score = outcome && !(outcome instanceof Skip) ? outcome.score : -Infinity;
    if (outcome instanceof Skip) {
      tally.skipped++;
      tally.isOpen ||= outcome.isOpen;
      tally.firstSkip ??= { reason: outcome.reason, place };
    } else if (outcome?.isCounterexample) refuting = { point, outcome, place };
    else if (score > (tally.records.at(-1)?.score ?? -Infinity))
      tally.records = [...tally.records.slice(1 - MAX_RECORDS), { point: point.map(fullText), place, score }];
    if (clock.seconds < due) continue;
    due = clock.seconds + REPORT_SECONDS;
    control.keep?.({ soFar: tally });
    control.report({ tried: tally.tried, score: isExpecting ? undefined : tally.records.at(-1)?.score });
  }

  const closing = new Clock({ timeLimit: Math.max(0.5, CLOSING_PART * timeLimit) });
  const exactly = async (point: Point) => {
    const outcome = await attempt(point, true, closing.overtime(1));
    return outcome instanceof Skip ? undefined : outcome;
  };
  const found = refuting ?? (isExpecting ? undefined : await bestOf(tally, exactly));
  const witness = found && total === undefined ? await shortened(plan, found, exactly, closing) : found;
  const { records, isOpen, ...counts } = tally;
  return {
    ...counts,
    kind: plan.aim.kind as SearchPart['kind'],
    isWhole: isWhole && !isOpen,
    hasValue: records.length > 0,
    seconds: clock.seconds,
    interrupted: clock.ended,
    best: found && witness && { ...describe(plan, witness), score: found.outcome.score, place: found.place },
  };
}

interface Witness {
  point: Point;
  outcome: Outcome;
  place: number;
}

type Exactly = (point: Point) => Promise<Outcome | undefined>;

/** A record may rest on how a tie was broken, and then an earlier one stands. */
async function bestOf({ records }: Tally, exactly: Exactly): Promise<Witness | undefined> {
  let best: Witness | undefined;
  for (const { point: packed, place, score } of records.toReversed()) {
    if (best && best.outcome.score >= score) break;
    const point = packed.map(unpack);
    const outcome = await exactly(point);
    if (outcome && outcome.score > (best?.outcome.score ?? -Infinity)) best = { point, outcome, place };
  }
  return best;
}

const lengthOf = (point: Point) => point.reduce((total: number, number) => total + fullText(number).length, 0);

/** Moves the numbers to short fractions, first all together and then one by one. */
async function shortened(plan: SearchPlan, start: Witness, exactly: Exactly, clock: Clock): Promise<Witness> {
  const ranges = rangesOf(plan);
  const least = start.outcome.score - NEXT_TO_NOTHING * Math.abs(start.outcome.score);
  let best = start;
  const tryFor = async (point: Point) => {
    const outcome = lengthOf(point) < lengthOf(best.point) && !clock.expired() ? await exactly(point) : undefined;
    const isGood = start.outcome.isCounterexample
      ? outcome?.isCounterexample && (!outcome.isTied || best.outcome.isTied)
      : outcome && outcome.score >= least;
    if (outcome && isGood) best = { ...best, point, outcome };
  };
  const near = (value: Real, k: number, below: Real, above: Real) => {
    const { low, high, node } = ranges[k];
    const size = real.max(value, real.subtract(0, value));
    const [from, to] = [real.subtract(value, real.multiply(below, size)), real.add(value, real.multiply(above, size))];
    return node.isWhole ? value : simplestBetween(real.max(low, from), real.min(high, to));
  };
  // The widest are for a number that only has to be small.
  const reaches = [1000, 30, ...[1, 3, 10, 100, 1000, 10_000, 100_000].map((parts) => real.divide(1, parts))];
  for (const reach of reaches) await tryFor(best.point.map((value, k) => near(value, k, reach, reach)));
  for (const reach of [...reaches, ...reaches])
    for (const k of ranges.keys())
      for (const [below, above] of [
        [reach, 0],
        [0, reach],
      ])
        await tryFor(best.point.with(k, near(best.point[k], k, below, above)));
  return best;
}

function describe(plan: SearchPlan, { point, outcome: { value } }: Witness) {
  const params = valuesAt(plan, point.map(fullText)).map((values, k) => [
    plan.varied[k].node.name,
    plan.varied[k].keys ? values : values[0],
  ]);
  return {
    value: value === undefined ? null : real.toNumber(value),
    valueExact: value === undefined ? null : exactText(value),
    params: Object.fromEntries(params),
  };
}
