import { AbstractExecuteCommandHandler, type ExecuteCommandAcceptor } from 'langium/lsp';
import { Position } from 'vscode-languageserver';
import type { AnalysedInstance } from '../../analysis/analyse.js';
import { provenanceOf } from '../../analysis/provenance.js';
import { insertAfter } from '../../elaboration/fixes.js';
import type { SearchPlan } from '../../elaboration/searches.js';
import { verdictList } from '../../presentation/classes.js';
import { detailsText } from '../../presentation/results.js';
import { witnessLines } from '../../presentation/searches.js';
import { gridOf, suggestedRange } from '../../runs/sweep/range.js';
import { COMMANDS } from '../protocol.js';
import type { Lab } from '../state/lab.js';
import type { OpenFile } from '../state/open-file.js';
import { LONGER } from '../state/runs.js';
import type { Work } from '../state/work.js';

/** An explanation solves so many variants, to set them side by side. */
const MAX_VARIANTS = 12;

/** A command returns once its work has started. The lenses and hints carry the result. */
export class CommandHandler extends AbstractExecuteCommandHandler {
  constructor(private readonly lab: Lab) {
    super();
  }

  registerCommands(accept: ExecuteCommandAcceptor): void {
    const each = (command: string, action: (work: Work, file: OpenFile) => void) =>
      accept(command, (args) => this.forEach(args, action));
    each(COMMANDS.solve, (work) => this.lab.Runs.solve(work));
    each(COMMANDS.solveVariants, ({ source }, file) => {
      for (const relative of source.relatives)
        this.withWork(
          file,
          relative,
          (work) => work.solve?.result || work.solve?.isRunning || this.lab.Runs.solve(work),
        );
    });
    each(COMMANDS.searchLonger, (work) => this.lab.Runs.searchLonger(work));
    each(COMMANDS.details, (work) => {
      if (!work.solve?.isRunning && !work.solve?.result) this.lab.Runs.solve(work);
      this.lab.Client.present(
        idOf(work),
        work.solved
          ? [detailsText(work.solved.solution), ...provenanceOf(work.source.context).doubts].join(' · ⚠ ')
          : work.noSolution?.message,
      );
    });
    each(COMMANDS.explain, (work, file) => {
      const { Runs, Client } = this.lab;
      Runs.explain(work);
      for (const relative of work.source.relatives.slice(0, MAX_VARIANTS).flatMap((each) => Runs.of(file, each) ?? []))
        if (!relative.solve) Runs.solve(relative);
      Client.present({ ...idOf(work), section: 'explanation' });
    });
    each(COMMANDS.compare, (work) => {
      this.lab.Runs.compare(work);
      this.lab.Client.present({ ...idOf(work), section: 'algorithms' });
    });
    each(COMMANDS.classify, (work, file) => {
      const { ClassChecks, Client, Settings } = this.lab;
      const check = ClassChecks.of(file, work.source);
      // Asking again gives an undecided class more time.
      if (check && !check.task?.isRunning) ClassChecks.start(file.uri, check, LONGER * Settings.current.timeLimit);
      Client.present({ ...idOf(work), section: 'classes' }, verdictList(check?.classes ?? {}));
    });
    accept(COMMANDS.sweep, (args) =>
      this.forEach(args, (work, file) => this.sweep(work, file, String(args[2]), args[3])),
    );
    accept(COMMANDS.search, (args) => this.forEachSearch(args, (file, plan) => this.lab.Runs.search(file, plan)));
    accept(COMMANDS.writeWitness, (args) => this.forEachSearch(args, (file, plan) => this.writeWitness(file, plan)));
    accept(COMMANDS.applyEdit, ([edit]) => this.lab.Client.connection.workspace.applyEdit({ edit }));
    accept(COMMANDS.stop, async ([uri, which]) => {
      const file = typeof uri === 'string' ? await this.lab.Files.latest(uri) : undefined;
      for (const { name } of file?.analysis.searches ?? [])
        if ((which ?? name) === name) this.lab.Runs.searches.taskOf(file as OpenFile, name)?.stop();
      for (const instance of file ? chosen(file, which) : []) {
        for (const task of this.lab.Runs.of(file as OpenFile, instance)?.tasks ?? []) task.stop();
      }
    });
  }

  private async forEachSearch(
    [uri, which]: unknown[] = [],
    action: (file: OpenFile, plan: SearchPlan) => unknown,
  ): Promise<void> {
    const { Files, Client } = this.lab;
    const file = typeof uri === 'string' ? await Files.whole(uri) : undefined;
    const searches = file?.analysis.searches.filter(({ name }) => typeof which !== 'string' || name === which) ?? [];
    if (!file || searches.length === 0) return Client.show('Warning', 'This file has no such search.');
    for (const { name, plan } of searches) {
      if (plan) await action(file, plan);
      else Client.show('Warning', `${name}, or an instance that it reads, has errors. Fix them first.`);
    }
  }

  private writeWitness(file: OpenFile, plan: SearchPlan) {
    const { Runs, Client } = this.lab;
    const finding = Runs.searches.findingOf(file, plan.node.name);
    if (!finding || Object.keys(finding.params).length === 0)
      return Client.show('Info', `${plan.node.name} has no witness yet.`);
    const hasParam = (instance: string, param: string) =>
      file.analysis.instances.some(({ name, context }) => name === instance && context.definitions.byName.has(param));
    const edit = file.textEdit(insertAfter(plan.node, witnessLines(plan, finding, hasParam)));
    return Client.connection.workspace.applyEdit({ edit: { changes: { [file.uri]: [edit] } } });
  }

  private sweep(work: Work, file: OpenFile, param: string, range: unknown): void {
    const { Runs, Client } = this.lab;
    const value = work.source.context.values.param(param);
    try {
      if (value === undefined) throw new RangeError(`${work.source.name} has no param ${param}.`);
      Runs.sweep(work, file, param, gridOf(typeof range === 'string' ? range : suggestedRange(value)));
      Client.present({ ...idOf(work), section: 'sweep' });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      Client.show('Error', error.message);
    }
  }

  private async forEach([uri, which]: unknown[] = [], action: (work: Work, file: OpenFile) => void): Promise<void> {
    const { Files, Client } = this.lab;
    const file = typeof uri === 'string' ? await Files.whole(uri) : undefined;
    if (!file) return Client.show('Warning', 'Open a .contract file first.');
    const instances = chosen(file, which);
    if (instances.length === 0)
      Client.show('Warning', `This file has no instance${typeof which === 'string' ? ` named ${which}` : ''}.`);
    for (const instance of instances) this.withWork(file, instance, action);
  }

  private withWork(file: OpenFile, instance: AnalysedInstance, action: (work: Work, file: OpenFile) => void): void {
    const { Runs, Client } = this.lab;
    const work = Runs.of(file, instance);
    if (work) action(work, file);
    else if (instance.context.isWaiting || instance.context.awaitsScenarios)
      Client.show('Info', `${instance.name} is still being read.`);
    else Client.show('Warning', `${instance.name} has errors. Fix them first.`);
  }
}

function chosen(file: OpenFile, which: unknown): AnalysedInstance[] {
  const { instances } = file.analysis;
  if (Position.is(which)) return instances.filter((instance) => instance === (file.instanceAt(which) ?? instances[0]));
  return typeof which === 'string' ? instances.filter(({ name }) => name === which).slice(0, 1) : instances;
}

const idOf = ({ uri, source }: Work) => ({ uri, instance: source.name });
