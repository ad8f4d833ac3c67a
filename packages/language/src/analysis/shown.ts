import type { Solution, Team } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import { exactText, real } from '@contract-lab/solver/numbers';
import { isPricing, memberNames, plannedTeam, price, reduced } from '@contract-lab/solver/pricing';
import { both } from '../base/numbers.js';
import type { Problem } from '../base/problems.js';
import { clipped } from '../base/words.js';
import type { Outcome } from '../elaboration/shows.js';
import type { SoundInstance } from './analyse.js';

/** What one `show` came to. */
export interface ShownValue {
  name: string;
  /** Absent after a fault. */
  value?: number | string | boolean;
  /** The value for a reader. */
  text: string;
  fault?: string;
}

/** What the `show` items came to, as plain data. */
export interface Shown {
  once: ShownValue[];
  /** At the solved team. Empty while there is none. */
  solved: ShownValue[];
  teams: { name: string; values: ShownValue[] }[];
}

/** For the exact figures of contracts, which can be slow under a guarantee. */
const PRICING_SECONDS = 0.2;

const figuresOf = ({ utility, reward, payroll }: Solution) => ({
  utility: real.approximate(utility),
  reward: real.approximate(reward),
  payroll: real.approximate(payroll),
});

/** With the warnings that only the solved team raises. */
export function shownOf(
  { context, meaning: { instance, shows, teams } }: SoundInstance,
  solution?: Solution,
): { shown: Shown; problems: Problem[] } {
  const clock = new Clock({ timeLimit: PRICING_SECONDS });
  const contractOf = (team: Team) => {
    const pricing = clock.attempt(() => price(reduced(instance), team));
    return pricing && isPricing(pricing) ? pricing : undefined;
  };
  const members = solution && memberNames(solution).map((name) => context.agents.find(name) as number);
  const solved = members
    ? shows.at(members, () => contractOf(plannedTeam(instance, solution)) ?? figuresOf(solution))
    : [];
  const named =
    shows.readsContract && !instance.scenarios?.allowsShirking
      ? teams.map(({ members }) => shows.at(members, () => contractOf(members)))
      : shows.named;
  const isNew = ({ code, span }: Problem) =>
    !context.problems.some((known) => known.code === code && known.span.offset === span.offset);
  return {
    shown: {
      once: shows.once.map(shownValue),
      solved: solved.map(shownValue),
      teams: teams.map(({ node }, k) => ({ name: node.name, values: named[k].map(shownValue) })),
    },
    problems: solved.flatMap((outcome) =>
      'fault' in outcome && isNew(outcome.fault) ? context.claim(outcome.fault) : [],
    ),
  };
}

function shownValue(outcome: Outcome): ShownValue {
  const { name } = outcome.node;
  if ('fault' in outcome) return { name, text: 'no value', fault: outcome.fault.message };
  const { value } = outcome;
  if (typeof value === 'string' || typeof value === 'boolean') return { name, value, text: clipped(String(value)) };
  return { name, value: real.toNumber(value), text: both(real.toNumber(value), exactText(value)) };
}

export type ShownByName = Record<string, number | string | boolean>;

/** For JSON. One that has no value is left out. */
export const shownByName = (...lists: ShownValue[][]): ShownByName =>
  Object.fromEntries(lists.flat().flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]])));
