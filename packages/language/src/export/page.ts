import type { Solution } from '@contract-lab/solver';
import { decimal, headroom } from '../base/numbers.js';
import { neededText, shareText } from '../base/shares.js';
import { count, grouped, joined, listed } from '../base/words.js';
import { splitChart } from '../presentation/charts.js';
import { explanationTables, MARGINAL_MEANING, variantsTable } from '../presentation/explanation.js';
import { RANGE_CAPTION, rangeChart } from '../presentation/range-chart.js';
import type { Report } from '../presentation/report.js';
import {
  dataText,
  equilibriumText,
  GUARANTEE_ADVICE,
  memberText,
  offerText,
  wavesText,
} from '../presentation/results.js';
import { shownTable } from '../presentation/shown.js';
import type { TextTable } from '../presentation/tables.js';
import { escaped, svgText } from './svg.js';

export type Chapter = Pick<
  Report,
  | 'instance'
  | 'solution'
  | 'noSolution'
  | 'explanation'
  | 'agentCount'
  | 'unit'
  | 'offers'
  | 'shown'
  | 'data'
  | 'doubts'
  | 'variants'
> & {
  worse?: NonNullable<Report['stability']>['worseEquilibrium'];
};

const MAX_ROWS = 2000;
const MAX_SOURCE = 100_000;

const STYLE = `
  @page { margin: 18mm 16mm; }
  body { max-width: 46em; margin: 2.5em auto; padding: 0 1em; color: #1a1a1a; background: #fff; font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
  h1 { margin: 0 0 0.4em; font-size: 1.8em; }
  h2 { margin: 1.7em 0 0.3em; padding-bottom: 0.15em; border-bottom: 1px solid #ccc; font-size: 1.15em; }
  article + article { margin-top: 4em; break-before: page; }
  p { margin: 0.4em 0; }
  .decision { padding: 0.6em 0.9em; border-left: 4px solid #0b62a4; background: #f1f6fb; font-size: 1.1em; }
  .note { color: #555; font-size: 0.9em; }
  .doubt { color: #8a5a00; }
  table { width: 100%; margin: 0.5em 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.18em 0.6em; border-bottom: 1px solid #e4e4e4; text-align: left; vertical-align: top; }
  th { border-color: #999; }
  th::first-letter { text-transform: uppercase; }
  .r { text-align: right; white-space: nowrap; }
  .r + td:not(.r), .r + th:not(.r) { padding-left: 1.8em; }
  svg { max-width: 100%; height: auto; }
  pre { padding: 0.8em; background: #f6f6f6; font-size: 0.8em; white-space: pre-wrap; }
  h2, .lead { break-after: avoid; }
  tr, .short { break-inside: avoid; }
  @media print { body { max-width: none; margin: 0; padding: 0; font-size: 10pt; } }
`;

const tag = (name: string, text: string, className?: string) =>
  `<${name}${className ? ` class="${className}"` : ''}>${escaped(text)}</${name}>`;

