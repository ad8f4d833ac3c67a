import type { Real } from '@contract-lab/solver/numbers';
import { TextDocument } from 'langium';
import { analyse, isSound, type SoundInstance } from '../analysis/analyse.js';
import { provenanceOf } from '../analysis/provenance.js';
import { UnreadableFile } from '../base/host.js';
import { isError, type Problem, SEVERITIES, spanOf } from '../base/problems.js';
import { listed, nearest, printable } from '../base/words.js';
import { DataFiles } from '../data/data-files.js';
import { decodeReversibly } from '../data/decode.js';
import { isFamily } from '../elaboration/scope/definitions.js';
import { dataRequests } from '../elaboration/tables/data-requests.js';
import { isParamDeclaration } from '../generated/ast.js';
import { nodeHost } from '../node/host.js';
import { UnwritableFile } from '../node/whole-file.js';
import { type Diagnostic, toDiagnostic } from '../presentation/diagnostics.js';
import { dataText } from '../presentation/results.js';
import { failureProblem } from '../runs/failure.js';
import type { JobInput, JobKind, JobProgress, JobResult } from '../runs/jobs.js';
import { JobFailure } from '../runs/runner.js';
import { createSyntax } from '../syntax/services.js';
import { EXIT, UsageError } from './exit.js';
import { Jobs } from './jobs.js';
import { Outputs } from './outputs.js';
import { renderProblem } from './render-problem.js';
import { expandPaths, folderOf, readSource, type SourceFile, STANDARD_INPUT } from './sources.js';
import { Terminal } from './terminal.js';

export { EXIT, UsageError };

export interface SessionOptions {
  instance?: string;
  set?: Map<string, Real>;
  timeLimit: number;
  threads?: number;
  json?: boolean;
  certificate?: string;
  /** The options that the call names itself. */
  given: string[];
}

export type Target = SoundInstance & { file: SourceFile };

