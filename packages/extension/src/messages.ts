import type { ExportFormat, Report, Showing } from '@contract-lab/language/protocol';

// Between the extension and the page in its results panel.

export interface ToPage {
  report: Report;
  section?: Showing['section'];
}

export type FromPage =
  | { kind: 'ready' }
  | { kind: 'run'; command: 'solve' | 'solveVariants' | 'stop' | 'searchLonger' | 'compare' | 'explain' }
  | { kind: 'reveal'; agent: string }
  | { kind: 'export'; format: ExportFormat };
