import type { RuledInstance, Team } from '@contract-lab/solver';
import type { Owners, Reward } from '@contract-lab/solver/model';
import { ColumnBuilder } from '@contract-lab/solver/numbers';
import { AstUtils } from 'langium';
import {
  type Item,
  isClaimDeclaration,
  isItem,
  isTeamDeclaration,
  type RewardBody,
  type RewardDeclaration,
  type TeamDeclaration,
  type Use,
} from '../generated/ast.js';
import { nameSpan, shownName } from '../syntax/names.js';
import { type Claim, elaborateClaim } from './claims.js';
import { inferIn } from './compiler/compile.js';
import { definedValue } from './compiler/definitions.js';
import type { Context } from './context.js';
import { declare, declareImported } from './declarations.js';
import { elaborateHiring } from './hiring.js';
import { declareOwners } from './owners.js';
import { elaboratePay } from './pay.js';
import { elaborateGoal, elaborateOffers, type Offer, single } from './questions.js';
import { elaborateAdditive } from './rewards/additive.js';
import { elaborateCoverage } from './rewards/coverage.js';
import { elaborateFormula } from './rewards/formula.js';
import { elaborateTable } from './rewards/table.js';
import { elaborateXos } from './rewards/xos.js';
import { declareScenarios, type ScenarioPlan } from './scenarios.js';
import { Shows } from './shows.js';
import type { AgentSet } from './values/sets.js';
import { itemsOf } from './variants.js';

/** What an instance without errors means. */
export interface Meaning {
  instance: RuledInstance;
  rewardNode: RewardDeclaration;
  /** A helper serves as a set in a rule or a formula, so nobody asks for its price. */
  teams: { node: TeamDeclaration; members: Team; isHelper: boolean }[];
  claims: Claim[];
  offers: Offer[];
  shows: Shows;
  scenarios?: ScenarioPlan;
}

const DECLARED_ONLY = ['ShowDeclaration', 'OfferDeclaration', 'ClaimDeclaration'];

export function elaborateInstance(context: Context): Meaning | undefined {
  const { node, agents, definitions } = context;
  const items = context.attempt(() => itemsOf(node));
  if (!items) return undefined;
  // Only costs and the reward are taken from a scenario.
  context.items = context.setting ? items.filter(({ $type }) => !DECLARED_ONLY.includes($type)) : items;
  definitions.collect(items);
  definitions.replace(context.setting?.params ?? []);
  const amounts = context.items.flatMap((item) => {
    if (item.$type === 'AgentImport') return declareImported(context, agents, item, item.source);
    if (item.$type !== 'AgentDeclaration') return [];
    return item.cost ? declare(context, item) : item.actions.map((action) => declare(context, action));
  });
  const owners = declareOwners(context);
  agents.isOpen = false;
  for (const each of definitions.byName.values())
    if (each.$type !== 'FunctionDeclaration') context.attempt(() => definedValue(context, each, each));
  const costs = new ColumnBuilder(agents.names.length);
  for (const fill of amounts) context.attempt(() => fill(costs));

  const claims = context.items
    .filter(isClaimDeclaration)
    .flatMap((claim) => context.attempt(() => elaborateClaim(claim)) ?? []);
  const goal = { ...elaborateGoal(context), ...elaboratePay(context, owners) };
  const hiring = elaborateHiring(context);
  const offers = elaborateOffers(context);
  const rewardNode = theReward(context);
  const reward = rewardNode && context.attempt(() => elaborateReward(context, rewardNode.body, owners));
  const shows = new Shows(context);
  const scenarios = context.setting ? undefined : declareScenarios(context);
  context.functions.checkRest(inferIn(context));
  if (!rewardNode || !reward || context.failed) return undefined;
  const helpers = helperTeams(context);
  const teams = context.items.filter(isTeamDeclaration).map((team) => ({
    node: team,
    members: (context.values.get(team) as AgentSet).members(),
    isHelper: helpers.has(team.name),
  }));
  shows.prepare(teams.map(({ members }) => members));
  context.doubtTexts();
  return {
    instance: {
      name: node.name,
      agents: agents.names,
      costs: costs.build(),
      reward,
      ...goal,
      ...hiring,
      ...(owners && { owners }),
      ...(teams.length > 0 && { namedTeams: teams.map(({ members }) => members) }),
    },
    rewardNode,
    claims,
    offers,
    shows,
    scenarios,
    teams,
  };
}

function helperTeams({ occurrences }: Context): Set<string> {
  const uses = occurrences.flatMap(({ kind, node, declares }) =>
    kind === 'team' && !declares ? { name: (node as Use).name, item: AstUtils.getContainerOfType(node, isItem) } : [],
  );
  const isAsking = (item?: Item) =>
    item?.$type === 'TeamDeclaration' || item?.$type === 'ShowDeclaration' || item?.$type === 'OfferDeclaration';
  const helpers = new Set(uses.filter(({ item }) => !isAsking(item)).map(({ name }) => name));
  for (const helper of helpers)
    for (const { name, item } of uses) if (isTeamDeclaration(item) && item.name === helper) helpers.add(name);
  return helpers;
}

function elaborateReward(context: Context, body: RewardBody, owners?: Owners): Reward {
  switch (body.$type) {
    case 'AdditiveBody':
      return elaborateAdditive(context, body);
    case 'XosBody':
      return elaborateXos(context, body);
    case 'CoverageBody':
      return elaborateCoverage(context, body);
    case 'TableBody':
      return elaborateTable(context, body, owners);
    case 'FormulaBody':
      return elaborateFormula(context, body, owners);
  }
}

function theReward(context: Context): RewardDeclaration | undefined {
  const { node } = context;
  const first = single(context, 'RewardDeclaration', 'reward');
  if (!first) {
    const example = `reward additive { ${shownName(context.agents.names[0] ?? 'ana')}: 10 }`;
    context.report({
      code: 'no-reward',
      span: nameSpan(node),
      message: `${shownName(node.name)} has no reward. Add one, such as ${example}.`,
    });
  }
  return first;
}
