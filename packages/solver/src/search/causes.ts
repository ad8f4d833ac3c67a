import type { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { HIRING_RULES, quotedRules, type Rule, rulesOf, textsOf } from '../model/rules.js';
import { setText } from '../model/wording.js';
import { toNumber } from '../numbers/real.js';
import { rounded, safePercent } from '../numbers/safe-side.js';
import { exactText } from '../numbers/text.js';
import { isPricing, price } from '../pricing/price.js';
import { Search } from './core/search.js';
import { schedule } from './schedule.js';

export interface Cause {
  /** These alone leave no team. */
  rules: Rule[];
  /** The instance with no other rules. */
  instance: Instance;
  /** A team that one of them keeps out. */
  example?: Team;
}

type Wanted = (search: Search) => boolean;

/** A team that is wanted, null if there is proved to be none, and otherwise undefined. */
export function anyTeam(
  instance: Instance,
  clock: Clock,
  isFound: Wanted = ({ hasTeam }) => hasTeam,
): Team | null | undefined {
  return clock.attempt(() => {
    const search: Search = new Search(
      instance,
      clock.until(() => isFound(search)),
    );
    if (!isFound(search)) search.clock.finish(schedule(search));
    search.priceSuggestion(true);
    return isFound(search) ? search.best.team : search.isSettled ? null : undefined;
  });
}

/** For an instance that has no team as wanted: lifts each of `rules` in turn, for good if there is still none. */
export function causeIn(instance: Instance, rules: Rule[], clock: Clock, isFound?: Wanted): Cause {
  const cause: Cause = { rules, instance };
  const isHiring = ({ name }: Rule) => Number(name === HIRING_RULES);
  for (const rule of rules.toSorted((a, b) => isHiring(b) - isHiring(a))) {
    if (clock.expired()) break;
    const lifted = rule.lift(cause.instance);
    const team = anyTeam(lifted, clock, isFound);
    if (team) cause.example = team;
    if (team === null) [cause.rules, cause.instance] = [cause.rules.filter((other) => other !== rule), lifted];
  }
  return cause;
}

const MAX_EXAMPLE = 6;

/** ` In {ana}, ana would get 10%, above the most that may be paid.` */
export function exampleText({ instance, example = [] }: Cause, clock: Clock): string {
  const pricing = example.length > 0 && example.length <= MAX_EXAMPLE && clock.attempt(() => price(instance, example));
  if (!pricing) return '';
  const fault = isPricing(pricing)
    ? pricing.passesPayroll
      ? `pay would total ${rounded(toNumber(pricing.payroll), exactText(pricing.payroll), 6)}`
      : !pricing.withinBudget &&
        `the shares would total ${safePercent(toNumber(pricing.share), exactText(pricing.share))}`
    : (pricing.reason ?? pricing.conflict?.reason);
  return fault ? ` In ${setText(example.map((agent) => instance.agents[agent]))}, for example, ${fault}.` : '';
}

/** Where hiring nobody is proved best: the rules that make it so, if any do. */
export function whyNobody(instance: Instance, overall: Clock): string | undefined {
  const clock = overall.portion(0.1);
  const cause = causeIn(instance, rulesOf(instance), clock, ({ hasTeam, best }) => hasTeam && best.team.length > 0);
  if (!cause.example) return undefined;
  return `Under ${quotedRules(textsOf(cause.rules))}, no team does better than hiring nobody.${exampleText(cause, clock)}`;
}
