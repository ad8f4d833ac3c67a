import { realAt } from '../numbers/column.js';
import { min, type Real, subtract, sureSign } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { unpack } from '../numbers/text.js';
import type { Condition, HiringRule, Instance, Team } from './instance.js';

/** Each rule is a row of a small linear program, which is solved at every node of a search. */
export const MAX_HIRING_RULES = 100;

/** Caps on groups need no row. */
export const MAX_CAPS = 10_000;

export const isCap = ({ agents, weights, least }: HiringRule): boolean =>
  agents !== undefined && !weights && least <= 0;

/** Where the rules are too many for a program, the caps among them are checked on each team instead. */
export function placeRules(rules: HiringRule[]): { hiring: HiringRule[]; conditions?: Condition[] } {
  if (rules.length <= MAX_HIRING_RULES) return { hiring: rules };
  return {
    hiring: rules.filter((rule) => !isCap(rule)),
    conditions: rules.filter(isCap).map((rule) => ({ text: rule.text, rule })),
  };
}

const knownPositions = new WeakMap<HiringRule, Map<number, number>>();

/** Where an agent is in the lists of a rule that has them. */
function positionOf(rule: HiringRule, agent: number): number | undefined {
  let positions = knownPositions.get(rule);
  if (!positions) {
    positions = new Map(rule.agents?.map((each, position) => [each, position]));
    knownPositions.set(rule, positions);
  }
  return positions.get(agent);
}

export function weightOf(rule: HiringRule, agent: number): number {
  if (!rule.agents) return 1;
  const position = positionOf(rule, agent);
  return position === undefined ? 0 : (rule.weights?.[position] ?? 1);
}

/** In the rule's own units. */
export function statedWeightOf(rule: HiringRule, agent: number): Real {
  const position = positionOf(rule, agent);
  return rule.stated && position !== undefined ? realAt(rule.stated.weights, position) : weightOf(rule, agent);
}

/** How far a team's total is inside the nearer limit of a weighted rule, in the rule's own units. */
export function slackOf(rule: HiringRule, team: Team): Real {
  const { least, most } = rule.stated ?? {};
  const total = sum(team.map((agent) => statedWeightOf(rule, agent)));
  return [
    ...(least === undefined ? [] : [subtract(total, unpack(least))]),
    ...(most === undefined ? [] : [subtract(unpack(most), total)]),
  ].reduce(min);
}

export function meetsRule(rule: HiringRule, team: Team): boolean {
  const held = team.reduce((total, agent) => total + weightOf(rule, agent), 0);
  if (held < rule.least || held > rule.most) return false;
  return !rule.stated?.isRounded || sureSign(slackOf(rule, team)) >= Number(rule.stated.isStrict);
}

export const hasRules = ({ hiring = [], conditions = [] }: Instance): boolean => hiring.length + conditions.length > 0;
