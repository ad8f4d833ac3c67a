/** A table of the team, or one of the charts as SVG. */
export type ExportFormat =
  'json' | 'csv' | 'latex' | 'split' | 'teams' | 'progress' | 'critical' | 'sweep' | 'sweep-csv';
