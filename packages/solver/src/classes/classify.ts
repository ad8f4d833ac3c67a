import { CLASS_NAMES, type ClassName } from '../model/classes.js';
import { Clock, type Limits } from '../model/clock.js';
import type { Instance } from '../model/instance.js';
import { knowing } from '../model/scenarios.js';
import { requireOneOf } from '../model/shapes.js';
import { sign, sureSign } from '../numbers/real.js';
import { Formula } from '../rewards/formula.js';
import { Grid, gridSize } from '../rewards/grid.js';
import { rewardFunction } from '../rewards/index.js';
import type { RewardFunction } from '../rewards/reward-function.js';
import { checkCoverage } from './coverage.js';
import { checkMarginals, checkMonotone, checkTriples } from './local-checks.js';
import { OUT_OF_TIME, type Outcome } from './outcome.js';
import { checkSubadditive, countSplits } from './subadditive.js';
import { Values } from './values.js';
import { type Classes, classesAcross, Verdicts } from './verdicts.js';
import { type Window, windowsOn } from './windows.js';
import { checkXos } from './xos.js';

export interface ClassifyOptions extends Limits {
  /** The classes to decide. Others are settled only where that comes for free. Defaults to all. */
  classes?: readonly ClassName[];
  /** Whether to add the clauses and elements that prove a table or formula XOS or coverage. Defaults to true. */
  proofs?: boolean;
  /** Called with the verdicts so far whenever there are new ones. */
  onProgress?: (classes: Partial<Classes>) => void;
}

export interface Classification {
  instance: string;
  classes: Classes;
}

interface Check {
  name: ClassName;
  /** The check is valid only for rewards in these classes. */
  needs: ClassName[];
  /** What it takes on a grid, in steps of a few nanoseconds. */
  work(grid: Grid): number;
  run(f: Values, clock: Clock, isMonotone: boolean): Outcome | Promise<Outcome>;
  reason: string;
}

const MAX_GRID = 2 ** 23;
const QUICK_GRID = 2 ** 10;
/** A larger formula's derivation says more than a list of its clauses or elements would. */
const MAX_LISTED_AGENTS = 16;
/** Beyond this a check would not end in any time that a user waits. */
const MAX_WORK = 3e9;

/** Cheap checks come first, and each may spare later ones through the implications. */
const CHECKS: Check[] = [
  {
    name: 'monotone',
    needs: [],
    work: ({ size }) => size,
    run: checkMonotone,
    reason: 'no agent lowers the reward of any team',
  },
  {
    name: 'submodular',
    needs: [],
    work: ({ size }) => size,
    run: (f, clock) => checkMarginals(f, clock, 'rising-marginal'),
    reason: 'no marginal ever rises as the team grows',
  },
  {
    name: 'supermodular',
    needs: [],
    work: ({ size }) => size,
    run: (f, clock) => checkMarginals(f, clock, 'falling-marginal'),
    reason: 'no marginal ever falls as the team grows',
  },
  {
    name: 'gross_substitutes',
    needs: ['submodular'],
    work: ({ size }) => size,
    run: checkTriples,
    reason: 'it is submodular and meets the triple condition at every team',
  },
  {
    name: 'coverage',
    needs: ['normalized'],
    work: ({ size, sizes }) => 10 * size * sizes.reduce((total, count) => total + count * (1 + count / 500), 0),
    run: checkCoverage,
    reason: 'Möbius inversion gives no element a negative weight',
  },
  {
    name: 'subadditive',
    needs: [],
    work: countSplits,
    run: checkSubadditive,
    reason: 'no two teams are worth more together than apart',
  },
  {
    name: 'xos',
    needs: ['normalized', 'monotone'],
    work: (grid) => 20 * countSplits(grid),
    run: checkXos,
    reason: 'every team has a supporting clause',
  },
];

const PREREQUISITES: Partial<Record<ClassName, ClassName[]>> = {
  additive: ['monotone', 'submodular', 'supermodular'],
  gross_substitutes: ['submodular'],
  coverage: ['monotone', 'submodular'],
  subadditive: ['monotone', 'submodular'],
  xos: ['monotone', 'submodular', 'subadditive'],
};

/** Decides which classes a reward belongs to. A verdict is a proof, a checked counterexample, or undecided. */
export async function classify(instance: Instance, options: ClassifyOptions = {}): Promise<Classification> {
  for (const name of options.classes ?? []) requireOneOf(name, CLASS_NAMES, 'A class');
  const { scenarios } = instance;
  if (!scenarios) return { instance: instance.name, classes: await new Classifier(instance, options).run() };
  const [clock, found] = [new Clock(options), [] as Classes[]];
  for (const [k, scenario] of scenarios.list.entries()) {
    const timeLimit = clock.remaining / (scenarios.list.length - k);
    const own = { ...options, timeLimit, proofs: false, onProgress: undefined };
    found.push(await new Classifier(knowing(instance, scenario), own).run());
  }
  return { instance: instance.name, classes: classesAcross(scenarios, found) as Classes };
}

class Classifier {
  private readonly f: RewardFunction;
  private readonly clock: Clock;
  private readonly verdicts: Verdicts;
  private readonly asked: readonly ClassName[];
  private readonly proofs = new Map<ClassName, Outcome>();

  constructor(
    instance: Instance,
    private readonly options: ClassifyOptions,
  ) {
    this.f = rewardFunction(instance);
    this.clock = new Clock(options);
    this.verdicts = new Verdicts(instance);
    this.asked = options.classes ?? CLASS_NAMES;
  }

