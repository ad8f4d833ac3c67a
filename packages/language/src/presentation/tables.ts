/** A table in plain text, which the terminal, the panel and the report each draw in their own way. */
export interface TextTable {
  id: string;
  title: string;
  /** What the table shows, for someone who has not read the paper. */
  lead?: string;
  header: string[];
  /** An `l` or an `r` for each column. */
  alignments: string;
  rows: string[][];
  /** The rows that sum up those above them. */
  totals?: number[];
  notes: string[];
  /** Then all digits in the notes are amounts. */
  hasNamelessNotes?: boolean;
  /** A column whose numbers a user may copy into a model. A page only draws their separators, so that a copy has none. */
  copied?: number;
}
