/** The columns that each kind of data file has: names, then one of numbers. `rows` may have any. */
export const SCHEMAS = {
  costs: ['agent', 'cost'],
  values: ['agent', 'value'],
  clauses: ['clause', 'agent', 'value'],
  reach: ['agent', 'element', 'probability'],
  weights: ['element', 'weight'],
  rows: [],
} satisfies Record<string, string[]>;
export type Schema = keyof typeof SCHEMAS;

/** How a data file is to be read. */
export interface SheetRequest {
  schema: Schema;
  /** For `reach`: another file declares the elements and their weights. */
  hasWeights?: boolean;
  /** For a workbook. */
  sheet?: string;
  /** By role, in lower case: a header, or a position counted from 1. */
  columns?: [role: string, column: string | number][];
  /** The headers of the columns that make up an agent's name. With none, the rows are numbered. */
  nameParts?: string[];
  /** A matrix. The column with this header, if any, holds the agents' costs and is no part of it. */
  wide?: { costHeader?: string };
}

/** Formulas can read any column of these, so any column may be given a name. */
export const hasAttributes = (schema: Schema): boolean => schema === 'costs' || schema === 'rows';
