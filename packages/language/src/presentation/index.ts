// The wording and the charts that the results panel shares with the command and the server.

export { CLASS_LABELS } from '@contract-lab/solver/internal';
export * from './charts.js';
export * from './classes.js';
export * from './glossary.js';
export * from './numbers.js';
export type * from './report.js';
export * from './results.js';
export * from './sweep.js';
export * from './sweep-chart.js';
export * from './words.js';
