import {
  type Canvas,
  outlookText,
  type Report,
  scenarioChart,
  scenariosTable,
} from '@contract-lab/language/presentation';
import { type Child, h, note, section } from './dom.js';
import { textTable } from './explanation.js';
import { exporter } from './sections.js';

const MAX_ROWS = 200;

export function scenarios({ solution, outlook }: Report, canvas: Canvas): Child {
  const team = solution?.team.flatMap(({ agent, actions }) => actions ?? agent) ?? [];
  const content = solution?.scenarios && scenariosTable(team, outlook ?? solution.scenarios, MAX_ROWS);
  if (!content) return undefined;
  return section(
    'scenarios',
    'Across the scenarios',
    [outlook && exporter('scenarios', 'SVG', 'this chart')],
    outlook ? h('p', {}, outlookText(outlook)) : note('Solving each scenario on its own…'),
    scenarioChart(outlook, canvas),
    ...textTable({ ...content, lead: undefined }),
  );
}
