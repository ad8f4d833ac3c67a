// The wording and the charts that the results panel shares with the command and the server.

export { CLASS_LABELS } from '@contract-lab/solver/model';
export * from '../base/class-order.js';
export * from '../base/numbers.js';
export * from '../base/shares.js';
export * from '../base/words.js';
export * from './charts.js';
export * from './classes.js';
export * from './critical-chart.js';
export * from './equilibria.js';
export * from './explanation.js';
export * from './glossary.js';
export * from './pay.js';
export * from './range-chart.js';
export type * from './report.js';
export * from './results.js';
export * from './scenario-chart.js';
export * from './scenarios.js';
export * from './shown.js';
export * from './sweep.js';
export * from './sweep-chart.js';
export * from './table-layout.js';
export type * from './tables.js';
