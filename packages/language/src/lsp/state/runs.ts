import { hasTeam, type Solution } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { dequal } from 'dequal';
import { type AnalysedInstance, isSound, type SoundInstance } from '../../analysis/analyse.js';
import { spanOf } from '../../base/problems.js';
import type { SearchPlan } from '../../elaboration/searches.js';
import { ancestorsOf } from '../../elaboration/variants.js';
import { isShowDeclaration } from '../../generated/ast.js';
import { explanationText } from '../../presentation/explanation.js';
import { explainProgressText, progressText } from '../../presentation/results.js';
import { searchProgressText } from '../../presentation/searches.js';
import { sweepProgressText } from '../../presentation/sweep.js';
import type { JobInput, JobKind, JobProgress, JobResult } from '../../runs/jobs.js';
import { Runner } from '../../runs/runner.js';
import type { SweepGrid } from '../../runs/sweep/range.js';
import { Threads, threadCount } from '../../runs/threads.js';
import type { Lab } from './lab.js';
import type { OpenFile } from './open-file.js';
import { SearchRuns } from './search-runs.js';
import { Task } from './task.js';
import { Work } from './work.js';

/** An instance that is solved within this many seconds is solved again as it changes. */
const LIVE_SECONDS = 1;
const LIVE_DELAY_MS = 250;
/** This many runs may go on at once, even on fewer cores. */
const SIDE_BY_SIDE = 4;
export const LONGER = 6;

type Times = Pick<Solution, 'value' | 'seconds' | 'improvedAt'>;

/** A search and its continuation count as one, since the advice on searching longer rests on all the time spent. */
export function timesOfBoth(first: Times, second: Times): Omit<Times, 'value'> {
  const seconds = first.seconds + second.seconds;
  if (second.improvedAt === undefined) return { seconds };
  return { seconds, improvedAt: second.value > first.value ? first.seconds + second.improvedAt : first.improvedAt };
}

export class Runs {
  private readonly runner: Runner;
  /** For what nobody clicked for, so that it never holds up a click. */
  private readonly background: Runner;
  /** By URI, then by instance name. */
  private readonly files = new Map<string, Map<string, Work>>();
  /** By URI, the names of the instances that solve as the user types. */
  private readonly live = new Map<string, Set<string>>();

  readonly searches = new SearchRuns(() => this.lab.lexer);