/** One call of the command: its files, what it has to say, and its exit status. */
export class Session {
  readonly terminal = new Terminal();
  readonly syntax = createSyntax(nodeHost.heapBytes);
  readonly files: SourceFile[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly results: object[] = [];
  private readonly jobs: Jobs;
  readonly outputs: Outputs;
  /** Several instances are worked on at once. */
  private isShared = false;
  showsHints = false;

  constructor(
    public paths: string[],
    private readonly options: Partial<SessionOptions>,
  ) {
    this.jobs = new Jobs(options.threads);
    this.outputs = new Outputs(this.files, this.jobs.interrupts);
  }

  async run(command: (session: Session) => Promise<void>): Promise<void> {
    this.paths = await expandPaths(this.paths);
    try {
      await command(this);
    } finally {
      this.jobs.dispose();
    }
    if (this.options.json) this.terminal.json({ results: this.results, diagnostics: this.diagnostics });
    const hasErrors = this.diagnostics.some((diagnostic) => diagnostic.severity === 'error');
    process.exitCode = this.jobs.interrupts.isPressed ? EXIT.interrupted : hasErrors ? EXIT.badInput : process.exitCode;
  }

  get isInterrupted(): boolean {
    return this.jobs.interrupts.isPressed;
  }

  /** Loads every file and reports its problems, then yields the chosen instances that have no errors. */
  async *targets(neededParams: string[] = []): AsyncGenerator<Target> {
    const dataFiles = new DataFiles(nodeHost.storage);
    for (const path of this.paths) {
      const file = await this.open(path);
      if (!file) continue;
      const parse = this.syntax.LangiumParser.parseFile(file.text.getText());
      file.data = await dataFiles.load(dataRequests(parse.value.instances), { folder: folderOf(path) });
      file.analysis = analyse(parse, { params: this.options.set, data: file.data });
    }
    this.outputs.check();
    this.checkNames(neededParams);
    const { instance: only } = this.options;
    for (const file of this.files) {
      const { instances, problems } = file.analysis;
      const chosen = instances.filter(({ name }) => only === undefined || name === only);
      for (const problem of problems) {
        const owner = instances.findLast(({ node }) => spanOf(node).offset <= problem.span.offset);
        if (!owner || chosen.includes(owner) || (chosen.length === 0 && problem.code === 'syntax'))
          this.report(file, problem);
      }
      if (instances.length === 0 && problems.length === 0) this.report(file, NO_INSTANCE);
      for (const instance of chosen.filter(isSound)) if (!this.jobs.interrupts.isPressed) yield { ...instance, file };
    }
  }

  /** Works on as many instances at once as there are threads. What each returns prints its result, in the file's order. */
  async forEachTarget(work: (target: Target) => Promise<(() => void) | undefined>): Promise<void> {
    const active = new Set<unknown>();
    let printed = Promise.resolve();
    for await (const target of this.targets()) {
      const { instance: only } = this.options;
      this.isShared =
        this.files.flatMap(({ analysis }) => analysis.instances).filter(({ name }) => (only ?? name) === name).length >=
        Math.max(2, this.jobs.threads);
      const task: ReturnType<typeof work> = work(target).finally(() => active.delete(task));
      active.add(task);
      printed = printed.then(async () => (await task)?.());
      // A failure is thrown below, and must not count as unhandled until then.
      for (const pending of [task, printed]) pending.catch(() => {});
      // A turn of the event loop lets a short job end first, and Ctrl-C be heard.
      await new Promise(setImmediate);
      if (active.size >= (this.isShared ? this.jobs.threads : 1)) await Promise.race(active);
    }
    await printed;
  }

  /** Reads a file, or reports why it cannot. */
  async open(path: string): Promise<SourceFile | undefined> {
    const name = path === STANDARD_INPUT ? '<stdin>' : path;
    const fileOf = ({ text, encode }: ReturnType<typeof decodeReversibly>) => ({
      path,
      name,
      encode,
      text: TextDocument.create(name, 'contract', 0, text),
      data: new Map(),
      analysis: { problems: [], instances: [], searches: [] },
    });
    try {
      return this.files[this.files.push(fileOf(await readSource(path))) - 1];
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      const code = error.isTooLarge ? 'limit-file-size' : 'unreadable-file';
      this.report(fileOf(decodeReversibly(new Uint8Array())), {
        code,
        span: { offset: 0, end: 0 },
        message: `Cannot read this file: ${error.message}.`,
      });
      return undefined;
    }
  }

  report(file: SourceFile, problem: Problem): void {
    this.diagnostics.push(toDiagnostic(file, problem));
    const isShown =
      !this.options.json &&
      (this.showsHints || SEVERITIES[problem.code] !== 'hint' || problem.code === 'shared-baseline');
    if (isShown) this.terminal.error(renderProblem(file, problem, this.terminal.errorColors));
  }

  /** Writes a file, or reports why it cannot. Without a `path`, the file is the source itself. */
  async write(source: SourceFile, content: string | Uint8Array, path?: string): Promise<boolean> {
    try {
      await this.outputs.write(path ?? source.path, content, path === undefined ? source : undefined);
      return true;
    } catch (error) {
      if (!(error instanceof UnwritableFile)) throw error;
      this.report(source, {
        code: 'unwritable-file',
        span: { offset: 0, end: 0 },
        message: `Cannot write ${path ?? 'this file'}: ${error.message}.`,
      });
      return false;
    }
  }

  /** Keeps a result for the JSON, or prints it now. */
  emit(result: object | object[], render: () => string): void {
    if (this.options.json) this.results.push(...[result].flat());
    else this.terminal.print(render());
  }

  /** The same for a result about an instance, which also says what data it rests on. */
  emitFor({ context }: Target, result: object | object[], render: () => string): void {
    const { data, doubts } = provenanceOf(context);
    const { dim, yellow } = this.terminal.colors;
    const notes = [
      ...data.map((summary) => dim(printable(`  read ${dataText(summary)}`))),
      ...doubts.map((doubt) => yellow(printable(`  ⚠ ${doubt}`))),
    ];
    const results = [result].flat().map((each) => ({ ...each, data, doubts }));
    this.emit(results, () => [render(), ...notes].join('\n'));
  }

  /** Runs a job. The first Ctrl-C asks it for what it has; a second ends the process. */
  async work<K extends JobKind>(
    target: Target,
    kind: K,
    input: JobInput<K>,
    describe?: (progress: JobProgress<K>) => string,
  ): Promise<JobResult<K> | undefined> {
    try {
      const show = (progress: JobProgress<K>) =>
        describe && this.terminal.progress(`${target.name}: ${describe(progress)}`);
      return await this.jobs.run(kind, input, show, this.isShared);
    } catch (error) {
      if (!(error instanceof JobFailure)) throw error;
      this.report(target.file, failureProblem(target, error));
      return undefined;
    } finally {
      this.terminal.progress('');
    }
  }

  /** A name that matches nothing is a wrong call, unless an error in the input may be hiding it. */
  private checkNames(neededParams: string[]): void {
    const problems = this.files.flatMap((file) => file.analysis.problems);
    if (
      this.diagnostics.length > 0 ||
      problems.some((problem) => isError(problem) && /^(syntax|limit-|unreadable)/.test(problem.code))
    )
      return;
    const instances = this.files.flatMap((file) => file.analysis.instances);
    const { instance, set } = this.options;
    if (instance !== undefined)
      requireName(
        'instance',
        instance,
        instances.map(({ name }) => name),
      );
    const chosen = instances.filter(({ name }) => instance === undefined || name === instance);
    if (this.options.certificate !== undefined && chosen.length > 1)
      throw new UsageError(
        `--certificate is for one instance, but there are ${chosen.length}. Choose one with --instance.`,
      );
    const params = chosen.flatMap(({ context }) => context.items.filter(isParamDeclaration));
    for (const name of [...(set?.keys() ?? []), ...neededParams]) {
      requireName(
        'param',
        name,
        params.map((param) => param.name),
      );
      if (params.some((param) => param.name === name && isFamily(param)))
        throw new UsageError(`${name} is a list, and only a single number can be replaced.`);
    }
  }
}

const NO_INSTANCE: Problem = {
  code: 'no-instance',
  span: { offset: 0, end: 0 },
  message: 'This file holds no instance. Start one with: instance Studio { … }',
};

function requireName(kind: string, name: string, known: string[]): void {
  if (known.includes(name)) return;
  const meant = nearest(name, known);
  const advice = meant
    ? `Did you mean ${meant}?`
    : known.length > 0
      ? `There is: ${listed([...new Set(known)], 8)}.`
      : '';
  throw new UsageError(`there is no ${kind} named ${name}. ${advice}`.trim());
}
