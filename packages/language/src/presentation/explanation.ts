import type { Alternative, ConstraintCost, Explanation, ShareSplit, Solution, Standing } from '@contract-lab/solver';
import { rounded } from '@contract-lab/solver/numbers';
import { decimal, percent } from '../base/numbers.js';
import { totalShareText } from '../base/shares.js';
import { clipped, count, grouped, listed } from '../base/words.js';
import { hasFixedPay } from './pay.js';
import { objectiveText } from './results.js';
import type { TextTable } from './tables.js';
import { causeNotes, entryCost, rangeText } from './thresholds.js';

export const MARGINAL_MEANING =
  "A member's marginal is what the reward would lose if they did nothing. Their share of it must at least cover their cost.";

const namesIn = ({ team }: Solution) => team.flatMap(({ agent, actions }) => actions ?? agent);
const nounOf = ({ team }: Solution) => (team[0]?.actions ? 'action' : 'agent');
/** More names than this in a cell are left to the JSON. */
const MAX_IN_CELL = 40;
const MAX_BEFORE_VERB = 4;

type Figure = { value: number; valueExact?: string | null };

/** Exact values tie only if they are equal. Rounded ones tie if rounding could be all that parts them. */
const isTie = (a: Figure, b: Figure) =>
  a.valueExact && b.valueExact
    ? a.valueExact === b.valueExact
    : Math.abs(a.value - b.value) <= (b.valueExact ? 0 : 1e-12) * Math.abs(b.value);

/** `−0.27 (−2.1%)`. */
export function differenceText(figure: Figure, against: Figure): string {
  const [{ value }, { value: base }] = [figure, against];
  if (isTie(figure, against)) return 'tied';
  if (Math.abs(value - base) <= 1e-12 * Math.abs(base)) return 'nearly tied';
  const sign = value < base ? '−' : '+';
  const part = Math.abs(value / base - 1);
  return `${sign}${decimal(Math.abs(value - base))}${base > 0 && part >= 1e-6 ? ` (${sign}${percent(part)})` : ''}`;
}

/** `cleo joins; ana leaves`. */
export function movesText(from: readonly string[], to: readonly string[], most = MAX_IN_CELL): string {
  const only = (team: readonly string[], other: Set<string>) => team.filter((name) => !other.has(name));
  const moves = [
    [only(to, new Set(from)), 'join'],
    [only(from, new Set(to)), 'leave'],
  ] as const;
  const parts = moves.flatMap(([names, verb]) => {
    // After a long list the verb comes too late, and those who leave are read as the team.
    if (names.length > MAX_BEFORE_VERB) return `${grouped(names.length)} ${verb}: ${listed(names, most)}`;
    return names.length > 0 ? `${listed(names, most)} ${verb}${names.length > 1 ? '' : 's'}` : [];
  });
  return parts.join('; ') || 'the same team';
}

export function alternativesTable(solution: Solution): TextTable | undefined {
  const { alternatives } = solution;
  if (!alternatives) return undefined;
  const tied = alternatives.filter((each) => isTie(each, solution)).length;
  const open = alternatives.find(({ status }) => status !== 'optimal');
  const changeText = ({ team, resting }: Alternative) => {
    const own = alternatives[0].resting ?? [];
    const stays = (name: string) => team.some((member) => name.startsWith(`${member} in `));
    const only = (some: string[], others: string[]) => some.filter((name) => !others.includes(name) && stays(name));
    const plans = Object.entries({ rests: only(resting ?? [], own), works: only(own, resting ?? []) }).flatMap(
      ([verb, names]) => (names.length > 0 ? `${verb}: ${listed(names, MAX_BEFORE_VERB)}` : []),
    );
    return [movesText(namesIn(solution), team), ...plans].join('; ');
  };
  const row = (each: Alternative, k: number) => [
    `${k + 1}`,
    `${decimal(each.value)}${each.status === 'optimal' ? '' : '*'}`,
    k === 0 ? '' : differenceText(each, solution),
    k === 0 ? 'this team' : changeText(each),
  ];
  return {
    id: 'alternatives',
    title: 'The best teams',
    header: ['', objectiveText(solution), 'against the best', 'change'],
    alignments: 'rrrl',
    rows: alternatives.map(row),
    hasNamelessNotes: true,
    notes: [
      ...(tied > 1
        ? [
            `The best is tied: ${tied === alternatives.length ? 'at least ' : ''}${count(tied, 'team')} do equally well.`,
          ]
        : []),
      ...(open
        ? [
            `* The best found. ${typeof open.upperBound === 'number' ? `A team that is not listed gives at most ${rounded(open.upperBound, null, 6)}.` : 'A better team may be missing.'}`,
          ]
        : []),
    ],
  };
}

