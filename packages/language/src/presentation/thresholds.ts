import type { Standing } from '@contract-lab/solver';
import { quotedRules } from '@contract-lab/solver/model';
import { clearOf } from '@contract-lab/solver/numbers';
import { listed } from '../base/words.js';

// What an explanation says of one agent's cost. At a threshold itself two teams tie, so no shown cost is one.

const DIGITS = 3;

/** A cost at which an outsider gets in, if there is any. */
export const entryCost = ({ costLow, changesIfFree }: Standing): number | undefined =>
  costLow > 0 ? clearOf(costLow, 0, DIGITS) : changesIfFree ? 0 : undefined;

/** `0 to 5.72`: costs at which a member's team stays the best. */
export function rangeText({ cost, costLow, costHigh, changesIfFree }: Standing): string {
  const low = costLow > 0 ? clearOf(costLow, cost, DIGITS) : changesIfFree ? 'above 0' : 0;
  return costHigh === null ? '' : `${low} to ${clearOf(costHigh, cost, DIGITS)}`;
}

/** `in if their cost were 2.4`. */
export function entryText(standing: Standing): string | undefined {
  const { costLow, cost, proved, rulesAtFault = [] } = standing;
  const entry = entryCost(standing);
  if (entry !== undefined)
    return entry > 0 && costLow >= cost ? 'out, but tied with a team that has them' : `in if their cost were ${entry}`;
  if (rulesAtFault.length > 0) return `kept out by ${quotedRules(rulesAtFault)}`;
  return proved ? 'out even at no cost' : undefined;
}

/** Why there is no team with these outsiders, or without these members: a sentence for each cause. */
export function causeNotes(standings: readonly Standing[]): string[] {
  const groups = new Map<string, Standing[]>();
  for (const each of standings) {
    const rules = each.rulesAtFault && quotedRules(each.rulesAtFault);
    if (rules !== undefined) groups.get(rules)?.push(each) ?? groups.set(rules, [each]);
  }
  return [...groups].map(([rules, group]) => {
    const names = group.map(({ agent }) => agent);
    const who = `${group[0].member ? 'without' : 'with'} ${listed(names, Infinity, names.length, ' or ')}`;
    return rules
      ? `No team ${who} can be had under ${rules}.`
      : `No team ${who} can be made to work for shares that total at most 100%.`;
  });
}
