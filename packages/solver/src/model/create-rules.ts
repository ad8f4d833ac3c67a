import { MAX_HIRING_RULES } from './hiring.js';
import type { HiringRule } from './instance.js';
import { isIterable, requireFields } from './shapes.js';
import { setText } from './wording.js';

/** Limits how many of some agents the team holds. Give `exactly`, or `atLeast`, `atMost` or both. */
export interface HiringRuleDefinition {
  /** Defaults to everybody. */
  of?: Iterable<string>;
  atLeast?: number;
  atMost?: number;
  exactly?: number;
}

const WORDS = { atLeast: 'at least', atMost: 'at most', exactly: 'exactly' } as const;

export function createRules(
  definitions: readonly HiringRuleDefinition[],
  agentCount: number,
  numberOf: (name: string) => number,
): HiringRule[] {
  if (!Array.isArray(definitions)) throw new RangeError('hiring must be a list of rules, such as [{ atMost: 5 }].');
  if (definitions.length > MAX_HIRING_RULES)
    throw new RangeError(`An instance may have at most ${MAX_HIRING_RULES} hiring rules.`);
  return definitions.map((rule: HiringRuleDefinition) => {
    requireFields(rule, ['of', ...Object.keys(WORDS)], 'A hiring rule');
    const given = (Object.keys(WORDS) as (keyof typeof WORDS)[]).filter((key) => rule[key] !== undefined);
    if (given.length === 0 || (given.length > 1 && given.includes('exactly')))
      throw new RangeError('A hiring rule needs either exactly, or atLeast, atMost or both.');
    for (const key of given)
      if (!Number.isSafeInteger(rule[key]) || (rule[key] as number) < 0)
        throw new RangeError(`${key} must be a whole number that is not negative, but is ${rule[key]}.`);
    if (rule.of !== undefined && (typeof rule.of === 'string' || !isIterable(rule.of)))
      throw new RangeError("A hiring rule's of must be a list of agents.");
    const names = rule.of && [...new Set(rule.of)];
    return {
      agents: names?.map(numberOf),
      least: rule.exactly ?? rule.atLeast ?? 0,
      most: rule.exactly ?? rule.atMost ?? agentCount,
      text: `hire ${given.map((key) => `${WORDS[key]} ${rule[key]}`).join(' and ')}${names ? ` of ${setText(names)}` : ''}`,
    };
  });
}