  async run(): Promise<Classes> {
    const { f, clock, verdicts } = this;
    const nothing = f.value([]);
    if (sureSign(nothing) === 0) verdicts.hold('normalized', 'the empty team is worth 0', sign(nothing) !== 0);
    else verdicts.refute('normalized', { kind: 'not-normalized' });

    const wantsProofs =
      this.options.proofs !== false &&
      (f instanceof Formula ? f.types().flat().length <= MAX_LISTED_AGENTS : !f.form());
    if (this.open().length > 0 || wantsProofs) {
      const ceilings = f.marginalCeilings();
      const types = f.types().filter(([agent]) => ceilings[agent] > 0);
      const size = gridSize(types);
      if (size > QUICK_GRID) await this.sample(size > MAX_GRID ? clock : clock.portion(0.05));
      const grid = size <= MAX_GRID && (this.open().length > 0 || wantsProofs) ? Grid.ofTypes(types) : undefined;
      const column = grid?.tabulate(f, clock);
      if (grid && column) await this.exhaust(new Values(grid, column), wantsProofs);
      else {
        const agents = types.reduce((count, type) => count + type.length, 0).toLocaleString('en-US');
        const cause = grid ? OUT_OF_TIME.undecided : `${agents} agents are too many to check every team`;
        for (const name of this.asked) verdicts.obstacles[name] ??= `${cause}, and a search found no counterexample`;
      }
    }
    for (const name of this.asked) {
      verdicts.obstacles[name] ??= PREREQUISITES[name]?.map((other) => verdicts.obstacles[other]).find(Boolean);
    }
    const classes = verdicts.all(clock.ended ? OUT_OF_TIME.undecided : 'it was not checked');
    for (const name of this.asked) {
      const broken = f instanceof Formula && classes[name].verdict !== 'holds' && f.breakOf(name);
      if (broken) classes[name] = { ...classes[name], breaksAt: broken.found };
    }
    return classes;
  }

  /** The checks that could still settle a class that was asked for. */
  private open(): Check[] {
    const { decided } = this.verdicts;
    const wanted = this.asked.flatMap((name) => (decided[name] ? [] : [name, ...(PREREQUISITES[name] ?? [])]));
    return CHECKS.filter(({ name }) => !decided[name] && wanted.includes(name));
  }

  private async exhaust(values: Values, wantsProofs: boolean): Promise<void> {
    const { verdicts, clock } = this;
    const isFeasible = (check: Check) => check.work(values.grid) <= MAX_WORK;
    for (const check of CHECKS) {
      if (!this.open().includes(check) || !check.needs.every((name) => verdicts.holds(name))) continue;
      const outcome = isFeasible(check) ? await check.run(values, clock, verdicts.holds('monotone')) : TOO_MANY;
      if ('flaw' in outcome) verdicts.refute(check.name, outcome.flaw);
      else if ('undecided' in outcome) verdicts.obstacles[check.name] = outcome.undecided;
      else if (values.isBlurred) verdicts.obstacles[check.name] = 'its values lose too many digits to rounding';
      else verdicts.hold(check.name, check.reason, !values.isExact);
      this.proofs.set(check.name, outcome);
      this.options.onProgress?.(verdicts.decided);
    }
    for (const check of CHECKS) {
      const { name } = check;
      if (
        !wantsProofs ||
        (name !== 'xos' && name !== 'coverage') ||
        !verdicts.holds(name) ||
        !this.asked.includes(name)
      )
        continue;
      const isCheap = isFeasible(check) && (name === 'coverage' || values.grid.size <= 2 ** 12);
      const outcome = this.proofs.get(name) ?? (isCheap ? await check.run(values, clock, true) : TOO_MANY);
      if ('holds' in outcome) verdicts.attach(name, outcome.proof?.());
    }
  }

  private async sample(clock: Clock): Promise<void> {
    const { f, verdicts } = this;
    const leads = f instanceof Formula ? this.open().map(({ name }) => f.breakOf(name)?.agents ?? []) : [];
    const windows = windowsOn(f, leads);
    const nextWindow = () => clock.attempt((): Window | undefined => windows.next().value);
    for (let window = nextWindow(); window; window = nextWindow()) {
      const { grid, hasGroups } = window;
      const applies = ({ name }: Check) =>
        name === 'subadditive' || name === 'xos' ? grid.base.length === 0 : name !== 'coverage' && !hasGroups;
      if (clock.expired() || this.open().length === 0) break;
      const column = this.open().some(applies) ? grid.tabulate(this.f, clock) : undefined;
      if (!column) continue;
      const values = new Values(grid, column);
      const isMonotone = 'holds' in checkMonotone(values, clock);
      for (const check of this.open().filter(applies)) {
        // A submodular window is XOS, which spares its linear programs.
        const isMoot = () =>
          !isMonotone || !verdicts.holds('normalized') || 'holds' in checkMarginals(values, clock, 'rising-marginal');
        if (verdicts.decided[check.name] || (check.name === 'xos' && isMoot())) continue;
        const outcome = await check.run(values, clock, isMonotone);
        if ('flaw' in outcome) verdicts.refute(check.name, outcome.flaw);
      }
    }
    this.options.onProgress?.(verdicts.decided);
  }
}

const TOO_MANY = { undecided: 'there are too many teams to check them all, and a search found no counterexample' };
