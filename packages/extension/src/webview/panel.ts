import type { Canvas } from '@contract-lab/language/presentation';
import type { ToPage } from '../messages.js';
import { AgentTable } from './agent-table.js';
import { h, redraw, send } from './dom.js';
import { explanation, shown, variants } from './explanation.js';
import { baselines, criticalValues, equilibria, sweep } from './questions.js';
import { scenarios } from './scenarios.js';
import { agents, algorithms, chart, classes, summary } from './sections.js';

const TWO_COLUMNS = 860;
const GAP = 36;
const COLORS = {
  main: 'var(--main)',
  second: 'var(--second)',
  muted: 'var(--muted)',
  background: 'var(--vscode-editor-background)',
};

const page = document.body.appendChild(h('main'));
const agentTable = new AgentTable();
let latest: ToPage | undefined;
let drawnWidth = 0;
/** The section asked for stays in view while results arrive above it, until the user moves. */
let followed: ToPage['section'];

function render(): void {
  if (!latest) return;
  const { report } = latest;
  const focused = document.hasFocus() ? document.activeElement?.id : undefined;
  drawnWidth = page.clientWidth;
  const isWide = drawnWidth >= TWO_COLUMNS;
  const canvas: Canvas = { width: Math.max(240, isWide ? (drawnWidth - GAP) / 2 : drawnWidth), colors: COLORS };
  const isSound = report.state !== 'errors' && report.state !== 'missing';
  const sections = isSound
    ? [
        sweep(report, { ...canvas, width: drawnWidth }),
        scenarios(report, canvas),
        criticalValues(report, canvas),
        chart('split', report, canvas),
        agents(report, agentTable),
        shown(report),
        ...explanation(report, canvas),
        chart('teams', report, canvas),
        chart('progress', report, canvas),
        baselines(report),
        equilibria(report),
        algorithms(report, canvas),
        classes(report),
        variants(report),
      ]
    : [];
  redraw(page, [...summary(report), h('div', { className: isWide ? 'columns' : '' }, ...sections)]);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  if (followed) document.getElementById(followed)?.scrollIntoView();
}

addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  latest = data;
  followed = data.section ?? followed;
  render();
});
for (const event of ['wheel', 'keydown', 'pointerdown', 'blur']) {
  addEventListener(event, () => {
    followed = undefined;
  });
}
new ResizeObserver(() => page.clientWidth !== drawnWidth && render()).observe(page);
send({ kind: 'ready' });
