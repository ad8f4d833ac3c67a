import type { AstNode } from 'langium';
import { spanOf } from '../../base/problems.js';
import { isMissingValue } from '../../data/doubts/missing.js';
import type { Reporter } from '../reporter.js';
import type { Cell } from '../scope/cell.js';
import { Compared, type IsNamed } from './compared.js';

/** Cells that give a name, or are tested for being empty. `NA` passes for a filled one there. */
export class FilledCells {
  private readonly values = new Compared();

  constructor(private readonly at: AstNode) {}

  /** Returns the text. */
  meet(text: string, cell: Cell): string {
    if (isMissingValue(text)) this.values.meet(text, cell);
    return text;
  }

  report(reporter: Reporter, isNamed: IsNamed): void {
    const { values } = this;
    const missing = values.missingMet().filter((text) => !isNamed(text, values));
    values.doubtMissing(reporter, spanOf(this.at), missing);
  }
}
