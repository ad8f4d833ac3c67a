/** A table of the team, or one of the charts as SVG. */
export type ExportFormat =
  'json' | 'csv' | 'latex' | 'split' | 'teams' | 'progress' | 'critical' | 'sweep' | 'sweep-csv';

const ENDINGS: Partial<Record<ExportFormat, string>> = {
  json: '.json',
  csv: '.csv',
  latex: '.tex',
  'sweep-csv': '-sweep.csv',
};

export const exportName = (instance: string, format: ExportFormat): string =>
  instance.replace(/[^\p{L}\p{N}_-]+/gu, '-') + (ENDINGS[format] ?? `-${format}.svg`);
