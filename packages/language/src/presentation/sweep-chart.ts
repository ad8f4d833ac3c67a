import * as Plot from '@observablehq/plot';
import { count, printable } from '../base/words.js';
import { axes, type Canvas, draw, halo } from './charts.js';
import { labelWidth, short } from './labels.js';
import type { SweepView } from './report.js';
import { teamText } from './results.js';

const MAX_MARKED = 40;

export function sweepChart(sweep: SweepView | undefined, canvas: Canvas): SVGSVGElement | undefined {
  if (!sweep || sweep.points.length === 0) return undefined;
  const { points, transitions, sides, param, objective, unit } = sweep;
  const { colors, width } = canvas;
  const [low, high] = [points[0].at, points[points.length - 1].at];
  // With a point on each side of every change, the line neither cuts a corner nor smooths a jump.
  const line = [...sides.flat(), ...points].sort((a, b) => a.at - b.at);
  const top = 1.15 * Math.max(0, ...line.map(({ value }) => value ?? 0)) || 1;
  const bottom = 1.15 * Math.min(0, ...line.map(({ value }) => value ?? 0));
  const edges = [low, ...transitions.map(({ at }) => at), high];
  const teams = [transitions[0]?.from, ...transitions.map(({ to }) => to)];
  // Each stretch is labelled as fully as its width allows.
  const stretches = teams.map((team, k) => {
    const room = ((edges[k + 1] - edges[k]) / (high - low || 1)) * (width - 80);
    const size = team?.length ?? points[0].size;
    const isEmpty =
      transitions[k]?.noTeam === 'from' ||
      transitions[k - 1]?.noTeam === 'to' ||
      points.every(({ value }) => value === null);
    const label = (
      isEmpty
        ? ['no team qualifies', 'none']
        : [team && printable(teamText(team, unit)), count(size, unit), String(size)]
    ).find((text) => text && labelWidth(text) <= room);
    const isKnown = !sweep.unlocated.some(({ low, high }) => low < edges[k + 1] && high > edges[k]);
    return { from: edges[k], to: edges[k + 1], label: (isKnown && label) || '', isShaded: k % 2 === 1 };
  });
  const position = { x: 'at', y: 'value' };
  return draw(canvas, `The optimum for each value of ${short(param)}, with the changes of team marked`, {
    ...axes(
      { label: short(param) },
      { label: objective.replace(/^./, (first) => first.toUpperCase()), domain: [bottom, top], nice: false },
      top,
      width,
    ),
    height: 280,
    marks: [
      Plot.rect(
        stretches.filter(({ isShaded }) => isShaded),
        { x1: 'from', x2: 'to', y1: bottom, y2: top, fill: colors.second, fillOpacity: 0.1 },
      ),
      Plot.ruleY([0]),
      transitions.length <= MAX_MARKED
        ? Plot.ruleX(transitions, { x: 'at', stroke: colors.second, strokeDasharray: '4 3' })
        : null,
      Plot.line(line, { ...position, stroke: colors.main, strokeWidth: 2 }),
      Plot.dot(sides.length <= MAX_MARKED ? sides.map(([, after]) => after) : [], {
        ...position,
        r: 4,
        fill: colors.second,
      }),
      Plot.dot(points.length <= MAX_MARKED ? points : [], { ...position, r: 2.5, fill: colors.main }),
      Plot.dot(
        points.filter(({ isProved }) => !isProved),
        { ...position, r: 3.5, stroke: colors.main, fill: colors.background },
      ),
      Plot.text(stretches, { x: ({ from, to }) => (from + to) / 2, y: top, dy: 10, text: 'label', ...halo(canvas) }),
    ],
  });
}
