import type { Solution } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { decimal } from '../base/numbers.js';
import { neededText, shareText } from '../base/shares.js';
import { count, listed, nameText, separated } from '../base/words.js';
import { splitChart } from '../presentation/charts.js';
import { decisionText, premisesText } from '../presentation/decision.js';
import {
  equilibriumText,
  GUARANTEE_ADVICE,
  NAMES,
  offerText,
  shirkersTable,
  wavesTable,
  wavesText,
} from '../presentation/equilibria.js';
import { explanationTables, MARGINAL_MEANING, variantsTable } from '../presentation/explanation.js';
import { hasFixedPay, type PlanOptions, payPlanTable } from '../presentation/pay.js';
import { rangeCaption, rangeChart } from '../presentation/range-chart.js';
import type { Report } from '../presentation/report.js';
import { dataText, memberText, nobodyText, type Unit } from '../presentation/results.js';
import { scenarioChart } from '../presentation/scenario-chart.js';
import { outlookText, scenariosTable } from '../presentation/scenarios.js';
import { shownTable } from '../presentation/shown.js';
import { columnWidths, readable } from '../presentation/table-layout.js';
import type { TextTable } from '../presentation/tables.js';
import { ROOM, STYLE } from './page-style.js';
import { type Chart, escaped, svgText } from './svg.js';

export type Chapter = Pick<
  Report,
  | 'instance'
  | 'solution'
  | 'noSolution'
  | 'explanation'
  | 'agentCount'
  | 'rules'
  | 'unit'
  | 'offers'
  | 'shown'
  | 'data'
  | 'doubts'
  | 'variants'
  | 'outlook'
> & {
  worse?: NonNullable<Report['stability']>['worseEquilibrium'];
} & PlanOptions;

const MAX_ROWS = 2000;
const MAX_SCENARIO_ROWS = 60;
const MAX_SOURCE = 100_000;
const PHONE_WIDTH = 380;

const tag = (name: string, text: string, className?: string) =>
  `<${name}${className ? ` class="${className}"` : ''}>${escaped(text)}</${name}>`;

