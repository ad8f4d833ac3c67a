import {
  type Canvas,
  explanationTables,
  type Report,
  rangeCaption,
  rangeChart,
  readable,
  shownTable,
  type TextTable,
  variantsTable,
} from '@contract-lab/language/presentation';
import { type Child, copyable, h, note, section, table } from './dom.js';
import { exporter, run } from './sections.js';

// The sections that say why.

const MAX_ROWS = { members: 500, outsiders: 500 };

export function textTable(content: TextTable): Child[] {
  const { header, rows, alignments, lead, notes, copied } = readable(content);
  const titles = header.map((title) => title.replace(/^./, (first) => first.toUpperCase()));
  const cells = rows.map((row) => row.map((cell, k) => (k === copied ? copyable(cell) : cell)));
  const grid = table(titles, cells, (column) => alignments[column] === 'l');
  return [
    lead && note(lead),
    rows.length > 12 ? h('div', { className: 'long', tabIndex: 0 }, grid) : grid,
    ...notes.map(note),
  ];
}

const tableSection = (content: TextTable) => section(content.id, content.title, [], ...textTable(content));

export function explanation(report: Report, canvas: Canvas): Child[] {
  const { solution, explanation, explainStatus, isBusy } = report;
  if (!solution) return [];
  const isOpen = explanation && explanation.unfinished > 0;
  const actions = [
    explainStatus !== undefined && isBusy && Object.assign(run('stop', 'Stop'), { id: 'stop-explaining' }),
    !isBusy && (!explanation || isOpen) && run('explain', explanation ? 'Explain longer' : 'Explain'),
    explanation &&
      !explainStatus &&
      Object.assign(exporter('report', 'Report', 'the explanation'), { title: 'Save one page to read and print' }),
  ];
  const [first, ...rest] = explanation ? explanationTables(explanation, MAX_ROWS) : [];
  const chart = rangeChart(explanation, canvas);
  const invitation = 'The runners-up, how far each cost can be off, and what other splits of the shares would do.';
  return [
    section(
      'explanation',
      first?.title ?? 'Why this team',
      actions,
      (explainStatus || !first) && h('p', { className: 'note', role: 'status' }, explainStatus ?? invitation),
      ...(first ? textTable(first) : []),
    ),
    explanation &&
      chart &&
      section(
        'ranges',
        'How far each cost can move',
        [exporter('ranges', 'SVG', 'this chart')],
        chart,
        note(rangeCaption(explanation)),
      ),
    ...rest.filter(({ id }) => id !== 'constraints').map(tableSection),
  ];
}

export function shown(report: Report): Child {
  const content = shownTable(report.shown);
  return content && tableSection(content);
}

export function variants(report: Report): Child {
  const content = variantsTable(report.variants);
  const actions = [
    report.isSolvingVariants
      ? h('span', { className: 'note', role: 'status' }, 'Solving…')
      : report.variants.some(({ answer }) => !answer) && run('solveVariants', 'Solve all'),
    exporter('variants-csv', 'CSV', 'the variants'),
  ];
  return content && section(content.id, content.title, actions, ...textTable(content));
}
