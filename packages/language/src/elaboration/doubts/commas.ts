import type { AstNode } from 'langium';
import { splitNumbersIn } from '../../syntax/split-numbers.js';
import { sourceOf } from '../fixes.js';
import type { Reporter } from '../reporter.js';

/** Warns where a comma that separates two values may have been meant as part of one number. */
export function doubtCommas(reporter: Reporter, list: AstNode, items: AstNode[]): void {
  for (const { plain, ...span } of new Set(splitNumbersIn(list, items).values())) {
    const written = sourceOf(list).slice(span.offset, span.end);
    const spaced = written.replaceAll(',', ', ');
    reporter.doubt({
      code: 'split-number',
      span,
      message: `${written} is read as separate values. Write ${plain} for one number, or ${spaced} to keep them apart.`,
      fixes: () => [plain, spaced].map((text) => ({ title: `Change to ${text}`, edits: [{ ...span, text }] })),
    });
  }
}