/** One page without scripts or links, for someone who has to decide. Each instance is a chapter. */
export function reportPage(chapters: Chapter[], sources: { name: string; text: string }[]): string {
  const variants = [...new Set(chapters.map((chapter) => chapter.variants))].flatMap(
    (each) => variantsTable(each) ?? [],
  );
  const defining = chapters.find(({ explanation, solution = explanation }) => solution?.team.length);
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
${[...chapters.map((chapter) => chapterHtml(chapter, chapter === defining)), ...variants.map(tableHtml), ...models].join('\n')}
</body>
</html>
`;
}

/** With `defines`, it is the one chapter that says what a marginal is. */
function chapterHtml(chapter: Chapter, defines: boolean): string {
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
          `The same shares also have a worse equilibrium: ${equilibriumText(worse, unit, NAMES.full, separated)}. ${unit === 'agent' ? GUARANTEE_ADVICE : ''}`,
        ]
      : []),
  ];
  const shown = shownTable(chapter.shown);
  const order = solution && wavesTable(solution);
  const outlook = explanation?.scenarios ?? chapter.outlook;
  const across = solution && scenariosTable(memberNames(solution), outlook ?? solution.scenarios, MAX_SCENARIO_ROWS);
  const isPlan = solution && (hasFixedPay(solution) || Boolean(chapter.currency ?? chapter.groups));
  const parts = [
    tag('h1', instance),
    tag(
      'p',
      solution
        ? decisionText(solution, chapter.agentCount, chapter.rules ?? [], chapter.currency)
        : `There is no contract to offer. ${noSolution?.message}`,
      'decision',
    ),
    solution && tag('p', nobodyText(solution) ?? premisesText(solution), 'note'),
    ...warnings.map((warning) => tag('p', warning, 'doubt')),
    doubts.length > 0 && tag('p', `The data raised ${count(doubts.length, 'warning')}, listed below.`, 'doubt'),
    outlook && figure('Across the scenarios', (canvas) => scenarioChart(outlook, canvas), '', outlookText(outlook)),
    isPlan && tableHtml(payPlanTable(solution, chapter)),
    solution && solution.team.length > 0 && tableHtml(sharesTable(solution, defines)),
    across && tableHtml({ ...across, lead: undefined }),
    order && tableHtml(order),
    shown && tableHtml(shown),
    ...(explanation ? explanationTables(explanation, { members: MAX_ROWS, outsiders: MAX_ROWS }).map(tableHtml) : []),
    offers.length > 0 && offersHtml(offers, unit),
    figure('How the reward splits', (canvas) => splitChart({ solution }, canvas)),
    figure(
      'How far each cost can move',
      (canvas) => rangeChart(explanation, canvas),
      explanation && rangeCaption(explanation),
    ),
    data.length + doubts.length > 0 && tag('h2', 'The data'),
    ...data.map((read) => tag('p', `Read ${dataText(read)}.`)),
    ...doubts.map((doubt) => tag('p', doubt, 'doubt')),
    data.length > 0 && doubts.length === 0 && tag('p', 'Nothing in it raised a warning.'),
  ];
  return `<article>\n${parts.filter(Boolean).join('\n')}\n</article>`;
}

function offersHtml(offers: Chapter['offers'], unit: Unit): string {
  const tables = offers.map((offer) => shirkersTable(offer, unit));
  const lines = offers.map((offer, k) => {
    const text = offerText(tables[k] ? { ...offer, shirkers: [] } : offer, unit, NAMES.full, separated);
    return tag('p', `${nameText(offer.name)}: ${text}`);
  });
  return [tag('h2', 'Offers'), ...lines, ...tables.flatMap((table) => (table ? tableHtml(table) : []))].join('\n');
}

function sharesTable(solution: Solution, defines: boolean): TextTable {
  const { team, waves } = solution;
  const isRaised = team.some(({ alpha, alphaNeeded }) => alpha > alphaNeeded);
  const rows = team.slice(0, MAX_ROWS).map((member) => {
    const percentage = shareText(member, 'percent');
    const amounts = [member.payment, member.cost, member.marginal].map(decimal);
    return [
      member.actions ? memberText(member, Infinity) : member.agent,
      percentage,
      ...(isRaised ? [neededText(member, 'percent')] : []),
      ...amounts,
    ];
  });
  return {
    id: 'shares',
    title: 'The shares',
    header: [
      'member',
      'share',
      ...(isRaised ? ['would need'] : []),
      hasFixedPay(solution) ? 'from share' : 'paid',
      'cost',
      'marginal',
    ],
    alignments: 'lrrrrr',
    rows,
    notes: [
      ...(team.length > MAX_ROWS ? [`… and ${count(team.length - MAX_ROWS, 'more member')}. The CSV lists all.`] : []),
      `${defines ? `${MARGINAL_MEANING} ` : ''}Shares are rounded up.`,
      ...(waves ? [wavesText(waves)] : []),
    ],
  };
}

/** A chart is drawn twice, since one that shrinks to a phone's width cannot be read. */
function figure(title: string, chart: Chart, caption = '', lead = ''): string | undefined {
  const svg = svgText(chart);
  const charts = `<div class="for-page">${svg}</div><div class="for-phone">${svgText(chart, PHONE_WIDTH)}</div>`;
  return (
    svg &&
    `<section class="short">${tag('h2', title)}${lead && tag('p', lead)}${charts}${caption && tag('p', caption, 'note')}</section>`
  );
}

function tableHtml(table: TextTable): string {
  const { title, lead, header, alignments, notes, rows, copied, totals } = readable(table);
  const widths = columnWidths(header, rows, (k) => alignments[k] !== 'r');
  const needed = widths.reduce((total, width) => total + width + 0.9, 0);
  const fit = needed > ROOM.wide ? 'over-wide' : needed > ROOM.narrow ? 'over-narrow' : 'fits';
  const attributes = widths.map((width, k) => {
    const title = k > 0 && header[k] ? ` data-title="${escaped(header[k])}"` : '';
    return `${alignments[k] === 'r' ? ' class="r"' : title} style="--width:${width}em"`;
  });
  const content = (cell: string, k: number) =>
    k === copied ? escaped(cell).replaceAll(',', '<span class="comma"></span>') : escaped(cell);
  const row = (name: string, cells: string[], isTotal = false) =>
    `<tr${isTotal ? ' class="total"' : ''}>${cells.map((cell, k) => `<${name}${attributes[k]}>${content(cell, k)}</${name}>`).join('')}</tr>`;
  return [
    `<section${rows.length <= 15 ? ' class="short"' : ''}>${tag('h2', title)}${lead ? tag('p', lead, 'lead') : ''}`,
    `<table class="${fit}"><thead>${row('th', header)}</thead><tbody>`,
    ...rows.map((cells, k) => row('td', cells, totals?.includes(k))),
    `</tbody></table>${notes.map((note) => tag('p', note, 'note')).join('')}</section>`,
  ].join('\n');
}
