import * as Plot from '@observablehq/plot';
import { amountText, percent } from '../base/numbers.js';
import { shareText } from '../base/shares.js';
import { count } from '../base/words.js';
import { labelsOf, labelWidth, rowHeight, short } from './labels.js';
import { hasFixedPay } from './pay.js';
import type { Guess, Report } from './report.js';

// The panel and the SVG exports draw the same charts. A chart is undefined when there is nothing to show.

export interface Canvas {
  width: number;
  colors: { main: string; second: string; muted: string; background: string };
  document?: Document;
}

const MAX_BARS = 10;
const CHARACTER_WIDTH = 6.8;

const tick = (value: number) =>
  Math.abs(value) >= 1e3 && Math.abs(value) < 1e15 ? Plot.formatNumber()(value) : String(Number(value.toPrecision(10)));
const marginFor = (largest: number) => 22 + CHARACTER_WIDTH * Math.max(3, tick(Number(largest.toPrecision(2))).length);

export function draw({ width, document }: Canvas, description: string, options: Plot.PlotOptions): SVGSVGElement {
  const svg = Plot.plot({
    width,
    document,
    height: 250,
    marginTop: 30,
    marginRight: 24,
    marginBottom: 42,
    ariaLabel: description,
    ...options,
  }) as SVGSVGElement;
  // Plot's own style sheet would break the panel's content security policy.
  svg.querySelector('style')?.remove();
  svg.setAttribute('font-size', '12');
  svg.setAttribute('role', 'img');
  return svg;
}

export const axes = (x: Plot.ScaleOptions, y: Plot.ScaleOptions, largest: number, width: number): Plot.PlotOptions => ({
  marginLeft: marginFor(largest),
  x: {
    labelAnchor: 'center',
    labelArrow: 'none',
    labelOffset: 38,
    ticks: Math.max(3, width / 100),
    tickFormat: tick,
    ...x,
  },
  y: { labelArrow: 'none', grid: true, nice: true, ticks: 5, tickFormat: tick, ...y },
});

export const halo = ({ colors }: Canvas) => ({ fill: 'currentColor', stroke: colors.background, strokeWidth: 4 });

export function splitChart({ solution }: Pick<Report, 'solution'>, canvas: Canvas): SVGSVGElement | undefined {
  if (!solution || solution.reward === 0) return undefined;
  const ranked = solution.team.toSorted((a, b) => b.payment - a.payment);
  // Beside the total of a large team, one member's bar would be invisible.
  const named =
    ranked.length <= MAX_BARS + 1 ? ranked : ranked.slice(0, MAX_BARS).filter(({ alpha }) => alpha >= 0.002);
  const rest = ranked.slice(named.length);
  const total = (key: 'payment' | 'cost') => rest.reduce((sum, member) => sum + member[key], 0);
  const grouped =
    named.length > 0
      ? [{ label: count(rest.length, 'other'), amount: total('payment') }]
      : [
          { label: `${count(rest.length, 'member')}: costs`, amount: total('cost') },
          { label: 'and their surplus', amount: total('payment') - total('cost') },
        ];
  const labels = labelsOf(
    named.map(({ agent }) => agent),
    0.38 * canvas.width,
  );
  const fixed = hasFixedPay(solution) ? solution.payroll - solution.share * solution.reward : 0;
  const bars = [
    { label: 'Principal', amount: solution.utility },
    ...(fixed === 0 ? [] : [{ label: fixed < 0 ? 'Fees' : 'Fixed pay', amount: fixed }]),
    ...named.map(({ payment, ...share }, k) => ({
      label: labels[k],
      amount: payment,
      part: shareText(share, 'percent'),
    })),
    ...(rest.length > 0 ? grouped : []),
  ].map((bar, row) => ({
    ...bar,
    row,
    text: `${amountText(bar.amount)} · ${'part' in bar ? bar.part : percent(bar.amount / solution.reward)}`,
  }));
  const longest = (key: 'label' | 'text') => Math.max(...bars.map((bar) => labelWidth(bar[key])));
  return draw(canvas, 'How the reward splits between the principal and the members', {
    height: rowHeight(labels, 26) * bars.length + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: longest('label') + 8,
    marginRight: longest('text') + 6,
    x: { axis: null },
    y: { label: null, tickSize: 0, tickFormat: (row: number) => bars[row].label, padding: 0.25 },
    marks: [
      Plot.barX(bars, {
        y: 'row',
        x: 'amount',
        fill: ({ row }) => (row === 0 ? canvas.colors.main : canvas.colors.second),
      }),
      Plot.text(bars, { y: 'row', x: ({ amount }) => Math.max(0, amount), text: 'text', textAnchor: 'start', dx: 6 }),
      Plot.ruleX([0]),
    ],
    color: { type: 'identity' },
  });
}

