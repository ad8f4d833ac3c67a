import type { Equilibria, Equilibrium, Shirker, Solution } from '@contract-lab/solver';
import { brief, decimal } from '../base/numbers.js';
import { shareText } from '../base/shares.js';
import { clipped, count, joined, listed, nameText } from '../base/words.js';
import type { Unit } from './results.js';
import { offerAcrossText } from './scenarios.js';
import type { TextTable } from './tables.js';

export type OfferView = Equilibria & { total: number };

/** How many names go into a line of the editor, and into a page or the terminal. */
export const NAMES = { brief: 6, full: 500 };

/** Rewrites an amount. A page groups its thousands, and the terminal leaves it as it is. */
type Format = (amount: string) => string;

export function workersText(team: readonly string[], unit: Unit, most = NAMES.full): string {
  if (team.length === 0) return 'nobody';
  return `${team.length > NAMES.brief ? `${count(team.length, unit)}: ` : ''}${listed(team, most)}`;
}

export const tieText = ({ restsOnTie }: Equilibrium): string =>
  restsOnTie ? ' (only if an indifferent agent shirks)' : '';

export const equilibriumText = (
  equilibrium: Equilibrium,
  unit: Unit,
  most = NAMES.full,
  format: Format = String,
): string =>
  `${workersText(equilibrium.team, unit, most)}, utility ${format(brief(equilibrium.utility, equilibrium.utilityExact))}${tieText(equilibrium)}`;

export const equilibriaCount = (total: number): string => count(total, 'pure equilibrium', 'pure equilibria');

/** `2 pure equilibria · best: ana, ben, utility 6 · worst: nobody, utility 0`. */
export const offerText = (offer: OfferView, unit: Unit, most = NAMES.full, format: Format = String): string =>
  offer.scenarios
    ? offerAcrossText(offer.equilibria[0].utility, offer.scenarios, most) +
      (offer.complete ? '' : ' · the best equilibria found')
    : [equilibriaText(offer, unit, most, format), shirkersText(offer, unit, most, format)].filter(Boolean).join(' · ');

function equilibriaText({ equilibria, total, complete }: OfferView, unit: Unit, most: number, format: Format): string {
  if (total === 0) return complete ? 'no pure equilibrium' : 'no pure equilibrium found in time';
  const tally = `${equilibriaCount(total)}${complete ? '' : ' found, a partial list'}`;
  const [best, worst] = [0, equilibria.length - 1].map((k) => equilibriumText(equilibria[k], unit, most, format));
  return total === 1 ? `${tally}: ${best}` : `${tally} · best: ${best} · worst: ${worst}`;
}

const SUPPOSED = { agent: 'if all in the offer worked', action: 'in the best equilibrium' };

/** `if all in the offer worked, ben would shirk (0.2 short, needs 1/12)`. */
export function shirkersText({ shirkers }: OfferView, unit: Unit, most = NAMES.full, format: Format = String): string {
  if (shirkers.length === 0) return '';
  const phrases = shirkers.slice(0, most).map((shirker) => shirkerText(shirker, format));
  return `${SUPPOSED[unit]}, ${joined(phrases, most, shirkers.length)}`;
}

const shirkerText = ({ agent, shortfall, alphaNeeded, alphaNeededExact }: Shirker, format: Format): string =>
  `${nameText(agent)} would shirk (${format(decimal(shortfall))} short${alphaNeeded === null ? ' at any share' : `, needs ${shareText({ alpha: alphaNeeded, alphaExact: alphaNeededExact })}`})`;

const MAX_IN_SENTENCE = 3;

/** For a page, where `shirkersText` would be too long to read. */
export function shirkersTable({ name, shirkers }: OfferView & { name: string }, unit: Unit): TextTable | undefined {
  if (shirkers.length <= MAX_IN_SENTENCE) return undefined;
  const rest = shirkers.length - NAMES.full;
  return {
    id: 'shirkers',
    title: `Who would shirk under the offer ${nameText(name)}`,
    lead: `${count(shirkers.length, 'agent')} would shirk ${SUPPOSED[unit]}.`,
    header: ['agent', 'short by', 'needs'],
    alignments: 'lrr',
    rows: shirkers
      .slice(0, NAMES.full)
      .map(({ agent, shortfall, alphaNeeded: alpha, alphaNeededExact: alphaExact }) => [
        clipped(agent),
        decimal(shortfall),
        alpha === null ? 'no share will do' : shareText({ alpha, alphaExact }, 'percent'),
      ]),
    notes: rest > 0 ? [`… and ${count(rest, 'more agent')}. The command's JSON lists all.`] : [],
  };
}

export const worseText = (worse: Equilibrium, unit: Unit, most = NAMES.full): string =>
  `⚠ Also has a worse equilibrium: ${equilibriumText(worse, unit, most)}`;

export const GUARANTEE_ADVICE = "Add 'guarantee' for the best shares that have none.";

const [MAX_WAVES, MAX_IN_WAVE] = [7, 4];

/** `Guaranteed …: ana would work even alone; then cleo.` It says why no other equilibrium is left. */
export function wavesText(waves: string[][]): string {
  const promise = 'Guaranteed as the only pure equilibrium, if whoever is indifferent works';
  if (waves.length < 2) return `${promise}: each member would work even alone.`;
  const [first, ...later] = waves.slice(0, MAX_WAVES).map((wave) => listed(wave, MAX_IN_WAVE));
  const rest =
    waves.length > MAX_WAVES ? `; and ${count(waves.slice(MAX_WAVES).flat().length, 'more member')} in turn` : '';
  return `${promise}: ${first} would work even alone; then ${later.join('; then ')}${rest}.`;
}

/** The whole order of a guarantee, where `wavesText` has no room for it. */
export function wavesTable({ waves = [] }: Pick<Solution, 'waves'>): TextTable | undefined {
  const fits = waves.length <= MAX_WAVES && waves.every(({ length }) => length <= MAX_IN_WAVE);
  if (fits || waves.length < 2) return undefined;
  return {
    id: 'waves',
    title: 'The order of the guarantee',
    lead: 'Each would work once those in the earlier turns do.',
    header: ['turn', 'members'],
    alignments: 'rl',
    rows: waves.map((wave, k) => [`${k + 1}`, listed(wave, Infinity)]),
    notes: [],
  };
}