/** Members by what they are worth to the optimum, and outsiders by how near they come. */
export function rankedStandings({ agents }: Explanation): { members: Standing[]; outsiders: Standing[] } {
  const worth = (value: number | null) => value ?? -Number.MAX_VALUE;
  return {
    members: agents.filter(({ member }) => member).sort((a, b) => worth(a.valueWithout) - worth(b.valueWithout)),
    outsiders: agents.filter(({ member }) => !member).sort((a, b) => worth(b.valueWith) - worth(a.valueWith)),
  };
}

const star = (proved: boolean) => (proved ? '' : '*');

function standingTables(explanation: Explanation, limits: { members: number; outsiders: number }): TextTable[] {
  const { objective } = explanation;
  const ranked = rankedStandings(explanation);
  const noun = nounOf(explanation);
  const otherCells = (other: number | null, { upperBound }: Standing) => {
    const isProved = upperBound === undefined;
    if (other === null) return [isProved ? 'no team' : 'not reached', ''];
    return [`${decimal(other)}${star(isProved)}`, differenceText({ value: other }, explanation)];
  };
  const isReached = ({ valueWith, valueWithout, upperBound }: Standing) =>
    upperBound === undefined || (valueWith !== null && valueWithout !== null);
  const notesOn = (kind: 'members' | 'outsiders') => {
    const [shown, rest] = [ranked[kind].slice(0, limits[kind]), ranked[kind].length - limits[kind]];
    return [
      ...causeNotes(shown),
      ...(shown.some(({ proved }) => !proved)
        ? ['* Not proved. A value is the best found, and the true range may be narrower.']
        : []),
      ...(rest > 0
        ? [
            `… and ${count(rest, `more ${noun}`)}${kind === 'outsiders' ? ', who come no nearer' : ''}. The report and the JSON list more.`,
          ]
        : []),
    ];
  };
  const range = (each: Standing) =>
    isReached(each) && each.costHigh !== null ? `${rangeText(each)}${star(each.proved)}` : '';
  const wayIn = (each: Standing) => (isReached(each) ? `${entryCost(each) ?? 'never'}${star(each.proved)}` : '');
  const tables: TextTable[] = [
    {
      id: 'members',
      title: noun === 'agent' ? 'Why each member is in' : 'Why each action is taken',
      lead: `The best ${objective} without them, and how far their cost could be off with this team still the best.`,
      header: [noun, 'best without', 'difference', 'cost', 'range of cost'],
      alignments: 'lrrrl',
      copied: 4,
      rows: ranked.members
        .slice(0, limits.members)
        .map((each) => [clipped(each.agent), ...otherCells(each.valueWithout, each), decimal(each.cost), range(each)]),
      notes: notesOn('members'),
    },
    {
      id: 'outsiders',
      title: noun === 'agent' ? 'Why the others are out' : 'Why the other actions are not',
      lead: `The best ${objective} with them, and a cost at which they would get in.`,
      header: [noun, 'best with', 'difference', 'cost', 'in at a cost of'],
      alignments: 'lrrrl',
      copied: 4,
      rows: ranked.outsiders
        .slice(0, limits.outsiders)
        .map((each) => [clipped(each.agent), ...otherCells(each.valueWith, each), decimal(each.cost), wayIn(each)]),
      notes: notesOn('outsiders'),
    },
  ];
  if (!explanation.scenarios) return tables;
  // With scenarios a cost is not one number, so it has no range.
  return tables.map(({ header, rows, ...table }) => ({
    ...table,
    lead: `The best ${objectiveText(explanation)} ${table.id === 'members' ? 'without' : 'with'} them.`,
    header: [...header.slice(0, 3), 'expected cost'],
    rows: rows.map((row) => row.slice(0, 4)),
    notes: table.notes.map((note) => note.replace(', and the true range may be narrower', '')),
  }));
}

const SPLIT_NAMES: Record<ShareSplit['name'], string> = {
  equal: 'equally',
  cost: 'by cost',
  shapley: 'by Shapley value',
};