export function teamsChart({ solution, teams, budget }: Report, canvas: Canvas): SVGSVGElement | undefined {
  if (!solution || solution.reward === 0) return undefined;
  const { colors, width } = canvas;
  const all = [...teams, solution];
  const right = Math.min(1, 1.15 * Math.max(0.01, budget ?? 0, ...all.map(({ share }) => share)));
  const top = 1.15 * Math.max(...all.map(({ reward }) => reward));
  const curve = Array.from({ length: 101 }, (_, k) => (k * right) / 100)
    .map((share) => ({
      share,
      reward: solution.objective === 'utility' && !hasFixedPay(solution) ? solution.utility / (1 - share) : Number.NaN,
    }))
    .filter(({ reward }) => reward <= top);
  const position = { x: 'share', y: 'reward' };
  const named = teams.filter(
    ({ name, share, reward }) => name !== undefined && (share !== solution.share || reward !== solution.reward),
  );
  const label = solution.status === 'optimal' ? 'optimum' : 'best found';
  return draw(canvas, `Reward against total share for the teams found, with the ${label} marked`, {
    ...axes(
      { label: 'Total share Σα', domain: [0, right], tickFormat: (share: number) => `${tick(100 * share)}%` },
      { label: 'Reward f(S)', domain: [0, top], nice: false },
      top,
      width,
    ),
    marks: [
      Plot.ruleY([0]),
      Plot.line(curve, { ...position, stroke: colors.main, strokeDasharray: '4 4', strokeWidth: 1.25 }),
      budget !== undefined && budget < 1
        ? [
            Plot.ruleX([budget], { stroke: colors.muted, strokeDasharray: '2 3' }),
            Plot.text([budget], {
              x: Plot.identity,
              text: () => 'budget',
              frameAnchor: 'bottom',
              dy: -6,
              ...halo(canvas),
            }),
          ]
        : null,
      Plot.dot(teams, { ...position, r: 3, fill: colors.muted }),
      Plot.dot(named, { ...position, r: 4.5, fill: colors.second, symbol: 'square' }),
      Plot.text(named, { ...position, text: ({ name }) => short(name), dy: 14, ...halo(canvas) }),
      Plot.dot([solution], { ...position, r: 6, fill: colors.main, stroke: colors.background }),
      Plot.text([solution], { ...position, text: () => label, dy: -15, fontWeight: 'bold', ...halo(canvas) }),
    ],
  });
}

export function progressChart({ history, solution, objective }: Report, canvas: Canvas): SVGSVGElement | undefined {
  const steps = solution ? [...history, solution] : history;
  const last = steps.at(-1);
  if (!last || steps.length < 2) return undefined;
  const { colors, width } = canvas;
  const [unit, scale] = last.seconds < 1 ? ['ms', 1000] : ['s', 1];
  const points = steps.map(({ seconds, value, upperBound }) => ({
    time: scale * seconds,
    value,
    bound: upperBound ?? Number.NaN,
  }));
  const top = Math.max(...points.map(({ value, bound }) => bound || value));
  const end = (y: string, text: string, dy: number) =>
    Plot.text(points.slice(-1), { x: 'time', y, text: () => text, textAnchor: 'start', dx: 8, dy });
  return draw(canvas, 'The best value and the proven bound over time', {
    ...axes(
      { label: `Time (${unit})`, zero: true },
      { label: objective?.replace(/^./, (first) => first.toUpperCase()), domain: [0, 1.08 * top || 1], nice: false },
      top,
      width,
    ),
    marginRight: 54,
    marks: [
      Plot.ruleY([0]),
      Plot.line(points, {
        x: 'time',
        y: 'bound',
        curve: 'step-after',
        stroke: colors.second,
        strokeWidth: 2,
        strokeDasharray: '5 3',
      }),
      Plot.line([{ time: 0, value: 0 }, ...points], {
        x: 'time',
        y: 'value',
        curve: 'step-after',
        stroke: colors.main,
        strokeWidth: 2,
      }),
      end('bound', 'bound', -7),
      end('value', 'best', 7),
    ],
  });
}

export function guessesChart(guesses: Guess[], canvas: Canvas): SVGSVGElement {
  const { colors, width } = canvas;
  const points = guesses.map(({ estimate, demandSet, scaledSet }) => ({
    estimate,
    demanded: demandSet.size,
    scaled: scaledSet.size,
  }));
  const top = Math.max(1, ...points.map(({ demanded }) => demanded));
  const peak = points.reduce((a, b) => (b.scaled > a.scaled ? b : a));
  return draw(canvas, 'The sizes of the demand set and the scaled set for each guess', {
    ...axes(
      { label: 'Guess ỹ', type: 'log', tickFormat: '~s' },
      {
        label: 'Agents',
        type: 'sqrt',
        domain: [0, 1.2 * top],
        nice: false,
        tickFormat: (size: number) => (Number.isInteger(size) ? tick(size) : ''),
      },
      top,
      width,
    ),
    height: 220,
    marks: [
      Plot.line(points, {
        x: 'estimate',
        y: 'demanded',
        curve: 'step',
        stroke: colors.second,
        strokeWidth: 2,
        strokeDasharray: '5 3',
      }),
      Plot.line(points, { x: 'estimate', y: 'scaled', curve: 'step', stroke: colors.main, strokeWidth: 2 }),
      Plot.text(points.slice(0, 1), {
        x: 'estimate',
        y: 'demanded',
        text: () => 'demand set T',
        textAnchor: 'start',
        dx: 4,
        dy: -10,
        ...halo(canvas),
      }),
      Plot.text([peak], {
        x: 'estimate',
        y: 'scaled',
        text: () => 'scaled set U',
        textAnchor: peak === points[0] ? 'start' : 'end',
        dx: peak === points[0] ? 4 : -8,
        dy: -10,
        ...halo(canvas),
      }),
    ],
  });
}

export const CHARTS = { split: splitChart, teams: teamsChart, progress: progressChart };