/** One page without scripts or links, for someone who has to decide. Each instance is a chapter. */
export function reportPage(chapters: Chapter[], sources: { name: string; text: string }[]): string {
  const variants = [...new Set(chapters.map((chapter) => chapter.variants))].flatMap(
    (each) => variantsTable(each) ?? [],
  );
  const models = sources.map(({ name, text }) => {
    const lines = text
      .slice(0, MAX_SOURCE)
      .trimEnd()
      .split(/\r\n?|\n/)
      .map((line) => escaped(line.replaceAll('\t', '  ')));
    const cut = text.length > MAX_SOURCE ? tag('p', 'The rest of the file is left out.', 'note') : '';
    return `${tag('h2', `The model: ${name}`)}\n<pre>${lines.join('\n')}</pre>${cut}`;
  });
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${tag(
  'title',
  listed(
    chapters.map(({ instance }) => instance),
    3,
  ),
)}
<style>${STYLE}</style>
</head>
<body>
${[...chapters.map(chapterHtml), ...variants.map(tableHtml), ...models].join('\n')}
</body>
</html>
`;
}

function chapterHtml(chapter: Chapter): string {
  const {
    instance,
    explanation,
    solution = explanation,
    noSolution,
    data,
    doubts,
    offers,
    unit = 'agent',
    worse,
  } = chapter;
  const warnings = [
    ...(solution?.warnings ?? []),
    ...(worse?.strict
      ? [
          `The same shares also have a worse equilibrium: ${equilibriumText(worse, unit)}. ${unit === 'agent' ? GUARANTEE_ADVICE : ''}`,
        ]
      : []),
  ];
  const figure = (title: string, svg: string | undefined, caption = '') =>
    svg && `<section class="short">${tag('h2', title)}${svg}${caption && tag('p', caption, 'note')}</section>`;
  const shown = shownTable(chapter.shown);
  const parts = [
    tag('h1', instance),
    tag(
      'p',
      solution ? decision(solution, chapter.agentCount) : `There is no contract to offer. ${noSolution?.message}`,
      'decision',
    ),
    ...warnings.map((warning) => tag('p', warning, 'doubt')),
    doubts.length > 0 && tag('p', `The data raised ${count(doubts.length, 'warning')}, listed below.`, 'doubt'),
    solution && solution.team.length > 0 && tableHtml(sharesTable(solution)),
    shown && tableHtml(shown),
    ...(explanation ? explanationTables(explanation, { members: MAX_ROWS, outsiders: 15 }).map(tableHtml) : []),
    offers.length > 0 &&
      tag('h2', 'Offers') + offers.map((offer) => tag('p', `${offer.name}: ${offerText(offer, unit)}`)).join(''),
    figure(
      'How the reward splits',
      svgText((canvas) => splitChart({ solution }, canvas)),
    ),
    figure(
      'How far each cost can move',
      svgText((canvas) => rangeChart(explanation, canvas)),
      RANGE_CAPTION,
    ),
    data.length + doubts.length > 0 && tag('h2', 'The data'),
    ...data.map((read) => tag('p', `Read ${dataText(read)}.`)),
    ...doubts.map((doubt) => tag('p', doubt, 'doubt')),
    data.length > 0 && doubts.length === 0 && tag('p', 'Nothing in it raised a warning.'),
  ];
  return `<article>\n${parts.filter(Boolean).join('\n')}\n</article>`;
}

function decision(solution: Solution, agentCount: number): string {
  const { team, share, utility, reward, objective, status, welfare } = solution;
  const who =
    team.length <= 6
      ? joined(team.map(memberText), 6, team.length, ' and ')
      : `${grouped(team.length)} of the ${count(agentCount, 'agent')}`;
  const offer =
    team.length === 0
      ? 'Offer nobody a share.'
      : `Offer ${who} ${team.length > 1 ? 'a total of ' : ''}${decimal(100 * share)}% of the reward.`;
  const more = { utility: 'leaves you more', reward: 'brings a larger reward', welfare: 'gives more welfare' }[
    objective
  ];
  const standing =
    status === 'optimal' ? `no other contract ${more}` : `that is the best found, where ${headroom(solution)}`;
  const figures = `The project is then worth ${decimal(reward)}${objective === 'welfare' ? `, or ${decimal(welfare)} after all costs` : ''}, you keep ${decimal(utility)}`;
  return `${offer} ${figures}, and ${standing}.`;
}

function sharesTable({ team, waves }: Solution): TextTable {
  const isRaised = team.some(({ alpha, alphaNeeded }) => alpha > alphaNeeded);
  const rows = team.slice(0, MAX_ROWS).map((member) => {
    const percentage = shareText(member, 'percent');
    const amounts = [member.payment, member.cost, member.marginal].map(decimal);
    return [
      member.actions ? memberText(member) : member.agent,
      percentage,
      ...(isRaised ? [neededText(member, 'percent')] : []),
      ...amounts,
    ];
  });
  return {
    id: 'shares',
    title: 'The shares',
    header: ['member', 'share', ...(isRaised ? ['would need'] : []), 'paid', 'cost', 'marginal'],
    alignments: 'lrrrrr',
    rows,
    notes: [
      ...(team.length > MAX_ROWS ? [`… and ${count(team.length - MAX_ROWS, 'more member')}.`] : []),
      `${MARGINAL_MEANING.replace(' α', '')} Shares are rounded up.`,
      ...(waves ? [wavesText(waves)] : []),
    ],
  };
}

function tableHtml({ title, lead, header, rows, alignments, notes }: TextTable): string {
  const row = (name: string, cells: string[]) =>
    `<tr>${cells.map((cell, k) => tag(name, cell, alignments[k] === 'r' ? 'r' : undefined)).join('')}</tr>`;
  return [
    `<section${rows.length <= 15 ? ' class="short"' : ''}>${tag('h2', title)}${lead ? tag('p', lead, 'lead') : ''}`,
    `<table><thead>${row('th', header)}</thead><tbody>`,
    ...rows.map((cells) => row('td', cells)),
    `</tbody></table>${notes.map((note) => tag('p', note, 'note')).join('')}</section>`,
  ].join('\n');
}
