import { Enclosure } from '../formula/enclosure.js';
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
import { searchCriticalValues } from './actions/critical-values.js';
import { actionListing } from './actions/listing.js';
import { searchSubmodularActions } from './actions/submodular.js';
import { clausesOf } from './additive/additive-search.js';
import { CursorStack } from './core/cursor-stack.js';
import { diveThroughAgents, searchAgents } from './core/frontier.js';
import type { Listing, Proof, Prover } from './core/proof.js';
import { RememberingStack } from './core/remembering-stack.js';
import type { Search } from './core/search.js';
import { SubmodularBounder, type TeamStack } from './core/submodular-bounder.js';
import { asFormula } from './coverage/as-formula.js';
import { searchCoverage } from './coverage/coverage-search.js';
import { CurveStack, isSumOfCurves } from './formula/curve-stack.js';
import { EnclosureStack } from './formula/enclosure-stack.js';
import { IntervalBounder } from './formula/interval-bounder.js';
import { SynergyBounder } from './formula/synergy-bounder.js';
import { MAX_UNITS, searchGroups } from './groups/groups-search.js';
import { teamListing } from './listing/listing.js';
import { SMALL_GRID } from './listing/reward-table.js';
import { smallTeamListing } from './listing/small-teams.js';
import { MarginalBounder } from './marginals/marginal-bounder.js';
import { chainOf } from './parts/chain.js';
import { searchParts } from './parts/parts-search.js';
import { searchPaths } from './parts/path-search.js';
import { searchChances, searchTops } from './ranked/ranked-search.js';
import { searchFewSums } from './sums/few-sums-search.js';
import { searchAdditive, searchXos } from './xos/clause-search.js';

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

/** A direct prover nearly always ends soon where it applies, and some others often do. */
const [DIRECT, LONG_TRIAL] = [8e7, 2e7];

/** Every prover that applies gets a share of the steps. The earlier ones start first. */
export const PROVERS: Prover[] = [
  { method: 'critical-values', start: criticalValues, trial: Infinity, isSole: true },
  { method: 'additive', start: (search) => clauses(search, Additive), trial: DIRECT, findsTeams: true, finishes: true },
  { method: 'xos', start: (search) => clauses(search, Xos), trial: DIRECT, findsTeams: true },
  { method: 'parts', start: forAgents(parts), trial: DIRECT, findsTeams: true },
  { method: 'chain', start: forAgents(chain), trial: DIRECT, findsTeams: true },
  { method: 'chances', start: forFormula(searchChances), trial: DIRECT, splits: true },
  { method: 'rankings', start: forFormula(searchTops), trial: LONG_TRIAL, splits: true },
  { method: 'submodular', start: forAgents(curves), trial: LONG_TRIAL, splits: true, leads: true },
  { method: 'few-sums', start: forAgents(audiences), trial: DIRECT, findsTeams: true, splits: true, leads: true },
  { method: 'groups', start: groups, trial: 2 * LONG_TRIAL, splits: true },
  { method: 'few-sums', start: forAgents(fewSums), splits: true },
  { method: 'coverage', start: forAgents(coverage), trial: LONG_TRIAL, findsTeams: true, splits: true },
  { method: 'synergy', start: forAgents(synergy), trial: LONG_TRIAL, splits: true },
  { method: 'submodular', start: forAgents(submodular), splits: true },
  { method: 'responses', start: responses },
  { method: 'marginals', start: marginals, splits: true },
  { method: 'intervals', start: forAgents(intervals), splits: true },
];

export function listingOf(search: Search): Listing | undefined {
  // A lone agent's critical values come from a list of their own.
  if (isAlone(search) && !search.triesAll) return undefined;
  const f = rewardFunction(search.instance);
  if (hasChoices(search.instance)) return actionListing(search, f);
  const [all, small] = [teamListing(search, f), f instanceof Formula ? smallTeamListing(search, f) : undefined];
  // A small grid is listed in exact fractions, which also finds any team that has no value.
  return small && (!all || (all.teams > SMALL_GRID && small.steps < all.steps)) ? small : all;
}

