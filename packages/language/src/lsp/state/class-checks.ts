import { CLASS_NAMES, type Classes, type Instance } from '@contract-lab/solver';
import { classesByForm } from '@contract-lab/solver/questions';
import { dequal } from 'dequal';
import { type AnalysedInstance, isSound } from '../../analysis/analyse.js';
import { Runner } from '../../runs/runner.js';
import type { Lab } from './lab.js';
import type { OpenFile } from './open-file.js';
import { Task } from './task.js';

/** The classification of one reward. Costs play no part in it, so it outlasts an edit to them. */
export class ClassCheck {
  task?: Task<'classify'>;
  private readonly byForm: Partial<Classes>;

  constructor(readonly instance: Instance) {
    this.byForm = classesByForm(instance);
  }

  get classes(): Partial<Classes> {
    return this.task?.result?.classes ?? this.task?.progress ?? this.byForm;
  }

  isFor(instance: Instance): boolean {
    const subjectOf = ({ agents, reward, scenarios }: Instance) => [
      agents,
      scenarios?.list.map((each) => [each.name, each.reward]) ?? reward,
    ];
    return dequal(subjectOf(instance), subjectOf(this.instance));
  }
}

/** Classifies every reward in the open files, in the background. */
export class ClassChecks {
  private readonly runner: Runner;
  /** By URI, then by instance name. */
  private readonly files = new Map<string, Map<string, ClassCheck>>();

  constructor(private readonly lab: Lab) {
    this.runner = new Runner(lab.host, 2);
  }

  of(file: OpenFile, instance: AnalysedInstance): ClassCheck | undefined {
    return isSound(instance) ? this.files.get(file.uri)?.get(instance.name) : undefined;
  }

  follow(file: OpenFile): void {
    const before = this.files.get(file.uri) ?? new Map<string, ClassCheck>();
    const after = new Map<string, ClassCheck>();
    for (const { name, meaning } of file.analysis.instances) {
      const check = before.get(name);
      // A finished check waits out a typo, in case the same reward comes back.
      if (check && (meaning ? check.isFor(meaning.instance) : !check.task?.isRunning)) {
        after.set(name, check);
        before.delete(name);
      } else if (meaning) after.set(name, new ClassCheck(meaning.instance));
    }
    this.close(file.uri);
    this.files.set(file.uri, after);
    for (const check of after.values())
      if (!check.task) this.start(file.uri, check, this.lab.Settings.current.timeLimit);
  }

  start(uri: string, check: ClassCheck, timeLimit: number): void {
    if (CLASS_NAMES.every((name) => check.classes[name] && check.classes[name].verdict !== 'undecided')) return;
    const { Client, Diagnostics } = this.lab;
    const announce = () => {
      Diagnostics.publish(uri);
      Client.refresh();
    };
    check.task?.cancel();
    check.task = new Task(
      this.runner,
      'classify',
      { instance: check.instance, timeLimit },
      {
        onProgress: announce,
        onEnd({ result, failure }) {
          if (failure && !failure.code)
            Client.show('Error', `The class of ${check.instance.name} was not checked. ${failure.message}`);
          if (result || failure) announce();
        },
      },
    );
  }

  close(uri: string): void {
    for (const check of this.files.get(uri)?.values() ?? []) check.task?.cancel();
    this.files.delete(uri);
  }

  dispose(): void {
    for (const uri of this.files.keys()) this.close(uri);
    this.runner.dispose();
  }
}
