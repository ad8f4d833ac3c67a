import '../base/polyfills.js';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type ByName, classify, hasTeam } from '@contract-lab/solver';
import { DEFAULT_TIME_LIMIT } from '@contract-lab/solver/model';
import { type Packed, pack, parseReal, type Real } from '@contract-lab/solver/numbers';
import { RewardError } from '@contract-lab/solver/rewards';
import { TextDocument, URI, UriUtils } from 'langium';
import { type Analysis, analyse, isSound, type SoundInstance } from '../analysis/analyse.js';
import { checkClaims, classesToCheck } from '../analysis/claims.js';
import { rewardProblem } from '../analysis/formula.js';
import { shownByName, shownOf } from '../analysis/shown.js';
import { MemoryStorage } from '../base/memory-storage.js';
import type { Problem } from '../base/problems.js';
import { DataFiles } from '../data/data-files.js';
import { dataRequests } from '../elaboration/tables/data-requests.js';
import { isShowDeclaration } from '../generated/ast.js';
import { diskStorage } from '../node/storage.js';
import { toDiagnostic } from '../presentation/diagnostics.js';
import { findingOf } from '../runs/search/finding.js';
import { runSearch } from '../runs/search/job.js';
import { createSyntax } from '../syntax/services.js';
import type { LoadContract, LoadOptions, SearchContract, ShownValues } from './api.js';

let syntax: ReturnType<typeof createSyntax> | undefined;
/** Only an instance with a `show` keeps its source. */
const sources = new WeakMap<object, SoundInstance>();

async function read(source: string, options: LoadOptions) {
  if (typeof source !== 'string')
    throw new RangeError("loadContract takes the text of a file. Read it with the encoding 'utf8'.");
  const { name = '<text>', files } = options;
  const text = source.replace(/^\ufeff/, '');
  const folder = pathToFileURL(resolve(options.folder ?? '')).href;
  const params = new Map(entriesOf(options.params ?? {}).map(([param, value]) => [param, numberFor(param, value)]));
  syntax ??= createSyntax();
  const parse = syntax.LangiumParser.parseFile(text);
  const data = await new DataFiles(files ? inMemory(files, folder) : diskStorage).load(
    dataRequests(parse.value.instances),
    { folder },
  );
  const analysis = analyse(parse, { params, data });
  requireParams(analysis, params.keys());
  const file = { name, text: TextDocument.create(name, 'contract', 0, text) };
  return { analysis, file, text, data, params };
}

/** Runs the text's `search` blocks, on the calling thread. */
export const searchContract: SearchContract = async (source, options = {}) => {
  const { analysis, file, text, data, params } = await read(source, options);
  const {
    search: only,
    seed,
    points,
    timeLimit = points === undefined ? DEFAULT_TIME_LIMIT : Infinity,
    shouldStop = () => false,
  } = options;
  const chosen = analysis.searches.filter(({ name }) => (only ?? name) === name);
  if (only !== undefined && chosen.length === 0) throw new RangeError(`There is no search ${only}.`);
  const fixed = [...params].map(([name, value]): [string, Packed] => [name, pack(value)]);
  const results = [];
  for (const { name: search } of chosen.filter(({ plan }) => plan))
    results.push(
      findingOf(
        search,
        await runSearch({ text, data, fixed, search, seed, points, timeLimit }, { shouldStop, report() {} }),
      ),
    );
  return { results, diagnostics: analysis.problems.map((problem) => toDiagnostic(file, problem)) };
};

/** Reads `.contract` text with its data files. Faults in them are diagnostics; only a wrong option throws. */
export const loadContract: LoadContract = async (source, options = {}) => {
  const { analysis, file } = await read(source, options);
  const { problems } = analysis;
  const instances = [];
  for (const sound of analysis.instances.filter(isSound)) {
    const late = await claimProblems(sound, options.timeLimit);
    problems.push(...late.problems);
    if (late.isSound) instances.push(sound.meaning.instance);
    if (sound.context.items.some(isShowDeclaration)) sources.set(sound.meaning.instance, sound);
  }
  return { instances, diagnostics: problems.map((problem) => toDiagnostic(file, problem)) };
};

export const shownValues: ShownValues = (instance, solution) => {
  const source = sources.get(instance);
  if (!source) return {};
  if (solution && solution.instance !== instance.name)
    throw new RangeError(`This is a solution of ${solution.instance}, and not of ${instance.name}.`);
  const { solved, once } = shownOf(source, solution && hasTeam(solution) ? solution : undefined).shown;
  return shownByName(solved, once);
};

const entriesOf = <T>(values: ByName<T>): (readonly [string, T])[] =>
  Symbol.iterator in values ? [...values] : Object.entries(values);

function numberFor(param: string, value: unknown): Real {
  const number = parseReal(String(value).trim());
  if (number === undefined) throw new RangeError(`The param ${param} must be a number, but is ${value}.`);
  return number;
}

/** A name that matches nothing is a wrong call, unless an error in the text may be hiding it. */
function requireParams({ instances }: Analysis, names: Iterable<string>): void {
  if (instances.length === 0 || !instances.every(isSound)) return;
  for (const name of names)
    if (instances.every(({ context }) => context.values.param(name) === undefined))
      throw new RangeError(`There is no param ${name} that holds a single number.`);
}

function inMemory(files: NonNullable<LoadOptions['files']>, folder: string): MemoryStorage {
  const storage = new MemoryStorage();
  for (const [path, content] of entriesOf(files))
    storage.write(
      UriUtils.resolvePath(URI.parse(folder), path).toString(),
      typeof content === 'string' ? new TextEncoder().encode(content) : content,
    );
  return storage;
}

async function claimProblems(
  source: SoundInstance,
  timeLimit?: number,
): Promise<{ problems: Problem[]; isSound: boolean }> {
  const { context, meaning } = source;
  try {
    const { classes } = await classify(meaning.instance, {
      classes: classesToCheck(meaning),
      proofs: false,
      timeLimit,
    });
    return { problems: checkClaims(source, classes), isSound: true };
  } catch (error) {
    if (!(error instanceof RewardError)) throw error;
    return { problems: [context.claim(rewardProblem(context, meaning, error))], isSound: false };
  }
}
