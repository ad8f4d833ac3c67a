import { type Answer, hasTeam, type RuledInstance } from '@contract-lab/solver';
import { functions, type Real } from '@contract-lab/solver/numbers';
import type { Part } from '@contract-lab/solver/questions';
import type { RewardError } from '@contract-lab/solver/rewards';
import { type AnalysedInstance, analyse, type SoundInstance } from '../../analysis/analyse.js';
import { rewardProblem } from '../../analysis/formula.js';
import { shownByName, shownOf } from '../../analysis/shown.js';
import { isError, type Problem } from '../../base/problems.js';
import { isShowDeclaration } from '../../generated/ast.js';
import { nameSpan } from '../../syntax/names.js';
import type { Control } from '../control.js';
import { parsed, type Source } from '../source.js';
import { type Point, solveAt } from './points.js';
import type { SweepGrid } from './range.js';
import { type Sweep, type SweepProgress, sweep } from './sweep.js';

export interface SweepInput extends Source {
  instance: string;
  param: string;
  grid: SweepGrid;
  /** For one of several threads. */
  chunk?: Part;
  /** The answer at the declared value, which all chunks must share. Null if there is none. */
  declared?: Answer | null;
  /** What an earlier run had found when it had to be ended. */
  soFar?: Sweep;
  timeLimit: number;
}

/** The instance at each value of the param, and the value that is declared. */
function familyOf(input: SweepInput, shouldStop: () => boolean) {
  const { parse, options } = parsed(input);
  let latest: SoundInstance;
  const analyseAt = (value?: Real) => {
    const params = new Map(options.params);
    if (value !== undefined) params.set(input.param, value);
    const { instances } = analyse(parse, { ...options, params, only: input.instance });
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
  return {
    timeLimit: input.timeLimit,
    elaborate,
    shouldStop,
    show({ at, instance, solution }: Point) {
      if (!latest.context.items.some(isShowDeclaration)) return undefined;
      const source = latest.meaning?.instance === instance ? latest : (analyseAt(at) as SoundInstance);
      const { shown } = shownOf(source, hasTeam(solution) ? solution : undefined);
      return shownByName(shown.solved, shown.once);
    },
    place: (error: RewardError) => rewardProblem(latest.context, latest.meaning, error),
    declaredAt: analyseAt().context.values.param(input.param),
  };
}

export function solveDeclared(input: SweepInput, { shouldStop, report }: Control<SweepProgress>): Answer | null {
  // This solve may take the whole time limit.
  report({ done: 0, total: input.grid.values.length + Number(input.grid.end !== undefined), isRefining: false });
  const family = familyOf(input, shouldStop);
  const point = family.declaredAt === undefined ? undefined : solveAt(family, family.declaredAt);
  return point && !('code' in point) && hasTeam(point.solution) ? point.solution : null;
}

export function runSweep({ soFar, ...input }: SweepInput, control: Control<SweepProgress>): Sweep {
  if (soFar) return { ...soFar, interrupted: 'stopped' };
  const { shouldStop, report, keep } = control;
  const { declaredAt: at, ...family } = familyOf(input, shouldStop);
  const solution = input.declared === undefined ? solveDeclared(input, control) : input.declared;
  let due = 0;
  return sweep({
    ...input,
    ...family,
    declared:
      solution && at !== undefined ? { at, instance: family.elaborate(at) as RuledInstance, solution } : undefined,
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
