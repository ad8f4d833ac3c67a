import { dequal } from 'dequal';
import { type AnalysedInstance, isSound, type SoundInstance } from '../analysis.js';
import { progressText } from '../presentation/results.js';
import type { JobInput, JobKind, JobProgress } from '../runs/jobs.js';
import { Runner } from '../runs/runner.js';
import type { OpenFile } from './files.js';
import type { Lab } from './module.js';
import { Task } from './task.js';

/** The work on one content of one instance. New content gets a new, empty one, so no result can outlive its content. */
export class Work {
  solve?: Task<'solve'>;
  compare?: Task<'compare'>;

  constructor(
    readonly uri: string,
    public source: SoundInstance,
  ) {}

  get tasks() {
    return [this.solve, this.compare].filter((task) => task !== undefined);
  }
}

export class Runs {
  private readonly runner: Runner;
  /** By URI, then by instance name. */
  private readonly files = new Map<string, Map<string, Work>>();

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
      after.set(source.name, isKept ? work : new Work(file.uri, source));
    }
    this.close(file.uri);
    this.files.set(file.uri, after);
    this.lab.Client.refresh();
  }

  close(uri: string): void {
    for (const work of this.files.get(uri)?.values() ?? []) for (const task of work.tasks) task.cancel();
    this.files.delete(uri);
  }

  dispose(): void {
    for (const uri of this.files.keys()) this.close(uri);
    this.runner.dispose();
  }

  solve(work: Work): void {
    const input = { instance: work.source.meaning.instance, timeLimit: this.lab.Settings.current.timeLimit };
    work.solve?.cancel();
    work.solve = this.start(work, 'solve', input, progressText);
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

  private start<K extends JobKind>(
    work: Work,
    kind: K,
    input: JobInput<K>,
    describe: (progress: JobProgress<K>) => string,
  ): Task<K> {
    const { Client, Diagnostics } = this.lab;
    const { name } = work.source;
    const indicator = Client.progress(name, () => task.stop());
    const task = new Task(this.runner, kind, input, {
      onProgress(progress) {
        indicator.report(describe(progress));
        Client.refreshLensesSoon();
      },
      onEnd({ failure }) {
        indicator.done();
        if (failure?.code) Diagnostics.publish(work.uri);
        if (failure) Client.show('Error', `Could not ${kind} ${name}. ${failure.message}`);
        Client.refresh();
      },
    });
    Client.refresh();
    return task;
  }
}
