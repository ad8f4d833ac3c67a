import { hasTeam } from '@contract-lab/solver';
import { functions, type Packed, type Real, unpack } from '@contract-lab/solver/numbers';
import type { Part } from '@contract-lab/solver/questions';
import type { RewardError } from '@contract-lab/solver/rewards';
import { type AnalysedInstance, analyse, type SoundInstance } from '../../analysis/analyse.js';
import { rewardProblem } from '../../analysis/formula.js';
import { isError, type Problem } from '../../base/problems.js';
import type { DataSet } from '../../data/data-files.js';
import { nameSpan } from '../../syntax/names.js';
import { createSyntax } from '../../syntax/services.js';
import type { Control } from '../control.js';
import { type Point, solveAt } from './points.js';
import type { SweepGrid } from './range.js';
import { type Sweep, type SweepProgress, sweep } from './sweep.js';

/** A sweep elaborates the instance again for each value, so its worker gets the source rather than the instance. */
export interface SweepInput {
  text: string;
  data: DataSet;
  /** Other parameters that are replaced throughout. */
  fixed?: [name: string, value: Packed][];
  instance: string;
  param: string;
  grid: SweepGrid;
  /** For one of several threads. */
  chunk?: Part;
  /** What an earlier run had found when it had to be ended. */
  soFar?: Sweep;
  timeLimit: number;
}

let syntax: ReturnType<typeof createSyntax> | undefined;
/** A thread solves the declared instance once, however many chunks it takes. */
let declared: { key: string; point?: Point } | undefined;

export function runSweep(
  { text, data, fixed = [], soFar, ...input }: SweepInput,
  { shouldStop, report, keep }: Control<SweepProgress>,
): Sweep {
  if (soFar) return { ...soFar, interrupted: 'stopped' };
  let due = 0;
  syntax ??= createSyntax();
  const parse = syntax.LangiumParser.parseFile(text);
  let latest: SoundInstance;
  const analyseAt = (value: Real) => {
    const params = new Map([...fixed.map(([name, packed]) => [name, unpack(packed)] as const), [input.param, value]]);
    const { instances } = analyse(parse, { params, data, only: input.instance });
    return instances.find(({ name }) => name === input.instance) as AnalysedInstance;
  };
  const elaborate = (value: Real) => {
    const analysed = analyseAt(value);
    latest = analysed as SoundInstance;
    const { fractionalSeeds } = analysed.context;
    // Between two seeds lie endless others, each with a team of its own.
    if (
      fractionalSeeds > 0 &&
      typeof value !== 'number' &&
      analyseAt(functions.floor(value)).context.fractionalSeeds < fractionalSeeds
    ) {
      const message = 'A seed of random is swept at whole values only.';
      return { code: 'invalid-number', span: nameSpan(analysed.node), message, needsWhole: true } satisfies Problem;
    }
    return analysed.meaning?.instance ?? (analysed.context.problems.find(isError) as Problem);
  };
  const family = {
    timeLimit: input.timeLimit,
    elaborate,
    shouldStop,
    place: (error: RewardError) => rewardProblem(latest.context, latest.meaning, error),
  };
  const key = JSON.stringify([
    text,
    fixed,
    input.instance,
    input.param,
    input.timeLimit,
    [...data.values()].map(({ version }) => version),
  ]);
  if (declared?.key !== key) {
    // This solve may take the whole time limit.
    report({ done: 0, total: input.grid.values.length + Number(input.grid.end !== undefined), isRefining: false });
    const params = new Map(fixed.map(([name, packed]) => [name, unpack(packed)]));
    const own = analyse(parse, { params, data, only: input.instance }).instances.find(
      ({ name }) => name === input.instance,
    );
    const value = own?.context.values.param(input.param);
    const point = value === undefined ? undefined : solveAt(family, value);
    declared = {
      key: shouldStop() ? '' : key,
      point: point && !('code' in point) && hasTeam(point.solution) ? point : undefined,
    };
  }
  return sweep({
    ...input,
    ...family,
    declared: declared.point,
    report(progress, found) {
      report(progress);
      if (!keep || progress.isRefining || performance.now() < due) return;
      const start = performance.now();
      keep({ soFar: found });
      // Copying a long sweep takes a while, so it gets a twentieth of the time.
      due = start + 20 * (performance.now() - start);
    },
  });
}
