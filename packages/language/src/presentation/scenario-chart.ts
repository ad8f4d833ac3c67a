import type { ScenarioOutlook } from '@contract-lab/solver';
import * as Plot from '@observablehq/plot';
import { axes, type Canvas, draw } from './charts.js';
import { labelWidth, short } from './labels.js';

const LINE_HEIGHT = 17;

/** The scenarios go from the worst for this contract to the best. */
export function scenarioChart(outlooks: ScenarioOutlook[] | undefined, canvas: Canvas): SVGSVGElement | undefined {
  if (!outlooks) return undefined;
  const { colors, width } = canvas;
  const sorted = outlooks.toSorted((a, b) => a.utility - b.utility);
  const isFew = sorted.length <= 12;
  const series = [
    {
      name: 'the best had it been known',
      color: colors.muted,
      symbol: 'diamond',
      of: (each: ScenarioOutlook) => each.bestUtility,
    },
    {
      name: 'the contract for the declared numbers',
      color: colors.second,
      symbol: 'square',
      of: (each: ScenarioOutlook) => each.declared?.utility,
    },
    { name: 'this contract', color: colors.main, symbol: 'circle', of: (each: ScenarioOutlook) => each.utility },
  ] as const;
  const values = series.flatMap(({ of }) => sorted.map((each) => of(each) ?? 0));
  const room = (width - 80) / sorted.length - 8;
  const isNamed = sorted.every(({ name }) => labelWidth(short(name)) <= room) || room > 60;
  const frame = axes(
    {
      label: isNamed ? null : 'Scenarios, from the worst for this contract',
      domain: [-0.5, sorted.length - 0.5],
      ticks: isNamed ? [...sorted.keys()] : [],
      tickFormat: (place: number) => short(sorted[place].name, room),
    },
    { label: 'Utility', zero: true },
    Math.max(...values.map(Math.abs)),
    width,
  );
  return draw(canvas, 'The utility in each scenario, under three contracts', {
    ...frame,
    height: 300,
    marginTop: 20 + series.length * LINE_HEIGHT,
    y: { ...frame.y, labelAnchor: 'center', labelOffset: (frame.marginLeft ?? 40) + 10 },
    marginLeft: (frame.marginLeft ?? 40) + 14,
    marks: [
      Plot.ruleY([0]),
      ...series.flatMap(({ name, color, symbol, of }, k) => {
        const shift = isFew ? (1 - k) * 0.12 : 0;
        const points = sorted.map((each, place) => ({ x: place + shift, y: of(each) ?? Number.NaN }));
        const key = { frameAnchor: 'top-left', dy: -(k + 1) * LINE_HEIGHT - 4 } as const;
        return [
          isFew ? Plot.ruleX(points, { x: 'x', y: 'y', stroke: color, strokeWidth: 2 }) : null,
          Plot.dot(points, { x: 'x', y: 'y', fill: color, symbol, r: isFew ? 5 : 2.5 }),
          Plot.dot([0], { ...key, x: undefined, dx: 6, dy: key.dy + 5, fill: color, symbol, r: 4.5 }),
          Plot.text([name], { ...key, dx: 18 }),
        ];
      }),
    ],
  });
}
