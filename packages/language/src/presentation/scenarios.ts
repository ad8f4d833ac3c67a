import type { Contract, Member, ScenarioOutlook, ScenarioResult } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { amountText, decimal, percent } from '../base/numbers.js';
import { clipped, count, listed, nameText } from '../base/words.js';
import type { TextTable } from './tables.js';

type Planned = Pick<Contract, 'team' | 'scenarios'>;

/** Of a team, those who do not work in a scenario. */
export function restingIn(team: readonly string[], { working }: Pick<ScenarioResult, 'working'>): string[] {
  const busy = new Set(working);
  return team.filter((name) => !busy.has(name));
}

const restText = (resting: string[]) =>
  resting.length === 0 ? 'all work' : `${listed(resting, 4)} ${resting.length === 1 ? 'rests' : 'rest'}`;

/** `utility 7.88 · ana rests`, or for the steps of a loop, their range. */
export function scenarioLensText(contract: Planned, results: ScenarioResult[]): string {
  const resting = [...new Set(results.flatMap((result) => restingIn(memberNames(contract), result)))];
  const rest = contract.team.length > 0 ? restText(resting) : 'nobody works';
  if (results.length === 1) return `utility ${decimal(results[0].utility)} · ${rest}`;
  const sorted = results.toSorted((a, b) => a.utility - b.utility);
  const [worst, best] = [sorted[0], sorted[sorted.length - 1]];
  return `${count(results.length, 'scenario')} · utility from ${decimal(worst.utility)} in ${nameText(worst.name)} to ${decimal(best.utility)} · ${rest}${resting.length > 0 ? ' in some' : ''}`;
}

/** ` · set by slump`. */
export const setByText = ({ setBy, rests = [] }: Member): string =>
  `${setBy === undefined ? '' : ` · set by ${nameText(setBy)}`}${rests.length > 0 ? ` · rests in ${listed(rests, 3)}` : ''}`;

const meanOf = (results: ScenarioResult[], utilities: number[]) =>
  results.reduce((total, { weight }, k) => total + weight * utilities[k], 0);

/** What this contract costs or gains against the one for the declared numbers, and what foresight would add. */
export function outlookText(outlooks: ScenarioOutlook[]): string {
  const ours = outlooks.map(({ utility }) => utility);
  const [mean, worst] = [meanOf(outlooks, ours), Math.min(...ours)];
  const sentences = [
    `This contract leaves you ${amountText(mean)} on average, and ${amountText(worst)} in the worst scenario.`,
  ];
  const isSmall = (difference: number) => Math.abs(difference) <= 1e-9 * Math.abs(mean);
  if (outlooks.every(({ declared }) => declared)) {
    const theirs = outlooks.map(({ declared }) => declared?.utility ?? 0);
    const [average, least] = [mean - meanOf(outlooks, theirs), worst - Math.min(...theirs)];
    const against = (difference: number, more: string) =>
      isSmall(difference)
        ? 'changes nothing'
        : `${difference < 0 ? 'costs' : more} ${amountText(Math.abs(difference))}`;
    sentences.push(
      isSmall(average) && isSmall(least)
        ? 'The contract for the declared numbers does just as well.'
        : `Against the contract for the declared numbers, it ${against(average, 'gains')} on average, and ${against(least, 'saves')} in the worst case.`,
    );
  }
  if (outlooks.every(({ bestUtility }) => bestUtility !== null)) {
    const gain =
      meanOf(
        outlooks,
        outlooks.map(({ bestUtility }) => bestUtility ?? 0),
      ) - mean;
    if (gain > 0 && !isSmall(gain))
      sentences.push(`Knowing the scenario before signing would add ${amountText(gain)} on average.`);
  }
  if (outlooks.some(({ proved }) => !proved)) sentences.push('Some of these figures are only the best found.');
  return sentences.join(' ');
}

/** With more than `most` scenarios, it lists the worst. */
export function scenariosTable(
  team: readonly string[],
  results: (ScenarioResult & Partial<ScenarioOutlook>)[] | undefined,
  most = 12,
): TextTable | undefined {
  if (!results) return undefined;
  const isExplained = results[0].best !== undefined;
  const shown = results.length > most ? results.toSorted((a, b) => a.utility - b.utility).slice(0, most) : results;
  const figure = (amount?: number | null) => (typeof amount === 'number' ? decimal(amount) : '');
  const isAnyResting = results.some((result) => restingIn(team, result).length > 0);
  return {
    id: 'scenarios',
    title: 'In each scenario',
    lead: isExplained ? outlookText(results as ScenarioOutlook[]) : undefined,
    header: [
      ...['scenario', 'weight', 'reward', 'utility'],
      ...(isExplained ? ['declared contract', 'had it been known'] : []),
      ...(isAnyResting ? ['resting'] : []),
    ],
    alignments: isExplained ? 'lrrrrrl' : 'lrrrl',
    rows: shown.map((result) => [
      ...[clipped(result.name), percent(result.weight), decimal(result.reward), decimal(result.utility)],
      ...(isExplained ? [figure(result.declared?.utility), figure(result.bestUtility)] : []),
      ...(isAnyResting ? [listed(restingIn(team, result), 8)] : []),
    ]),
    notes:
      shown.length < results.length ? [`These are the worst ${most} of ${results.length}. The JSON lists all.`] : [],
  };
}

/** `expected utility 9.5 · slump: ben, utility 4.9 · usual: ana, ben, utility 13.07`. */
export function offerAcrossText(utility: number, results: ScenarioResult[], most: number): string {
  const each = ({ name, working, utility: own }: ScenarioResult) =>
    `${nameText(name)}: ${listed(working, most) || 'nobody'}, utility ${decimal(own)}`;
  const ever = new Set(results.flatMap(({ working }) => working)).size;
  const worst = results.reduce((a, b) => (b.utility < a.utility ? b : a));
  const short = results.filter(({ working }) => working.length < ever).length;
  const parts =
    results.length <= 4
      ? results.map(each)
      : [
          `worst ${decimal(worst.utility)}, in ${nameText(worst.name)}`,
          `someone rests in ${short} of ${results.length} scenarios`,
        ];
  return [`expected utility ${decimal(utility)}`, ...parts].join(' · ');
}