/** With one action each, the model is the usual one. */
function forAgents(start: (search: Search, f: RewardFunction) => Proof | undefined): Prover['start'] {
  return (search) => (hasChoices(search.instance) ? undefined : start(search, rewardFunction(search.instance)));
}

function forFormula(start: (search: Search, f: Formula) => Proof | undefined): Prover['start'] {
  return forAgents((search, f) => (f instanceof Formula ? start(search, f) : undefined));
}

/** A formula as the simpler kind of reward that it is, if it is one. */
function plainest(f: RewardFunction): RewardFunction {
  const reward = f instanceof Formula && f.lowered();
  return reward ? rewardFunction({ reward, agents: f.agents }) : f;
}

const isAlone = ({ instance, rules, keepsAll }: Search) =>
  !keepsAll && hasChoices(instance) && instance.owners?.names.length === 1 && rules.list.length === 0;

function criticalValues(search: Search): Proof | undefined {
  return isAlone(search) ? searchCriticalValues(search) : undefined;
}

function clauses(search: Search, kind: typeof Additive | typeof Xos): Proof | undefined {
  const f = plainest(rewardFunction(search.instance));
  if (!(f instanceof kind)) return undefined;
  if (hasChoices(search.instance)) return searchActionClauses(search, clausesOf(f.reward));
  return f instanceof Additive ? searchAdditive(search, f) : searchXos(search, f as Xos);
}

function hasShape(search: Search, f: RewardFunction): f is Coverage {
  const isWorthLooking = search.triesAll || search.costs.length > FEW_AGENTS;
  return f instanceof Coverage && isWorthLooking && f.arrays.elements.length <= MAX_ENTRIES;
}

function parts(search: Search, f: RewardFunction): Proof | undefined {
  if (hasShape(search, f)) return searchParts(search, f, coverersOf(f.arrays));
  if (!(f instanceof Formula)) return undefined;
  const joint = f.reading.layout.parts.filter(({ shape }) => shape.kind !== 'linear');
  const links = joint.map(({ shape }) => sumsOf(shape).flatMap(({ agents }) => agents));
  // Large parts are listed sooner in intervals, as groups.
  return searchParts(search, f, links, search.costs.length > MAX_UNITS ? Infinity : QUICK_PARTS);
}

function chain(search: Search, f: RewardFunction): Proof | undefined {
  if (!hasShape(search, f) || search.goal.equalPay || search.rules.list.length > 0) return undefined;
  const layers = chainOf(f.arrays, coverersOf(f.arrays), search.costs);
  return layers && searchPaths(search, layers);
}

function groups(search: Search): Proof | undefined {
  const f = rewardFunction(search.instance);
  return f instanceof Formula ? searchGroups(search, f) : undefined;
}

/** Boxes suit many agents who are alike better than branching on each of them does. */
const hasFewSums = (search: Search, f: Formula) =>
  !search.triesAll &&
  f.reading.layout.sums.length <= (search.twinsOf(f).length <= SEVERAL_SUMS ? SEVERAL_SUMS : FEW_SUMS);

/** Chances on a few elements are a few sums of logarithms. */
function audiences(search: Search, f: RewardFunction): Proof | undefined {
  if (!hasShape(search, f) || f.arrays.certain || f.arrays.weights.length > FEW_SUMS) return undefined;
  const formula = new Formula(asFormula(f.reward, search.costs.length), search.instance.agents);
  return searchFewSums(search, formula.reading.program, search.twinsOf(f));
}

