import type { AnalysedInstance } from '../../analysis/analyse.js';
import type { Lab } from '../state/lab.js';
import type { OpenFile } from '../state/open-file.js';
import type { LensProvider } from './lenses.js';

/** Lists what each view shows beyond the text itself, which the client follows on its own. */
export function watchViews(lab: Lab, lenses: LensProvider): void {
  const { Client, Files, Runs, ClassChecks } = lab;
  const ofInstances = (sources: (file: OpenFile, instance: AnalysedInstance) => unknown[]) => () =>
    Files.all.flatMap((file) => file.analysis.instances.flatMap((instance) => sources(file, instance)));
  const sheets = ({ context }: AnalysedInstance) => context.links.map(({ sheet }) => sheet);

  Client.watch('codeLens', () =>
    Files.all.flatMap((file) => lenses.lensesIn(file).map(({ command }) => command?.title)),
  );
  Client.watch(
    'semanticTokens',
    ofInstances((file, instance) => [Runs.of(file, instance)?.solve?.result, ...sheets(instance)]),
  );
  Client.watch(
    'inlayHint',
    ofInstances((file, instance) => {
      const work = Runs.of(file, instance);
      return [work?.solve?.result, work?.offers?.result, ...sheets(instance)];
    }),
  );
  Client.watch(
    'report',
    ofInstances((file, instance) => {
      const work = Runs.of(file, instance);
      const tasks = [...(work?.tasks ?? []), ClassChecks.of(file, instance)?.task];
      const teams = JSON.stringify(instance.meaning?.teams.map(({ node, members }) => [node.name, members]));
      const { doubts, isWaiting } = instance.context;
      return [
        instance.name,
        work,
        isWaiting,
        teams,
        ...sheets(instance),
        ...doubts.map(({ message }) => message),
        ...tasks.flatMap((task) => [task?.isRunning, task?.progress, task?.result]),
      ];
    }),
  );
}
