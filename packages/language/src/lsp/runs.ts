import { dequal } from 'dequal';
import { type AnalysedInstance, isSound, type SoundInstance } from '../analysis.js';
import { memberNames, progressText } from '../presentation/results.js';
import type { JobInput, JobKind, JobProgress, JobResult } from '../runs/jobs.js';
import { Runner } from '../runs/runner.js';
import type { OpenFile } from './files.js';
import type { Lab } from './module.js';
import { Solved } from './solved.js';
import { Task } from './task.js';

/** The work on one content of one instance. New content gets a new, empty one, so no result can outlive its content. */
export class Work {
  solve?: Task<'solve'>;
  compare?: Task<'compare'>;
  /** The limit of the latest solve, in seconds. */
  timeLimit = 0;
  /** A live solve that waits for the typing to pause. */
  pending?: ReturnType<typeof setTimeout>;
  private view?: Solved;

  constructor(
    readonly uri: string,
    public source: SoundInstance,
  ) {}

  get solved(): Solved | undefined {
    const solution = this.solve?.result?.solution;
    if (solution && this.view?.solution !== solution)
      this.view = new Solved(this.source.meaning.instance, this.source.context.agents, solution);
    return solution && this.view;
  }

  cancel(): void {
    clearTimeout(this.pending);
    for (const task of this.tasks) task.cancel();
  }

  get tasks() {
    return [this.solve, this.compare].filter((task) => task !== undefined);
  }
}

/** An instance that is solved within this many seconds is solved again as it changes. */
const LIVE_SECONDS = 1;
const LIVE_DELAY_MS = 250;
export const LONGER = 6;

export class Runs {
  private readonly runner: Runner;
  /** By URI, then by instance name. */
  private readonly files = new Map<string, Map<string, Work>>();
  /** By URI, the names of the instances that solve as the user types. */
  private readonly live = new Map<string, Set<string>>();

  constructor(private readonly lab: Lab) {
    this.runner = new Runner(lab.host, 4);
  }

  of(file: OpenFile, instance: AnalysedInstance): Work | undefined {
    const work = this.files.get(file.uri)?.get(instance.name);
    return work?.source === instance ? work : undefined;
  }

  /** Keeps the work whose content is unchanged in a new version of a file, and drops the rest. */
  follow(file: OpenFile): void {
    const before = this.files.get(file.uri) ?? new Map<string, Work>();
    const after = new Map<string, Work>();
    for (const source of file.analysis.instances.filter(isSound)) {
      const work = before.get(source.name);
      const isKept = work !== undefined && dequal(work.source.meaning.instance, source.meaning.instance);
      if (isKept) {
        work.source = source;
        before.delete(source.name);
      }
      after.set(source.name, isKept ? work : this.begin(file.uri, source));
    }
    for (const work of before.values()) work.cancel();
    this.files.set(file.uri, after);
    this.lab.Client.refresh();
  }

  close(uri: string): void {
    for (const work of this.files.get(uri)?.values() ?? []) work.cancel();
    this.files.delete(uri);
    this.live.delete(uri);
  }

  dispose(): void {
    for (const uri of this.files.keys()) this.close(uri);
    this.runner.dispose();
  }

  solve(
    work: Work,
    timeLimit = this.lab.Settings.current.timeLimit,
    { start, isLive }: { start?: string[]; isLive?: boolean } = {},
  ): void {
    const {
      uri,
      source: { name, meaning },
    } = work;
    clearTimeout(work.pending);
    work.solve?.cancel();
    work.timeLimit = timeLimit;
    const input = { instance: meaning.instance, timeLimit, start, surveys: this.lab.Client.options.hasPanel };
    work.solve = this.start(work, 'solve', input, isLive ? undefined : progressText, ({ solution }) => {
      const names = this.live.get(uri) ?? new Set<string>();
      if (solution.seconds < LIVE_SECONDS && !solution.interrupted) names.add(name);
      else names.delete(name);
      this.live.set(uri, names);
    });
  }

  /** Starts again from the best team so far, with more time. */
  searchLonger(work: Work): void {
    const solution = work.solved?.solution;
    const longer = solution?.interrupted === 'stopped' ? work.timeLimit : LONGER * work.timeLimit;
    this.solve(work, Math.max(longer, this.lab.Settings.current.timeLimit), {
      start: solution && memberNames(solution),
    });
  }

  compare(work: Work): void {
    const { timeLimit, epsilon, xi } = this.lab.Settings.current;
    work.compare?.cancel();
    work.compare = this.start(
      work,
      'compare',
      { instance: work.source.meaning.instance, timeLimit, epsilon, xi },
      () => 'Comparing…',
    );
  }

  private begin(uri: string, source: SoundInstance): Work {
    const work = new Work(uri, source);
    const { liveSolve, timeLimit } = this.lab.Settings.current;
    if (liveSolve && this.live.get(uri)?.has(source.name)) {
      work.pending = setTimeout(
        () => this.solve(work, Math.min(LIVE_SECONDS, timeLimit), { isLive: true }),
        LIVE_DELAY_MS,
      );
    }
    return work;
  }

  /** Without `describe`, it runs without a progress indicator. */
  private start<K extends JobKind>(
    work: Work,
    kind: K,
    input: JobInput<K>,
    describe?: (progress: JobProgress<K>) => string,
    onResult?: (result: JobResult<K>) => void,
  ): Task<K> {
    const { Client, Diagnostics } = this.lab;
    const { name } = work.source;
    const indicator = describe && Client.progress(name, () => task.stop());
    const task: Task<K> = new Task(this.runner, kind, input, {
      onProgress(progress) {
        if (describe) indicator?.report(describe(progress));
        Client.refreshLensesSoon();
      },
      onEnd({ result, failure }) {
        indicator?.done();
        if (result) onResult?.(result);
        if (failure?.code) Diagnostics.publish(work.uri);
        if (failure) Client.show('Error', `Could not ${kind} ${name}. ${failure.message}`);
        Client.refresh();
      },
    });
    Client.refresh();
    return task;
  }
}