  constructor(private readonly lab: Lab) {
    this.runner = new Runner(lab.host);
    this.background = new Runner(lab.host, 1);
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
      const isKept = work?.stillHoldsFor(source);
      if (work && isKept) {
        this.keep(work, file, source);
        before.delete(source.name);
      }
      after.set(source.name, work && isKept ? work : this.begin(file.uri, source));
    }
    for (const [name, work] of before) {
      // Half-typed text has errors, so a result waits unseen for what the instance will mean once they are fixed.
      const waits =
        !after.has(name) && work.solve?.result && file.analysis.instances.some((each) => each.name === name);
      if (waits) after.set(name, work);
      work.shelve();
    }
    this.files.set(file.uri, after);
    this.searches.follow(file);
    this.lab.Client.refresh();
  }

  close(uri: string): void {
    for (const work of this.files.get(uri)?.values() ?? []) work.cancel();
    this.files.delete(uri);
    this.live.delete(uri);
    this.searches.close(uri);
  }

  dispose(): void {
    for (const uri of this.files.keys()) this.close(uri);
    this.runner.dispose();
    this.background.dispose();
  }

  solve(
    work: Work,
    timeLimit = this.lab.Settings.current.timeLimit,
    {
      isLive,
      continues,
      ...earlier
    }: Pick<JobInput<'solve'>, 'start' | 'knownBound'> & { isLive?: boolean; continues?: Solution } = {},
  ): void {
    const {
      uri,
      source: { name, meaning },
    } = work;
    clearTimeout(work.pending);
    const wasUnstable = work.solve?.result?.stability?.worseEquilibrium?.strict;
    work.solve?.cancel();
    work.explain?.cancel();
    work.explain = undefined;
    if (work.outlook) for (const task of [work.outlook, work.baselines]) task?.cancel();
    if (work.outlook) work.outlook = work.baselines = undefined;
    work.timeLimit = timeLimit;
    const input = { instance: meaning.instance, timeLimit, ...earlier, surveys: this.lab.Client.options.hasPanel };
    work.solve = this.start(work, 'solve', input, isLive ? undefined : progressText, ({ solution, stability }) => {
      if (continues && hasTeam(solution)) Object.assign(solution, timesOfBoth(continues, solution));
      const hasShows = work.source.context.items.some(isShowDeclaration);
      if (stability?.worseEquilibrium?.strict || wasUnstable || hasShows) this.lab.Diagnostics.publish(uri);
      const names = this.live.get(uri) ?? new Set<string>();
      if (solution.seconds < LIVE_SECONDS && !solution.interrupted) names.add(name);
      else names.delete(name);
      this.live.set(uri, names);
      const isDue = work.isExplainDue && solution.interrupted !== 'stopped';
      work.isExplainDue = false;
      if (isDue) this.explain(work);
    });
  }

  /** Starts again from the best team and bound so far, with more time. */
  searchLonger(work: Work): void {
    const solution = work.solved?.solution;
    const longer = solution?.interrupted === 'stopped' ? work.timeLimit : LONGER * work.timeLimit;
    this.solve(work, Math.max(longer, this.lab.Settings.current.timeLimit), {
      start: solution && memberNames(solution),
      continues: solution,
      knownBound: (solution ?? work.noSolution)?.upperBound,
    });
  }

  /** It solves first if it must. */
  explain(work: Work): void {
    const solution = work.solved?.solution;
    if (!solution) {
      work.isExplainDue = !work.noSolution;
      if (work.isExplainDue && !work.solve?.isRunning) this.solve(work);
      return;
    }
    const timeLimit = (work.explain?.result ? LONGER : 1) * this.lab.Settings.current.timeLimit;
    work.explain?.cancel();
    work.explain = this.start(
      work,
      'explain',
      { instance: work.source.meaning.instance, solution, timeLimit },
      explainProgressText,
      (explanation) => {
        const { Client } = this.lab;
        if (!Client.options.hasPanel) Client.show('Info', `${work.source.name}: ${explanationText(explanation)}`);
        // The search for runners-up can pass a team that was not proved.
        if (explanation.value <= solution.value + 1e-9 * Math.abs(solution.value)) return;
        work.isExplainDue = true;
        this.solve(work, timeLimit, { start: memberNames(explanation) });
      },
    );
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

  /** Resolves when the task ends, however it does. */
  certify(work: Work, solution: Solution): Promise<Task<'certify'>> {
    const { timeLimit } = this.lab.Settings.current;
    const input = { instance: work.source.meaning.instance, team: memberNames(solution), timeLimit, verifies: true };
    work.certify?.cancel();
    const task = this.start(work, 'certify', input, () => 'Certifying…');
    work.certify = task;
    return task.ended.then(() => task);
  }

  sweep(work: Work, file: OpenFile, param: string, grid: SweepGrid): void {
    const { name: instance } = work.source;
    const input = {
      text: file.text.getText(),
      data: file.data,
      instance,
      param,
      grid,
      timeLimit: this.lab.Settings.current.timeLimit,
    };
    work.sweep?.task.cancel();
    work.sweep = {
      param,
      tokens: this.tokensOf(file, work.source),
      task: this.start(work, 'sweep', input, sweepProgressText),
    };
  }

  search(file: OpenFile, plan: SearchPlan): void {
    const { name } = plan.node;
    // Each click draws other points.
    const seed = this.searches.findingOf(file, name) ? Date.now() % 2 ** 31 : 1;
    const input = {
      text: file.text.getText(),
      data: file.data,
      search: name,
      seed,
      timeLimit: this.lab.Settings.current.timeLimit,
    };
    const task = this.start({ uri: file.uri, source: plan.node }, 'search', input, (progress) =>
      searchProgressText(plan.aim.kind, progress),
    );
    this.searches.begin(file, plan, task);
  }

  /** Only the panel shows them, so they wait until it asks. */
  findBaselines(work: Work): void {
    const solution = work.solved?.solution;
    if (!solution || work.baselines) return;
    const input = {
      instance: work.source.meaning.instance,
      start: memberNames(solution),
      timeLimit: this.lab.Settings.current.timeLimit,
    };
    if (solution.scenarios) work.outlook = this.start(work, 'outlook', { ...input, solution });
    work.baselines = this.start(work, 'baselines', input);
  }

  private analyseOffers(work: Work): void {
    const { instance, offers } = work.source.meaning;
    const input = {
      instance,
      offers: offers.map(({ shares }) => shares),
      timeLimit: this.lab.Settings.current.timeLimit,
      most: 5,
    };
    work.offers?.cancel();
    work.offers = offers.length > 0 ? this.start(work, 'offers', input) : undefined;
  }

  /** The instance is the same, but what stands around it may not be. */
  private keep(work: Work, file: OpenFile, source: SoundInstance): void {
    const [before, after] = [work.source, source].map(({ meaning }) => meaning.offers.map(({ shares }) => shares));
    work.source = source;
    if (!work.offers || !dequal(before, after)) this.analyseOffers(work);
    if (work.sweep && work.sweep.tokens !== this.tokensOf(file, source)) {
      work.sweep.task.cancel();
      work.sweep = undefined;
    }
  }

  private tokensOf(file: OpenFile, { node }: SoundInstance): string {
    return [node, ...ancestorsOf(node)]
      .flatMap(({ items }) => items.filter((item) => !isShowDeclaration(item)))
      .map(spanOf)
      .flatMap(({ offset, end }) => this.lab.lexer.scan(file.text.getText().slice(offset, end)).tokens)
      .map(({ image }) => image)
      .join(' ');
  }

  private begin(uri: string, source: SoundInstance): Work {
    const work = new Work(uri, source);
    this.analyseOffers(work);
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
    work: { uri: string; source: { name: string } },
    kind: K,
    input: JobInput<K>,
    describe?: (progress: JobProgress<K>) => string,
    onResult?: (result: JobResult<K>) => void,
  ): Task<K> {
    const { Client, Diagnostics } = this.lab;
    const { name } = work.source;
    // The parts of one search could not be stopped together.
    const threads = this.lab.host.lacksSharedMemory ? 1 : threadCount(this.lab.host, this.lab.Settings.current.threads);
    // Clicks on other instances share the same workers, so their number stays within what the memory allows.
    this.runner.width = Math.max(threads, threadCount(this.lab.host, SIDE_BY_SIDE));
    const indicator = describe && Client.progress(name, () => task.stop());
    const task: Task<K> = new Task(
      ['offers', 'baselines', 'outlook'].includes(kind) ? this.background : new Threads(this.runner, threads),
      kind,
      input,
      {
        onProgress(progress) {
          if (describe) indicator?.report(describe(progress));
          Client.refreshSoon();
        },
        onEnd({ result, failure }) {
          indicator?.done();
          if (result) onResult?.(result);
          // The panel says why there is no certificate.
          if (failure?.code === 'algorithm-refused') return Client.refresh();
          if (failure?.code) Diagnostics.publish(work.uri);
          if (failure) Client.show('Error', `The run on ${name} failed. ${failure.message}`);
          Client.refresh();
        },
      },
    );
    Client.refresh();
    return task;
  }
}
