import { type Amount, type ByName, entries, readAmount } from './amounts.js';
import { MAX_CAPS, MAX_HIRING_RULES, placeRules } from './hiring.js';
import type { HiringRule } from './instance.js';
import { isIterable, requireFields } from './shapes.js';
import { weightedRule } from './weighted-rule.js';
import { setText } from './wording.js';

/** Limits how many of some agents the team holds, or what they weigh in all. Give `exactly`, or `atLeast`, `atMost` or both. */
export interface HiringRuleDefinition {
  /** Defaults to everybody. */
  of?: Iterable<string>;
  /** In place of `of`: what each member adds to the total. These and the limits may then be fractions, or negative. */
  weights?: ByName<Amount>;
  atLeast?: Amount;
  atMost?: Amount;
  exactly?: Amount;
}

const WORDS = { atLeast: 'at least', atMost: 'at most', exactly: 'exactly' } as const;
const LIMITS = ['exactly', 'atLeast', 'atMost'] as const;
type Limit = keyof typeof WORDS;
type Numbering = (name: string) => number;

export function createRules(
  definitions: readonly HiringRuleDefinition[],
  agentCount: number,
  numberOf: Numbering,
): ReturnType<typeof placeRules> {
  if (!Array.isArray(definitions)) throw new RangeError('hiring must be a list of rules, such as [{ atMost: 5 }].');
  const tooMany = `An instance may have at most ${MAX_HIRING_RULES} hiring rules, or ${MAX_CAPS} if the rest are caps on groups.`;
  if (definitions.length > MAX_CAPS) throw new RangeError(tooMany);
  const rules = definitions.map((rule: HiringRuleDefinition) => {
    requireFields(rule, ['of', 'weights', ...Object.keys(WORDS)], 'A hiring rule');
    const given = (Object.keys(WORDS) as Limit[]).filter((key) => rule[key] !== undefined);
    if (given.length === 0 || (given.length > 1 && given.includes('exactly')))
      throw new RangeError('A hiring rule needs either exactly, or atLeast, atMost or both.');
    const limits = given.map((key) => `${WORDS[key]} ${rule[key]}`).join(' and ');
    return rule.weights === undefined
      ? countingRule(rule, limits, agentCount, numberOf)
      : ruleOnTotal(rule, rule.weights, limits, numberOf);
  });
  const placed = placeRules(rules);
  if (placed.hiring.length > MAX_HIRING_RULES) throw new RangeError(tooMany);
  return placed;
}

function countingRule(rule: HiringRuleDefinition, limits: string, agentCount: number, numberOf: Numbering): HiringRule {
  const [exactly, least = 0, most = agentCount] = LIMITS.map((key) => {
    const count = rule[key];
    if (count === undefined || (typeof count === 'number' && Number.isSafeInteger(count) && count >= 0)) return count;
    throw new RangeError(`${key} must be a whole number that is not negative, but is ${count}.`);
  });
  if (rule.of !== undefined && (typeof rule.of === 'string' || !isIterable(rule.of)))
    throw new RangeError("A hiring rule's of must be a list of agents.");
  const names = rule.of && [...new Set(rule.of)];
  return {
    agents: names?.map(numberOf),
    least: exactly ?? least,
    most: exactly ?? most,
    text: `hire ${limits}${names ? ` of ${setText(names)}` : ''}`,
  };
}

function ruleOnTotal(
  rule: HiringRuleDefinition,
  byName: ByName<Amount>,
  limits: string,
  numberOf: Numbering,
): HiringRule {
  if (rule.of !== undefined) throw new RangeError('A hiring rule takes of or weights, but not both.');
  const read = (amount: Amount, what: string) => readAmount(amount, what, { mayBeNegative: true });
  const pairs = entries(byName, "A hiring rule's weights");
  const [exactly, least, most] = LIMITS.map((key) => (rule[key] === undefined ? undefined : read(rule[key], key)));
  return weightedRule(
    new Map(pairs.map(([name, weight]) => [numberOf(name), read(weight, `The weight of ${name}`)])),
    { least: exactly ?? least, most: exactly ?? most },
    `hire a total of ${limits} from ${setText(pairs.map(([name, weight]) => `${name}: ${weight}`))}`,
  );
}
