import { Enclosure } from '../../formula/enclosure.js';
import { OP, type Program } from '../../formula/program.js';
import type { Shape } from '../../formula/shape.js';
import type { Owners, Team } from '../../model/instance.js';
import { actionsOf, hasChoices } from '../../model/owners.js';
import { plansAmong } from '../../model/plans.js';
import type { Formula } from '../../rewards/formula.js';
import { bestFirst } from '../core/best-first.js';
import { type Proof, restated } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { boxedOptions } from './boxed.js';
import { GroupBranching } from './group-branching.js';
import { listedOptions } from './listed.js';
import type { Option } from './option.js';
import { type Outline, outlineOf } from './outline.js';
import { boxedPartition, type GroupPlan, MAX_LISTED, partition } from './partition.js';
import { leverOf } from './shares.js';
import { slicedOptions } from './sliced.js';

const [FEW_AXES, MAX_AXES] = [8, 16];
/** Where a larger part of the agents stand alone, boxes of totals do the same work sooner. */
const MOST_ALONE = 0.7;
export const MAX_UNITS = 3000;
/** Every subset of an agent's actions is tried against every other, but a level only against some. */
const [MAX_ACTIONS, MAX_LEVELS] = [7, 2000];

/**
 * For a formula that reads separate groups of agents through a few numbers each: sums, products, minima and trees of parts.
 * An agent with actions is such a group too. Undefined where every agent would stand alone, or the axes are too many.
 */
export function searchGroups(
  search: Search,
  f: Formula,
  fewListed = 2 ** 8,
  mostAlone = MOST_ALONE,
): Proof | undefined {
  const { instance } = search;
  const { layout } = f.reading;
  const hasActions = hasChoices(instance);
  const units = hasActions
    ? actionsOf(instance.owners as Owners).filter(({ length }) => length > 0)
    : search.twinsOf(f);
  const plansIn = (unit: Team) => plansAmong(instance.owners as Owners, unit)[0];
  const optionsOf = (unit: Team) => (hasActions ? plansIn(unit).count : unit.length + 1);
  const isTooRich = (unit: Team) => hasActions && unit.length > (plansIn(unit).takesOne ? MAX_LEVELS : MAX_ACTIONS);
  if (units.length === 0 || units.length > MAX_UNITS || units.some(isTooRich)) return undefined;
  const plans = partition(layout, units, optionsOf, !hasActions, fewListed);
  const alone = plans.filter((plan) => plan.units.length === 1).length;
  const outline = hasActions || alone <= mostAlone * units.length ? outlineFor(f, plans) : undefined;
  if (!hasActions && (outline?.program.inputs ?? Infinity) > FEW_AXES) {
    const boxed = searchBoxedGroups(search, f, MAX_LISTED);
    if (boxed) return boxed;
  }
  return outline && outline.program.inputs <= MAX_AXES ? branchOnGroups(search, plans, outline) : undefined;
}

/** For several large parts that each read a few sums. Their bounds are looser than those of slices, but they need one axis each at most. */
export function searchBoxedGroups(search: Search, f: Formula, fewListed: number): Proof | undefined {
  const plans = boxedPartition(f.reading.layout, search.twinsOf(f), fewListed);
  const outline = plans && outlineFor(f, plans);
  const fits = plans?.every(({ isBoxed }, group) => !isBoxed || outline?.contributions[group].length === 1);
  return plans && outline && fits && outline.program.inputs <= FEW_AXES
    ? branchOnGroups(search, plans, outline)
    : undefined;
}

function outlineFor({ reading: { layout, program, shape, rules } }: Formula, plans: GroupPlan[]): Outline {
  const groupOf: number[] = [];
  for (const [group, plan] of plans.entries()) for (const agent of plan.units.flat()) groupOf[agent] = group;
  const enclosure = new Enclosure(program);
  enclosure.setBox(enclosure.boxOf([], layout.places.keys()));
  const rangeOf = (part: Shape): [number, number] => {
    const [low, high] = enclosure.rangeOf(part);
    return [rules.lowestOf(part, low), high];
  };
  const isWhole = (part: Shape) => program.slots[program.knownSlotOf(part) ?? -1]?.isWhole === true;
  return outlineOf(shape, groupOf, plans.length, rangeOf, isWhole);
}

function* branchOnGroups(search: Search, plans: GroupPlan[], { program, contributions }: Outline): Proof {
  const options: Option[][] = [];
  const scale = separableScale(search, program);
  for (const [group, { units, sum, isBoxed }] of plans.entries()) {
    const own = contributions[group];
    const growths = own.map(({ axis }) => leverOf(program, axis).growth);
    if (isBoxed)
      options.push(boxedOptions(search, units.flat(), own[0], growths[0], plans.filter((plan) => plan.isBoxed).length));
    else
      options.push(
        sum ? slicedOptions(search, sum, own, growths) : yield* listedOptions(search, units, own, growths, scale),
      );
  }
  const axesOf = contributions.map((own) => own.map(({ axis }) => axis));
  const branching = new GroupBranching(
    search,
    program,
    axesOf,
    options,
    plans.map(({ units }) => units.flat()),
  );
  return yield* restated(bestFirst(search, branching), (bound) => Math.max(bound, branching.unresolved));
}

/**
 * In a sum or a product of parts, a group's shares are its own price over a common factor. Then more for less is always
 * better, unless a rule of hiring or of pay or an agent's other actions tell teams apart. Returns the factor of that sum or product.
 */
function separableScale({ goal, rules, instance, keepsAll, wages }: Search, program: Program): number | undefined {
  if (
    program.inputs !== 1 ||
    goal.equalPay ||
    goal.bends ||
    keepsAll ||
    wages ||
    rules.list.length > 0 ||
    hasChoices(instance)
  )
    return undefined;
  const { slot, growth } = leverOf(program, 0);
  if (growth < 0 || (growth > 0 && goal.isWelfare)) return undefined;
  let scale = 1;
  for (let at = slot; !program.outputs.includes(at); ) {
    const [reader, other] = program.slots[at].readers;
    if (reader === undefined || other !== undefined || program.slots[reader].op !== OP.affine) return undefined;
    scale *= program.slots[reader].p;
    at = reader;
  }
  return scale > 0 ? scale : undefined;
}
