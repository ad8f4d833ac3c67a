/** A table of the team, one of the charts as SVG, or the whole report. */
export type ExportFormat =
  'json' | 'csv' | 'latex' | 'split' | 'teams' | 'progress' | 'critical' | 'sweep' | 'sweep-csv' | 'ranges' | 'report';

const ENDINGS: Partial<Record<ExportFormat, string>> = {
  json: '.json',
  csv: '.csv',
  latex: '.tex',
  report: '-report.html',
  'sweep-csv': '-sweep.csv',
};

export const exportName = (instance: string, format: ExportFormat): string =>
  instance.replace(/[^\p{L}\p{N}_-]+/gu, '-') + (ENDINGS[format] ?? `-${format}.svg`);
