import type { AstNode, LangiumDocument } from 'langium';
import type { CodeLensProvider } from 'langium/lsp';
import type { CodeLens } from 'vscode-languageserver';
import type { AnalysedInstance } from '../../analysis/analyse.js';
import { provenanceOf, sourceName } from '../../analysis/provenance.js';
import type { AnalysedSearch } from '../../analysis/searches.js';
import { count, printable } from '../../base/words.js';
import { classSummary } from '../../presentation/classes.js';
import { NAMES, worseText } from '../../presentation/equilibria.js';
import {
  comparisonText,
  dataText,
  explainProgressText,
  headline,
  progressText,
  unitOf,
} from '../../presentation/results.js';
import { scenarioLensText } from '../../presentation/scenarios.js';
import { effortText, findingText, searchProgressText } from '../../presentation/searches.js';
import { sweepProgressText, sweepSummary } from '../../presentation/sweep.js';
import { suggestedRange } from '../../runs/sweep/range.js';
import { keywordSpan } from '../../syntax/names.js';
import { COMMANDS } from '../protocol.js';
import type { Lab } from '../state/lab.js';
import type { OpenFile } from '../state/open-file.js';

export class LensProvider implements CodeLensProvider {
  constructor(private readonly lab: Lab) {}

  provideCodeLens(document: LangiumDocument): CodeLens[] {
    return this.lensesIn(this.lab.Files.of(document));
  }

  lensesIn(file: OpenFile): CodeLens[] {
    return [
      ...file.analysis.instances.flatMap((instance) => this.lensesOf(file, instance)),
      ...file.analysis.searches.flatMap((search) => this.searchLenses(file, search)),
    ];
  }

  private searchLenses(file: OpenFile, { name, node, plan }: AnalysedSearch): CodeLens[] {
    const lens = (title: string, command = '') => ({
      range: file.range(keywordSpan(node)),
      command: { title: printable(title), command, arguments: [file.uri, name] },
    });
    if (!plan) return [lens('Fix the errors to search')];
    const { searches } = this.lab.Runs;
    const [task, finding] = [searches.taskOf(file, name), searches.findingOf(file, name)];
    if (task?.isRunning) return [lens(searchProgressText(plan.aim.kind, task.progress)), lens('Stop', COMMANDS.stop)];
    if (!finding) return [lens('Search', COMMANDS.search)];
    const hasWitness = Object.keys(finding.params).length > 0;
    return [
      lens(`${findingText(finding)} · ${effortText(finding)}`),
      ...(hasWitness ? [lens('Write the witness', COMMANDS.writeWitness)] : []),
      lens('Search again', COMMANDS.search),
    ];
  }

  private lensesOf(file: OpenFile, instance: AnalysedInstance): CodeLens[] {
    const lens = (title: string, command = '', node: AstNode = instance.node, ...rest: unknown[]): CodeLens => ({
      range: file.range(keywordSpan(instance.context.owns(node) ? node : instance.node)),
      // VS Code would draw $(name) as an icon.
      command: {
        title: printable(title).replaceAll('$(', '\\$('),
        command,
        arguments: [file.uri, instance.name, ...rest],
      },
    });
    const work = this.lab.Runs.of(file, instance);
    if (instance.context.awaitsScenarios) return [lens('Checking scenarios…')];
    if (!work) return [lens(instance.context.isWaiting ? 'Reading data…' : 'Fix the errors to solve')];
    const check = this.lab.ClassChecks.of(file, instance);
    const summary = [classSummary(check?.classes ?? {}), check?.task?.isRunning && 'checking…']
      .filter(Boolean)
      .join(' · ');
    const classLens = lens(summary || 'class unknown', COMMANDS.classify, work.source.meaning.rewardNode);
    const { solve, solved, noSolution, compare } = work;
    const answer = solved?.solution ?? noSolution;
    const stop = lens('Stop', COMMANDS.stop);
    const solving = [];
    if (solve?.isRunning) solving.push(lens(progressText(solve.progress)), stop);
    else solving.push(lens(answer ? headline(answer) : 'Solve', COMMANDS.solve));
    const { data, doubts } = provenanceOf(instance.context);
    if (answer && doubts.length > 0) solving.push(lens(`⚠ ${count(doubts.length, 'input warning')}`, COMMANDS.details));
    if (solved?.solution.warnings)
      solving.push(lens(`⚠ ${count(solved.solution.warnings.length, 'warning')}`, COMMANDS.details));
    if (solve?.failure) solving.push(lens(`✗ ${solve.failure.message}`));
    if (answer?.status === 'feasible' || answer?.status === 'unknown')
      solving.push(lens('Search longer', COMMANDS.searchLonger));
    if (solved) solving.push(lens('Details', COMMANDS.details));
    if (work.explain?.isRunning) solving.push(lens(explainProgressText(work.explain.progress)), stop);
    else if (!solve?.isRunning && !noSolution) solving.push(lens('Explain', COMMANDS.explain));
    const worse = solve?.result?.stability?.worseEquilibrium;
    if (worse?.strict)
      solving.push(lens(worseText(worse, unitOf(work.source.meaning.instance), NAMES.brief), COMMANDS.details));
    const comparing = compare?.isRunning
      ? [lens('Comparing…'), ...(solve?.isRunning ? [] : [stop])]
      : [lens(compare?.result ? comparisonText(compare.result) : 'Compare algorithms', COMMANDS.compare)];
    const { definitions, values } = instance.context;
    const sweeping = [...definitions.byName].flatMap(([name, node]) => {
      const value = values.param(name);
      const task = work.sweep?.param === name ? work.sweep.task : undefined;
      if (value === undefined || !definitions.used.has(node) || !instance.context.owns(node)) return [];
      if (task?.isRunning) return [lens(sweepProgressText(task.progress), '', node), lens('Stop', COMMANDS.stop, node)];
      return lens(
        task?.result ? `Sweep: ${sweepSummary(task.result)}` : 'Sweep',
        COMMANDS.sweep,
        node,
        name,
        suggestedRange(value),
      );
    });
    const { links } = instance.context;
    const reading = data.flatMap((read) => {
      const link = links.find(({ node }) => sourceName(node) === read.path && instance.context.owns(node));
      return link ? lens(`Read ${dataText(read)}`, '', link.node) : [];
    });
    const declared = work.source.meaning.scenarios?.list ?? [];
    const foreseeing = [...new Set(declared.map(({ node }) => node))].flatMap((node) => {
      const results = solved?.solution.scenarios?.filter((_, k) => declared[k].node === node);
      return solved && results && instance.context.owns(node)
        ? lens(scenarioLensText(solved.solution, results), COMMANDS.details, node)
        : [];
    });
    return [
      ...solving,
      ...comparing,
      lens('Classify', COMMANDS.classify),
      classLens,
      ...reading,
      ...sweeping,
      ...foreseeing,
    ];
  }
}
