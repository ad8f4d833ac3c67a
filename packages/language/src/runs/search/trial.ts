import { type Classes, type ClassName, classify, Refusal, type RuledInstance } from '@contract-lab/solver';
import { type Clock, implies } from '@contract-lab/solver/model';
import { parseReal, type Real, real } from '@contract-lab/solver/numbers';
import { approximate, classesByForm } from '@contract-lab/solver/questions';
import { RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import { elaborateAlone } from '../../analysis/analyse.js';
import { Fault, isError } from '../../base/problems.js';
import type { Meaning } from '../../elaboration/instance.js';
import type { ElaborationOptions } from '../../elaboration/scope/scope.js';
import { compileSearch, type SearchPlan } from '../../elaboration/searches.js';
import type { InstanceDeclaration } from '../../generated/ast.js';
import { shownName } from '../../syntax/names.js';
import { type Optimum, optimumOf } from './optimum.js';

/** A number for each entry of each varied param, in order. */
export type Point = Real[];

/** What a search's expressions come to at a point. */
export interface Outcome {
  /** Higher is better. For `expect`, it is how near the condition comes to failing. */
  score: number;
  /** Of the expression, or for a comparison, of what its smaller side exceeds the other by. */
  value?: Real;
  isCounterexample: boolean;
  isTied: boolean;
}

/** Why a point has no outcome. If it `isOpen`, it might have one, and the search has not seen everything. */
export class Skip {
  constructor(
    readonly reason: string,
    readonly isOpen = false,
  ) {}
}

/** A varied param's numbers at a point. */
export function valuesAt<T>({ varied }: SearchPlan, point: T[]): T[][] {
  const rest = [...point];
  return varied.map(({ keys }) => rest.splice(0, keys?.length ?? 1));
}

/** Undefined where a `where` fails. */
export async function tryPoint(
  plan: SearchPlan,
  options: ElaborationOptions,
  point: Point,
  clock: Clock,
  isExact: boolean,
): Promise<Outcome | Skip | undefined> {
  const [params, lists] = [new Map(options.params), new Map<string, Real[]>()];
  for (const [k, values] of valuesAt(plan, point).entries()) {
    const { node, keys } = plan.varied[k];
    if (keys) lists.set(node.name, values);
    else params.set(node.name, values[0]);
  }
  try {
    const sources = plan.instances.map((node) => elaborateAlone(node, { data: options.data, params, lists }));
    const readers = new Map<InstanceDeclaration, Readings>();
    for (const { context, meaning } of sources) {
      if (!meaning) throw new Skip(context.problems.find(isError)?.message ?? 'An instance has an error.');
      if (meaning.claims.length > 0) await requireClaims(meaning, clock);
      const approximation = plan.approximated.has(context.node) ? await approximationOf(meaning.instance, clock) : 0;
      readers.set(context.node, new Readings(meaning, clock, isExact, approximation));
    }
    const code = compileSearch(sources[0].context, plan, (instance, name) =>
      (readers.get(instance) as Readings).read(name),
    );
    if (!code.isAllowed()) return undefined;
    const outcome = outcomeOf(code, plan.aim.kind === 'minimize' ? -1 : 1);
    return { ...outcome, isTied: [...readers.values()].some(({ optimum }) => optimum?.isTied) };
  } catch (error) {
    if (error instanceof Skip) return error;
    if (error instanceof Fault) return new Skip(error.problem?.message ?? 'The expression has no value.');
    if (error instanceof RewardError || error instanceof Refusal) return new Skip(error.message);
    throw error;
  }
}

function outcomeOf(
  { value, holds, compared }: ReturnType<typeof compileSearch>,
  direction: number,
): Omit<Outcome, 'isTied'> {
  if (value) {
    const found = value();
    if (!Number.isFinite(real.toNumber(found))) throw new Skip('The value is too large to be a finite number.');
    return { score: direction * real.toNumber(found), value: found, isCounterexample: false };
  }
  const isCounterexample = !holds();
  if (!compared) return { score: Number(isCounterexample), isCounterexample };
  const [small, large] = compared();
  const excess = real.subtract(small, large);
  // Where both sides are 0 nothing is near, and the search must not settle there.
  const size = Math.abs(real.toNumber(small)) + Math.abs(real.toNumber(large));
  return { score: size > 0 ? real.toNumber(excess) / size : -1, value: excess, isCounterexample };
}

const limitsOf = (clock: Clock) => ({ timeLimit: clock.remaining, shouldStop: () => clock.expired() });

async function classesOf(instance: RuledInstance, names: ClassName[], clock: Clock): Promise<Partial<Classes>> {
  const known = classesByForm(instance);
  return names.every((name) => known[name])
    ? known
    : (await classify(instance, { classes: names, proofs: false, ...limitsOf(clock) })).classes;
}

async function requireClaims({ instance, claims }: Meaning, clock: Clock): Promise<void> {
  const classes = await classesOf(
    instance,
    claims.map(({ name }) => name),
    clock,
  );
  for (const { name, node } of claims) {
    const verdict = classes[name]?.verdict ?? 'undecided';
    if (verdict === (node.negated ? 'fails' : 'holds')) continue;
    const isOpen = verdict === 'undecided';
    throw new Skip(`A claim of ${shownName(instance.name)} is ${isOpen ? 'undecided' : 'refuted'}.`, isOpen);
  }
}

/** The class is the one in which the reward is written, or else the narrowest that it is in. */
async function approximationOf(instance: RuledInstance, clock: Clock): Promise<Real> {
  const form = rewardFunction(instance).form();
  const names: ClassName[] = ['additive', 'submodular', 'xos'];
  let name =
    instance.reward.kind === 'xos'
      ? 'xos'
      : instance.reward.kind === 'coverage'
        ? 'submodular'
        : names.find((each) => implies(form, each));
  if (!name) {
    const classes = await classesOf(instance, names, clock);
    name = names.find((each) => classes[each]?.verdict === 'holds') ?? 'xos';
  }
  const algorithm = name === 'additive' ? 'fptas' : (name as 'submodular' | 'xos');
  const { utility, utilityExact, guarantee } = await approximate(instance, algorithm, limitsOf(clock));
  if (guarantee === null) throw new Skip("The paper's algorithm did not finish.", true);
  return (utilityExact === null ? undefined : parseReal(utilityExact)) ?? real.approximate(utility);
}

/** An instance is solved when it is first read, so that a `where` on the params alone spares that. */
class Readings {
  optimum?: Optimum;

  constructor(
    private readonly meaning: Meaning,
    private readonly clock: Clock,
    private readonly isExact: boolean,
    private readonly approximation: Real,
  ) {}

  read(name: string): Real | string {
    const { shows, instance } = this.meaning;
    const shown = shows.valueOf(name, () => this.contract());
    if (shown && 'fault' in shown) throw new Skip(shown.fault.message);
    if (shown) return typeof shown.value === 'boolean' ? String(shown.value) : shown.value;
    if (name === 'approximation') return this.approximation;
    const contract = this.contract();
    if (name === 'size')
      return instance.owners
        ? new Set(contract.team.map((action) => instance.owners?.of[action])).size
        : contract.team.length;
    return contract[name as 'utility' | 'reward' | 'welfare' | 'payroll' | 'share'];
  }

  /** Its team is by the instance's own numbers, also with shirking. */
  private contract() {
    const { instance } = this.meaning;
    const found = this.optimum ?? optimumOf(instance, limitsOf(this.clock), this.isExact);
    if (found === 'none') throw new Skip(`No team of ${shownName(instance.name)} meets the rules.`);
    if (found === 'unproved') throw new Skip(`The optimum of ${shownName(instance.name)} is not proved.`, true);
    this.optimum = found;
    const { pricing } = found;
    return instance.owners || !pricing.intervals
      ? pricing
      : { ...pricing, team: pricing.intervals.map(({ owner }) => owner) };
  }
}
