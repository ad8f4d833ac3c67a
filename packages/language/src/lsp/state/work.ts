import { type Explanation, hasTeam, type NoSolution, type Team } from '@contract-lab/solver';
import { dequal } from 'dequal';
import type { SoundInstance } from '../../analysis/analyse.js';
import { shownOf } from '../../analysis/shown.js';
import { promptPrice } from '../../analysis/team-prices.js';
import { Solved } from './solved.js';
import type { Task } from './task.js';

/** The work on one content of one instance. New content gets a new, empty one, so no result can outlive its content. */
export class Work {
  solve?: Task<'solve'>;
  compare?: Task<'compare'>;
  explain?: Task<'explain'>;
  /** An explanation was asked for, and waits for the solve. */
  isExplainDue = false;
  offers?: Task<'offers'>;
  baselines?: Task<'baselines'>;
  outlook?: Task<'outlook'>;
  certify?: Task<'certify'>;
  /** It depends on how the instance is written, not only on what it means now, so its `tokens` are kept. */
  sweep?: { param: string; tokens: string; task: Task<'sweep'> };
  /** The limit of the latest solve, in seconds. */
  timeLimit = 0;
  /** A live solve that waits for the typing to pause. */
  pending?: ReturnType<typeof setTimeout>;
  private view?: Solved;
  private evaluated?: { source: SoundInstance; solved?: Solved; shows: ReturnType<typeof shownOf> };

  constructor(
    readonly uri: string,
    public source: SoundInstance,
  ) {}

  get solved(): Solved | undefined {
    const answer = this.solve?.result?.solution;
    const solution = answer && hasTeam(answer) ? answer : undefined;
    if (solution && this.view?.solution !== solution)
      this.view = new Solved(this.source.meaning.instance, this.source.context.agents, solution);
    return solution && this.view;
  }

  /** What the `show` items come to. An edit may change them and keep the solution. */
  get shows(): ReturnType<typeof shownOf> {
    const { source, solved, evaluated } = this;
    if (evaluated?.source === source && evaluated.solved === solved) return evaluated.shows;
    this.evaluated = { source, solved, shows: shownOf(source, solved?.solution) };
    return this.evaluated.shows;
  }

  /** As far as it has come. */
  get explanation(): Explanation | undefined {
    return this.explain?.result ?? this.explain?.progress?.soFar;
  }

  get noSolution(): NoSolution | undefined {
    const answer = this.solve?.result?.solution;
    return answer && !hasTeam(answer) ? answer : undefined;
  }

  /** A named team changes nothing that was found, unless it beats the answer. */
  stillHoldsFor({ meaning }: SoundInstance): boolean {
    const { namedTeams: before, ...problem } = this.source.meaning.instance;
    const { namedTeams = [], ...changed } = meaning.instance;
    if (!dequal(problem, changed)) return false;
    const answer = this.solve?.result?.solution;
    const isNew = (team: Team) => !before?.some((known) => dequal(known, team));
    const beats = (team: Team) => {
      const price = promptPrice(meaning.instance, team);
      if (!price) return true;
      const isAllowed = price.incentivizable && price.withinBudget && !price.brokenRule;
      const best = answer?.value ?? -Infinity;
      return isAllowed && price.value > best * (1 + Math.sign(best) * 1e-9);
    };
    return !answer || !namedTeams.filter(isNew).some(beats);
  }

  cancel(): void {
    clearTimeout(this.pending);
    for (const task of this.tasks) task.cancel();
  }

  /** Ends what is under way, and keeps only the finished solve with its explanation. */
  shelve(): void {
    this.cancel();
    if (!this.explain?.result) this.explain = undefined;
    this.certify = this.compare = this.sweep = this.offers = this.baselines = this.outlook = undefined;
    this.isExplainDue = false;
  }

  get tasks() {
    return [
      this.solve,
      this.explain,
      this.compare,
      this.sweep?.task,
      this.offers,
      this.baselines,
      this.outlook,
      this.certify,
    ].filter((task) => task !== undefined);
  }
}
