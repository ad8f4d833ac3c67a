import * as Plot from '@observablehq/plot';
import { braced } from '../base/words.js';
import { axes, type Canvas, draw, halo } from './charts.js';
import { short } from './labels.js';
import type { Report } from './report.js';

const MAX_MARKED = 60;
/** The room that a label needs, in pixels. */
const LABEL_WIDTH = 46;

/** The principal's utility against a lone agent's share. It jumps at each critical value, and falls in a line to the next. */
export function criticalChart({ solution }: Report, canvas: Canvas): SVGSVGElement | undefined {
  const values = solution?.criticalValues;
  if (!solution || !values || values.length === 0) return undefined;
  const { colors, width } = canvas;
  const right = Math.min(1, 1.4 * values[values.length - 1].alpha);
  const steps = [{ alpha: 0, reward: solution.unpaidReward ?? 0 }, ...values];
  const pieces = steps.map(({ alpha, reward }, k) => {
    const end = steps[k + 1]?.alpha ?? right;
    return { x1: alpha, y1: (1 - alpha) * reward, x2: end, y2: (1 - end) * reward };
  });
  const top = 1.2 * pieces.reduce((most, { y1 }) => Math.max(most, y1), 0) || 1;
  const position = { x: 'alpha', y: 'utility' };
  const chosen = values.filter(({ alpha }) => alpha === solution.share);
  const labelOf = ({ actions }: (typeof values)[0]) =>
    braced(actions).length <= 22 ? short(braced(actions)) : `${actions.length} actions`;
  const labelled = [...chosen];
  for (const value of values.length <= MAX_MARKED ? values : []) {
    const isClear = (other: typeof value) =>
      (Math.abs(other.alpha - value.alpha) / right) * (width - 80) >
        Math.max(LABEL_WIDTH, 3.6 * (labelOf(other).length + labelOf(value).length)) ||
      Math.abs(other.utility - value.utility) > top / 14;
    if (labelled.every(isClear)) labelled.push(value);
  }
  return draw(canvas, "The principal's utility against the agent's share, with each critical value marked", {
    ...axes(
      { label: 'Share α', domain: [0, right] },
      { label: "Principal's utility", domain: [0, top], nice: false },
      top,
      width,
    ),
    height: 280,
    marks: [
      Plot.ruleY([0]),
      Plot.ruleX(values.length <= MAX_MARKED ? values : [], {
        x: 'alpha',
        y1: (_, k) => pieces[k].y2,
        y2: 'utility',
        stroke: colors.muted,
        strokeDasharray: '2 3',
      }),
      Plot.link(pieces, { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2', stroke: colors.main, strokeWidth: 2 }),
      Plot.dot(values.length <= MAX_MARKED ? values : [], { ...position, r: 3.5, fill: colors.main }),
      Plot.dot(chosen, { ...position, r: 6, fill: colors.second }),
      Plot.text(labelled, { ...position, text: labelOf, dy: -14, ...halo(canvas) }),
    ],
  });
}