function fewSums(search: Search, f: RewardFunction): Proof | undefined {
  if (search.triesAll && f instanceof Coverage) return audiences(search, f);
  if (!(f instanceof Formula) || f.reading.layout.sums.length > SEVERAL_SUMS) return undefined;
  const hasBetter = !search.triesAll && !hasFewSums(search, f) && implies(f.form(), 'submodular');
  return hasBetter ? undefined : searchFewSums(search, f.reading.program, search.twinsOf(f));
}

function coverage(search: Search, f: RewardFunction): Proof | undefined {
  const plain = plainest(f);
  return plain instanceof Coverage ? searchCoverage(search, plain) : undefined;
}

function synergy(search: Search, f: RewardFunction): Proof | undefined {
  const monomials = f instanceof Formula && !hasFewSums(search, f) && monomialsOf(f.reading.shape);
  return monomials ? searchAgents(search, new SynergyBounder(search, monomials), search.twinsOf(f)) : undefined;
}

const isCurves = (f: RewardFunction) => f instanceof Formula && isSumOfCurves(f.reading.layout);

/** Curves of sums that share many agents do not fall into groups, and are quick to update. */
function hasSharedCurves(search: Search, f: RewardFunction): boolean {
  if (search.triesAll || !(f instanceof Formula) || !isCurves(f)) return false;
  const entries = sumsOf(f.reading.shape).reduce((total, { agents }) => total + agents.length, 0);
  return entries >= SHARED * search.costs.length;
}

function curves(search: Search, f: RewardFunction): Proof | undefined {
  return hasSharedCurves(search, f) ? byDiminishingReturns(search, f) : undefined;
}

function submodular(search: Search, f: RewardFunction): Proof | undefined {
  return hasSharedCurves(search, f) ? undefined : byDiminishingReturns(search, f);
}

function byDiminishingReturns(search: Search, f: RewardFunction): Proof | undefined {
  if (!(f instanceof BlackBox) || !implies(f.form(), 'submodular')) return undefined;
  const bounderOn = (team: TeamStack, isMonotone?: boolean) =>
    new SubmodularBounder(search, new RememberingStack(team, search.costs.length), isMonotone);
  if (!(f instanceof Formula)) return searchAgents(search, bounderOn(new CursorStack(f)), search.twinsOf(f));
  if (hasFewSums(search, f) || (!search.triesAll && f.lowered())) return undefined;
  const { program } = f.reading;
  const newTeam = () =>
    isCurves(f) ? new CurveStack(program, f.agents.length) : new EnclosureStack(new Enclosure(program));
  const isMonotone = implies(f.form(), 'monotone');
  return diveThroughAgents(search, () => bounderOn(newTeam(), isMonotone), search.twinsOf(f));
}

function responses(search: Search): Proof | undefined {
  const f = rewardFunction(search.instance);
  return hasChoices(search.instance) && implies(f.form(), 'submodular')
    ? searchSubmodularActions(search, f)
    : undefined;
}

function marginals(search: Search): Proof | undefined {
  const f = rewardFunction(search.instance);
  const hasActions = hasChoices(search.instance);
  if (!(f instanceof Formula)) return undefined;
  const lowered = plainest(f);
  // The searches for plain kinds do better, unless coverage is by chance.
  const hasBetter = !hasActions && lowered !== f && !(lowered instanceof Coverage && !lowered.arrays.certain);
  if (!search.triesAll && (f.reading.layout.sums.length < MANY_SUMS || hasBetter)) return undefined;
  const plain = hasActions ? asPlainAgents(search) : search;
  return searchAgents(plain, new MarginalBounder(plain, f.reading, implies(f.form(), 'submodular')), plain.twinsOf(f));
}

function intervals(search: Search, f: RewardFunction): Proof | undefined {
  if (!(f instanceof Formula) || hasFewSums(search, f)) return undefined;
  if (!search.triesAll && (f.lowered() || implies(f.form(), 'submodular') || monomialsOf(f.reading.shape)))
    return undefined;
  return searchAgents(search, new IntervalBounder(search, new Enclosure(f.reading.program)), search.twinsOf(f));
}
