import { monomialsOf } from '../formula/monomials.js';
import { sumsOf } from '../formula/shape.js';
import { implies } from '../model/classes.js';
import { hasChoices } from '../model/owners.js';
import { Additive } from '../rewards/additive.js';
import { BlackBox } from '../rewards/black-box.js';
import { Coverage } from '../rewards/coverage.js';
import { coverersOf } from '../rewards/coverage-arrays.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import type { RewardFunction } from '../rewards/reward-function.js';
import { Xos } from '../rewards/xos.js';
import { asPlainAgents } from './actions/as-agents.js';
import { searchActionClauses } from './actions/clauses.js';
import { searchSubmodularActions } from './actions/submodular.js';
import { clausesOf } from './additive/additive-search.js';
import { CursorStack } from './core/cursor-stack.js';
import { diveThroughAgents, searchAgents } from './core/frontier.js';
import type { Proof } from './core/proof.js';
import { RememberingStack } from './core/remembering-stack.js';
import type { Search } from './core/search.js';
import { SubmodularBounder, type TeamStack } from './core/submodular-bounder.js';
import { View } from './core/view.js';
import { asFormula } from './coverage/as-formula.js';
import { searchCoverage } from './coverage/coverage-search.js';
import { CurveStack, isSumOfCurves } from './formula/curve-stack.js';
import { SynergyBounder } from './formula/synergy-bounder.js';
import { MAX_UNITS } from './groups/groups-search.js';
import { MarginalBounder } from './marginals/marginal-bounder.js';
import { Surrogate } from './marginals/surrogate.js';
import { chainOf } from './parts/chain.js';
import { searchParts } from './parts/parts-search.js';
import { searchPaths } from './parts/path-search.js';
import { DoubtingView } from './relaxed/doubting-view.js';
import { searchFewSums } from './sums/few-sums-search.js';
import { searchTerms } from './terms/terms-search.js';
import { searchAdditive, searchXos } from './xos/clause-search.js';

// Which prover a reward's shape suits, and how each is started on it.

/** With more sums than this, their boxes are too many, unless the agents are of few types. */
const [FEW_SUMS, SEVERAL_SUMS] = [6, 16];
/** With fewer sums than this, boxes leave nothing for a bound on all the marginals to add. */
const MANY_SUMS = 4;
/** Up to here the general coverage search ends at once, whatever the shape. */
const FEW_AGENTS = 16;
/** Finding a shape takes several passes over the entries, which a huge instance would notice. */
const MAX_ENTRIES = 40_000;
const QUICK_PARTS = 2e7;
/** Sums are shared if an agent is in this many of them on average. */
const SHARED = 1.5;

export function ofFormula<T>(start: (search: Search, f: Formula) => T): (search: Search) => T | undefined {
  return (search) => {
    const f = rewardOf(search);
    return f instanceof Formula ? start(search, f) : undefined;
  };
}

export const rewardOf = ({ instance }: Search) => rewardFunction(instance);
export const isSubmodular = (search: Search) => implies(rewardOf(search).form(), 'submodular');
export const isAlone = ({ instance }: Search) => hasChoices(instance) && instance.owners?.names.length === 1;

/** A formula as the simpler kind of reward that it is, if it is one. */
function plainest(f: RewardFunction): RewardFunction {
  const reward = f instanceof Formula && f.lowered();
  return reward ? rewardFunction({ reward, agents: f.agents }) : f;
}

export function clauses(search: Search, kind: typeof Additive | typeof Xos): Proof | undefined {
  const f = plainest(rewardOf(search));
  if (!(f instanceof kind)) return undefined;
  if (hasChoices(search.instance)) return searchActionClauses(search, clausesOf(f.reward));
  return f instanceof Additive ? searchAdditive(search, f) : searchXos(search, f as Xos);
}

export function hasClauses(search: Search): boolean {
  const f = plainest(rewardOf(search));
  return f instanceof Additive || f instanceof Xos;
}

export function terms(search: Search): Proof | undefined {
  return hasClauses(search) ? searchTerms(search, plainest(rewardOf(search)) as Additive | Xos) : undefined;
}

/** For a prover that sees what the members add to the payroll, but not what is paid without them. */
export function withFixedPay(start: (search: Search) => Proof | undefined): (search: Search) => Proof | undefined {
  return (search) => {
    const view = new View(search);
    view.lift = search.wages?.overhead;
    const proof = start(view);
    return proof && view.lowered(proof, true);
  };
}

export function isWorthLooking(search: Search): boolean {
  const f = rewardOf(search);
  return f instanceof Coverage && search.costs.length > FEW_AGENTS && f.arrays.elements.length <= MAX_ENTRIES;
}

export function parts(search: Search): Proof | undefined {
  const f = rewardOf(search);
  if (f instanceof Coverage) return searchParts(search, f, coverersOf(f.arrays));
  if (!(f instanceof Formula)) return undefined;
  const joint = f.reading.layout.parts.filter(({ shape }) => shape.kind !== 'linear');
  const links = joint.map(({ shape }) => sumsOf(shape).flatMap(({ agents }) => agents));
  // Large parts are listed sooner in intervals, as groups.
  return searchParts(search, f, links, search.costs.length > MAX_UNITS ? Infinity : QUICK_PARTS);
}

