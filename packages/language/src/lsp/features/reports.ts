import type { Comparison } from '@contract-lab/solver';
import { actionsOf, payeesOf, rulesOf, textsOf } from '@contract-lab/solver/model';
import { real, unpack } from '@contract-lab/solver/numbers';
import { type Location, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { variantOf } from '../../analysis/family.js';
import { provenanceOf } from '../../analysis/provenance.js';
import { promptPrice } from '../../analysis/team-prices.js';
import { braced, count, listed } from '../../base/words.js';
import { exportText } from '../../export/index.js';
import { verdictText } from '../../presentation/certificates.js';
import { proofExcerpt } from '../../presentation/proofs.js';
import { type ComparedRun, type Report, sweepView } from '../../presentation/report.js';
import { explainProgressText, headline, progressText, unitOf } from '../../presentation/results.js';
import { sweepProgressText } from '../../presentation/sweep.js';
import { type ExportFormat, type InstanceId, MESSAGES } from '../protocol.js';
import type { Lab } from '../state/lab.js';
import type { Work } from '../state/work.js';
import { saveExport } from './save-export.js';
import { locate } from './symbols.js';

const MAX_OUTSIDERS = 200_000;

/** Answers the requests of the results panel. */
export class Reports {
  constructor(private readonly lab: Lab) {}

  listen(): void {
    const { connection } = this.lab.Client;
    connection.onRequest(MESSAGES.report, (id: InstanceId) => this.report(id));
    connection.onRequest(MESSAGES.export, async (params: InstanceId & { format: ExportFormat }) => {
      const { file, instance } = await this.find(params);
      const work = file && instance && this.lab.Runs.of(file, instance);
      if (params.format === 'certificate') return work ? this.certificateOf(work) : null;
      return exportText(await this.report(params), params.format, work?.sweep?.task.result, file?.text.getText());
    });
    connection.onRequest(MESSAGES.locate, async (params: InstanceId & { agent: string }): Promise<Location | null> => {
      const { file, instance } = await this.find(params);
      const names = instance?.context[instance.context.hasActions ? 'owners' : 'agents'];
      const agent = names?.find(params.agent);
      return file && names && agent !== undefined ? locate(file, names, agent) : null;
    });
    connection.onRequest(MESSAGES.dataFiles, ({ uri }: { uri: string }) => this.dataFiles(uri));
    connection.onRequest<boolean, void>(
      MESSAGES.save,
      async ({ uri, target, text }: Record<'uri' | 'target' | 'text', string>) =>
        saveExport(this.lab.host, target, text, [uri, ...(await this.dataFiles(uri))]),
    );
  }

  /** It is made on the first request, and only one that the checker accepts is handed out. */
  private async certificateOf(work: Work): Promise<string | null> {
    if (!work.solved) return null;
    const known = work.certify?.result?.optimal ? work.certify : undefined;
    const { result, failure } = known ?? (await this.lab.Runs.certify(work, work.solved.solution));
    const fault = failure?.message ?? (result?.verdict?.valid === false && verdictText(result.verdict));
    if (fault) throw new ResponseError(LSPErrorCodes.RequestFailed, fault);
    return result?.certificate ?? null;
  }

  private async dataFiles(uri: string): Promise<string[]> {
    const file = await this.lab.Files.latest(uri);
    return [...new Set([...(file?.data.values() ?? [])].flatMap((data) => data.uri ?? []))];
  }

  async report(id: InstanceId): Promise<Report> {
    const { file, instance } = await this.find(id);
    const blank = {
      uri: id.uri,
      instance: id.instance,
      isBusy: false,
      agentCount: 0,
      outsiders: { agents: [], costs: [] },
      history: [],
      teams: [],
      offers: [],
      variants: [],
      classes: {},
      data: [],
      doubts: [],
    };
    if (!file || !instance)
      return {
        ...blank,
        state: 'missing',
        status: file ? 'This instance is no longer in its file.' : 'Its file is closed.',
      };
    const work = this.lab.Runs.of(file, instance);
    if (instance.context.isWaiting) return { ...blank, state: 'missing', status: 'Reading its data…' };
    if (instance.context.awaitsScenarios) return { ...blank, state: 'missing', status: 'Checking its scenarios…' };
    if (!work) return { ...blank, state: 'errors', status: 'This instance has errors. Fix them to solve it.' };

    const { objective = 'utility', budget } = work.source.meaning.instance;
    const { solve, compare } = work;
    const sweep = work.sweep?.task;
    this.lab.Runs.findBaselines(work);
    const verdicts = Object.entries(this.lab.ClassChecks.of(file, instance)?.classes ?? {});
    return {
      ...blank,
      noSolution: work.noSolution,
      state: solve?.result ? 'solved' : solve?.isRunning ? 'solving' : 'unsolved',
      status: solve?.result
        ? headline(solve.result.solution)
        : solve?.isRunning
          ? progressText(solve.progress)
          : (solve?.failure?.message ?? 'Not solved yet.'),
      isBusy: [solve, work.explain, compare, sweep, work.certify].some((task) => task?.isRunning),
      ...provenanceOf(instance.context),
      objective,
      rules: textsOf(rulesOf(work.source.meaning.instance)),
      budget: budget === undefined ? undefined : real.toNumber(unpack(budget)),
      agentCount: payeesOf(work.source.meaning.instance).length,
      history: solve?.history ?? [],
      classes: Object.fromEntries(
        verdicts.map(([name, found]) => [
          name,
          { verdict: found.verdict, reason: found.reason, witness: null, proof: proofExcerpt(found, 30) },
        ]),
      ),
      comparison: compare?.result && { ...compare.result, results: compare.result.results.map(comparedRun) },
      offers:
        work.offers?.result?.map((offer, k) => ({ ...offer, name: work.source.meaning.offers[k].node.name })) ?? [],
      shown: work.shows.shown,
      sweep: sweep?.result && sweepView(sweep.result),
      sweepStatus: sweep?.isRunning ? sweepProgressText(sweep.progress) : sweep?.failure?.message,
      unit: unitOf(work.source.meaning.instance),
      explanation: work.explanation,
      explainStatus: work.explain?.isRunning
        ? explainProgressText(work.explain.progress)
        : work.explain?.failure?.message,
      variants: instance.relatives.map((each) =>
        variantOf(each, this.lab.Runs.of(file, each)?.solve?.result?.solution),
      ),
      isSolvingVariants: instance.relatives.some((each) => this.lab.Runs.of(file, each)?.solve?.isRunning),
      certification: certificationOf(work),
      baselines: work.baselines?.result,
      outlook: work.explanation?.scenarios ?? work.outlook?.result?.scenarios,
      stability: solve?.result?.stability,
      ...solutionParts(work),
    };
  }

  private async find({ uri, instance: name }: InstanceId) {
    const file = await this.lab.Files.latest(uri);
    return { file, instance: file?.analysis.instances.find((instance) => instance.name === name) };
  }
}

function certificationOf({ certify }: Work): Report['certification'] {
  const verdict = certify?.result?.verdict;
  const text = certify?.isRunning ? 'Certifying…' : verdict ? verdictText(verdict) : certify?.failure?.message;
  return text === undefined ? undefined : { text, isOptimal: verdict?.valid === true && verdict.optimal };
}

function solutionParts({ source: { meaning }, solve, solved }: Work): Partial<Report> {
  if (!solved || !solve?.result) return {};
  const { instance } = meaning;
  const { owners, costs } = instance;
  const payees = payeesOf(instance);
  const actions = (agent: number) => (owners ? actionsOf(owners)[agent] : [agent]);
  const outsiders = [...payees.keys()]
    .filter((agent) => !actions(agent).some((action) => solved.members.has(action)))
    .slice(0, MAX_OUTSIDERS);
  const named = meaning.teams
    .filter(({ isHelper }) => !isHelper)
    .flatMap(({ node, members }) => {
      const price = promptPrice(instance, members);
      return price?.incentivizable && price.share <= 1 && !price.brokenRule
        ? { name: node.name, share: price.share, reward: price.reward }
        : [];
    });
  return {
    solution: solved.solution,
    outsiders: {
      agents: outsiders.map((agent) => payees[agent]),
      costs: outsiders.map((agent) => actions(agent).reduce((total, action) => total + costs.floats[action], 0)),
    },
    teams: [
      ...[...solve.result.nearby, ...solve.history.slice(-5)].map(({ share, reward }) => ({ share, reward })),
      ...named,
    ],
  };
}

function comparedRun(run: Comparison['results'][0]): ComparedRun {
  const { algorithm, status, value, guarantee, caveat, queries, seconds, shareOfOptimum, team, trace = [] } = run;
  const cut = (names: string[]) => ({
    size: names.length,
    text: names.length <= 3 ? braced(names) : `${count(names.length, 'agent')}: ${listed(names.slice(0, 2), 2)}, …`,
  });
  const guesses = trace.flatMap((step) =>
    'estimate' in step ? { ...step, demandSet: cut(step.demandSet), scaledSet: cut(step.scaledSet) } : [],
  );
  return { algorithm, status, value, guarantee, caveat, queries, seconds, shareOfOptimum, size: team.length, guesses };
}
