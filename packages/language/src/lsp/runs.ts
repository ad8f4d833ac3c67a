import { dequal } from 'dequal';
import { type AnalysedInstance, isSound, type SoundInstance } from '../analysis.js';
import { progressText } from '../presentation/results.js';
import { Runner } from '../runs/runner.js';
import type { OpenFile } from './files.js';
import type { Lab } from './module.js';
import { Task } from './task.js';

/** The work on one content of one instance. New content gets a new, empty one, so no result can outlive its content. */
export class Work {
  solve?: Task<'solve'>;

  constructor(
    readonly uri: string,
    public source: SoundInstance,
  ) {}

  get tasks() {
    return [this.solve].filter((task) => task !== undefined);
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
    const { Client, Diagnostics, Settings } = this.lab;
    const { name, meaning } = work.source;
    work.solve?.cancel();
    const indicator = Client.progress(name, () => task.stop());
    const task: Task<'solve'> = new Task(
      this.runner,
      'solve',
      { instance: meaning.instance, timeLimit: Settings.current.timeLimit },
      {
        onProgress(progress) {
          indicator.report(progressText(progress));
          Client.refreshLensesSoon();
        },
        onEnd({ failure }) {
          indicator.done();
          if (failure?.code) Diagnostics.publish(work.uri);
          if (failure) Client.show('Error', `${name} was not solved. ${failure.message}`);
          Client.refresh();
        },
      },
    );
    work.solve = task;
    Client.refresh();
  }
}
