import { type Packed, type Real, unpack } from '@contract-lab/solver/internal';
import { analyse, type SoundInstance } from '../analysis.js';
import { DataFiles } from '../data/data-files.js';
import { isError, type Problem } from '../problems.js';
import type { Control } from '../runs/jobs.js';
import { createSyntax } from '../syntax/services.js';
import { rewardProblem } from '../validation/formula.js';
import type { SweepGrid } from './range.js';
import { type Sweep, type SweepProgress, sweep } from './sweep.js';

/** A sweep elaborates the instance again for each value, so its worker gets the source rather than the instance. */
export interface SweepInput {
  text: string;
  /** As for `DataFiles.sourceFor`. */
  folder?: string;
  allowed?: string[];
  /** Other parameters that are replaced throughout. */
  fixed?: [name: string, value: Packed][];
  instance: string;
  param: string;
  grid: SweepGrid;
  timeLimit: number;
}

export function runSweep(
  { text, folder, allowed, fixed = [], ...input }: SweepInput,
  { host, shouldStop, report }: Control<SweepProgress>,
): Sweep {
  const parse = createSyntax().LangiumParser.parseFile(text);
  parse.value.instances = parse.value.instances.filter(({ name }) => name === input.instance).slice(0, 1);
  const data = new DataFiles(host).sourceFor(folder, allowed);
  let latest: SoundInstance;
  const elaborate = (value: Real) => {
    const params = new Map([...fixed.map(([name, packed]) => [name, unpack(packed)] as const), [input.param, value]]);
    const [analysed] = analyse(parse, { params, data }).instances;
    latest = analysed as SoundInstance;
    return analysed.meaning?.instance ?? (analysed.context.problems.find(isError) as Problem);
  };
  return sweep({
    ...input,
    elaborate,
    shouldStop,
    report,
    place: (error) => rewardProblem(latest.context, latest.meaning, error),
  });
}
