/** A table of the team, one of the charts as SVG, or the whole report. */
export type ExportFormat =
  | 'json'
  | 'csv'
  | 'latex'
  | 'split'
  | 'teams'
  | 'progress'
  | 'critical'
  | 'sweep'
  | 'sweep-csv'
  | 'variants-csv'
  | 'ranges'
  | 'certificate'
  | 'scenarios'
  | 'report';

const ENDINGS: Partial<Record<ExportFormat, string>> = {
  json: '.json',
  certificate: '-certificate.json',
  csv: '.csv',
  latex: '.tex',
  report: '-report.html',
  'sweep-csv': '-sweep.csv',
  'variants-csv': '-variants.csv',
};

/** A long name is cut, to fit the 255 bytes that a file's name may have. */
export const exportName = (instance: string, format: ExportFormat): string =>
  instance.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '-').replace(/(?<=^.{50}).+/u, '') +
  (ENDINGS[format] ?? `-${format}.svg`);
