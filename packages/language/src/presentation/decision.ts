import type { Solution } from '@contract-lab/solver';
import { headroom } from '../base/numbers.js';
import { shareText, totalShareText } from '../base/shares.js';
import { count, grouped, joined, separated } from '../base/words.js';
import { hasFixedPay, money } from './pay.js';
import { memberText } from './results.js';

const [MAX_NAMED, MAX_RULES] = [6, 8];
const MORE = { utility: 'leave you more', reward: 'bring a larger reward', welfare: 'give more welfare' };

/** What to offer, and what is proved of it under these `rules`. */
export function decisionText(
  solution: Solution,
  agentCount: number,
  rules: readonly string[],
  currency?: string,
): string {
  const amountText = (amount: number) => money(amount, currency);
  const { team, utility, reward, objective, status, welfare } = solution;
  const who =
    team.length <= MAX_NAMED
      ? joined(
          team.map((member) => memberText(member)),
          MAX_NAMED,
          team.length,
          ' and ',
        )
      : `${team.length === agentCount ? 'all' : `${grouped(team.length)} of the`} ${count(agentCount, 'agent')}`;
  const amount = team.length === 1 ? shareText(team[0], 'percent') : `a total of ${totalShareText(solution)}`;
  const offer = team.length === 0 ? 'Offer nobody a share.' : `Offer ${who} ${amount} of the reward.`;
  const fixed = solution.payroll - solution.share * reward;
  const payroll = hasFixedPay(solution)
    ? ` ${fixed < 0 ? 'Fees bring in' : 'Fixed pay comes to'} ${amountText(Math.abs(fixed))}, and the whole payroll is ${amountText(solution.payroll)}.`
    : '';
  const worth = `${amountText(reward)}${objective === 'welfare' ? `, or ${amountText(welfare)} after all costs` : ''}`;
  const utilities = solution.scenarios?.map((each) => each.utility);
  const kept = `${amountText(utility)}${utilities ? ` on average, and at least ${amountText(Math.min(...utilities))} in every scenario` : ''}`;
  const across = !utilities ? '' : solution.worst ? ' in the worst scenario' : ' on average';
  const quoted = rules.map((rule) => `"${rule}"`);
  const scope = rules.length > 0 ? `Under ${joined(quoted, MAX_RULES, rules.length, ' and ')}` : 'In this model';
  const standing =
    status === 'optimal'
      ? `no other shares of the reward ${MORE[objective]}${across}`
      : `these are the best shares found, and ${separated(headroom(solution))}`;
  return `${offer}${payroll} The project is then worth ${worth}, and you keep ${kept}. ${scope}, ${standing}.`;
}

/** What the decision takes for granted. */
export const premisesText = ({ waves, ...contract }: Solution): string =>
  `Only ${hasFixedPay(contract) ? 'fixed pay and ' : ''}shares of the reward were compared, and no other kind of pay, such as a bonus for ${hasFixedPay(contract) ? "one person's own result" : 'success'}. Whoever is indifferent is taken to ${waves ? 'work' : 'follow the plan, and the team to play this pure equilibrium if there are several'}.`;