export function chain(search: Search): Proof | undefined {
  const f = rewardOf(search);
  const layers = f instanceof Coverage && chainOf(f.arrays, coverersOf(f.arrays), search);
  return layers ? searchPaths(search, layers) : undefined;
}

/** Boxes suit many agents who are alike better than branching on each of them does. */
export function hasFewSums(search: Search): boolean {
  const f = rewardOf(search);
  return (
    f instanceof Formula &&
    f.reading.layout.sums.length <= (search.twinsOf(f).length <= SEVERAL_SUMS ? SEVERAL_SUMS : FEW_SUMS)
  );
}

export const isLowered = (search: Search): boolean => plainest(rewardOf(search)) !== rewardOf(search);

/** Chances on a few elements are a few sums of logarithms. */
export function audiences(search: Search): Proof | undefined {
  const f = rewardOf(search);
  if (!(f instanceof Coverage) || f.arrays.certain || f.arrays.weights.length > FEW_SUMS) return undefined;
  const formula = formulaOf(search) as Formula;
  return searchFewSums(search, formula.reading.program, search.twinsOf(f));
}

export function fewSums(search: Search, f: Formula): Proof | undefined {
  const { layout, program } = f.reading;
  return layout.sums.length <= SEVERAL_SUMS ? searchFewSums(search, program, search.twinsOf(f)) : undefined;
}

export function coverage(search: Search): Proof | undefined {
  const plain = plainest(rewardOf(search));
  return plain instanceof Coverage ? searchCoverage(search, plain) : undefined;
}

export function synergy(search: Search, f: Formula): Proof | undefined {
  const monomials = monomialsOf(f.reading.shape);
  if (!monomials) return undefined;
  const prove = (view: Search) => searchAgents(search, new SynergyBounder(view, monomials), search.twinsOf(f));
  if (!search.instance.guarantee) return prove(search);
  const view = new DoubtingView(search);
  return view.doubting(prove(view));
}

/** Curves of sums that share many agents do not fall into groups, and are quick to update. */
export function hasSharedCurves(search: Search): boolean {
  const f = rewardOf(search);
  if (!(f instanceof Formula) || !isSumOfCurves(f.reading.layout)) return false;
  const entries = sumsOf(f.reading.shape).reduce((total, { agents }) => total + agents.length, 0);
  return entries >= SHARED * search.costs.length;
}

export function byDiminishingReturns(search: Search): Proof | undefined {
  const f = rewardOf(search);
  if (!(f instanceof BlackBox) || !isSubmodular(search)) return undefined;
  const bounderOn = (team: TeamStack, isMonotone?: boolean) =>
    new SubmodularBounder(search, new RememberingStack(team, search.costs.length), isMonotone);
  if (!(f instanceof Formula)) return searchAgents(search, bounderOn(new CursorStack(f)), search.twinsOf(f));
  if (!isSumOfCurves(f.reading.layout)) return undefined;
  const newBounder = () => bounderOn(new CurveStack(f.reading.program, f.agents.length), implies(f.form(), 'monotone'));
  return diveThroughAgents(search, newBounder, search.twinsOf(f));
}

export function responses(search: Search): Proof | undefined {
  return hasChoices(search.instance) && isSubmodular(search)
    ? searchSubmodularActions(search, rewardOf(search))
    : undefined;
}

/** Coverage by chance is a formula too, with a sum of logarithms for each element. */
function formulaOf(search: Search): Formula | undefined {
  const f = rewardOf(search);
  if (f instanceof Formula) return f;
  return f instanceof Coverage && !f.arrays.certain
    ? new Formula(asFormula(f.reward, search.costs.length), search.instance.agents)
    : undefined;
}

export function hasManySums(search: Search): boolean {
  const f = rewardOf(search);
  const hasActions = hasChoices(search.instance);
  if (f instanceof Coverage) return isWorthLooking(search);
  if (!(f instanceof Formula) || f.reading.layout.sums.length < (search.charges ? 0 : MANY_SUMS)) return false;
  // The searches for plain kinds do better, unless coverage is by chance.
  const lowered = plainest(f);
  return hasActions || lowered === f || (lowered instanceof Coverage && !lowered.arrays.certain);
}

export function marginals(search: Search): Proof | undefined {
  const f = formulaOf(search);
  if (!f) return undefined;
  const surrogate = new Surrogate(f.reading);
  search.meter.spend(60 * surrogate.steps.prepare);
  const types = search.twinsOf();
  if (hasChoices(search.instance))
    return searchAgents(search, new MarginalBounder(asPlainAgents(search), surrogate, isSubmodular(search)), types);
  return searchAgents(search, new MarginalBounder(search, surrogate, isSubmodular(search)), types);
}
