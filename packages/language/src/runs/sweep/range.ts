import {
  fullText,
  functions,
  NumberError,
  pack,
  parseReal,
  type Real,
  real,
  unpack,
} from '@contract-lab/solver/numbers';
import type { Part } from '@contract-lab/solver/questions';

const MAX_POINTS = 10_000;
const DEFAULT_STEPS = 20;

/** Packed values of a parameter. */
export interface SweepGrid {
  values: string[];
  /** The end of the range, if the steps stop short of it. */
  end?: string;
  isStepGiven: boolean;
}

/** Reads a range such as `1..200` or `0..1 step 5%`, or a list such as `0.7,1,1.3`. Throws a `RangeError` that says what is wrong. */
export function gridOf(range: string, stepText?: string): SweepGrid {
  if (range.includes(',') && !range.includes('..')) return listedGrid(range, stepText);
  const match = /^(.+?)\.\.(.+?)(?:\s+step\s+(.+))?$/.exec(range.trim());
  if (!match) throw new RangeError(`Expected a range such as 1..200, but got '${range}'.`);
  const [low, high] = [numberIn(match[1]), numberIn(match[2])];
  const span = real.subtract(high, low);
  if (real.sign(span) < 0) throw new RangeError(`The range ${range} ends before it starts.`);
  const given = stepText ?? match[3];
  const step = given === undefined ? defaultStep(low, span) : numberIn(given);
  if (real.sign(step) <= 0) throw new RangeError('The step must be above 0.');
  const steps = real.toNumber(functions.floor(real.divide(span, step)));
  if (steps >= MAX_POINTS) throw new RangeError('A sweep may have at most 10,000 points. Choose a larger step.');
  const values = Array.from({ length: steps + 1 }, (_, k) => String(pack(real.add(low, real.multiply(k, step)))));
  const isShort = real.compare(real.multiply(steps, step), span) < 0;
  return { values, end: isShort ? String(pack(high)) : undefined, isStepGiven: given !== undefined };
}

function listedGrid(list: string, stepText?: string): SweepGrid {
  if (stepText !== undefined) throw new RangeError('A list of values takes no step.');
  if (/,0\d/.test(list))
    throw new RangeError(`Commas separate the values in '${list}'. Write each number without them.`);
  const values = new Set(
    list
      .split(',')
      .map(numberIn)
      .sort(real.compare)
      .map((value) => String(pack(value))),
  );
  if (values.size > MAX_POINTS) throw new RangeError('A sweep may have at most 10,000 points.');
  return { values: [...values], isStepGiven: true };
}

/** A range of whole numbers takes each of them, or whole steps where they are too many. */
function defaultStep(low: Real, span: Real): Real {
  if (span === 0) return 1;
  if (typeof low !== 'number' || typeof span !== 'number' || span === 1) return real.divide(span, DEFAULT_STEPS);
  return span < MAX_POINTS ? 1 : Math.ceil(span / DEFAULT_STEPS);
}

/** The whole values of a grid that has fractions, if its range holds any. */
export function wholeGrid(grid: SweepGrid): SweepGrid {
  const { values, end } = grid;
  const [low, high] = [functions.ceil(unpack(values[0])), functions.floor(unpack(end ?? values[values.length - 1]))];
  const span = real.toNumber(real.subtract(high, low));
  if (span < 0 || !values.some((value) => value.includes('/'))) return grid;
  return gridOf(`${fullText(low)}..${fullText(high)}`, String(Math.ceil((span + 1) / MAX_POINTS)));
}

function numberIn(text: string): Real {
  try {
    const value = parseReal(text.trim());
    if (value !== undefined && Number.isFinite(real.toNumber(value))) return value;
  } catch (error) {
    if (!(error instanceof NumberError)) throw error;
  }
  throw new RangeError(`Expected a number such as 64, 0.25, 1/3 or 30%, but got '${text.trim()}'.`);
}

/** A range around a parameter's present value. A whole one keeps whole values, and an even one even values. */
export function suggestedRange(value: Real): string {
  const center = real.toNumber(value);
  if (typeof value === 'number' && value > 1) {
    const grain = value % 2 === 0 && value > 8 ? 2 : 1;
    const step = grain * Math.ceil(value / (DEFAULT_STEPS * grain));
    return `${value % step || step}..${2 * value}${step > 1 ? ` step ${step}` : ''}`;
  }
  const far = center > 0 && center < 1 ? Math.min(1, 2 * center) : 2 * center || 1;
  const [low, high] = [Math.min(0, far), Math.max(0, far)].map((end) => Number(end.toPrecision(2)));
  return `${low}..${high} step ${Number(((high - low) / DEFAULT_STEPS).toPrecision(3))}`;
}

/** A stretch of a sweep's values. Neighbours share one, so that no change of team falls between them. */
export function chunkOf(stops: string[], { index, count }: Part): string[] {
  const edge = (k: number) => Math.round((k * (stops.length - 1)) / count);
  return stops.slice(edge(index), edge(index + 1) + 1);
}
