import type { Explanation } from '@contract-lab/solver';
import * as Plot from '@observablehq/plot';
import { count } from '../base/words.js';
import { type Canvas, draw } from './charts.js';
import { rankedStandings } from './explanation.js';
import { labelsOf, labelWidth, rowHeight } from './labels.js';

const [MAX_MEMBERS, MAX_OUTSIDERS] = [24, 6];
/** In multiples of the present cost. */
const FARTHEST = 3;

/** The ranges that get a bar, the tightest first. */
function tightestOf(explanation: Explanation) {
  const { members, outsiders } = rankedStandings(explanation);
  const relative = (some: typeof members) =>
    some
      .filter(({ cost, costLow, costHigh, member }) => cost > 0 && (member ? costHigh !== null : costLow > 0))
      .map((each) => ({ ...each, low: each.costLow / each.cost, high: (each.costHigh ?? Infinity) / each.cost }));
  return [
    ...relative(members)
      .sort((a, b) => a.high - b.high)
      .slice(0, MAX_MEMBERS),
    ...relative(outsiders)
      .sort((a, b) => b.low - a.low)
      .slice(0, MAX_OUTSIDERS),
  ];
}

/** For each agent, the costs at which the team stays optimal, against their present one. */
export function rangeChart(explanation: Explanation | undefined, canvas: Canvas): SVGSVGElement | undefined {
  if (explanation?.scenarios) return undefined;
  const shown = explanation ? tightestOf(explanation) : [];
  if (shown.length === 0) return undefined;
  const right = Math.min(FARTHEST, 1.1 * Math.max(1.2, ...shown.map(({ high }) => (high < Infinity ? high : 0))));
  const labels = labelsOf(
    shown.map(({ agent, member }) => `${agent}${member ? '' : ' (out)'}`),
    0.45 * canvas.width,
  );
  const bars = shown.map((each, row) => ({
    ...each,
    row,
    end: Math.min(each.high, right),
    label: labels[row],
  }));
  const { colors } = canvas;
  return draw(canvas, 'How far each cost can move with the team staying optimal', {
    height: rowHeight(labels, 20) * bars.length + 52,
    marginTop: 6,
    marginLeft: 8 + Math.max(...labels.map(labelWidth)),
    x: {
      domain: [0, right],
      label: 'Cost, against the present one',
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: 38,
      ticks: canvas.width < 500 ? 3 : 5,
      grid: true,
      tickFormat: (part: number) => `${Math.round(100 * part)}%`,
    },
    y: { label: null, tickSize: 0, tickFormat: (row: number) => bars[row].label, padding: 0.3 },
    color: { type: 'identity' },
    marks: [
      Plot.barX(bars, {
        y: 'row',
        x1: 'low',
        x2: 'end',
        fill: ({ member }) => (member ? colors.main : colors.muted),
        fillOpacity: ({ proved }) => (proved ? 1 : 0.45),
      }),
      Plot.text(
        bars.filter(({ high }) => high > right),
        { y: 'row', x: 'end', text: () => '→', textAnchor: 'start', dx: 3 },
      ),
      Plot.ruleX([1]),
    ],
    opacity: { type: 'identity' },
  });
}

export function rangeCaption(explanation: Explanation): string {
  const shown = tightestOf(explanation);
  const rest = explanation.agents.length - shown.length;
  return [
    'The team stays the best while one cost moves along its bar. The tightest ranges come first.',
    ...(shown.some(({ proved }) => !proved) ? ['A pale bar is not proved.'] : []),
    ...(rest > 0 ? [`${count(rest, 'other has', 'others have')} no bar: see the tables.`] : []),
  ].join(' ');
}
