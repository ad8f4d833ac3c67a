import { shownByName } from '../analysis/shown.js';
import type { Canvas } from '../presentation/charts.js';
import type { Report } from '../presentation/report.js';
import type { Sweep } from '../runs/sweep/sweep.js';
import { BYTE_ORDER_MARK } from './csv.js';
import type { ExportFormat } from './formats.js';
import { teamLatex } from './latex.js';
import { sweepCsv, teamCsv, variantsCsv } from './tables.js';

/** Null when the report does not hold what the format shows. */
export async function exportText(
  report: Report,
  format: ExportFormat,
  sweep?: Sweep,
  source = '',
): Promise<string | null> {
  const { solution, data, doubts } = report;
  const answer = solution ?? report.noSolution;
  const shown = report.shown && shownByName(report.shown.solved, report.shown.once);
  if (format === 'json')
    return answer
      ? `${JSON.stringify({ results: [{ ...(report.explanation ?? answer), shown, data, doubts }], diagnostics: [] }, null, 2)}\n`
      : null;
  if (format === 'csv') return solution ? BYTE_ORDER_MARK + teamCsv(solution) : null;
  if (format === 'latex') return solution ? teamLatex(solution) : null;
  if (format === 'sweep-csv') return sweep ? BYTE_ORDER_MARK + sweepCsv([sweep]) : null;
  if (format === 'variants-csv') return BYTE_ORDER_MARK + variantsCsv(report.variants);
  // The charting library is large, so it loads on first use.
  if (format === 'report') {
    const chapter = { ...report, solution: report.explanation ?? solution, worse: report.stability?.worseEquilibrium };
    const name = decodeURIComponent(report.uri.replace(/\?.*/, '').replace(/.*[/:]/, ''));
    return answer ? (await import('./page.js')).reportPage([chapter], [{ name, text: source }]) : null;
  }
  const [{ svgFile }, charts] = await Promise.all([import('./svg.js'), import('../presentation/index.js')]);
  const drawings: Record<string, (canvas: Canvas) => SVGSVGElement | undefined> = {
    sweep: (canvas) => charts.sweepChart(report.sweep, canvas),
    ranges: (canvas) => charts.rangeChart(report.explanation, canvas),
    scenarios: (canvas) => charts.scenarioChart(report.outlook, canvas),
    critical: (canvas) => charts.criticalChart(report, canvas),
  };
  return (
    svgFile(drawings[format] ?? ((canvas) => charts.CHARTS[format as keyof typeof charts.CHARTS]?.(report, canvas))) ??
    null
  );
}