function splitsTable(explanation: Explanation): TextTable {
  const { splits, utility, utilityExact, waves } = explanation;
  const row = (split: ShareSplit) => [
    `${SPLIT_NAMES[split.name]}${split.sampled ? ' (sampled)' : ''}`,
    `${decimal(split.utility)}${star(split.proved)}`,
    split.shirking.length > 0
      ? differenceText(
          { value: split.utility, valueExact: split.utilityExact },
          { value: utility, valueExact: utilityExact },
        )
      : '',
    split.shirking.length > 0 ? listed(split.shirking, MAX_IN_CELL) : 'nobody',
  ];
  return {
    id: 'splits',
    title: 'Why not split it another way',
    lead: `The same ${totalShareText(explanation)} of the reward, divided otherwise among the team, in the best pure equilibrium${waves ? ' and with no guarantee' : ''}. A Shapley value is what a member adds on average.`,
    header: ['divided', 'utility', 'difference', 'who would shirk'],
    alignments: 'lrrl',
    rows: splits.map(row),
    notes: splits.some(({ proved }) => !proved)
      ? ['* The best equilibrium found. The team is too large to list them all.']
      : [],
  };
}

function constraintsTable(explanation: Explanation): TextTable {
  const { constraints, objective, welfare } = explanation;
  const label = ({ name }: ConstraintCost) =>
    name === 'first best'
      ? 'welfare if no incentive were needed'
      : name === 'all'
        ? `${objective} without any of these`
        : `${objective} without the ${name}`;
  return {
    id: 'constraints',
    title: 'What the constraints cost',
    header: ['', 'best', 'lost here'],
    alignments: 'lrr',
    rows: constraints.map((each) => [
      label(each),
      `${decimal(each.value)}${star(each.proved)}`,
      each.lost > 0 ? `${decimal(each.lost)}${each.value > 0 ? ` (${percent(each.lost / each.value)})` : ''}` : '0',
    ]),
    hasNamelessNotes: true,
    notes: [
      `Welfare is the reward less the members' costs${hasFixedPay(explanation) ? ' and the outside options' : ''}, and here it is ${decimal(welfare)}.`,
      ...(constraints.some(({ proved }) => !proved) ? ['* The best found, so the loss may be larger.'] : []),
    ],
  };
}

export const explanationTables = (explanation: Explanation, limits = { members: 500, outsiders: 30 }): TextTable[] =>
  [
    alternativesTable(explanation) as TextTable,
    ...standingTables(explanation, limits),
    splitsTable(explanation),
    constraintsTable(explanation),
  ].filter(({ rows }) => rows.length > 0);

/** The runners-up in one line, for an editor that has no panel. Its hints say the rest. */
export function explanationText(explanation: Explanation): string {
  const others = explanation.alternatives
    .slice(1, 4)
    .map(({ team, value }) => `${decimal(value)} if ${movesText(namesIn(explanation), team, 4)}`);
  return others.length > 0 ? `next best are ${others.join(' · ')}` : 'no other team can be had';
}

/** An instance among those that extend one another. Without an answer it is not solved yet. */
export interface Variant {
  name: string;
  parent?: string;
  answer?: { value: number | null; objective: string; status: string; team: string[] };
}

export function variantsTable(variants: Variant[]): TextTable | undefined {
  if (variants.length < 2) return undefined;
  const rows = variants.map(({ name, parent, answer }) => {
    const base = variants.find((other) => other.name === parent)?.answer;
    if (!answer || answer.value === null)
      return [clipped(name), clipped(parent ?? ''), answer?.status ?? 'not solved', '', ''];
    const isComparable = base && base.value !== null;
    return [
      clipped(name),
      clipped(parent ?? ''),
      `${answer.objective} ${decimal(answer.value)}${star(answer.status === 'optimal')}`,
      isComparable && base.objective === answer.objective
        ? differenceText({ value: answer.value }, { value: base.value as number }).replace('tied', '0')
        : '',
      isComparable ? movesText(base.team, answer.team) : listed(answer.team, MAX_IN_CELL) || 'nobody',
    ];
  });
  return {
    id: 'variants',
    title: 'Variants side by side',
    header: ['instance', 'extends', 'value', 'difference', 'team'],
    alignments: 'llrrl',
    rows,
    notes: variants.some(({ answer }) => answer?.status === 'feasible') ? ['* The best found.'] : [],
  };
}
